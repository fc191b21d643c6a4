import type { Position } from '../../base/data/position.js';
import type { Value } from '../../base/data/value.js';
import { stringifyJson } from '../../base/text/json.js';
import { truncate } from '../../base/text/printable.js';

/** One way in which a value breaks its type. */
export interface Mismatch {
  /** A JSON pointer to the value; for a missing property, to where it belongs. */
  readonly pointer: string;
  /** The facet that is broken, such as `type`, `required` or `maxLength`. */
  readonly rule: string;
  readonly expected: string;
  /** Absent where the value is missing. */
  readonly actual?: Value;
  readonly at: Position;
}

const PREVIEW_LENGTH = 80;

/** A check ends here, so that no body can fill the memory with its violations. */
export const MOST_MISMATCHES = 100_000;

export function tooMany(at: Position): Mismatch {
  return { pointer: '', rule: 'limit', expected: 'a value that fits; the check stopped after 100,000 violations', at };
}

export function withinLimit(found: Mismatch[], at: Position): Mismatch[] {
  return found.length > MOST_MISMATCHES ? [tooMany(at), ...found.slice(0, MOST_MISMATCHES)] : found;
}

/** A short form of a value for a message. `mask` runs before the cut, which could otherwise split a secret. */
export function previewValue(value: Value, mask: (text: string) => string = (text) => text): string {
  if (Array.isArray(value)) return value.length === 0 ? '[]' : `an array of ${value.length}`;
  if (typeof value === 'object' && value !== null) return Object.keys(value).length === 0 ? '{}' : 'an object';
  return truncate(typeof value === 'string' ? JSON.stringify(mask(value)) : mask(String(value)), PREVIEW_LENGTH);
}

export function oneOf(values: readonly Value[]): string {
  const shown = values.slice(0, 8).map((value) => truncate(stringifyJson(value), 40));
  if (values.length === 1) return shown[0]!;
  return `one of ${shown.join(', ')}${values.length > shown.length ? ` and ${values.length - shown.length} more` : ''}`;
}

export function describeMismatch(
  { pointer, rule, expected, actual }: Omit<Mismatch, 'at'>,
  mask?: (text: string) => string,
): string {
  const name = JSON.stringify(pointer.slice(pointer.lastIndexOf('/') + 1));
  if (rule === 'required') return pointer ? `missing required property ${name}` : `missing; expected ${expected}`;
  if (rule === 'additionalProperties') return `property ${name} is not declared`;
  return actual === undefined ? `expected ${expected}` : `expected ${expected}, got ${previewValue(actual, mask)}`;
}

/** The first of at least one mismatch, with its place and the number of the others. */
export function describeMismatches(mismatches: readonly Mismatch[], mask?: (text: string) => string): string {
  const first = mismatches[0]!;
  const holder = first.rule === 'required' ? first.pointer.replace(/\/[^/]*$/, '') : first.pointer;
  const more = mismatches.length > 1 ? ` (and ${mismatches.length - 1} more)` : '';
  return `${holder && `${holder}: `}${describeMismatch(first, mask)}${more}`;
}

/** The alternative that came nearest to matching: one of the right kind, with the fewest faults of identity. */
export function nearestAlternative(attempts: readonly Mismatch[][], pointer: string): Mismatch[] | undefined {
  const isOwn = (mismatch: Mismatch): boolean => mismatch.pointer.lastIndexOf('/') <= pointer.length;
  const weight = (mismatch: Mismatch): number =>
    isOwn(mismatch) && /^(enum|const|discriminator|required|additionalProperties)$/.test(mismatch.rule) ? 10 : 1;
  const cost = (attempt: Mismatch[]): number => attempt.reduce((sum, mismatch) => sum + weight(mismatch), 0);
  return attempts
    .filter((attempt) => !attempt.some((mismatch) => mismatch.rule === 'type' && mismatch.pointer === pointer))
    .sort((a, b) => cost(a) - cost(b))[0];
}

export function withoutRepeats(mismatches: readonly Mismatch[]): Mismatch[] {
  const keyed = mismatches.map((found) => [`${found.pointer}\n${found.rule}\n${found.expected}`, found] as const);
  return [...new Map(keyed).values()];
}
