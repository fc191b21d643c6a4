// Compares a body that has no type with the shape of its example.
import { toPointer } from '../../base/data/pointer.js';
import type { Position } from '../../base/data/position.js';
import type { Example } from '../model/shape.js';
import { getOwn, isNumeric, isObject, type Value } from '../../base/data/value.js';
import { MOST_MISMATCHES, withinLimit, type Mismatch } from '../schema/mismatch.js';

function kindOf(value: Value): string {
  if (value === null) return 'null';
  return Array.isArray(value)
    ? 'an array'
    : isObject(value)
      ? 'an object'
      : isNumeric(value)
        ? 'a number'
        : `a ${typeof value}`;
}

const fewest = (attempts: Mismatch[][]): Mismatch[] => attempts.sort((a, b) => a.length - b.length)[0] ?? [];

function compare(example: Value, actual: Value, pointer: string, at: Position, findsExtras: boolean): Mismatch[] {
  // Null in an example says nothing about the type.
  if (example === null) return [];
  if (kindOf(example) !== kindOf(actual)) return [{ pointer, rule: 'drift', expected: kindOf(example), actual, at }];
  if (Array.isArray(example) && Array.isArray(actual)) {
    const samples = example.slice(0, 10);
    const found: Mismatch[] = [];
    for (let index = 0; index < actual.length && found.length <= MOST_MISMATCHES; index++) {
      const attempts = samples.map((sample) => compare(sample, actual[index]!, `${pointer}/${index}`, at, findsExtras));
      for (const mismatch of fewest(attempts)) found.push(mismatch);
    }
    return found;
  }
  if (!isObject(example) || !isObject(actual)) return [];
  const names = Object.keys(findsExtras && Object.keys(example).length > 0 ? { ...example, ...actual } : example);
  return names.flatMap((name): Mismatch[] => {
    const [sample, found] = [getOwn(example, name), getOwn(actual, name)];
    const inner = pointer + toPointer([name]);
    if (sample === undefined) {
      return [{ pointer: inner, rule: 'additionalProperties', expected: 'no such property', actual: found, at }];
    }
    return found === undefined
      ? [{ pointer: inner, rule: 'drift', expected: kindOf(sample), at }]
      : compare(sample, found, inner, at, findsExtras);
  });
}

/** The differences from the nearest example. */
export function findDrift(examples: readonly Example[], actual: Value, findsExtras: boolean): Mismatch[] {
  const usable = examples.filter(({ syntax }) => syntax !== 'malformed' && syntax !== 'xml');
  return fewest(usable.map(({ value, at }) => withinLimit(compare(value, actual, '', at, findsExtras), at)));
}
