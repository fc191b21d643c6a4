// Masking by name, in text that may be cut short or broken, and so cannot be parsed.
import { percentDecode } from '../../contract/model/path-template.js';
import { isMissingToken } from './looks.js';

export const REDACTED = '[redacted]';

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?`;
const IN_JSON = new RegExp(String.raw`${QUOTED}|-?\d[\d.]*|\[\s*(?:(?:"(?:[^"\\]|\\.)*"|\d+),?\s*)+\]`, 'y');

/** How each syntax leads up to a value, with the name as its group, and what the value is. */
const SYNTAXES: readonly (readonly [lead: RegExp, value: RegExp])[] = [
  [/["']([^"'\\\n]{1,80})["']\s*:\s*/g, IN_JSON],
  [/(?<![\w.%[\]-])([\w.%[\]-]{1,80})=/g, /"[^"]*"|'[^']*'|[^&\s"';<]+/y],
  [/<(?:[\w-]{1,80}:)?([\w.-]{1,80})(?:\s[^<>]*)?(?<!\/)>/g, /\s*<!\[CDATA\[.*?(?:\]\]>|$)|\s*[^<\s][^<]*/sy],
  [/; name="([^"\r\n]{1,80})"[^\r\n]*\r\n(?:[^\r\n]+\r\n)*\r\n/g, /.+?(?=\r\n--|$)/sy],
];
const URL_PASSWORD = /(:\/\/[^\s/:@"']{0,200}:)[^\s/@"']+(?=@)/g;

function maskSyntax(
  text: string,
  [lead, value]: (typeof SYNTAXES)[number],
  isSecret: (name: string) => boolean,
): string {
  let [masked, copied] = ['', 0];
  for (const { 0: start, 1: name = '', index } of text.matchAll(lead)) {
    if (index < copied || !isSecret(percentDecode(name) ?? name)) continue;
    value.lastIndex = index + start.length;
    const found = value.exec(text)?.[0];
    if (found === undefined || isMissingToken(found.replace(/^["']|["']$/g, ''))) continue;
    const quote = /^["']/.exec(found)?.[0] ?? (value === IN_JSON ? '"' : '');
    masked += text.slice(copied, index) + start + quote + REDACTED + quote;
    copied = value.lastIndex;
  }
  return masked + text.slice(copied);
}

/** Masks what stands under a secret's name in JSON, forms, URLs, XML and multipart bodies. */
export function maskFields(text: string, isSecret: (name: string) => boolean): string {
  return SYNTAXES.reduce((rest, syntax) => maskSyntax(rest, syntax, isSecret), text).replace(
    URL_PASSWORD,
    `$1${REDACTED}`,
  );
}
