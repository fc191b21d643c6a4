import type { Contract } from '../model/contract.js';
import { LIMITS } from '../../base/data/limits.js';
import { messageOf, SetupError } from '../../base/data/problem.js';
import { displayPath } from '../../base/system/files.js';
import { locationOf, openAsset, type Asset } from './files/asset.js';
import type { FileTree } from './files/file-tree.js';
import { refuseLargeFile, type RemoteFiles } from './files/file-store.js';
import { readContract, type ReadResult } from './read-contract.js';

export interface LoadOptions {
  /** Relative paths start here, in `file` and in messages. */
  readonly base: string;
  /** Fetch includes that are URLs. */
  readonly allowRemote?: boolean;
  /** In place of the disk. */
  readonly tree?: FileTree;
  /** Put before the name of each file, as `main:` for a revision. */
  readonly prefix?: string;
}

async function download(url: string): Promise<Buffer | string> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(LIMITS.timeoutMs) });
    if (!response.ok) return `the server answered ${response.status}`;
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      refuseLargeFile((size += chunk.length), url);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    if (error instanceof SetupError) throw error;
    return messageOf((error as Error).cause ?? error);
  }
}

function readOnce({ rootFile, tree }: Asset, base: string, remote?: RemoteFiles, prefix?: string): ReadResult {
  try {
    return readContract({ rootFile, tree, base, remote, prefix });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new SetupError(
      `${displayPath(rootFile, base)}: types or templates build on each other past the limit of nesting`,
    );
  }
}

/** As `loadContract`, with the state of the readers. */
export async function loadWithReaders(
  file: string,
  { base, allowRemote, tree, prefix }: LoadOptions,
): Promise<ReadResult> {
  const asset = openAsset(locationOf(file, base), base, tree);
  const remote: RemoteFiles | undefined = allowRemote ? new Map() : undefined;
  // Reading is synchronous, so each round fetches the URLs that the round before came across.
  for (let round = 0; ; round++) {
    const result = readOnce(asset, base, remote, prefix);
    const wanted = [...result.reading.store.wantedUrls];
    if (wanted.length === 0) return result;
    if (round === LIMITS.includeDepth) {
      throw new SetupError(`${wanted[0]}: includes pass the limit of ${LIMITS.includeDepth} levels`);
    }
    await Promise.all(wanted.map(async (url) => remote?.set(url, await download(url))));
  }
}

/** Reads a RAML 0.8 or 1.0 contract. Throws a SetupError only where nothing of it can be used. */
export async function loadContract(file: string, options: LoadOptions): Promise<Contract> {
  return (await loadWithReaders(file, options)).contract;
}

/** For callers that cannot wait; includes by URL are not fetched. */
export function loadContractSync(file: string, base: string): Contract {
  return readOnce(openAsset(locationOf(file, base), base), base).contract;
}

/** `remedy` tells what to name in place of a library or another fragment. */
export function refuseFragment({ fragment, files }: Contract, remedy: string): void {
  if (fragment === undefined || fragment === 'Overlay' || fragment === 'Extension') return;
  throw new SetupError(`${files[0]!.name} is a ${fragment} fragment, not an API; ${remedy}`);
}
