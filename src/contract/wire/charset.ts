import { isUtf8 } from 'node:buffer';
import { unlessThrown } from '../../base/data/problem.js';
import { formatOf, mediaTypeParameter } from '../model/media-type.js';
import { decodeWindows1252, utf16Order } from '../../base/text/decode.js';

function declaredCharset(bytes: Buffer, contentType: string): string | undefined {
  const inHeader = mediaTypeParameter(contentType, 'charset');
  if (inHeader !== undefined || formatOf(contentType) !== 'xml') return inHeader;
  return /^<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
}

/** Decodes by byte-order mark, else by declared charset, else as UTF-8. Throws where the bytes do not fit. */
export function decodeText(bytes: Buffer, contentType: string): string {
  const declared = utf16Order(bytes) ?? declaredCharset(bytes, contentType);
  if (declared === undefined || /^utf-?8$/i.test(declared)) {
    if (isUtf8(bytes)) {
      return bytes.toString('utf8', bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0);
    }
    if (declared === undefined && formatOf(contentType) === 'text') return decodeWindows1252(bytes);
    throw new Error('the bytes are not UTF-8');
  }
  try {
    const decoder = new TextDecoder(declared, { fatal: true });
    return decoder.encoding === 'windows-1252' ? decodeWindows1252(bytes) : decoder.decode(bytes);
  } catch (error) {
    throw new Error(
      error instanceof RangeError ? `the charset ${declared} is unknown` : `the bytes are not ${declared}`,
      { cause: error },
    );
  }
}

export const tryDecodeText = (bytes: Buffer, contentType: string): string | undefined =>
  unlessThrown(() => decodeText(bytes, contentType));

/** Encodes in the charset that the media type names where Node.js can; otherwise in UTF-8, and says so. */
export function encodeText(text: string, mediaType: string): { contentType: string; bytes: Buffer } {
  const charset = mediaTypeParameter(mediaType, 'charset');
  if (charset !== undefined && /^(iso-8859-1|latin1)$/i.test(charset) && !/[^\0-\xff]/.test(text)) {
    return { contentType: mediaType, bytes: Buffer.from(text, 'latin1') };
  }
  const bytes = Buffer.from(text);
  if (charset !== undefined) {
    return { contentType: /^utf-?8$/i.test(charset) ? mediaType : mediaType.replace(charset, 'utf-8'), bytes };
  }
  const needsCharset = bytes.length > text.length && formatOf(mediaType) !== 'json';
  return { contentType: needsCharset ? `${mediaType}; charset=utf-8` : mediaType, bytes };
}

/** Text is sent as UTF-8. Binary content is held one character a byte, and shows by a zero or by `escapeBytes`. */
export function fileBytes(content: string): Buffer {
  const isBinary = /[\0\udc80-\udcff]/u.test(content) && !/[^\0-\xff\udc80-\udcff]/u.test(content);
  // Latin-1 keeps the low byte of each character.
  return Buffer.from(content, isBinary ? 'latin1' : 'utf8');
}
