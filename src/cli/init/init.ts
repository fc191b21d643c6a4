import fs from 'node:fs';
import path from 'node:path';
import { CONFIG_NAME } from '../../environment/config/project.js';
import type { RamlConfig } from '../../environment/config/settings.js';
import { clientCredentialsOf } from '../../contract/model/operation.js';
import { SetupError, unlessRefused } from '../../base/data/problem.js';
import { locationOf } from '../../contract/raml/files/asset.js';
import { loadContractSync, refuseFragment } from '../../contract/raml/load.js';
import { displayPath, isFile, onFile } from '../../base/system/files.js';
import { findContracts, type Found } from './find-contracts.js';
import { readMuleProject, type MuleProject } from './mule.js';
import { STARTER_FILES } from './starter.js';

const SCHEMA_PATH = 'node_modules/raml-runner/dist/config.schema.json';

export interface InitResult extends Found {
  readonly written: readonly string[];
  /** Files that were already there. */
  readonly kept: readonly string[];
  readonly mule?: MuleProject;
  /** Those that the `dev` environment reads. */
  readonly variables: readonly string[];
}

/** A contract that was found may be broken as yet: a run will say how. */
function clientValuesOf(files: readonly string[], root: string): Record<string, string> | undefined {
  const operations = files.flatMap((file) => unlessRefused(() => loadContractSync(file, root))?.operations ?? []);
  const credentials = operations.flatMap((each) => clientCredentialsOf(each) ?? []);
  const entries = credentials.flatMap(({ id, secret }) => [
    [id.name, '${CLIENT_ID}'] as const,
    [secret.name, '${CLIENT_SECRET}'] as const,
  ]);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function locationsOf(all: readonly string[], root: string): RamlConfig {
  const [first, second] = all;
  if (second !== undefined) return { main: all.map((file) => displayPath(file, root)) };
  const folder = displayPath(path.dirname(first!), root);
  return { raml: /^(\.\.|\/|\w:)/.test(folder) ? folder : `./${folder}`, main: path.basename(first!) };
}

function chooseContracts(root: string, given: string | undefined, mule: MuleProject | undefined): Found {
  if (given !== undefined) {
    const file = locationOf(given, root);
    refuseFragment(loadContractSync(file, root), 'name the file that uses it');
    return { contracts: [file], others: [] };
  }
  const found = findContracts(root);
  if (found.contracts.length > 0) return found;
  if (mule) {
    const where =
      mule.dependency === undefined
        ? 'no RAML API among its files'
        : `its contract in the Maven dependency ${mule.dependency}`;
    throw new SetupError(
      `this Mule project has ${where}; download the API as RAML from Anypoint Exchange, then run raml-runner init THAT.zip`,
    );
  }
  const other = ['openapi', 'swagger']
    .flatMap((name) => ['yaml', 'yml', 'json'].map((ending) => `${name}.${ending}`))
    .find((name) => isFile(path.join(root, name)));
  if (other !== undefined) {
    throw new SetupError(`there is no RAML API here, only ${other}; raml-runner does not read OpenAPI`);
  }
  const usual = path.join(root, 'raml/api.raml');
  // The starter would take that name.
  return fs.existsSync(usual) ? chooseContracts(root, usual, mule) : found;
}

/** Writes a config for `given`, else for the contracts that are found, else a whole small project. It replaces nothing. */
export function initialise(root: string, given?: string): InitResult {
  if (fs.existsSync(path.join(root, CONFIG_NAME))) {
    return { written: [], kept: [CONFIG_NAME], contracts: [], others: [], variables: [] };
  }
  const mule = readMuleProject(root);
  const found = chooseContracts(root, given, mule);
  const isStarter = found.contracts.length === 0;
  const contracts = isStarter ? [path.join(root, 'raml/api.raml')] : found.contracts;
  const values = clientValuesOf(found.contracts, root);
  const config: RamlConfig = {
    $schema: isFile(path.join(root, SCHEMA_PATH)) ? `./${SCHEMA_PATH}` : undefined,
    ...locationsOf(contracts, root),
    port: 3000,
    mock: isStarter ? { requireAuth: true } : undefined,
    runner: {
      ...(mule && {
        local: { url: mule.origin + (mule.path ?? ''), basePath: mule.path === '' ? '/' : undefined, writes: 'own' },
      }),
      dev: { url: '${STAGING_URL}', writes: 'own', values },
    },
  };
  const files = { ...(isStarter && STARTER_FILES), [CONFIG_NAME]: `${JSON.stringify(config, undefined, 2)}\n` };

  const kept = Object.keys(files).filter((name) => fs.existsSync(path.join(root, name)));
  const written = Object.entries(files).filter(([name]) => !kept.includes(name));
  for (const [name, text] of written) {
    onFile(`write ${name}`, () => {
      fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
      fs.writeFileSync(path.join(root, name), text, { flag: 'wx' });
    });
  }
  const shown = (file: string): string => displayPath(file, root);
  return {
    written: written.map(([name]) => name),
    kept,
    contracts: contracts.map(shown),
    others: found.others.map(shown),
    mule,
    variables: ['STAGING_URL', ...(values ? ['CLIENT_ID', 'CLIENT_SECRET'] : [])],
  };
}
