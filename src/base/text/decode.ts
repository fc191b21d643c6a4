import { isUtf8 } from 'node:buffer';

// Bytes 0x80 to 0x9F of Windows-1252. Some Node.js releases decode that label as Latin-1.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export function decodeWindows1252(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]!);
}

export function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  return bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : undefined;
}

export interface DecodedFile {
  /** Without a byte-order mark, and with `\n` line ends. */
  readonly text: string;
  /** True where the bytes were not Unicode and Windows-1252 was assumed. */
  readonly guessed: boolean;
  /** The bytes with nothing changed, where `text` differs from them. */
  readonly verbatim?: string;
}

/** Bytes that are not UTF-8, one character each. Those past ASCII become lone surrogates, which no text has. */
function escapeBytes(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(0xdc00 + byte.charCodeAt(0)));
}

const looksBinary = (bytes: Buffer): boolean =>
  bytes.toString('latin1', 0, 5) === '%PDF-' || bytes.some((byte) => byte < 9 || (byte > 13 && byte < 26));

/** Decodes a text file as editors save it. */
export function decodeFile(bytes: Buffer): DecodedFile {
  // Without a mark, UTF-16 shows in the zero byte of its first, ASCII, character.
  const unmarked = bytes[0] === 0 && bytes[1] ? 'utf-16be' : bytes[1] === 0 && bytes[0] ? 'utf-16le' : undefined;
  const utf16 = utf16Order(bytes) ?? unmarked;
  const guessed = !utf16 && !isUtf8(bytes);
  const verbatim = isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : escapeBytes(bytes);
  // An image or the like, included as an example.
  if (guessed && looksBinary(bytes)) return { text: verbatim, guessed: false };
  let text = utf16 ? new TextDecoder(utf16).decode(bytes) : guessed ? decodeWindows1252(bytes) : bytes.toString();
  text = text.replace(/^(\uFEFF|ï»¿)+/, '');
  return { text: text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text, guessed, verbatim };
}
