// From what the user names to contracts: a file, a folder, a zip, `REVISION:path`, or a revision alone.
import fs from 'node:fs';
import path from 'node:path';
import stripJsonComments from 'strip-json-comments';
import { contractsOf, findConfig, loadProject, type Project } from '../../environment/config/project.js';
import type { RamlConfig } from '../../environment/config/settings.js';
import type { Contract } from '../../contract/model/contract.js';
import { SetupError } from '../../base/data/problem.js';
import { isObject } from '../../base/data/value.js';
import { isUrl } from '../../contract/raml/files/file-finder.js';
import { kindAt } from '../../contract/raml/files/file-tree.js';
import { loadContract, refuseFragment } from '../../contract/raml/load.js';
import { displayPath } from '../../base/system/files.js';
import { decodeFile } from '../../base/text/decode.js';
import { tryParseJson } from '../../base/text/json.js';
import { isRevision, openRevision, type Revision } from './git-tree.js';

export interface VersionOptions {
  readonly cwd: string;
  readonly config?: string;
  readonly allowRemote?: boolean;
}

export interface Version {
  readonly name: string;
  readonly contracts: readonly Contract[];
}

interface Named {
  readonly revision?: Revision & { readonly name: string };
  /** Absent for the configured contracts. */
  readonly file?: string;
}

function parse(given: string | undefined, cwd: string): Named {
  if (given === undefined || isUrl(given)) return { file: given };
  const onDisk = path.resolve(cwd, given);
  const [, name = given, inside] = /^([^:]+):(.*)$/s.exec(given) ?? [];
  const looksLikeFile = inside === undefined && /\.(raml|zip|json|ya?ml)$/i.test(given);
  if (looksLikeFile || path.isAbsolute(given)) return { file: onDisk };
  if (fs.existsSync(onDisk)) {
    if (given.startsWith('.') || !isRevision(given, cwd)) return { file: onDisk };
    throw new SetupError(`"${given}" is both a path and a git revision; write ./${given} or ${given}^0`);
  }
  const revision = { ...openRevision(name, cwd), name };
  if (!inside) return { revision };
  // As in git, a path starts at the top unless it starts with a dot. One that is only here is taken as meant.
  const places = (/^\.\.?(\/|$)/.test(inside) ? [cwd] : [revision.root, cwd]).map((base) => path.resolve(base, inside));
  return { revision, file: places.find((place) => kindAt(revision.tree, place)) ?? places[0] };
}

/** The config of that time says where the contracts were. */
function configuredAt({ tree }: Revision, { configFile, contracts, root }: Project): readonly string[] {
  const text =
    configFile !== undefined && kindAt(tree, configFile) === 'file' && decodeFile(tree.bytes(configFile)).text;
  const settings = text && tryParseJson(stripJsonComments(text, { trailingCommas: true }));
  const { raml = '', main = '' } = isObject(settings) ? settings : { raml: null };
  const isUsable = [raml, main].flat().every((each) => typeof each === 'string');
  return isUsable ? contractsOf(settings as RamlConfig, root, (file) => kindAt(tree, file) === 'file') : contracts;
}

async function read(
  { revision }: Named,
  files: readonly string[],
  { cwd, allowRemote }: VersionOptions,
): Promise<Version> {
  const shown = files.map((file) => displayPath(file, cwd) || '.').join(', ');
  const existing = revision ? files.filter((file) => kindAt(revision.tree, file)) : files;
  if (existing.length === 0) {
    throw new SetupError(
      `${shown} did not exist at ${revision!.name}; if it was elsewhere then, name it as ${revision!.name}:PATH`,
    );
  }
  const contracts: Contract[] = [];
  for (const file of existing) {
    const contract = await loadContract(file, {
      base: cwd,
      allowRemote,
      tree: revision?.tree,
      prefix: revision && `${revision.name}:`,
    });
    refuseFragment(contract, 'compare the contracts that use it');
    contracts.push(contract);
  }
  return { name: revision?.name ?? shown, contracts };
}

/** A revision alone means the contract that the other side names, if it was there, and else the configured ones. */
export async function loadVersions(
  given: readonly [old: string | Contract, now?: string | Contract],
  options: VersionOptions,
): Promise<{ old: Version; now: Version; project: Project }> {
  const { cwd, config } = options;
  const sides = [given[0], given[1]].map((each) =>
    typeof each === 'object' ? { file: each.files[0]!.path } : parse(each, cwd),
  ) as [Named, Named];
  const [old, now] = sides;
  const hasConfig = config !== undefined || findConfig(cwd) !== undefined;
  const named = now.file ?? (old.revision && !hasConfig ? old.file : undefined);
  if (named === undefined && !hasConfig) {
    throw new SetupError(
      'there is no .raml-config.json to name the new contract; name both, as in raml-runner diff main api.raml',
    );
  }
  const project = loadProject({ cwd, config, file: hasConfig ? undefined : named });
  const filesOf = ({ revision, file }: Named, other: Named): readonly string[] => {
    if (file !== undefined) return [file];
    const isOneOfSeveral = other.revision && project.contracts.includes(other.file!);
    if (other.file !== undefined && (revision ? kindAt(revision.tree, other.file) : isOneOfSeveral)) {
      return [other.file];
    }
    return revision ? configuredAt(revision, project) : project.contracts;
  };
  const load = async (index: 0 | 1): Promise<Version> => {
    const each = given[index];
    return typeof each === 'object'
      ? { name: each.files[0]!.name, contracts: [each] }
      : read(sides[index], filesOf(sides[index], sides[1 - index]!), options);
  };
  if (old.file !== undefined && filesOf(now, old).length > 1) {
    throw new SetupError('the config names several contracts; name the one to compare with as well');
  }
  return { old: await load(0), now: await load(1), project };
}
