// What a write makes of an item's record.
import type * as JsonPatch from 'fast-json-patch';
import { mapScalars } from '../../base/data/map-scalars.js';
import type { Operation } from '../../contract/model/contract.js';
import type { Shape } from '../../contract/model/shape.js';
import { getOwn, isNumeric, isObject, setOwn, type Value, type ValueObject } from '../../base/data/value.js';
import { bodyFields } from '../../inference/resources/declared.js';
import { fits } from '../../contract/schema/validate.js';
import { requireLibrary } from '../../base/system/libraries.js';
import { isServerSetName, isVersionName } from '../../inference/names/words.js';
import { dateFormOf, writeDate } from '../../inference/values/periods.js';
import { asTypeWants, shapeOfField, toText } from '../../contract/wire/parameters.js';
import { isChangeTime, isCreationTime } from '../../inference/names/record-parts.js';
import { mended, objectTypeOf, standIn } from './fitting.js';
import type { ItemKind } from './item-kind.js';
import type { Seed } from './store.js';

export function withKeys(record: ValueObject, keys: readonly Value[], kind: ItemKind): ValueObject {
  const result = { ...record };
  for (const [index, name] of kind.keyNames.entries()) {
    const key = keys[index];
    if (name === undefined || key === undefined) continue;
    // A path has only text, and an untyped example shows what the property holds.
    const isNumber = isNumeric(kind.sampleOf(name)) && typeof key === 'string' && /^\d{1,15}$/.test(key);
    setOwn(result, name, asTypeWants(kind.shapesOf(name)[0], isNumber ? Number(key) : key));
  }
  return result;
}

/** The present moment, written as the property's type or its example writes a time. */
function now(name: string, kind: ItemKind): Value | undefined {
  const [shapes, sample] = [kind.shapesOf(name), kind.sampleOf(name)];
  const form = shapes[0] && dateFormOf(shapes[0], name);
  const moment = new Date();
  const candidates = [
    isNumeric(sample) ? Math.floor(moment.getTime() / (sample < 1e11 ? 1000 : 1)) : undefined,
    typeof sample === 'string' && /^\d{4}-\d\d-\d\d$/.test(sample)
      ? moment.toISOString().slice(0, 10)
      : moment.toISOString(),
    form && writeDate(form, moment.getTime()),
  ];
  return candidates.find((value) => value !== undefined && shapes.every((shape) => fits(shape, value)));
}

/** With the times and the version that a server sets. `old` is the record before an update. */
function stamped(record: ValueObject, kind: ItemKind, sent: ValueObject, old?: ValueObject): ValueObject {
  const result = { ...record };
  for (const name of kind.names) {
    const before = old && getOwn(old, name);
    const isCounted =
      isVersionName(name) &&
      typeof kind.sampleOf(name) === 'number' &&
      (old !== undefined || !Object.hasOwn(sent, name));
    const isTimed =
      (isCreationTime(name) ? !old : isChangeTime(name)) &&
      !Object.hasOwn(sent, name) &&
      kind.sampleOf(name) !== undefined;
    const value = isCounted ? Number(before ?? 0) + 1 : isTimed ? now(name, kind) : undefined;
    if (value !== undefined && kind.shapesOf(name).every((shape) => fits(shape, value))) setOwn(result, name, value);
  }
  return result;
}

/** A link in the example, such as `/items/7`, then leads to this item. */
function relinked(value: Value, keys: readonly (readonly [from: string, to: string])[]): Value {
  if (typeof value !== 'string' || !value.includes('/')) return value;
  const segments = value.split('/');
  for (const [from, to] of keys) if (segments.lastIndexOf(from) > 0) segments[segments.lastIndexOf(from)] = to;
  return segments.join('/');
}

/** With all that some answer requires, so that every later answer shows the same. `old` is the record before an update. */
function completed(
  record: ValueObject,
  kind: ItemKind,
  mayBeSent: (name: string) => boolean,
  old: ValueObject = {},
): ValueObject {
  const result = { ...record };
  for (const { shape, sample: example } of kind.views) {
    const keys = kind.keyNames.map(
      (name = '') =>
        [example, record].map((each) => encodeURIComponent(toText(getOwn(each, name) ?? ''))) as [string, string],
    );
    const known = keys.filter(([from, to]) => from && to);
    const sample = { ...(mapScalars(example, (value) => relinked(value, known)) as ValueObject), ...old };
    const owner = objectTypeOf(shape, result);
    const lacks = (name: string): boolean => !Object.hasOwn(result, name);
    for (const { name, required, shape: inner } of owner.properties?.filter(({ name }) => lacks(name)) ?? []) {
      const isNullable = inner.default === undefined && inner.kind !== 'any' && fits(inner, null);
      if (required || inner.default !== undefined) {
        setOwn(result, name, isNullable ? null : standIn(inner, name, getOwn(sample, name)));
      }
    }
    // An example with no type shows what a server adds.
    for (const name of owner.properties ? [] : Object.keys(example)) {
      if (lacks(name) && !mayBeSent(name)) setOwn(result, name, sample[name]!);
    }
  }
  const [view] = kind.views;
  const fitting = view && mended(view.shape, result, { ...view.sample, ...old });
  return isObject(fitting) ? { ...result, ...fitting } : result;
}

const takes =
  (operation: Operation) =>
  (name: string): boolean =>
    bodyFields(operation).some((field) => field.name === name && !field.shape?.readOnly);

/** With the defaults of the request's own type, and without what only the server may set. */
function asSent(sent: ValueObject, operation: Operation, kind: ItemKind): ValueObject {
  const defaults = bodyFields(operation).flatMap(({ name, shape }) =>
    shape?.default === undefined ? [] : [[name, shape.default] as const],
  );
  const own = Object.entries(sent).filter(([name]) => !kind.shapesOf(name).some(({ readOnly }) => readOnly));
  return Object.fromEntries([...defaults, ...own]);
}

export function createdRecord(
  given: ValueObject,
  keys: readonly Value[],
  operation: Operation,
  kind: ItemKind,
  ids: ValueObject,
): ValueObject {
  const sent = asSent(given, operation, kind);
  return completed(stamped(withKeys({ ...ids, ...sent }, keys, kind), kind, sent), kind, takes(operation));
}

/** What the request's type cannot set is the server's, and stays. */
export function replacedRecord(
  old: ValueObject,
  given: ValueObject,
  keys: readonly Value[],
  operation: Operation,
  kind: ItemKind,
): ValueObject {
  const sent = asSent(given, operation, kind);
  const mayBeSent = (name: string): boolean =>
    [operation, ...(bodyFields(operation).length > 0 ? [] : kind.collection.creates)].some((each) => takes(each)(name));
  const isTyped = operation.bodies.some(({ shape }) => objectTypeOf(shape, sent).properties);
  const kept = Object.entries(old).filter(
    ([name]) =>
      isServerSetName(name) ||
      (kind.names.has(name) &&
        !mayBeSent(name) &&
        (isTyped || !kind.collection.creates.some((each) => takes(each)(name)))),
  );
  return completed(
    stamped(withKeys({ ...Object.fromEntries(kept), ...sent }, keys, kind), kind, sent, old),
    kind,
    mayBeSent,
    old,
  );
}

/** As RFC 7396, except that null is kept where the type has a place for it. */
function merged(old: Value | undefined, patch: Value, shape: Shape | undefined): Value {
  if (!isObject(patch)) return patch;
  const result = { ...(isObject(old) ? old : {}) };
  for (const [name, value] of Object.entries(patch)) {
    const inner = shape && shapeOfField(objectTypeOf(shape, result), name);
    if (value === null && !(inner && inner.kind !== 'any' && fits(inner, null))) delete result[name];
    else setOwn(result, name, merged(getOwn(result, name), value, inner));
  }
  return result;
}

/** A list is a JSON Patch. Throws where that cannot be applied. */
export function patchedRecord(
  old: ValueObject,
  patch: ValueObject | Value[],
  keys: readonly Value[],
  kind: ItemKind,
): ValueObject {
  const changed = Array.isArray(patch)
    ? (requireLibrary('fast-json-patch') as typeof JsonPatch).applyPatch(
        structuredClone(old),
        patch as unknown as JsonPatch.Operation[],
        true,
      ).newDocument
    : merged(old, patch, kind.views[0]?.shape);
  const record = withKeys(isObject(changed) ? changed : old, keys, kind);
  return completed(stamped(record, kind, isObject(patch) ? patch : {}, old), kind, () => true, old);
}

/** Whether a read shows all that it has of what was sent, apart from what a server may always replace. */
export function holdsAll(item: Seed, sent: ValueObject, kind: ItemKind): boolean {
  const shown = kind.views[0] && kind.show(item, kind.views[0]);
  const record = { ...item.record, ...(isObject(shown) && shown) };
  const holds = (kept: Value | undefined, given: Value): boolean =>
    typeof given === 'object' && given !== null
      ? typeof kept === 'object' &&
        kept !== null &&
        Object.entries(given).every(([key, part]) => holds((kept as ValueObject)[key], part))
      : given === null || toText(kept ?? null) === toText(given);
  const isServers = (name: string): boolean =>
    isServerSetName(name) || (kind.hasServerKey && name === kind.keyNames[0]);
  return Object.entries(sent).every(([name, value]) => isServers(name) || holds(getOwn(record, name), value));
}
