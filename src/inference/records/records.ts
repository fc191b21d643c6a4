// Finds items in a body: the records, and in each the values that address it.
import type { Parameter } from '../../contract/model/contract.js';
import type { PathSegment } from '../../base/data/pointer.js';
import type { Shape } from '../../contract/model/shape.js';
import { getOwn, isNumeric, isObject, valuesEqual, type Value, type ValueObject } from '../../base/data/value.js';
import { fits } from '../../contract/schema/validate.js';
import { isSameNoun, isShortFor } from '../names/nouns.js';
import { isEnvelope, isIdName, isIdWord, plain, wordsOf } from '../names/words.js';
import { asTypeWants, toText } from '../../contract/wire/parameters.js';

/** As much of a collection as it takes to recognise its items. */
export interface Kind {
  /** The last fixed segment of its path. */
  readonly name: string;
  /** The URI parameters that pick one item, and their form in the path. Absent where no path does. */
  address?: { readonly form: string; readonly parameters: readonly Parameter[] };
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

const OWNER = /(owner|author|user|parent|creator|by|account|customer|tenant|meta|links?)$/;
const OTHER_KEYS = ['slug', 'name', 'key', 'code', 'username', 'handle'];
const DEEPEST = 3;

/** Blank and dot segments would address the collection or its parent. */
export function isUsableId(value: Value | undefined): value is Value {
  return isNumeric(value) || (typeof value === 'string' && !/^\s*\.{0,2}\s*$/.test(value));
}

export function fitsAsId(value: Value | undefined, shape: Shape | undefined): value is Value {
  return isUsableId(value) && (!shape || fits(shape, asTypeWants(shape, value)));
}

function first(record: ValueObject, shape: Shape | undefined, isWanted: (key: string) => boolean): Value | undefined {
  const property = Object.keys(record).find((key) => isWanted(key) && fitsAsId(record[key], shape));
  return property === undefined ? undefined : record[property];
}

/** The property that is named like a parameter, with or without the noun of its collection. */
export function namedKey(record: ValueObject, name: string, kind: Kind, shape?: Shape): Value | undefined {
  return (
    first(record, shape, (key) => plain(key) === plain(name)) ??
    first(record, shape, (key) => isShortFor(key, name, kind) || isShortFor(name, key, kind))
  );
}

export function idOf(record: ValueObject, kind: Kind, shape?: Shape): Value | undefined {
  return (
    first(record, shape, (key) => plain(key) === 'id') ??
    first(record, shape, (key) => isShortFor('id', key, kind)) ??
    first(
      record,
      shape,
      (key) => (wordsOf(key).length === 1 && isIdWord(plain(key))) || /^(object|sys)id$/.test(plain(key)),
    )
  );
}

/** In `/repos/{owner}/{repo}`, the owner is named by a part of its own record. */
function handleOf(record: Value | undefined, shape: Shape | undefined): Value | undefined {
  return isObject(record)
    ? first(record, shape, (key) => /^(login|username|slug|handle)$/.test(plain(key)))
    : undefined;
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
  const other = OTHER_KEYS.map((word) => namedKey(record, word, kind, shape)).find((key) => key !== undefined);
  return other === undefined
    ? undefined
    : { keys: [withoutCollection(other, kind)], record, path, isGuess: isIdName(name) || !kind.address };
}

function echoes(record: ValueObject, sent: ValueObject): boolean {
  return Object.entries(sent).some(
    ([key, value]) => typeof value !== 'object' && valuesEqual(value, getOwn(record, key)),
  );
}

/** The objects of a body that may be the item. Only an envelope is opened: an owner's id would delete the wrong thing. */
export function* recordsIn(
  body: Value | undefined,
  kind: Kind,
  sent: ValueObject = {},
  path: readonly PathSegment[] = [],
): Generator<PlacedRecord> {
  const hasRoom = path.length < DEEPEST;
  if (Array.isArray(body) && body.length === 1 && hasRoom) yield* recordsIn(body[0], kind, sent, [...path, 0]);
  if (!isObject(body)) return;
  yield { record: body, path };
  const nested = hasRoom ? Object.keys(body).filter((key) => typeof body[key] === 'object') : [];
  for (const key of nested) {
    const isNamedSo = isEnvelope(key) || isSameNoun(key, kind.name);
    const standsAlone =
      nested.length === 1 &&
      !OWNER.test(plain(key)) &&
      !Object.hasOwn(sent, key) &&
      !echoes(body, sent) &&
      idOf(body, kind) === undefined;
    if (isNamedSo || standsAlone) yield* recordsIn(body[key], kind, sent, [...path, key]);
  }
}

/** The one item in a body. Of several, the one beside the data that was sent; else the outermost. */
export function itemInBody(body: Value | undefined, kind: Kind, sent: ValueObject = {}): FoundItem | undefined {
  const found = [...recordsIn(body, kind, sent)].flatMap((placed) => itemOf(placed, kind, sent) ?? []);
  // An object that holds the whole collection is the parent, which some APIs return for a new child.
  const items = found
    .filter(({ record }) => !Array.isArray(getOwn(record!, kind.name)) || Object.hasOwn(sent, kind.name))
    .sort((a, b) => Number(a.isGuess ?? false) - Number(b.isGuess ?? false));
  return items.find(({ record }) => echoes(record!, sent)) ?? items[0];
}

/** The entries of a list, also inside an envelope. */
export function listIn(body: Value | undefined, kind: Kind, depth = 0): Value[] | undefined {
  if (Array.isArray(body)) return body;
  if (!isObject(body) || depth >= DEEPEST) return undefined;
  const keys = Object.keys(body);
  const isUnderItsId = (key: string): boolean => isObject(body[key]) && toText(idOf(body[key], kind) ?? '') === key;
  if (keys.length > 0 && keys.every(isUnderItsId)) return Object.values(body);
  const lists = keys.filter((key) => Array.isArray(body[key]));
  const isLikely = (key: string): boolean =>
    isEnvelope(key) || isSameNoun(key, kind.name) || (lists.length === 1 && key === lists[0]);
  const found = keys.filter(isLikely).flatMap((key) => [listIn(body[key], kind, depth + 1)]);
  return found.find((list) => list?.length) ?? found.find(Boolean);
}

/** An entry of a list is a record, or an id alone. */
export function itemOfEntry(entry: Value, kind: Kind): FoundItem | undefined {
  if (isObject(entry)) return itemOf({ record: entry, path: [] }, kind) ?? itemInBody(entry, kind);
  const [parameter, second] = kind.address?.parameters ?? [];
  const id = typeof entry === 'string' ? entry.replace(/\/$/, '') : entry;
  const isPath = typeof id === 'string' && id.includes('/');
  return !second && !isPath && fitsAsId(id, parameter?.shape) ? { keys: [id] } : undefined;
}
