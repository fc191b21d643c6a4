// JSON that keeps the digits of 64-bit integers.
import { LIMITS } from '../data/limits.js';
import { unlessThrown } from '../data/problem.js';
import { isObject, type Value } from '../data/value.js';
import { JsonError, scanJson } from './json-scanner.js';

export { JsonError };

const LONG_INTEGER = /(?:^|[:,[\s])-?\d{16}/;

/** Then it cannot nest too deeply, and counting is much quicker than walking the value. */
function hasFewBrackets(text: string): boolean {
  let room: number = LIMITS.nesting;
  for (const bracket of '{[') {
    for (let at = text.indexOf(bracket); at >= 0 && room > 0; at = text.indexOf(bracket, at + 1)) room--;
  }
  return room > 0;
}

function nestsTooDeeply(value: Value, room: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (room === 0) return true;
  if (Array.isArray(value)) return value.some((item) => nestsTooDeeply(item, room - 1));
  for (const name in value) if (nestsTooDeeply(value[name]!, room - 1)) return true;
  return false;
}

/** Throws a JsonError, which gives the place of the fault and quotes none of the text. */
export function parseJson(text: string): Value {
  if (!LONG_INTEGER.test(text)) {
    try {
      const value = JSON.parse(text) as Value;
      if (hasFewBrackets(text) || !nestsTooDeeply(value, LIMITS.nesting)) return value;
    } catch {
      // The scanner says where and why.
    }
  }
  return scanJson(text);
}

export function tryParseJson(text: string): Value | undefined {
  return unlessThrown(() => parseJson(text));
}

function stringifyWithBigints(value: Value, indent: string, margin: string): string {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
  const inner = margin + indent;
  const parts = isObject(value)
    ? Object.entries(value)
        .filter(([, item]) => item !== undefined)
        .map(([name, item]) => `${JSON.stringify(name)}:${indent && ' '}${stringifyWithBigints(item, indent, inner)}`)
    : value.map((item) => stringifyWithBigints(item, indent, inner));
  const body = parts.length > 0 && indent ? `\n${inner}${parts.join(`,\n${inner}`)}\n${margin}` : parts.join(',');
  return isObject(value) ? `{${body}}` : `[${body}]`;
}

export function stringifyJson(value: Value, indent = 0): string {
  try {
    return JSON.stringify(value, undefined, indent);
  } catch {
    return stringifyWithBigints(value, ' '.repeat(indent), '');
  }
}
