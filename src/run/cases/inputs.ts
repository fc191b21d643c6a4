// Reads and sets one value of a request, wherever in it that lies.
import type { PathSegment } from '../../base/data/pointer.js';
import { getOwn, isObject, valuesEqual, type Value } from '../../base/data/value.js';
import { type Shape, alternativesOf, propertyNamed } from '../../contract/model/shape.js';
import type { Link } from '../../inference/resources/links.js';
import type { MadeUp } from '../../inference/values/generate.js';
import type { BodyInput, PlannedRequest, ValueSource } from './case.js';
import { withValueAt } from './change.js';
import { withBodyValue } from './named-values.js';

export type Spot = Pick<Link, 'part' | 'path'>;

export interface Sourced {
  readonly value: Value;
  readonly source: ValueSource;
  readonly isPinned?: boolean;
}

function valueAlong(root: Value | undefined, path: readonly PathSegment[]): Value | undefined {
  return path.reduce<Value | undefined>(
    (value, step) =>
      Array.isArray(value) ? value[Number(step)] : isObject(value) ? getOwn(value, String(step)) : undefined,
    root,
  );
}

const isSamePath = (a: readonly PathSegment[], b: readonly PathSegment[]): boolean =>
  a.length === b.length && a.every((step, index) => step === b[index]);

export const isSameSpot = (a: Spot, b: Spot): boolean => a.part === b.part && isSamePath(a.path, b.path);

/** The generated parts that nothing has replaced since. */
export function madeUpIn(body: BodyInput | undefined): MadeUp[] {
  const standing = (body?.madeUp ?? []).filter(
    ({ path, value }) =>
      valuesEqual(valueAlong(body!.value, path), value) && !path.some((step) => body!.given?.has(String(step))),
  );
  return standing.filter((part, index) => standing.findIndex(({ path }) => isSamePath(path, part.path)) === index);
}

export function inputAt(request: PlannedRequest, { part, path }: Spot): Sourced | undefined {
  if (part !== 'body') {
    const input = request[part].findLast(({ name }) => name === path[0]);
    const value = valueAlong(input?.value, path.slice(1));
    return input && value !== undefined ? { value, source: input.source, isPinned: input.isPinned } : undefined;
  }
  const { body } = request;
  const value = valueAlong(body?.value, path);
  if (!body || value === undefined) return undefined;
  const given = path.map((step) => body.given?.get(String(step))).find(Boolean);
  const isMadeUp = body.madeUp?.some((each) => isSamePath(each.path, path) && valuesEqual(each.value, value));
  return { value, source: given ?? (isMadeUp ? 'generated' : 'example'), isPinned: body.isPinned };
}

/** With no value, the part is left out. `type` is that of a made-up value, where it is not the one that was there. */
export function withInput(
  request: PlannedRequest,
  { part, path }: Spot,
  value: Value | undefined,
  source: ValueSource,
  type?: Shape,
): PlannedRequest {
  if (part === 'body') {
    const { body } = request;
    if (!body) return request;
    const changed = withBodyValue(body, withValueAt(body.value, path, value) ?? null, body.source);
    const others = body.madeUp?.filter((each) => !isSamePath(each.path, path));
    const shape = type ?? body.madeUp?.find((each) => isSamePath(each.path, path))?.shape ?? body.shape;
    const madeUp = source === 'generated' && value !== undefined ? [...(others ?? []), { path, value, shape }] : others;
    return { ...request, body: { ...changed, madeUp } };
  }
  const name = String(path[0]);
  const index = request[part].findLastIndex((input) => input.name === name);
  const whole = withValueAt(request[part][index]?.value ?? null, path.slice(1), value);
  const inputs = whole === undefined ? [] : [{ name, value: whole, source }];
  return {
    ...request,
    [part]: index < 0 ? [...request[part], ...inputs] : request[part].toSpliced(index, 1, ...inputs),
  };
}

export function shapeAlong(shape: Shape | undefined, path: readonly PathSegment[]): Shape | undefined {
  const step = (outer: Shape | undefined, segment: PathSegment): Shape | undefined =>
    outer &&
    alternativesOf(outer)
      .map((each) => (typeof segment === 'number' ? each.items : propertyNamed(each, segment)?.shape))
      .find(Boolean);
  return path.reduce(step, shape);
}
