import fs from 'node:fs';
import path from 'node:path';
import { codeOf, messageOf, SetupError, unlessThrown } from '../data/problem.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is not a folder',
  EEXIST: 'a part of the path is not a folder',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
};

export function fileErrorCause(error: unknown): string {
  return CAUSES[codeOf(error) ?? ''] ?? messageOf(error);
}

/** What goes wrong in `work` is told as the failure to do `deed`, such as `read api.raml`. */
export function onFile<T>(deed: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof SetupError ? error : new SetupError(`cannot ${deed}: ${fileErrorCause(error)}`);
  }
}

/** A path as messages show it: relative to `base` where it lies below it, with forward slashes. */
export function displayPath(file: string, base: string): string {
  const relative = file.startsWith(base + path.sep) ? file.slice(base.length + 1) : path.relative(base, file);
  return (relative.split('..').length > 3 ? file : relative).replaceAll(path.sep, '/');
}

export function isFile(file: string): boolean {
  return unlessThrown(() => fs.statSync(file, { throwIfNoEntry: false }))?.isFile() ?? false;
}

/** Node.js's recursive form loops for ever where a file system refuses with ENOENT, as /proc does. */
export function makeFolder(folder: string): void {
  if (fs.existsSync(folder)) return;
  if (path.dirname(folder) !== folder) makeFolder(path.dirname(folder));
  try {
    fs.mkdirSync(folder);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
  }
}

/** Runs `use` with the file that a write replaces and a draft beside it; a device or a pipe gets no draft. */
function withDraft(file: string, use: (destination: string, draft?: string) => void): void {
  let draft: string | undefined;
  try {
    if (file.endsWith('/') || file.endsWith(path.sep)) throw new Error(CAUSES.EISDIR);
    makeFolder(path.dirname(file));
    if (!fs.statSync(path.dirname(file)).isDirectory()) throw new Error(CAUSES.ENOTDIR);
    const existing = fs.statSync(file, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error(CAUSES.EISDIR);
    if (existing && !existing.isFile()) return use(file);
    const destination = existing ? fs.realpathSync(file) : file;
    draft = `${destination}.${Math.random().toString(36).slice(2)}.tmp`;
    use(destination, draft);
  } catch (error) {
    throw new SetupError(`cannot write ${file}: ${fileErrorCause(error)}`);
  } finally {
    if (draft) fs.rmSync(draft, { force: true });
  }
}

/** Creates the folders, and refuses a path that `writeAtomically` would fail on. */
export function assertWritable(file: string): void {
  withDraft(file, (destination, draft) =>
    draft ? fs.writeFileSync(draft, '') : fs.accessSync(destination, fs.constants.W_OK),
  );
}

/** Readers see the old file or the whole new one, never a part. */
export function writeAtomically(file: string, content: string): void {
  withDraft(file, (destination, draft) => {
    fs.writeFileSync(draft ?? destination, content);
    if (draft) fs.renameSync(draft, destination);
  });
}
