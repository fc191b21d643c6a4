import fs from 'node:fs';
import path from 'node:path';
import { CONFIG_NAME } from '../config/project.js';
import type { RamlConfig } from '../config/settings.js';
import { SetupError } from '../contract/problem.js';
import { readHeader } from '../raml/files/header.js';
import { displayPath, fileErrorCause, isFile } from '../system/files.js';
import { decodeFile } from '../text/decode.js';
import { STARTER_FILES } from './starter.js';

const DEEPEST = 6;
const NOT_THE_USERS = /^(\..*|node_modules|exchange_modules|dist|build|target|vendor)$/;
const SCHEMA_PATH = 'node_modules/raml-runner/dist/config.schema.json';

export interface InitResult {
  readonly written: readonly string[];
  /** Files that were already there. */
  readonly kept: readonly string[];
  /** The contract that the config names, and others that were found. */
  readonly contracts: readonly string[];
}

function isApi(file: string): boolean {
  const header = readHeader(decodeFile(fs.readFileSync(file)).text);
  return header !== undefined && header.fragment === undefined;
}

/** The root files of the shallowest folders that have any; deeper ones are likely their includes. */
function findContracts(root: string): string[] {
  let folders = [root];
  for (let depth = 0; depth <= DEEPEST && folders.length > 0; depth++) {
    const entries = folders.flatMap((folder) => {
      try {
        return fs
          .readdirSync(folder, { withFileTypes: true })
          .map((entry) => ({ entry, file: path.join(folder, entry.name) }));
      } catch {
        return [];
      }
    });
    const found = entries
      .filter(({ file }) => /\.raml$/i.test(file) && isFile(file) && isApi(file))
      .map(({ file }) => file);
    const isUsual = (file: string): number => Number(/^(api|index|main)\./i.test(path.basename(file)));
    if (found.length > 0) return found.sort().sort((a, b) => isUsual(b) - isUsual(a));
    folders = entries
      .filter(({ entry }) => entry.isDirectory() && !NOT_THE_USERS.test(entry.name))
      .map(({ file }) => file);
  }
  return [];
}

function configText(root: string, contract: string, isStarter: boolean): string {
  const folder = displayPath(path.dirname(contract), root);
  const config: RamlConfig = {
    $schema: isFile(path.join(root, SCHEMA_PATH)) ? `./${SCHEMA_PATH}` : undefined,
    raml: /^(\.\.|\/|\w:)/.test(folder) ? folder : `./${folder}`,
    main: path.basename(contract),
    port: 3000,
    mock: isStarter ? { requireAuth: true } : undefined,
    runner: { dev: { url: '${STAGING_URL}', writes: 'own' } },
  };
  return `${JSON.stringify(config, undefined, 2)}\n`;
}

/** Writes a config for `given`, else for a contract that is found, else a whole small project. It replaces nothing. */
export function initialise(root: string, given?: string): InitResult {
  if (fs.existsSync(path.join(root, CONFIG_NAME))) return { written: [], kept: [CONFIG_NAME], contracts: [] };
  if (given !== undefined && !isFile(path.resolve(root, given))) {
    throw new SetupError(`cannot read the contract ${given}: no such file`);
  }
  const usual = path.join(root, 'raml/api.raml');
  const found = given === undefined ? findContracts(root) : [path.resolve(root, given)];
  const isStarter = found.length === 0 && !fs.existsSync(usual);
  const contracts = found.length > 0 ? found : [usual];
  const files = { ...(isStarter && STARTER_FILES), [CONFIG_NAME]: configText(root, contracts[0]!, isStarter) };

  const kept = Object.keys(files).filter((name) => fs.existsSync(path.join(root, name)));
  const written = Object.entries(files).filter(([name]) => !kept.includes(name));
  for (const [name, text] of written) {
    try {
      fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
      fs.writeFileSync(path.join(root, name), text, { flag: 'wx' });
    } catch (error) {
      throw new SetupError(`cannot write ${name}: ${fileErrorCause(error)}`);
    }
  }
  return { written: written.map(([name]) => name), kept, contracts: contracts.map((file) => displayPath(file, root)) };
}
