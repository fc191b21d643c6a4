import { constants } from 'node:buffer';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { codeOf, messageOf } from '../contract/problem.js';
import { bodyLimitError, NetworkError } from './network-error.js';

function unpack(bytes: Buffer, coding: string, maxOutputLength: number): Promise<Buffer> {
  const options = { maxOutputLength, chunkSize: 256 * 1024 };
  if (coding === 'gzip' || coding === 'x-gzip') return promisify(zlib.gunzip)(bytes, options);
  if (coding === 'br') return promisify(zlib.brotliDecompress)(bytes, options);
  if (coding !== 'deflate') throw new Error('the request did not offer it');
  // Some servers send the bare stream, without the zlib header that HTTP calls for.
  const hasHeader = bytes.length > 1 && (bytes[0]! & 0x0f) === 8 && bytes.readUInt16BE() % 31 === 0;
  return promisify(hasHeader ? zlib.inflate : zlib.inflateRaw)(bytes, options);
}

export async function decompress(packed: Buffer, contentEncoding: string, maxBody: number): Promise<Buffer> {
  let bytes = packed;
  for (const coding of contentEncoding
    .toLowerCase()
    .split(/\s*,\s*/)
    .reverse()) {
    // A charset in this header is a common slip and packs nothing.
    if (bytes.length === 0 || /^(|identity|none|utf-?8)$/.test(coding)) continue;
    try {
      bytes = await unpack(bytes, coding, Math.min(maxBody, constants.MAX_LENGTH));
    } catch (error) {
      if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE') throw bodyLimitError(maxBody);
      throw new NetworkError('encoding', `the body cannot be decompressed as ${coding}: ${messageOf(error)}`);
    }
  }
  return bytes;
}
