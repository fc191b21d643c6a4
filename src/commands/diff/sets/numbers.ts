// The numbers of a branch.
import { createShape } from '../../../contract/model/shape.js';
import { valuesEqual, type Numeric } from '../../../base/data/value.js';
import { toDecimal } from '../../../contract/schema/numbers.js';
import { numberGrid, type NumberGrid } from '../../../inference/values/numbers.js';
import type { Bound, Branch } from './branch.js';

/** The grid is decimal, and a large double is not quite the decimal that it is written as. */
const isSame = (onGrid: Numeric, bound: Numeric): boolean =>
  valuesEqual(typeof bound === 'number' ? Number(onGrid) : onGrid, bound);

/** Exact for a branch with steps. Without any, it has the numbers with one more decimal than its bounds. */
export function gridOf({ at, low, high, steps }: Branch): NumberGrid {
  const places = Math.max(0, ...[low, high].map((bound) => (bound ? -toDecimal(bound.value).exponent : 0)));
  const multiplesOf = steps.length > 0 ? steps : [Number(`1e-${places + 1}`)];
  const { first, last, valueAt } = numberGrid(
    createShape('number', at, { minimum: low?.value, maximum: high?.value, multiplesOf }),
  );
  const inward = (index: bigint | undefined, bound: Bound | undefined, by: bigint): bigint | undefined =>
    index !== undefined && bound?.isExclusive && isSame(valueAt(index), bound.value) ? index + by : index;
  return { first: inward(first, low, 1n), last: inward(last, high, -1n), valueAt };
}

/** Its numbers, the plainest first: those near 1, or near its bound. */
export function* numbersOf(branch: Branch, count: number): Generator<Numeric> {
  const grids = [...(branch.steps.length > 0 ? [] : [gridOf({ ...branch, steps: [1] })]), gridOf(branch)];
  for (const { first, last, valueAt } of grids) {
    const start = first !== undefined && first > 1n ? first : last !== undefined && last < 1n ? last : 1n;
    for (let offset = 0n; offset < count; offset++) {
      for (const index of offset === 0n ? [start] : [start + offset, start - offset]) {
        if (index >= (first ?? index) && index <= (last ?? index)) yield valueAt(index);
      }
    }
  }
}

/** The part of a branch beyond another's bound; undefined where it has none. `side` is -1 for below. */
export function beyond(branch: Branch, bound: Bound, side: 1 | -1): Branch | undefined {
  const outside = { ...bound, isExclusive: !bound.isExclusive };
  const own = side > 0 ? branch.low : branch.high;
  const isWhollyBeyond =
    own !== undefined && !valuesEqual(own.value, bound.value) && own.value > bound.value === side > 0;
  const isAtEdge = own?.isExclusive && valuesEqual(own.value, bound.value);
  const part = isWhollyBeyond || isAtEdge ? branch : { ...branch, [side > 0 ? 'low' : 'high']: outside };
  const { first, last } = gridOf(part);
  return first !== undefined && last !== undefined && first > last ? undefined : part;
}
