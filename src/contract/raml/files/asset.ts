// From what names a contract to its root file. Besides that file it may be a folder, a zip or an `exchange.json`.
import path from 'node:path';
import { SetupError, unlessThrown } from '../../../base/data/problem.js';
import { isObject } from '../../../base/data/value.js';
import { displayPath, fileErrorCause } from '../../../base/system/files.js';
import { decodeFile } from '../../../base/text/decode.js';
import { JsonError, parseJson } from '../../../base/text/json.js';
import { isUrl } from './file-finder.js';
import { DISK, kindAt, type FileTree } from './file-tree.js';
import { readHeader } from './header.js';
import { isZipName, openZip } from './zip.js';

export const MANIFEST = 'exchange.json';

export interface Asset {
  readonly rootFile: string;
  readonly tree: FileTree;
}

const textOf = (tree: FileTree, file: string): string => decodeFile(tree.bytes(file)).text;

function mainOf(manifest: string, tree: FileTree, base: string): string {
  const name = displayPath(manifest, base);
  try {
    const content = parseJson(textOf(tree, manifest));
    const main = isObject(content) ? content.main : undefined;
    if (typeof main !== 'string') throw new SetupError(`${name} has no "main" that names the contract's root file`);
    const file = path.join(path.dirname(manifest), main.replaceAll('\\', '/'));
    if (kindAt(tree, file) !== 'file') throw new SetupError(`${name} has "main": "${main}", and there is no such file`);
    return file;
  } catch (error) {
    if (error instanceof SetupError) throw error;
    if (!(error instanceof JsonError)) throw new SetupError(`cannot read ${name}: ${fileErrorCause(error)}`);
    throw new SetupError(`not valid JSON: ${error.reason}`, { file: name, line: error.line, column: error.column });
  }
}

/** The files of a folder that are whole APIs, and no fragments. Those with a usual name come first. */
export function apisIn(folder: string, tree: FileTree): string[] {
  const isApi = (file: string): boolean => {
    const header = kindAt(tree, file) === 'file' ? unlessThrown(() => readHeader(textOf(tree, file))) : undefined;
    return header !== undefined && header.fragment === undefined;
  };
  const rank = (file: string): number => Number(!hasUsualName(file));
  return tree
    .list(folder)
    .filter((name) => /\.raml$/i.test(name))
    .sort()
    .map((name) => path.join(folder, name))
    .filter(isApi)
    .sort((a, b) => rank(a) - rank(b));
}

const hasUsualName = (file: string): boolean => /^(api|index|main)\./i.test(path.basename(file));

function rootIn(folder: string, tree: FileTree, base: string): string {
  const manifest = path.join(folder, MANIFEST);
  if (kindAt(tree, manifest) === 'file') return mainOf(manifest, tree, base);
  const apis = apisIn(folder, tree);
  if (apis.length === 1 || (apis[0] !== undefined && hasUsualName(apis[0]))) return apis[0]!;
  const name = displayPath(folder, base) || '.';
  if (apis.length > 1) {
    throw new SetupError(
      `${name} has no ${MANIFEST}, and several contracts; name one of ${apis.map((file) => displayPath(file, base)).join(', ')}`,
    );
  }
  // Zipping a folder puts its content one level down.
  const [only, other] = tree.list(folder).filter((entry) => !entry.startsWith('.'));
  if (
    isZipName(folder) &&
    only !== undefined &&
    other === undefined &&
    kindAt(tree, path.join(folder, only)) === 'folder'
  ) {
    return rootIn(path.join(folder, only), tree, base);
  }
  throw new SetupError(
    `cannot read the contract ${name}: it is a ${isZipName(folder) ? 'zip' : 'folder'} with neither an ${MANIFEST} nor the .raml file of an API`,
  );
}

function enclosingZip(location: string, tree: FileTree): string | undefined {
  if (isZipName(location) && kindAt(tree, location) === 'file') return location;
  return path.dirname(location) === location ? undefined : enclosingZip(path.dirname(location), tree);
}

/** The absolute path of what a user gave as a contract. */
export function locationOf(given: string, base: string): string {
  if (!isUrl(given)) return path.resolve(base, given);
  const { origin = given, pathname = '' } = URL.canParse(given) ? new URL(given) : {};
  throw new SetupError(
    /\.(raml|zip|ya?ml|json)$/i.test(pathname) || /anypoint/i.test(origin)
      ? `a contract is read from a file, not from a URL; download it from ${origin} and name the file`
      : `a URL is no contract; to test the server at ${origin}, write: raml-runner api.raml --url ${origin}`,
  );
}

/** `location` is absolute. Messages name files relative to `base`. */
export function openAsset(location: string, base: string, outer = DISK): Asset {
  const zip = enclosingZip(location, outer);
  const tree = zip === undefined ? outer : openZip(zip, displayPath(zip, base), outer);
  const kind = kindAt(tree, location);
  if (kind === 'folder' || location === zip) return { tree, rootFile: rootIn(location, tree, base) };
  const isManifest = kind === 'file' && path.basename(location) === MANIFEST;
  return { tree, rootFile: isManifest ? mainOf(location, tree, base) : location };
}

/** Such as `org/common 1.0.2`, for a path into `exchange_modules`. */
export function dependencyOf(written: string): { name: string; folder: string } | undefined {
  const [folder, group, asset, version] =
    /exchange_modules\/([^/]+)\/([^/]+)\/([^/]+)(?=\/)/.exec(written.replaceAll('\\', '/')) ?? [];
  return folder === undefined ? undefined : { name: `${group}/${asset} ${version}`, folder };
}
