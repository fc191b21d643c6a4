import type { Shape } from '../../contract/model/shape.js';
import { narrowInteger, type Numeric } from '../../base/data/value.js';
import { INTEGER_RANGES, toDecimal } from '../../contract/schema/numbers.js';
import type { Random } from './random.js';

const gcd = (a: bigint, b: bigint): bigint => (b === 0n ? a : gcd(b, a % b));
const floorDivide = (a: bigint, b: bigint): bigint => (a % b < 0n ? a / b - 1n : a / b);
const isFinite = (value: Numeric | undefined): value is Numeric =>
  value !== undefined && Number.isFinite(Number(value));

/** The valid numbers of a shape, as the multiples of one step from `first` to `last`. Exact, because it is decimal. */
export interface NumberGrid {
  readonly first?: bigint;
  readonly last?: bigint;
  readonly valueAt: (index: bigint) => Numeric;
}

export function numberGrid(shape: Shape): NumberGrid {
  const range = INTEGER_RANGES.get(shape.format ?? '');
  const [lows, highs] = [[shape.minimum, range?.[0]].filter(isFinite), [shape.maximum, range?.[1]].filter(isFinite)];
  const steps = [...(shape.multiplesOf ?? []), ...(shape.kind === 'integer' || range ? [1] : [])];
  const places = Math.max(0, ...[...lows, ...highs, ...steps].map((value) => -toDecimal(value).exponent));
  const scaled = (value: Numeric): bigint =>
    toDecimal(value).digits * 10n ** BigInt(toDecimal(value).exponent + places);
  const step = steps.map(scaled).reduce((a, b) => (a * b) / gcd(a, b), 1n);
  const ascending = (a: bigint, b: bigint): number => (a < b ? -1 : 1);
  return {
    first: lows
      .map((low) => -floorDivide(-scaled(low), step))
      .sort(ascending)
      .at(-1),
    last: highs.map((high) => floorDivide(scaled(high), step)).sort(ascending)[0],
    valueAt(index) {
      const [digits, unit] = [index * step, 10n ** BigInt(places)];
      return digits % unit === 0n ? narrowInteger(digits / unit) : Number(`${digits}e-${places}`);
    },
  };
}

/** A small positive number where the type allows one, else one near its bound. */
export function generateNumber(shape: Shape, random: Random, spread: number): Numeric {
  const { first, last, valueAt } = numberGrid(shape);
  const width = BigInt(spread);
  let low = first !== undefined && first > 1n ? first : 1n;
  let high = last !== undefined && last < low + width ? last : low + width;
  if (high < low || (spread > 10 && high - low < width)) {
    low = first !== undefined && first > high - width ? first : high - width;
  }
  if (high < low) high = low;
  return valueAt(low + BigInt(random(0, Number(high - low))));
}
