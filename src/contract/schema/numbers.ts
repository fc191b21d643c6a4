import type { Numeric } from '../../base/data/value.js';

const signed = (bits: bigint): readonly [bigint, bigint] => [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n];

/** The lowest and highest value of each whole-number format. RAML gives `int` no width. */
export const INTEGER_RANGES: ReadonlyMap<string, readonly [Numeric, Numeric]> = new Map<
  string,
  readonly [Numeric, Numeric]
>([
  ['int8', signed(8n)],
  ['int16', signed(16n)],
  ['int32', signed(32n)],
  ['int64', signed(64n)],
  ['long', signed(64n)],
  ['int', [-Infinity, Infinity]],
]);

export const NUMBER_FORMATS: readonly string[] = [...INTEGER_RANGES.keys(), 'float', 'double'];

export const LARGEST_FLOAT = 3.4028235e38;

export function isWhole(value: Numeric): boolean {
  return typeof value === 'bigint' || Number.isInteger(value);
}

/** A finite number as `digits` times ten to the power of `exponent`. */
export function toDecimal(value: Numeric): { digits: bigint; exponent: number } {
  const [mantissa = '', exponent = '0'] = String(value).split('e');
  const [whole = '', fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}

/** Divides in decimal: in binary, 19.99 is no multiple of 0.01. */
export function isMultipleOf(value: Numeric, step: number): boolean {
  if (typeof value === 'number' && !Number.isFinite(value)) return false;
  const [a, b] = [toDecimal(value), toDecimal(step)];
  const scale = 10n ** BigInt(Math.abs(a.exponent - b.exponent));
  return (a.exponent >= b.exponent ? (a.digits * scale) % b.digits : a.digits % (b.digits * scale)) === 0n;
}
