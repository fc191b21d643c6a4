// Parameters, headers and form fields: values to text and back.
import { cached } from '../../base/data/cache.js';
import { percentEncode } from '../model/path-template.js';
import { alternativesOf, isTextKind, propertyNamed, type Shape } from '../model/shape.js';
import { narrowInteger, setOwn, type Value, type ValueObject } from '../../base/data/value.js';
import { matchesPattern } from '../schema/patterns/patterns.js';
import { fits } from '../schema/validate.js';
import { stringifyJson, tryParseJson } from '../../base/text/json.js';

export type Fields = ReadonlyMap<string, readonly string[]>;

/** RAML writes null as `nil`, and a structure as JSON. */
export function toText(value: Value): string {
  if (value === null) return 'nil';
  return typeof value === 'object' ? stringifyJson(value) : String(value);
}

/** An array repeats its key. */
export function toTexts(value: Value): string[] {
  return Array.isArray(value) ? value.map(toText) : [toText(value)];
}

/** A header holds one line of Latin-1; anything else is percent-encoded. */
export function toHeaderText(value: Value): string {
  return toTexts(value)
    .join(', ')
    .replace(/\s*[\r\n]\s*/g, ' ')
    .trim()
    .replace(/[^\t\x20-\x7e\xa0-\xff]/gu, percentEncode);
}

export function encodeFields(fields: Iterable<readonly [string, Value | undefined]>): string {
  const pairs: string[] = [];
  for (const [name, value] of fields) {
    for (const text of value === undefined ? [] : toTexts(value)) {
      pairs.push(`${percentEncode(name)}=${percentEncode(text)}`);
    }
  }
  return pairs.join('&');
}

export function groupFields(pairs: Iterable<readonly [string, string]>): Map<string, string[]> {
  const fields = new Map<string, string[]>();
  for (const [name, text] of pairs) cached(fields, name, () => []).push(text);
  return fields;
}

export function parseFields(encoded: string): Fields {
  return groupFields(encoded ? new URLSearchParams(encoded) : []);
}

function readAs({ kind }: Shape, text: string): Value {
  if (isTextKind(kind)) return text;
  if (kind === 'nil') return text === 'nil' ? null : text;
  if (kind === 'boolean') return text === 'true' ? true : text === 'false' ? false : text;
  if (kind === 'number' || kind === 'integer') {
    if (/^-?\d{1,400}$/.test(text)) return narrowInteger(BigInt(text));
    return /^-?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?$/.test(text) ? Number(text) : text;
  }
  return tryParseJson(text) ?? text;
}

/** The value that text stands for under a type. Text that the type has no reading for stays text. */
export function fromText(shape: Shape, text: string): Value {
  if (!shape.members && shape.kind !== 'any') return readAs(shape, text);
  const readings = [
    ...(shape.kind === 'any' ? [text] : []),
    ...alternativesOf(shape).map((member) => readAs(member, text)),
  ];
  const fitting = readings.find((value) => fits(shape, value));
  return fitting === undefined ? (readings.find((value) => value !== text) ?? text) : fitting;
}

/** An environment variable is always text, and an id may be a number where a type wants text. */
export function asTypeWants(shape: Shape | undefined, value: Value): Value {
  if (!shape || typeof value === 'object' || fits(shape, value)) return value;
  if (typeof value === 'string') return fromText(shape, value);
  return isTextKind(shape.kind) ? String(value) : value;
}

/** The value of a key that came once or several times. */
export function fromTexts(shape: Shape, texts: readonly string[]): Value {
  const readings = alternativesOf(shape).map((member): Value => {
    if (member.kind !== 'array') return texts.length === 1 ? fromText(member, texts[0]!) : [...texts];
    return texts.map((text) => (member.items ? fromText(member.items, text) : text));
  });
  const fitting = readings.length > 1 ? readings.find((value) => fits(shape, value)) : undefined;
  return fitting === undefined ? readings[0]! : fitting;
}

/** The list among a type's alternatives, if any. */
export const listIn = (shape: Shape): Shape | undefined => alternativesOf(shape).find(({ kind }) => kind === 'array');

/** The type of a field, by its name or by a pattern. */
export function shapeOfField(owner: Shape, name: string): Shape | undefined {
  return (propertyNamed(owner, name) ?? owner.patternProperties?.find((each) => matchesPattern(each.name, name)))
    ?.shape;
}

/** A form or query string as an object of its type. With `fillsDefaults`, a default stands in for what is absent. */
export function fromFields(shape: Shape, fields: Fields, fillsDefaults = false): ValueObject {
  const read = (owner: Shape): ValueObject => {
    const object: ValueObject = {};
    for (const { name, required, shape: inner } of (fillsDefaults && owner.properties) || []) {
      if (required && inner.default !== undefined) setOwn(object, name, inner.default);
    }
    for (const [name, texts] of fields) {
      const declared = shapeOfField(owner, name);
      setOwn(object, name, declared ? fromTexts(declared, texts) : texts.length === 1 ? texts[0]! : [...texts]);
    }
    return object;
  };
  const readings = alternativesOf(shape).map(read);
  return (readings.length > 1 ? readings.find((value) => fits(shape, value)) : undefined) ?? readings[0]!;
}
