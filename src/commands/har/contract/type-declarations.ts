// Writes what was observed as RAML types.
import { nothingObserved, type ObjectType, type Observed } from './observation.js';
import type { Yaml, YamlFields } from './yaml.js';

const TEXT_KINDS = ['string', 'datetime', 'datetime-only', 'date-only'];

export const isDeclared = ({ properties, byId }: ObjectType): boolean => properties.size > 0 || byId !== undefined;

function scalarMembers(scalars: ReadonlySet<string>): string[] {
  const texts = TEXT_KINDS.filter((kind) => scalars.has(kind));
  const number = ['number', 'integer'].find((kind) => scalars.has(kind));
  return [
    ...(texts.length > 1 ? ['string'] : texts),
    ...(number ? [number] : []),
    ...(scalars.has('boolean') ? ['boolean'] : []),
  ];
}

/** A value that was only ever null, like the items of a list that was only ever empty, may be anything. */
export function typeExpression({ scalars, items, object }: Observed = nothingObserved()): string {
  const members = scalarMembers(scalars);
  if (object) members.push(isDeclared(object) ? object.name : 'object');
  if (items) {
    const item = typeExpression(items);
    members.push(item === 'any' ? 'array' : item.includes('|') ? `(${item})[]` : `${item}[]`);
  }
  return members.length === 0 ? 'any' : [...members, ...(scalars.has('nil') ? ['nil'] : [])].join(' | ');
}

/** As a key, any other name would be an optional property, a pattern, an annotation or a template's parameter. */
export function isPlainName(name: string): boolean {
  return /^[^\s/(\\](.*[^\s?])?$/.test(name) && !/<<|\?|[\p{C}\u2028\u2029]/u.test(name) && name !== '__proto__';
}

function patternFor(name: string): string {
  const escaped = name.replace(/[^A-Za-z\d]/g, (unit) => {
    const code = unit.charCodeAt(0).toString(16);
    return code.length > 2 ? `\\u${code.padStart(4, '0')}` : `\\x${code.padStart(2, '0')}`;
  });
  return `/^${escaped}$/`;
}

/** A name that RAML cannot write as a property becomes a pattern that matches it alone. */
export function propertyKey(name: string, isRequired: boolean): string {
  if (!isPlainName(name)) return patternFor(name);
  return isRequired ? name : `${name}?`;
}

export function declareObject({ properties, count, byId }: ObjectType): YamlFields {
  const declared = new Map<string, Yaml>(
    [...properties].map(([name, seen]) => [propertyKey(name, seen.count === count), typeExpression(seen)]),
  );
  // Beside named properties, a type for all other keys would refuse any that the API adds later.
  if (byId) declared.set('//', properties.size > 0 ? 'any' : typeExpression(byId));
  return { properties: declared };
}
