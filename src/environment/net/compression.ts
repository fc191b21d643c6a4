import { constants } from 'node:buffer';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { codeOf, messageOf } from '../../base/data/problem.js';
import { bodyLimitError, NetworkError } from './network-error.js';

function unpack(bytes: Buffer, coding: string, maxOutputLength: number, isCut: boolean): Promise<Buffer> {
  const { BROTLI_OPERATION_FLUSH, Z_SYNC_FLUSH } = zlib.constants;
  const finishFlush = coding === 'br' ? BROTLI_OPERATION_FLUSH : Z_SYNC_FLUSH;
  const options = { maxOutputLength, chunkSize: 256 * 1024, ...(isCut && { finishFlush }) };
  if (coding === 'gzip' || coding === 'x-gzip') return promisify(zlib.gunzip)(bytes, options);
  if (coding === 'br') return promisify(zlib.brotliDecompress)(bytes, options);
  if (coding !== 'deflate') throw new Error('the request did not offer it');
  // Some servers send the bare stream, without the zlib header that HTTP calls for.
  const hasHeader = bytes.length > 1 && (bytes[0]! & 0x0f) === 8 && bytes.readUInt16BE() % 31 === 0;
  return promisify(hasHeader ? zlib.inflate : zlib.inflateRaw)(bytes, options);
}

/** What the first bytes of a body unpack to; undefined where they cannot be read, or give too much. */
export function unpackStart(bytes: Buffer, coding: string): Buffer | undefined {
  if (bytes.length === 0 || !isCoding(coding)) return bytes;
  const { BROTLI_OPERATION_FLUSH, Z_SYNC_FLUSH } = zlib.constants;
  const maxOutputLength = 2 ** 24;
  try {
    return /br/i.test(coding)
      ? zlib.brotliDecompressSync(bytes, { maxOutputLength, finishFlush: BROTLI_OPERATION_FLUSH })
      : zlib.unzipSync(bytes, { maxOutputLength, finishFlush: Z_SYNC_FLUSH });
  } catch {
    return undefined;
  }
}

/** The codings that can be written and read. */
export const isCoding = (name: string): boolean => /^((x-)?gzip|deflate|br)$/i.test(name.trim());

/** Bytes that are gzip already, as an included `.gz` file is, stay as they are. */
export function compress(bytes: Buffer, coding: string): Buffer {
  if (/gzip/i.test(coding)) return bytes[0] === 0x1f && bytes[1] === 0x8b ? bytes : zlib.gzipSync(bytes);
  return /br/i.test(coding) ? zlib.brotliCompressSync(bytes) : zlib.deflateSync(bytes);
}

/** With `isCut`, the bytes may end in the middle. */
export async function decompress(
  packed: Buffer,
  contentEncoding: string,
  maxBody: number,
  isCut = false,
): Promise<Buffer> {
  let bytes = packed;
  for (const coding of contentEncoding
    .toLowerCase()
    .split(/\s*,\s*/)
    .reverse()) {
    // A charset in this header is a common slip and packs nothing.
    if (bytes.length === 0 || /^(|identity|none|utf-?8)$/.test(coding)) continue;
    try {
      bytes = await unpack(bytes, coding, Math.min(maxBody, constants.MAX_LENGTH), isCut);
    } catch (error) {
      if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE') throw bodyLimitError(maxBody);
      throw new NetworkError('encoding', `the body cannot be decompressed as ${coding}: ${messageOf(error)}`);
    }
  }
  return bytes;
}
