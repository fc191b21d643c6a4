import path from 'node:path';
import type { SourceFile } from '../../model/contract.js';
import { LIMITS } from '../../../base/data/limits.js';
import type { Position } from '../../../base/data/position.js';
import { SetupError, type Problem } from '../../../base/data/problem.js';
import { displayPath, fileErrorCause } from '../../../base/system/files.js';
import { decodeFile, type DecodedFile } from '../../../base/text/decode.js';
import { dependencyOf, type Asset } from './asset.js';
import { findAsMeant, foldersUpward, isUrl, specifiedLocation } from './file-finder.js';
import { kindAt, type FileTree } from './file-tree.js';
import type { Problems } from '../syntax/problems.js';
import type { Located } from '../syntax/tree.js';

/** The bytes behind each URL fetched so far, or why there are none. */
export type RemoteFiles = Map<string, Buffer | string>;

export interface StoreOptions extends Asset {
  /** Messages name files relative to this folder. */
  readonly base: string;
  readonly prefix?: string;
  /** Absent where includes by URL are not allowed. */
  readonly remote?: RemoteFiles;
}

export function refuseLargeFile(bytes: number, name: string): void {
  if (bytes > LIMITS.fileBytes) throw new SetupError(`${name} passes the limit of 32 MiB for one contract file`);
}

/** Reads each file of a contract once. */
export class FileStore {
  readonly files = new Map<string, SourceFile>();
  /** URLs that the caller must fetch before it reads the contract again. */
  readonly wantedUrls = new Set<string>();
  /** One fault for all the Exchange dependencies that are not there. */
  dependencyFault?: Problem;
  private readonly missingDependencies = new Set<string>();

  constructor(
    private readonly options: StoreOptions,
    private readonly problems: Problems,
  ) {}

  /** The file, or why it cannot be read. */
  read(location: string): SourceFile | string {
    const known = this.files.get(location);
    if (known) return known;
    const name = isUrl(location) ? location : (this.options.prefix ?? '') + displayPath(location, this.options.base);
    const decoded = isUrl(location) ? this.readRemote(location) : readLocal(this.options.tree, location, name);
    if (typeof decoded === 'string') return decoded;
    const { text, guessed, verbatim } = decoded;
    if (guessed) {
      const before = text.slice(0, text.search(/[^\0-\x7f]/)).split('\n');
      const at: Position = { file: name, line: before.length, column: before.at(-1)!.length + 1 };
      this.problems.slip(at, 'this file is not UTF-8; it is read as Windows-1252');
    }
    const file = { name, path: location, text, verbatim };
    this.files.set(location, file);
    return file;
  }

  /** As `read`, for a path written at `site`. */
  follow(written: string, site: Located): SourceFile | string {
    const { rootFile, tree } = this.options;
    const location = specifiedLocation(written, site.source.path, rootFile);
    const found = this.read(location);
    if (typeof found !== 'string' || isUrl(location) || isUrl(site.source.path)) return found;
    const meant = findAsMeant(tree, written, site.source.path, rootFile);
    const file = meant === undefined ? found : this.read(meant);
    if (typeof file === 'string') return file;
    const level = written.includes('exchange_modules/') ? 'nit' : 'slip';
    this.problems[level](site, `no file is at "${written}"; it is read as ${file.name}`);
    return file;
  }

  /** The fault for a path that `follow` refused. All paths into missing dependencies share theirs. */
  faultFor(written: string, site: Located, message: string): Problem {
    const { name, folder } = dependencyOf(written) ?? {};
    const isThere = (above: string): boolean => kindAt(this.options.tree, path.join(above, folder!)) === 'folder';
    if (name === undefined || isUrl(site.source.path) || foldersUpward(site.source.path).some(isThere)) {
      return this.problems.fault(site, message);
    }
    const names = [...this.missingDependencies.add(name)];
    const subject = names.length === 1 ? `dependency ${name} is` : `dependencies ${names.join(', ')} are`;
    const told = `the Exchange ${subject} missing from exchange_modules; download the API from Anypoint Exchange, whose zip has that folder`;
    return Object.assign((this.dependencyFault ??= this.problems.fault(site, told)), { message: told });
  }

  private readRemote(url: string): DecodedFile | string {
    const { remote } = this.options;
    if (!remote) return 'a URL is fetched only with --allow-remote';
    if (!remote.has(url)) this.wantedUrls.add(url);
    const bytes = remote.get(url) ?? 'not fetched';
    return typeof bytes === 'string' ? bytes : decodeFile(bytes);
  }
}

const needsDecoding = (text: string): boolean =>
  /^[\ufeffï]/.test(text) || text.includes('\0') || text.includes('\r') || text.includes('\ufffd');

function readLocal(tree: FileTree, file: string, name: string): DecodedFile | string {
  try {
    const { kind, size } = tree.entry(file);
    if (kind !== 'file') return kind === 'folder' ? 'it is a folder' : 'it is not a regular file';
    refuseLargeFile(size, name);
    // Most files are plain UTF-8, which Node.js reads much faster as text than as bytes.
    const text = tree.utf8?.(file);
    return text === undefined || needsDecoding(text) ? decodeFile(tree.bytes(file)) : { text, guessed: false };
  } catch (error) {
    if (error instanceof SetupError) throw error;
    return fileErrorCause(error);
  }
}
