// Finds the id of an item in a response.
import type { Parameter } from '../contract/contract.js';
import { percentDecode } from '../contract/path-template.js';
import { isNumeric, isObject, type Value, type ValueObject } from '../contract/value.js';
import { asTypeWants } from '../plan/named-values.js';
import { fits } from '../schema/validate.js';

export interface FoundId {
  readonly value: Value;
  /** The property that held it. */
  readonly property?: string;
}

export interface IdSearch {
  /** The URI parameters that stand for an item of the collection; their names may differ. */
  readonly parameters: readonly Parameter[];
  /** The last segment of the collection's path. */
  readonly collection: string;
}

const ENVELOPE =
  /^(data|result|results|item|items|payload|body|record|resource|response|content|entity|created|value)$/;
const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');

/** Blank and dot segments would address the collection or its parent. */
export function isUsableId(value: Value | undefined): value is Value {
  return isNumeric(value) || (typeof value === 'string' && !/^\s*\.{0,2}\s*$/.test(value));
}

function asId(value: Value | undefined, { parameters }: IdSearch): Value | undefined {
  if (!isUsableId(value)) return undefined;
  const { shape } = parameters[0]!;
  return fits(shape, asTypeWants(shape, value)) ? value : undefined;
}

/** Whether `name` is the collection's, in the singular or the plural. */
function namesCollection(name: string, { collection }: IdSearch): boolean {
  const stem = (word: string): string => plain(word).replace(/(ies|y|e?s|e)$/, '');
  return stem(name) !== '' && stem(name) === stem(collection);
}

export function ownId(object: ValueObject, search: IdSearch, byNameOnly = false): FoundId | undefined {
  const keys = Object.keys(object);
  const candidates = [
    ...keys.filter((key) => search.parameters.some(({ name }) => plain(name) === plain(key))),
    ...(byNameOnly ? [] : keys.filter((key) => plain(key) === 'id')),
    ...(byNameOnly
      ? []
      : keys.filter((key) => plain(key).endsWith('id') && namesCollection(plain(key).slice(0, -2), search))),
  ];
  const property = candidates.find((key) => asId(object[key], search) !== undefined);
  return property === undefined ? undefined : { value: object[property]!, property };
}

/** The id of a created item. Only an envelope is opened: the id of a nested owner would delete the wrong thing. */
export function idInBody(body: Value | undefined, search: IdSearch, depth = 0): FoundId | undefined {
  if (Array.isArray(body)) return body.length === 1 && depth < 3 ? idInBody(body[0], search, depth + 1) : undefined;
  if (!isObject(body)) return undefined;
  const keys = Object.keys(body);
  const envelopes =
    depth < 3
      ? keys.filter((key) => keys.length === 1 || ENVELOPE.test(plain(key)) || namesCollection(key, search))
      : [];
  return ownId(body, search) ?? envelopes.map((key) => idInBody(body[key], search, depth + 1)).find(Boolean);
}

/** The id in a `Location` that names an item of the collection, whatever host and base path it has. */
export function idInLocation(location: string | undefined, collectionUrl: string): FoundId | undefined {
  const base = `${collectionUrl.replace(/\/$/, '')}/`;
  if (location === undefined || !URL.canParse(location, base)) return undefined;
  const [last, beforeLast] = new URL(location, base).pathname.split('/').filter(Boolean).reverse();
  const value = percentDecode(last?.replace(/\.(json|xml)$/, '') ?? '');
  const collection = new URL(base).pathname
    .split('/')
    .findLast(Boolean)
    ?.replace(/\.(json|xml)$/, '');
  return beforeLast === collection && isUsableId(value) ? { value } : undefined;
}

/** The id of the first item of a list, also inside an envelope. */
export function idInList(body: Value | undefined, search: IdSearch, depth = 0): FoundId | undefined {
  if (isObject(body) && depth < 3) {
    const keys = Object.keys(body);
    const lists = keys.filter((key) => Array.isArray(body[key]));
    const likely = keys.filter(
      (key) =>
        ENVELOPE.test(plain(key)) ||
        key === '_embedded' ||
        namesCollection(key, search) ||
        (lists.length === 1 && key === lists[0]),
    );
    return likely.map((key) => idInList(body[key], search, depth + 1)).find(Boolean);
  }
  const [first] = Array.isArray(body) ? body : [];
  if (isObject(first)) return ownId(first, search);
  const value = asId(typeof first === 'string' ? first.replace(/\/$/, '') : first, search);
  return value === undefined || (typeof value === 'string' && value.includes('/')) ? undefined : { value };
}
