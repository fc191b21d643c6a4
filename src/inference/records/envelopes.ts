// What an API puts around a record or a list.
import type { PathSegment } from '../../base/data/pointer.js';
import { isObject, type Value, type ValueObject } from '../../base/data/value.js';
import { isSameNoun } from '../names/nouns.js';
import { isEnvelope, isOneOf } from '../names/words.js';
import { isBareId, PART_LISTS } from '../names/record-parts.js';
import type { Kind } from './keys.js';

/** Such as `data`, or `user` and `users` for `/users`. */
export const isWrapperName = (name: string, noun: string): boolean => isEnvelope(name) || isSameNoun(name, noun);

/** The object under a body's only property, if that is a wrapper. Else the body itself. */
export function unwrapped(body: ValueObject, isWrapper: (name: string, inner: ValueObject) => boolean): ValueObject {
  const [[name, inner] = [], second] = Object.entries(body);
  return name !== undefined && !second && isObject(inner) && isWrapper(name, inner) ? inner : body;
}

/** The record that a request sends, out of any envelope such as `{ "user": … }` and any list of one. */
export function recordSent(body: Value | undefined, kind: Kind): ValueObject {
  if (Array.isArray(body) && body.length === 1) return recordSent(body[0], kind);
  if (!isObject(body)) return {};
  const [[name = '', inner] = [], second] = Object.entries(body);
  const holdsOne = !second && Array.isArray(inner) && inner.length === 1 && isObject(inner[0]);
  const mayBePart = isOneOf(name, PART_LISTS) && !isSameNoun(name, kind.name) && !kind.isCreatedInList;
  if (holdsOne && isWrapperName(name, kind.name) && !mayBePart) return recordSent(inner, kind);
  return unwrapped(body, (key) => isWrapperName(key, kind.name));
}

/** Where that record lies in the body. */
export function pathOfRecordSent(body: Value, kind: Kind): PathSegment[] {
  const record = recordSent(body, kind);
  const pathFrom = (part: Value | undefined): PathSegment[] => {
    if (Array.isArray(part)) return [0, ...pathFrom(part[0])];
    const [name] = isObject(part) && part !== record ? Object.keys(part) : [];
    return isObject(part) && name !== undefined ? [name, ...pathFrom(part[name])] : [];
  };
  return pathFrom(body);
}

/** Every object on the first `levels` of a body, an owner's too, each before those in it. So no id to write to. */
export function objectsIn(body: Value | undefined, levels: number, opensLists = false): ValueObject[] {
  if (levels === 0) return [];
  if (Array.isArray(body)) return opensLists ? body.filter(isObject) : [];
  return isObject(body)
    ? [body, ...Object.values(body).flatMap((part) => objectsIn(part, levels - 1, opensLists))]
    : [];
}

/** The properties outside any list: totals, links and cursors. */
export const fieldsAround = (body: Value | undefined, levels = 3): [name: string, value: Value][] =>
  objectsIn(body, levels).flatMap((object) => Object.entries(object));

/** Whether a type with these properties is a list in an envelope. One with an id is an item, whatever lists it has. */
export function wrapsList(fields: readonly { name: string; isList: boolean }[], noun: string): boolean {
  return (
    !fields.some(({ name }) => isBareId(name)) &&
    fields.some(({ name, isList }) => (isList && isWrapperName(name, noun)) || name === '_embedded')
  );
}
