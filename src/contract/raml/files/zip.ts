import path from 'node:path';
import type * as Fflate from 'fflate';
import { LIMITS, MIB } from '../../../base/data/limits.js';
import { messageOf, SetupError } from '../../../base/data/problem.js';
import { requireLibrary } from '../../../base/system/libraries.js';
import { decodeFile } from '../../../base/text/decode.js';
import { treeOf, type FileTree } from './file-tree.js';

const IS_NO_CONTENT = /(^|\/)(__MACOSX\/|\.\.\/|$)/;

export const isZipName = (file: string): boolean => /\.(zip|jar)$/i.test(file);

/** Many tools write UTF-8 names without saying so. */
const filenameDecoder = (bytes: Uint8Array): string => decodeFile(Buffer.from(bytes)).text;

/** By the first flag of the last entry in its directory. */
function isEncrypted(packed: Buffer): boolean {
  const entry = packed.lastIndexOf('PK\x01\x02');
  return entry >= 0 && (packed[entry + 8]! & 1) === 1;
}

/** Unpacks in memory. The zip stands for a folder, so a file in it is named `stock.zip/stock.raml`. */
export function openZip(file: string, name: string, outer: FileTree): FileTree {
  const refuseIf = (isPast: boolean, limit: string): void => {
    if (isPast) throw new SetupError(`${name} passes the limit of ${limit} for one zip`);
  };
  const sizeLimit = `${LIMITS.archiveBytes / MIB} MiB`;
  refuseIf(outer.entry(file).size > LIMITS.archiveBytes, sizeLimit);
  const { unzipSync } = requireLibrary('fflate') as typeof Fflate;
  const withSlashes = (entry: string): string => entry.replaceAll('\\', '/');
  let [count, bytes] = [0, 0];
  // fflate unpacks an entry into a buffer of its stated size, so a false size gains nothing.
  const filter = ({ name: entry, size, originalSize }: Fflate.UnzipFileInfo): boolean => {
    refuseIf(++count > LIMITS.archiveFiles, `${LIMITS.archiveFiles} files`);
    refuseIf((bytes += Math.max(size, originalSize)) > LIMITS.archiveBytes, `${sizeLimit} unpacked`);
    return !IS_NO_CONTENT.test(withSlashes(entry));
  };
  try {
    const packed = outer.bytes(file);
    if (isEncrypted(packed)) throw new Error('it is encrypted');
    const files = new Map<string, () => Buffer>();
    for (const [entry, content] of Object.entries(unzipSync(packed, { filter, filenameDecoder }))) {
      const read = (): Buffer => Buffer.from(content.buffer, content.byteOffset, content.length);
      files.set(path.join(file, withSlashes(entry).normalize()), read);
    }
    return treeOf(files);
  } catch (error) {
    if (error instanceof SetupError) throw error;
    throw new SetupError(`cannot read ${name} as a zip: ${messageOf(error)}`);
  }
}
