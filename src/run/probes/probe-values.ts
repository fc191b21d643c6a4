// Values just outside, and exactly on, the bounds of a type.
import { isDateKind, type Shape } from '../../contract/model/shape.js';
import { isNumeric, isObject, type Value } from '../../base/data/value.js';
import { matchesPattern } from '../../contract/schema/patterns/patterns.js';
import { generate } from '../../inference/values/generate.js';
import { numberGrid } from '../../inference/values/numbers.js';
import type { Random } from '../../inference/values/random.js';
import { generateString } from '../../inference/values/strings.js';
import { claimsSoleRank } from '../../inference/values/sole-rank.js';

export interface ProbeValue {
  /** What was changed, as the case's id says it. */
  readonly label: string;
  readonly value: Value;
  readonly isValid: boolean;
  /** The value is for this property of the object, whose other parts keep the ids that the run gives them. */
  readonly property?: string;
}

export interface ProbeContext {
  readonly random: Random;
  readonly name: string;
  /** Longer text would meet the limits of URLs or proxies before those of the contract. */
  readonly longestText: number;
}

const MOST_ITEMS = 100;
const invalid = (label: string, value: Value): ProbeValue => ({ label, value, isValid: false });
const valid = (label: string, value: Value): ProbeValue => ({ label, value, isValid: true });

function* numberProbes(shape: Shape): Generator<ProbeValue> {
  const { first, last, valueAt } = numberGrid(shape);
  if (first !== undefined && shape.minimum !== undefined) {
    yield* [invalid('below minimum', valueAt(first - 1n)), valid('at minimum', valueAt(first))];
  }
  if (last !== undefined) {
    yield invalid(shape.maximum === undefined ? `above ${shape.format}` : 'above maximum', valueAt(last + 1n));
  }
  if (last !== undefined && shape.maximum !== undefined) yield valid('at maximum', valueAt(last));
  const between =
    (Number(valueAt(first ?? (last ?? 2n) - 1n)) + Number(valueAt((first ?? (last ?? 2n) - 1n) + 1n))) / 2;
  if (shape.multiplesOf) {
    yield invalid(
      'off its multipleOf',
      shape.kind === 'integer' ? Math.ceil(between) : Number(between.toPrecision(12)),
    );
  } else if (shape.kind === 'integer') yield invalid('with a fraction', between);
}

function* textProbes(
  shape: Shape,
  current: Value | undefined,
  { random, name, longestText }: ProbeContext,
): Generator<ProbeValue> {
  const { minLength, maxLength, patterns } = shape;
  const ofLength = (length: number): string => {
    const text = [...generateString(shape, random, name, length)];
    return text.length === length ? text.join('') : 'a'.repeat(length);
  };
  if (minLength && minLength <= longestText) {
    yield* [invalid('shorter than minLength', ofLength(minLength - 1)), valid('at minLength', ofLength(minLength))];
  }
  if (maxLength !== undefined && maxLength < longestText) {
    yield* [invalid('longer than maxLength', ofLength(maxLength + 1)), valid('at maxLength', ofLength(maxLength))];
  }
  if (patterns) {
    const length = typeof current === 'string' ? Math.max(current.length, 1) : Math.max(minLength ?? 1, 1);
    const outside = ['~', 'a', '0']
      .map((letter) => letter.repeat(length))
      .find((text) => !patterns.every((pattern) => matchesPattern(pattern, text)));
    if (outside !== undefined) yield invalid('outside its pattern', outside);
  }
  if (shape.format !== undefined || isDateKind(shape.kind)) {
    yield invalid('in a wrong format', `not a ${isDateKind(shape.kind) ? 'date' : shape.format}`);
  }
}

function* arrayProbes(shape: Shape, { random, name }: ProbeContext): Generator<ProbeValue> {
  const { minItems, maxItems, uniqueItems } = shape;
  const ofLength = (length: number): Value =>
    generate(
      { ...shape, jsonSchema: undefined, minItems: length, maxItems: length },
      { random, name, purpose: 'request' },
    ).value ?? [];
  if (minItems && minItems <= MOST_ITEMS) {
    yield* [invalid('with fewer than minItems', ofLength(minItems - 1)), valid('at minItems', ofLength(minItems))];
  }
  if (maxItems !== undefined && maxItems < MOST_ITEMS) {
    yield* [invalid('with more than maxItems', ofLength(maxItems + 1)), valid('at maxItems', ofLength(maxItems))];
  }
  if (uniqueItems) {
    yield invalid(
      'with an item twice',
      [ofLength(1), ofLength(1)]
        .flat()
        .slice(0, 1)
        .flatMap((item) => [item, item]),
    );
  }
}

function ofWrongType(kind: Shape['kind'], name: string): Value {
  if (kind === 'string' || isDateKind(kind)) return 12345;
  if (kind === 'union') return [[]];
  // A lenient server reads any other text as true, and would take a flag such as `default` from another item.
  if (kind === 'boolean' && claimsSoleRank(name, true)) return '';
  return `not-${/^[aeiou]/.test(kind) ? 'an' : 'a'}-${kind}`;
}

/** Candidates only: whether each is what it claims to be is checked on the wire. */
export function* probeValues(
  declared: Shape,
  current: Value | undefined,
  context: ProbeContext,
): Generator<ProbeValue> {
  const others = declared.members?.filter(({ kind }) => kind !== 'nil');
  const shape = others?.length === 1 ? others[0]! : declared;
  const { kind } = shape;
  if (kind !== 'any' && kind !== 'file') yield invalid('of a wrong type', ofWrongType(kind, context.name));
  if (shape.enum) {
    const numbers = shape.enum.filter(isNumeric).map(Number);
    yield invalid('outside its enum', numbers.length > 0 ? Math.max(...numbers) + 1 : 'not-in-enum');
  } else if (kind === 'number' || kind === 'integer') yield* numberProbes(shape);
  else if (kind === 'string' || isDateKind(kind)) yield* textProbes(shape, current, context);
  else if (kind === 'array') yield* arrayProbes(shape, context);
  else if (shape.additionalProperties === false && isObject(current)) {
    yield { ...invalid('with an undeclared property', 'x'), property: 'undeclaredProperty' };
  }
}
