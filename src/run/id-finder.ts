// Finds the id of an item in a body.
import type { Parameter } from '../contract/contract.js';
import { getOwn, isNumeric, isObject, valuesEqual, type Value, type ValueObject } from '../contract/value.js';
import { asTypeWants } from '../plan/named-values.js';
import { fits } from '../schema/validate.js';

export interface FoundId {
  readonly value: Value;
  /** The property that held it, and the item as the body gave it. */
  readonly property?: string;
  readonly record?: ValueObject;
}

export interface IdSearch {
  /** The URI parameter that stands for an item of the collection. */
  readonly parameter: Parameter;
  /** The last segment of the collection's path. */
  readonly collection: string;
}

const ENVELOPE =
  /^(data|results?|items?|payload|body|records?|resources?|response|content|entity|created|values?|rows|entries|list|embedded)$/;
const OWNER = /(owner|author|user|parent|creator|by|account|customer|tenant|meta|links?)$/;
const DEEPEST = 3;

const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');

/** Blank and dot segments would address the collection or its parent. */
export function isUsableId(value: Value | undefined): value is Value {
  return isNumeric(value) || (typeof value === 'string' && !/^\s*\.{0,2}\s*$/.test(value));
}

export function fitsAsId(value: Value | undefined, { shape }: Parameter): value is Value {
  return isUsableId(value) && fits(shape, asTypeWants(shape, value));
}

/** Whether two names are the same but for singular and plural. */
export function isSameNoun(a: string, b: string): boolean {
  const stem = (word: string): string => plain(word).replace(/(ies|y|e?s|e)$/, '');
  return stem(a) !== '' && stem(a) === stem(b);
}

function firstId(record: ValueObject, parameter: Parameter, isWanted: (key: string) => boolean): FoundId | undefined {
  const property = Object.keys(record).find((key) => isWanted(plain(key)) && fitsAsId(record[key], parameter));
  return property === undefined ? undefined : { value: record[property]!, property, record };
}

/** The property that is named like the parameter. */
export function namedId(record: ValueObject, parameter: Parameter): FoundId | undefined {
  return firstId(record, parameter, (key) => key === plain(parameter.name));
}

function ownId(record: ValueObject, { parameter, collection }: IdSearch): FoundId | undefined {
  return (
    namedId(record, parameter) ??
    firstId(record, parameter, (key) => key === 'id') ??
    firstId(record, parameter, (key) => key.endsWith('id') && isSameNoun(key.slice(0, -2), collection))
  );
}

/** The objects of a body that may be the item. Only an envelope is opened: an owner's id would delete the wrong thing. */
function* candidates(body: Value | undefined, search: IdSearch, sent: ValueObject, depth = 0): Generator<ValueObject> {
  if (Array.isArray(body) && body.length === 1 && depth < DEEPEST) yield* candidates(body[0], search, sent, depth + 1);
  if (!isObject(body)) return;
  yield body;
  const nested = depth < DEEPEST ? Object.keys(body).filter((key) => typeof body[key] === 'object') : [];
  for (const key of nested) {
    const isNamedSo = ENVELOPE.test(plain(key)) || isSameNoun(key, search.collection);
    const standsAlone =
      nested.length === 1 && !OWNER.test(plain(key)) && !Object.hasOwn(sent, key) && !echoes(body, sent);
    if (isNamedSo || standsAlone) yield* candidates(body[key], search, sent, depth + 1);
  }
}

function echoes(record: ValueObject, sent: ValueObject): boolean {
  return Object.entries(sent).some(
    ([key, value]) => typeof value !== 'object' && valuesEqual(value, getOwn(record, key)),
  );
}

/** The id of a created item. Of several, the one beside the data that was sent; else the outermost. */
export function idInBody(body: Value | undefined, search: IdSearch, sent: ValueObject): FoundId | undefined {
  const found = [...candidates(body, search, sent)].flatMap((record) => ownId(record, search) ?? []);
  // An object that holds the whole collection is the parent, which some APIs return for a new child.
  const items = found.filter(({ record }) => !Array.isArray(getOwn(record!, search.collection)));
  return items.find(({ record }) => echoes(record!, sent)) ?? items[0];
}

/** The id of the first item of a list, also inside an envelope. */
export function idInList(body: Value | undefined, search: IdSearch, depth = 0): FoundId | undefined {
  if (isObject(body) && depth < DEEPEST) {
    const keys = Object.keys(body);
    const lists = keys.filter((key) => Array.isArray(body[key]));
    const isLikely = (key: string): boolean =>
      ENVELOPE.test(plain(key)) || isSameNoun(key, search.collection) || (lists.length === 1 && key === lists[0]);
    return keys
      .filter(isLikely)
      .map((key) => idInList(body[key], search, depth + 1))
      .find(Boolean);
  }
  const [first] = Array.isArray(body) ? body : [];
  if (isObject(first)) return ownId(first, search);
  const value = typeof first === 'string' ? first.replace(/\/$/, '') : first;
  return fitsAsId(value, search.parameter) && !(typeof value === 'string' && value.includes('/'))
    ? { value }
    : undefined;
}
