import fs from 'node:fs';
import path from 'node:path';
import { unlessRefused, unlessThrown } from '../../base/data/problem.js';
import { apisIn, MANIFEST, openAsset } from '../../contract/raml/files/asset.js';
import { DISK } from '../../contract/raml/files/file-tree.js';
import { readHeader } from '../../contract/raml/files/header.js';
import { loadContractSync } from '../../contract/raml/load.js';
import { decodeFile } from '../../base/text/decode.js';

const DEEPEST = 10;
const NOT_THE_USERS = /^(\..*|node_modules|exchange_modules|dist|build|target|vendor)$/;

export interface Found {
  /** One for each folder that has any, the shallowest first. */
  readonly contracts: readonly string[];
  /** Further APIs in those folders, which are more often drafts or old versions than services. */
  readonly others: readonly string[];
}

/** The user's own folders from `root` down, the shallowest first. */
export function foldersBelow(root: string): string[] {
  const below = (folder: string): string[] => {
    const entries = unlessThrown(() => fs.readdirSync(folder, { withFileTypes: true })) ?? [];
    return entries
      .flatMap((each) => (each.isDirectory() && !NOT_THE_USERS.test(each.name) ? path.join(folder, each.name) : []))
      .sort();
  };
  const levels = [[root]];
  while (levels.length <= DEEPEST) levels.push(levels.at(-1)!.flatMap(below));
  return levels.flat();
}

/** The root file of an asset that is an API, and no fragment. */
function apiOf(location: string, root: string): string | undefined {
  const { rootFile, tree } = unlessRefused(() => openAsset(location, root)) ?? {};
  const header = tree && readHeader(decodeFile(tree.bytes(rootFile!)).text);
  return header && header.fragment === undefined ? rootFile : undefined;
}

function candidatesIn(folder: string, root: string): string[] {
  const names = DISK.list(folder).sort();
  const main = names.includes(MANIFEST) ? apiOf(folder, root) : undefined;
  const zips = names.filter((name) => /\.zip$/i.test(name)).map((name) => path.join(folder, name));
  return [
    ...new Set([
      ...(main === undefined ? [] : [main]),
      ...apisIn(folder, DISK),
      ...zips.filter((zip) => apiOf(zip, root)),
    ]),
  ];
}

/** In RAML 0.8 an included file may start as an API does, so one that another contract reads is left out. */
export function findContracts(root: string): Found {
  const [contracts, others, read] = [[] as string[], [] as string[], new Set<string>()];
  for (const folder of foldersBelow(root)) {
    const apis = candidatesIn(folder, root).filter((file) => {
      if (read.has(file)) return false;
      const contract = unlessRefused(() => loadContractSync(file, root));
      for (const included of contract?.files.slice(1) ?? []) read.add(included.path);
      return contract?.operations.length !== 0 || contracts.length === 0;
    });
    const [first, ...rest] = apis.filter((file) => !read.has(file));
    if (first !== undefined && !contracts.includes(first)) contracts.push(first);
    others.push(...rest);
  }
  return { contracts, others };
}
