import { toPointer } from '../../base/data/pointer.js';
import { alternativesOf, propertyNamed, type Shape } from '../model/shape.js';
import { isObject, type Value } from '../../base/data/value.js';
import { MOST_MISMATCHES, withinLimit, type Mismatch } from './mismatch.js';
import { matchesPattern } from './patterns/patterns.js';
import { fits } from './validate.js';
import { selectedVariants } from './variants.js';

function collect(shape: Shape, value: Value, pointer: string, found: Mismatch[]): Mismatch[] {
  if (typeof value !== 'object' || value === null || found.length > MOST_MISMATCHES) return found;
  if (shape.members) {
    const attempts = alternativesOf(shape)
      .filter((member) => fits(member, value))
      .map((member) => collect(member, value, pointer, []));
    for (const mismatch of attempts.sort((a, b) => a.length - b.length)[0] ?? []) found.push(mismatch);
    return found;
  }
  if (!isObject(value)) {
    const { items } = shape;
    if (items) value.forEach((item, index) => collect(items, item, `${pointer}/${index}`, found));
    return found;
  }
  const variant = selectedVariants(shape, value)[0] ?? shape;
  if (!variant.properties?.length && !variant.patternProperties) return found;
  for (const name of Object.keys(value)) {
    if (found.length > MOST_MISMATCHES) break;
    const declared =
      propertyNamed(variant, name) ??
      propertyNamed(shape, name) ??
      variant.patternProperties?.find((property) => matchesPattern(property.name, name));
    const [inner, actual] = [pointer + toPointer([name]), value[name]!];
    if (declared) collect(declared.shape, actual, inner, found);
    else {
      found.push({
        pointer: inner,
        rule: 'additionalProperties',
        expected: 'no such property',
        actual,
        at: variant.at,
      });
    }
  }
  return found;
}

/** Properties that the type allows but does not declare. An object type that declares none admits any. */
export function undeclaredProperties(shape: Shape, value: Value): Mismatch[] {
  return withinLimit(collect(shape, value, '', []), shape.at);
}
