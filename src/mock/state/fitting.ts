// Makes stored data fit the type of the answer that shows it.
import type { PathSegment } from '../../base/data/pointer.js';
import { alternativesOf, createShape, type Shape } from '../../contract/model/shape.js';
import { getOwn, isObject, setOwn, type Value, type ValueObject } from '../../base/data/value.js';
import { fits } from '../../contract/schema/validate.js';
import { likeliestVariants, selectedVariants } from '../../contract/schema/variants.js';
import { generate } from '../../inference/values/generate.js';
import { createRandom, DEFAULT_SEED } from '../../inference/values/random.js';
import { asTypeWants, listIn, shapeOfField } from '../../contract/wire/parameters.js';

/** The member or the subtype that an object comes nearest to. */
export function objectTypeOf(shape: Shape, object: ValueObject): Shape {
  const candidates = alternativesOf(shape)
    .filter(({ kind }) => kind === 'object')
    .flatMap((each) => {
      const selected = selectedVariants(each, object);
      return selected.length > 0 ? selected : each.variants ? likeliestVariants(each.variants) : each;
    });
  const score = (each: Shape): number =>
    (fits(each, object) ? 1000 : 0) + (each.properties ?? []).filter(({ name }) => Object.hasOwn(object, name)).length;
  return candidates.length > 1
    ? candidates.reduce((best, each) => (score(each) > score(best) ? each : best))
    : (candidates[0] ?? shape);
}

/** The type of the part of `value` at `path`; `any` where the contract does not say. */
export function shapeAt(shape: Shape, value: Value | undefined, [step, ...rest]: readonly PathSegment[]): Shape {
  if (step === undefined) return shape;
  const inner = isObject(value) ? shapeOfField(objectTypeOf(shape, value), String(step)) : listIn(shape)?.items;
  return inner ? shapeAt(inner, (value as ValueObject | undefined)?.[step], rest) : createShape('any', shape.at);
}

export function withValueAt(whole: Value, [step, ...rest]: readonly PathSegment[], value: Value): Value {
  if (step === undefined) return value;
  if (Array.isArray(whole)) return whole.with(Number(step), withValueAt(whole[Number(step)]!, rest, value));
  return { ...(whole as ValueObject), [step]: withValueAt((whole as ValueObject)[step]!, rest, value) };
}

/** `hint` if it fits, else the type's default, its example, or a made-up value. */
export function standIn(shape: Shape, name: string, hint?: Value, label = name): Value {
  const written = [shape.default, hint, ...shape.examples.map(({ value }) => value)];
  const found = written.find((value) => value !== undefined && fits(shape, value));
  return found === undefined
    ? generate(shape, { random: createRandom(DEFAULT_SEED, label), purpose: 'response', name }).value
    : found;
}

function fittedObject(shape: Shape, value: ValueObject, hint: Value | undefined): ValueObject {
  const [owner, hints] = [objectTypeOf(shape, value), isObject(hint) ? hint : {}];
  const result: ValueObject = {};
  for (const [name, item] of Object.entries(value)) {
    const inner = shapeOfField(owner, name);
    const kept = inner
      ? mended(inner, item, getOwn(hints, name))
      : owner.additionalProperties === false
        ? undefined
        : item;
    if (kept !== undefined) setOwn(result, name, kept);
  }
  if (owner.discriminator !== undefined && selectedVariants(owner, result).length === 0 && !owner.takesAnyTag) {
    setOwn(result, owner.discriminator, owner.discriminatorValue ?? null);
  }
  for (const { name, required, shape: inner } of owner.properties ?? []) {
    if (required && !Object.hasOwn(result, name)) setOwn(result, name, standIn(inner, name, getOwn(hints, name)));
  }
  return result;
}

/** As much of `value` as the type allows, with what it requires added from `hint`. Undefined where nothing can be kept. */
export function mended(shape: Shape, value: Value, hint?: Value): Value | undefined {
  if (fits(shape, value)) return value;
  const items = listIn(shape)?.items;
  const result = isObject(value)
    ? fittedObject(shape, value, hint)
    : Array.isArray(value)
      ? value.flatMap((item) => {
          const kept = items && mended(items, item, Array.isArray(hint) ? hint[0] : undefined);
          return kept === undefined ? [] : [kept];
        })
      : asTypeWants(shape, value);
  return fits(shape, result) ? result : undefined;
}
