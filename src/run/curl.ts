import { isUtf8 } from 'node:buffer';
import { printable } from '../text/printable.js';

const LONGEST_BODY = 8000;
/** curl sets these itself. */
const AUTOMATIC_HEADER = /^(user-agent|accept-encoding|content-length)$/i;

/** One shell word. Control characters need the `$'…'` form of bash, zsh and POSIX 2024. */
export function shellQuote(text: string): string {
  if (printable(text) === text) return `'${text.replaceAll("'", `'\\''`)}'`;
  const escape = (character: string): string =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  const named: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\\': '\\\\', "'": "\\'" };
  return `$'${[...text].map((character) => named[character] ?? (character === '!' || printable(character) !== character ? escape(character) : character)).join('')}'`;
}

export interface CurlRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: Buffer;
}

/** `maskBody` gets the body as text. One that is long or binary is named as a file, for the reader to supply. */
export function curlLine(
  { method, url, headers, body }: CurlRequest,
  maskBody: (text: string) => string = (text) => text,
): string {
  const words = ['curl'];
  if (method === 'HEAD') words.push('--head');
  else if (method !== (body ? 'POST' : 'GET')) words.push('-X', method);
  if (/[[\]{}]/.test(url)) words.push('--globoff');
  if (/\/\.\.?(\/|\?|$)/.test(url)) words.push('--path-as-is');
  for (const [name, value] of Object.entries(headers)) {
    if (!AUTOMATIC_HEADER.test(name) && !(/^accept$/i.test(name) && value === '*/*'))
      words.push('-H', shellQuote(value === '' ? `${name};` : `${name}: ${value}`));
  }
  if (body) {
    const isPrintable = body.length <= LONGEST_BODY && isUtf8(body) && !body.includes(0);
    // JSON means the same on one line, where it reads better.
    const isJson = Object.entries(headers).some(([name, value]) => /^content-type$/i.test(name) && /json/i.test(value));
    const text = (): string => (isJson ? body.toString().replace(/\s*\n\s*/g, ' ') : body.toString());
    words.push(...(isPrintable ? ['--data-raw', shellQuote(maskBody(text()))] : ['--data-binary', '@request-body']));
  }
  return [...words, shellQuote(url)].join(' ');
}
