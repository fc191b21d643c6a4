import { isUtf8 } from 'node:buffer';
import { formatOf } from '../contract/model/media-type.js';
import { printable } from '../base/text/printable.js';
import type { OutgoingRequest } from '../environment/net/transport.js';

const LONGEST_BODY = 8000;
/** curl has its own for these. */
const AUTOMATIC_HEADER = /^(user-agent: raml-runner$|accept: \*\/\*$|accept-encoding:|content-length:)/i;

const NAMED_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\\': '\\\\', "'": "\\'" };

/** One shell word that stands for the text's bytes. Some need the `$'…'` form of bash, zsh and POSIX 2024. */
export function shellQuote(text: string, encoding: 'utf8' | 'latin1' = 'utf8'): string {
  const isPlain = (part: string): boolean =>
    printable(part) === part && (encoding === 'utf8' || !/[^\0-\x7f]/.test(part));
  const inOctal = (character: string): string =>
    [...Buffer.from(character, encoding)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  const spell = (character: string): string =>
    NAMED_ESCAPES[character] ?? (character !== '!' && isPlain(character) ? character : inOctal(character));
  const [open, content] = isPlain(text) ? ["'", text.replaceAll("'", `'\\''`)] : ["$'", [...text].map(spell).join('')];
  // In a job's log `##[` is a command, so the quotes close and open again inside it.
  return `${open}${content.replace(/#(?=#(vso)?\[)/g, () => `#'${open}`)}'`;
}

export type CurlRequest = Pick<OutgoingRequest, 'method' | 'headers' | 'body'> & { readonly url: string };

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
    const line = value === '' ? `${name};` : `${name}: ${value}`;
    // Node.js sends headers in Latin-1.
    if (!AUTOMATIC_HEADER.test(line)) words.push('-H', shellQuote(line, 'latin1'));
  }
  if (body) {
    const isPrintable = body.length <= LONGEST_BODY && isUtf8(body) && !body.includes(0);
    // JSON means the same on one line, where it reads better.
    const isJson = Object.entries(headers).some(
      ([name, value]) => /^content-type$/i.test(name) && formatOf(value) === 'json',
    );
    const text = (): string => (isJson ? body.toString().replace(/\s*\n\s*/g, ' ') : body.toString());
    words.push(...(isPrintable ? ['--data-raw', shellQuote(maskBody(text()))] : ['--data-binary', '@request-body']));
  }
  return [...words, shellQuote(url)].join(' ');
}
