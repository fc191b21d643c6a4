import path from 'node:path';
import { kindAt, type FileTree } from './file-tree.js';

export const isUrl = (location: string): boolean => /^https?:\/\//i.test(location);

/** The existing path that differs from `file` in letter case alone. */
function ignoringCase(tree: FileTree, file: string): string | undefined {
  if (kindAt(tree, file)) return file;
  const folder = path.dirname(file) === file ? undefined : ignoringCase(tree, path.dirname(file));
  const wanted = path.basename(file).toLowerCase();
  const name = folder && tree.list(folder).find((entry) => entry.toLowerCase() === wanted);
  return name && path.join(folder, name);
}

export function foldersUpward(folder: string): string[] {
  return path.dirname(folder) === folder ? [] : [folder, ...foldersUpward(path.dirname(folder))];
}

/** Where the specification says that `written` points. */
export function specifiedLocation(written: string, fromFile: string, rootFile: string): string {
  if (isUrl(written)) return written;
  if (isUrl(fromFile)) return URL.canParse(written, fromFile) ? new URL(written, fromFile).href : written;
  return path.join(path.dirname(written.startsWith('/') ? rootFile : fromFile), written);
}

/** The file that people mean by a path that leads nowhere as written. */
export function findAsMeant(tree: FileTree, written: string, fromFile: string, rootFile: string): string | undefined {
  const isFile = (file: string): boolean => kindAt(tree, file) === 'file';
  const relative = written.replaceAll('\\', '/');
  const [here, root] = [path.dirname(fromFile), path.dirname(rootFile)];
  const candidates = (relative.startsWith('/') ? [root, here] : [here, root]).map((base) => path.join(base, relative));
  // Anypoint Exchange keeps all dependencies, also those of dependencies, in one folder at the project's top.
  const fromExchange = /(?:^|\/)(exchange_modules\/.*)$/.exec(relative)?.[1];
  if (fromExchange) for (const base of foldersUpward(here)) candidates.push(path.join(base, fromExchange));
  return (
    candidates.find(isFile) ??
    candidates.map((file) => ignoringCase(tree, file)).find((file) => file !== undefined && isFile(file)) ??
    candidates.map((file) => file.replaceAll('%20', ' ')).find(isFile)
  );
}
