// The values of headers, by their types.
import type { Shape } from '../model/shape.js';
import type { Value } from '../../base/data/value.js';
import { fits } from '../schema/validate.js';
import { fromText, fromTexts, listIn } from './parameters.js';

/** HTTP defines these as lists, so they may come in several lines whatever type a contract gives them. */
const LIST_BY_NATURE =
  /^(accept(-.*)?|access-control-(allow|expose|request)-(headers|methods)|allow|alt-svc|cache-control|connection|content-(encoding|language|security-policy.*)|cookie|forwarded|if-(none-)?match|link|permissions-policy|pragma|prefer(ence-applied)?|(proxy|www)-authenticate|server-timing|set-cookie|te|trailer|transfer-encoding|upgrade|vary|via|warning|x-forwarded-.*|x-robots-tag)$/i;
/** A quoted string, a URL in angle brackets, the weekday of a date, or any one character. */
const TOKEN =
  /"(?:[^"\\]|\\.)*"|<[^<>\s]*>|\b(?:Mon|Tues?|Wed(?:nes)?|Thu(?:rs)?|Fri|Sat(?:ur)?|Sun)(?:day)?,(?= \d\d?[ -][A-Z])|[\s\S]/g;

export const mayRepeat = (name: string, shape: Shape): boolean =>
  LIST_BY_NATURE.test(name) || shape.kind === 'any' || listIn(shape) !== undefined;

/** Splits at the commas that lie outside dates, quotes, `<…>` and JSON. */
export function splitList(text: string): string[] {
  const entries = [''];
  let depth = 0;
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === '{' || token === '[') depth++;
    else if (token === '}' || token === ']') depth = Math.max(0, depth - 1);
    if (token === ',' && depth === 0) entries.push('');
    else entries[entries.length - 1] += token;
  }
  return entries.map((entry) => entry.trim()).filter(Boolean);
}

/** An array is the lines of Set-Cookie, which HTTP never joins. */
export function fromHeader(shape: Shape, header: string | readonly string[]): Value {
  if (typeof header !== 'string') {
    return fromTexts(shape, listIn(shape) ? header : [header.find((line) => fits(shape, line)) ?? header[0]!]);
  }
  if (!listIn(shape)) return fromTexts(shape, [header]);
  const list = fromTexts(shape, splitList(header));
  return shape.members && !fits(shape, list) && fits(shape, fromText(shape, header)) ? fromText(shape, header) : list;
}
