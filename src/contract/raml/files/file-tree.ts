// Where a contract's files are read from: the disk, or something that stands in for a part of it.
import fs from 'node:fs';
import path from 'node:path';
import { unlessThrown } from '../../../base/data/problem.js';

export interface Entry {
  /** `other` is a device, a pipe or a socket. */
  readonly kind: 'file' | 'folder' | 'other';
  readonly size: number;
}

/** Paths are absolute. `entry` and `bytes` throw as `node:fs` does. */
export interface FileTree {
  entry(location: string): Entry;
  bytes(file: string): Buffer;
  /** Quicker than decoding `bytes`. */
  utf8?(file: string): string;
  /** Empty where there is no such folder. */
  list(folder: string): string[];
}

export const DISK: FileTree = {
  entry(location) {
    const stats = fs.statSync(location);
    return { kind: stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : 'other', size: stats.size };
  },
  bytes: (file) => fs.readFileSync(file),
  utf8: (file) => fs.readFileSync(file, 'utf8'),
  list: (folder) => unlessThrown(() => fs.readdirSync(folder)) ?? [],
};

export function kindAt(tree: FileTree, location: string): Entry['kind'] | undefined {
  return unlessThrown(() => tree.entry(location).kind);
}

/** A tree of these files alone. Nothing outside it can be read through it. */
export function treeOf(files: ReadonlyMap<string, () => Buffer>): FileTree {
  const folders = new Map<string, Set<string>>();
  for (let inner of files.keys()) {
    for (let folder = path.dirname(inner); folder !== inner; [inner, folder] = [folder, path.dirname(folder)]) {
      const isKnown = folders.has(folder);
      folders.set(folder, (folders.get(folder) ?? new Set<string>()).add(path.basename(inner)));
      if (isKnown) break;
    }
  }
  const bytes = (file: string): Buffer => {
    const read = files.get(file);
    if (!read) throw Object.assign(new Error('no such file'), { code: 'ENOENT' });
    return read();
  };
  return {
    entry: (location) =>
      folders.has(location) ? { kind: 'folder', size: 0 } : { kind: 'file', size: bytes(location).length },
    bytes,
    list: (folder) => [...(folders.get(folder) ?? [])],
  };
}
