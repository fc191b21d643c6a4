// Finds in one record the values that address it.
import type { Parameter } from '../../contract/model/contract.js';
import type { PathSegment } from '../../base/data/pointer.js';
import type { Shape } from '../../contract/model/shape.js';
import { getOwn, isNumeric, isObject, type Value, type ValueObject } from '../../base/data/value.js';
import { fits } from '../../contract/schema/validate.js';
import { isSameNoun, isShortFor } from '../names/nouns.js';
import { isIdName, isOneOf, plain } from '../names/words.js';
import { asTypeWants } from '../../contract/wire/parameters.js';
import { COUNTERS, HANDLES, isOwnId, OTHER_KEYS } from '../names/record-parts.js';

/** As much of a collection as it takes to recognise its items. */
export interface Kind {
  /** The last fixed segment of its path. */
  readonly name: string;
  /** The URI parameters that pick one item, and their form in the path. Absent where no path does. */
  address?: { readonly form: string; readonly parameters: readonly Parameter[] };
  /** The contract shows that a create answers with a list of its items. */
  isCreatedInList?: boolean;
}

export interface FoundItem {
  /** One value for each parameter of the collection's address; without an address, the id alone. */
  readonly keys: readonly Value[];
  readonly record?: ValueObject;
  /** Where the record lies in the body. */
  readonly path?: readonly PathSegment[];
  /** The key is only the likeliest of the record's names, so a read must confirm it. */
  readonly isGuess?: boolean;
}

export interface PlacedRecord {
  readonly record: ValueObject;
  readonly path: readonly PathSegment[];
}

type NameTest = (name: string) => boolean;

/** Blank and dot segments would address the collection or its parent. */
export function isUsableId(value: Value | undefined): value is Value {
  return isNumeric(value) || (typeof value === 'string' && !/^\s*\.{0,2}\s*$/.test(value));
}

export function fitsAsId(value: Value | undefined, shape: Shape | undefined): value is Value {
  return isUsableId(value) && (!shape || fits(shape, asTypeWants(shape, value)));
}

/** The value of the first property that passes one of the tests, which are tried in turn. */
function first(record: ValueObject, shape: Shape | undefined, ...tests: NameTest[]): Value | undefined {
  const property = firstProperty(record, shape, tests);
  return property === undefined ? undefined : record[property];
}

function firstProperty(record: ValueObject, shape: Shape | undefined, tests: NameTest[]): string | undefined {
  for (const isWanted of tests) {
    const property = Object.keys(record).find((key) => isWanted(key) && fitsAsId(record[key], shape));
    if (property !== undefined) return property;
  }
  return undefined;
}

/** The property that is named like a parameter, with or without the noun of its collection. */
export function namedKey(record: ValueObject, name: string, kind: Kind, shape?: Shape): Value | undefined {
  const isShortened: NameTest = (key) => isShortFor(key, name, kind) || isShortFor(name, key, kind);
  return first(record, shape, (key) => plain(key) === plain(name), isShortened);
}

const idTests = (kind: Kind): NameTest[] => [
  (key) => plain(key) === 'id',
  (key) => isShortFor('id', key, kind),
  isOwnId,
];

export function idOf(record: ValueObject, kind: Kind, shape?: Shape): Value | undefined {
  return first(record, shape, ...idTests(kind));
}

export const idPropertyOf = (record: ValueObject, kind: Kind): string | undefined =>
  firstProperty(record, undefined, idTests(kind));

/** In `/repos/{owner}/{repo}`, the owner is named by a part of its own record. */
function handleOf(record: Value | undefined, shape: Shape | undefined): Value | undefined {
  return isObject(record) ? first(record, shape, (key) => isOneOf(key, HANDLES)) : undefined;
}

/** Some APIs name an item by its whole path, as `pots/7`. */
function withoutCollection(key: Value, { name }: Kind): Value {
  const [last, before] = typeof key === 'string' ? key.split('/').reverse() : [];
  return before === name && isUsableId(last) ? last : key;
}

/** The item that a record stands for. `sent` may hold the parts of an address that the record leaves out. */
export function itemOf({ record, path }: PlacedRecord, kind: Kind, sent: ValueObject = {}): FoundItem | undefined {
  const parameters: readonly Pick<Parameter, 'name' | 'shape'>[] = kind.address?.parameters ?? [];
  if (parameters.length > 1) {
    const keys = parameters.map(
      ({ name, shape }) =>
        namedKey(record, name, kind, shape) ??
        (isShortFor('id', name, kind) ? idOf(record, kind, shape) : undefined) ??
        (isSameNoun(name, kind.name) ? namedKey(record, 'name', kind, shape) : undefined) ??
        namedKey(sent, name, kind, shape) ??
        handleOf(getOwn(record, name), shape),
    );
    return keys.every((key) => key !== undefined) ? { keys, record, path } : undefined;
  }
  const { name = 'id', shape } = parameters[0] ?? {};
  const named = namedKey(record, name, kind, shape);
  const id = named ?? idOf(record, kind, shape);
  if (id !== undefined) return { keys: [withoutCollection(id, kind)], record, path };
  const other = [...OTHER_KEYS].map((word) => namedKey(record, word, kind, shape)).find((key) => key !== undefined);
  return other === undefined
    ? undefined
    : { keys: [withoutCollection(other, kind)], record, path, isGuess: isIdName(name) || !kind.address };
}

/** The property by which a child names its parent, as `postId` under `/posts/{id}`. */
export const parentKeyName = (parent: Kind, names: Iterable<string>): string | undefined =>
  [...names].find((name) => isShortFor('id', name, parent));

/**
 * In `/orgs/{org}`, the path may want an org's id or its name. These are the properties to try where the id is not it.
 * None where the parameter's name or type, or the record, settles the matter.
 */
export function otherKeyProperties({ keys, record }: FoundItem, kind: Kind): string[] {
  const [parameter, second] = kind.address?.parameters ?? [];
  if (!record || !parameter || second || isIdName(parameter.name)) return [];
  const { name, shape } = parameter;
  const isById = namedKey(record, name, kind, shape) === undefined && idOf(record, kind, shape) === keys[0];
  const named = (word: string): string[] => [firstProperty(record, shape, [(key) => plain(key) === word]) ?? []].flat();
  return isById ? [...new Set([...OTHER_KEYS, ...HANDLES, ...COUNTERS])].flatMap(named).slice(0, 3) : [];
}
