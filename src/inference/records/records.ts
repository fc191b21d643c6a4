// Finds the list or the record in a body.
import type { PathSegment } from '../../base/data/pointer.js';
import { getOwn, isObject, valuesEqual, type Value, type ValueObject } from '../../base/data/value.js';
import { isSameNoun } from '../names/nouns.js';
import { ENVELOPES_WITH_ID, isOwnerName } from '../names/record-parts.js';
import { isOneOf } from '../names/words.js';
import { toText } from '../../contract/wire/parameters.js';
import { isWrapperName } from './envelopes.js';
import { fitsAsId, idOf, idPropertyOf, itemOf, type FoundItem, type Kind, type PlacedRecord } from './keys.js';

export * from './keys.js';

export interface PlacedList {
  readonly entries: Value[];
  readonly path: readonly PathSegment[];
  /** The list is an object with each item under its id. */
  readonly isMap: boolean;
}

const DEEPEST = 3;

function echoes(record: ValueObject, sent: ValueObject): boolean {
  return Object.entries(sent).some(
    ([key, value]) => typeof value !== 'object' && valuesEqual(value, getOwn(record, key)),
  );
}

/** In a record that has an id, a list holds parts, and an object with an id is another item. */
function isOtherItem(name: string, inner: Value | undefined, kind: Kind): boolean {
  if (!isObject(inner)) return true;
  return idOf(inner, kind) !== undefined && !isOneOf(name, ENVELOPES_WITH_ID) && !isSameNoun(name, kind.name);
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
  const hasId = idOf(body, kind) !== undefined;
  for (const key of nested) {
    if (hasId && isOtherItem(key, body[key], kind)) continue;
    const standsAlone =
      nested.length === 1 && !hasId && !isOwnerName(key) && !Object.hasOwn(sent, key) && !echoes(body, sent);
    if (isWrapperName(key, kind.name) || standsAlone) yield* recordsIn(body[key], kind, sent, [...path, key]);
  }
}

/** The one item in a body. Of several, the one beside the data that was sent; else the outermost. */
export function itemInBody(body: Value | undefined, kind: Kind, sent: ValueObject = {}): FoundItem | undefined {
  const found = [...recordsIn(body, kind, sent)].flatMap((placed) => itemOf(placed, kind, sent) ?? []);
  // An object that holds the whole collection is the parent, which some APIs return for a new child.
  const items = found
    .filter(({ record }) => !Array.isArray(getOwn(record!, kind.name)) || Object.hasOwn(sent, kind.name))
    .sort((a, b) => Number(a.isGuess ?? false) - Number(b.isGuess ?? false));
  const [outermost] = items;
  const item = items.find(({ record }) => echoes(record!, sent)) ?? outermost;
  // Two ids of one type: either may be the item's.
  const [inner, outer] = [item?.keys[0], outermost?.keys[0]];
  const isContested = item && typeof inner === typeof outer && !valuesEqual(inner, outer);
  return isContested ? { ...item, isGuess: true } : item;
}

/** Where a body holds its item, also one that shows no id. */
export function pathOfItem(body: Value, kind: Kind): readonly PathSegment[] {
  const isWrapper = ([name, inner]: [string, Value]): boolean => isObject(inner) && isWrapperName(name, kind.name);
  const [wrapper] = Object.entries(isObject(body) ? body : {}).find(isWrapper) ?? [];
  return itemInBody(body, kind)?.path ?? (wrapper === undefined ? [] : [wrapper]);
}

/** The id of the outermost record that has one, and where it lies. */
export function placedIdIn(body: Value | undefined, kind: Kind): { id: string; path: PathSegment[] } | undefined {
  for (const { record, path } of recordsIn(body, kind)) {
    const property = idPropertyOf(record, kind);
    if (property !== undefined) return { id: toText(record[property]!), path: [...path, property] };
  }
  return undefined;
}

/** A list, also inside an envelope. Of several, the first that has entries. */
export function placedListIn(
  body: Value | undefined,
  kind: Kind,
  path: readonly PathSegment[] = [],
): PlacedList | undefined {
  if (Array.isArray(body)) return { entries: body, path, isMap: false };
  if (!isObject(body) || path.length >= DEEPEST) return undefined;
  const keys = Object.keys(body);
  const isUnderItsId = (key: string): boolean => isObject(body[key]) && toText(idOf(body[key], kind) ?? '') === key;
  if (keys.length > 0 && keys.every(isUnderItsId)) return { entries: Object.values(body), path, isMap: true };
  const lists = keys.filter((key) => Array.isArray(body[key]));
  const isLikely = (key: string): boolean => isWrapperName(key, kind.name) || (lists.length === 1 && key === lists[0]);
  const found = keys.filter(isLikely).flatMap((key) => placedListIn(body[key], kind, [...path, key]) ?? []);
  return found.find(({ entries }) => entries.length > 0) ?? found[0];
}

export const listIn = (body: Value | undefined, kind: Kind): Value[] | undefined => placedListIn(body, kind)?.entries;

/** An entry of a list is a record, or an id alone. */
export function itemOfEntry(entry: Value, kind: Kind): FoundItem | undefined {
  if (isObject(entry)) return itemOf({ record: entry, path: [] }, kind) ?? itemInBody(entry, kind);
  const [parameter, second] = kind.address?.parameters ?? [];
  const id = typeof entry === 'string' ? entry.replace(/\/$/, '') : entry;
  const isPath = typeof id === 'string' && id.includes('/');
  return !second && !isPath && fitsAsId(id, parameter?.shape) ? { keys: [id] } : undefined;
}
