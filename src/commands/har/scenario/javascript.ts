// Writes data as JavaScript source in which recorded text stays text.
import type { PathSegment } from '../../../base/data/pointer.js';
import { isObject, type Value } from '../../../base/data/value.js';
import { toPlainJson } from '../contract/yaml.js';

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
const WIDEST_LINE = 80;

export function stringLiteral(text: string): string {
  const escaped = toPlainJson(text).slice(1, -1);
  return `'${escaped.replace(/\\.|'/g, (piece) => (piece === '\\"' ? '"' : piece === "'" ? "\\'" : piece))}'`;
}

/** Written plainly, `__proto__` would set the object's prototype. */
export function keyLiteral(name: string): string {
  if (name === '__proto__') return `['__proto__']`;
  return IDENTIFIER.test(name) ? name : stringLiteral(name);
}

/** `.items[0]['user-id']` */
export function accessor(keys: readonly PathSegment[]): string {
  return keys
    .map((key) => (typeof key === 'number' ? `[${key}]` : IDENTIFIER.test(key) ? `.${key}` : `[${stringLiteral(key)}]`))
    .join('');
}

export const indent = (code: string): string => code.replace(/^(?=.)/gm, '  ');

/** Gives the code that stands in place of the scalar at `keys`, if any does. */
export type Substitute = (value: Value, keys: readonly PathSegment[]) => string | undefined;

export function literal(value: Value, substitute: Substitute, keys: readonly PathSegment[] = []): string {
  if (typeof value !== 'object' || value === null) {
    const plain =
      typeof value === 'string' ? stringLiteral(value) : typeof value === 'bigint' ? `${value}n` : String(value);
    return substitute(value, keys) ?? plain;
  }
  const parts = isObject(value)
    ? Object.entries(value).map(([name, item]) => `${keyLiteral(name)}: ${literal(item, substitute, [...keys, name])}`)
    : value.map((item, index) => literal(item, substitute, [...keys, index]));
  const [open, close, padding] = isObject(value) ? ['{', '}', parts.length > 0 ? ' ' : ''] : ['[', ']', ''];
  const line = parts.join(', ');
  if (line.length <= WIDEST_LINE && !line.includes('\n')) return open + padding + line + padding + close;
  return `${open}\n${indent(parts.join(',\n'))},\n${close}`;
}
