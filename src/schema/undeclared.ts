import { toPointer } from '../contract/pointer.js';
import { alternativesOf, propertyNamed, type Shape } from '../contract/shape.js';
import { isObject, type Value } from '../contract/value.js';
import type { Mismatch } from './mismatch.js';
import { matchesPattern } from './patterns/patterns.js';
import { fits } from './validate.js';
import { selectedVariants } from './variants.js';

/** Properties that the type allows but does not declare. An object type that declares none admits any. */
export function undeclaredProperties(shape: Shape, value: Value, pointer = ''): Mismatch[] {
  if (typeof value !== 'object' || value === null) return [];
  if (shape.members) {
    const attempts = alternativesOf(shape)
      .filter((member) => fits(member, value))
      .map((member) => undeclaredProperties(member, value, pointer));
    return attempts.sort((a, b) => a.length - b.length)[0] ?? [];
  }
  if (!isObject(value)) {
    const { items } = shape;
    return items ? value.flatMap((item, index) => undeclaredProperties(items, item, `${pointer}/${index}`)) : [];
  }
  const variant = selectedVariants(shape, value)[0] ?? shape;
  if (!variant.properties?.length && !variant.patternProperties) return [];
  return Object.entries(value).flatMap(([name, actual]): Mismatch[] => {
    const declared =
      propertyNamed(variant, name) ??
      propertyNamed(shape, name) ??
      variant.patternProperties?.find((property) => matchesPattern(property.name, name));
    const inner = pointer + toPointer([name]);
    if (declared) return undeclaredProperties(declared.shape, actual, inner);
    return [{ pointer: inner, rule: 'additionalProperties', expected: 'no such property', actual, at: variant.at }];
  });
}
