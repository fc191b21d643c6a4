// Compares what a write sent with the record that the server shows for it.
import { toPointer, type PathSegment } from '../../base/data/pointer.js';
import { alternativesOf, propertyNamed, type Shape } from '../../contract/model/shape.js';
import { getOwn, isNumeric, isObject, type Value, type ValueObject } from '../../base/data/value.js';
import { previewValue } from '../../contract/schema/mismatch.js';
import { isOneOf, isServerSetName, plain } from '../../inference/names/words.js';
import type { Violation } from '../../contract/check/violation.js';
import { STATE_NAMES } from '../../inference/names/lifecycle.js';

const DATE = /^\d{4}-\d\d-\d\d([Tt ]|$)/;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const PHONE = /^\+?[\d\s().-]{7,}$/;
const DAY_MS = 86_400_000;
const DEEPEST = 6;

const tidy = (text: string): string => text.normalize('NFKC').toLowerCase().replace(/\s+/g, '').replace(/\/$/, '');

function isSameDate(a: string, b: string): boolean {
  const hasZone = (text: string): boolean => /([Zz]|[-+]\d\d:?\d\d)$/.test(text.slice(10));
  const timeOf = (text: string): number =>
    Date.parse(hasZone(text) || text.length === 10 ? text : `${text.replace(' ', 'T')}Z`);
  const apart = Math.abs(timeOf(a) - timeOf(b));
  if (a.length === 10 && b.length === 10) return apart === 0;
  // With no zone on one side, the server may have applied its own. Offsets are whole quarters of an hour.
  return hasZone(a) && hasZone(b)
    ? apart < 1000
    : apart < DAY_MS && (a.length === 10 || b.length === 10 || apart % 900_000 < 1000);
}

/** Whether two scalars are the same but for ordinary normalising. */
export function meansTheSame(a: Value, b: Value): boolean {
  if (typeof a === 'object' || typeof b === 'object') return a === b;
  const [x, y] = [String(a).trim(), String(b).trim()];
  if (tidy(x) === tidy(y)) return true;
  if (NUMBER.test(x) && NUMBER.test(y)) {
    const isWhole = !/[.e]/i.test(x + y);
    return isWhole ? BigInt(x) === BigInt(y) : Math.abs(Number(x) - Number(y)) <= Math.abs(Number(x)) * 1e-6;
  }
  if (DATE.test(x) && DATE.test(y)) return isSameDate(x, y);
  return (
    !isNumeric(a) && PHONE.test(x) && PHONE.test(y) && x.replace(/\D/g, '').slice(-7) === y.replace(/\D/g, '').slice(-7)
  );
}

interface Pair {
  readonly path: readonly PathSegment[];
  readonly sent: Value;
  /** Absent where the record leaves the property out. */
  readonly shown?: Value;
  readonly isSame: boolean;
  readonly shape?: Shape;
}

export interface Comparison {
  /** Leaves out secrets, and whatever else cannot be expected back. */
  readonly ignores: (name: string) => boolean;
  /** With a type, only what it declares is compared. */
  readonly shape?: Shape;
}

const isBlank = (value: Value): boolean => value === null || value === '';
const isMasked = (value: Value): boolean => typeof value === 'string' && /[*•]{3}|x{4}/i.test(value);
/** `01234` as text is a code, not a number. */
const lostZeros = (sent: Value, shown: Value): boolean =>
  typeof sent === 'string' && typeof shown === 'string' && /^0\d+$/.test(sent) && shown === sent.replace(/^0+/, '');
const isScalar = (value: Value | undefined): boolean => typeof value !== 'object';

function* pairs(
  sent: Value,
  shown: Value | undefined,
  path: readonly PathSegment[],
  { ignores, shape }: Comparison,
): Generator<Pair> {
  if (isBlank(sent) || path.length > DEEPEST) return;
  const owners = shape ? alternativesOf(shape).flatMap((each) => each.variants ?? each) : [];
  if (isObject(sent) && isObject(shown)) {
    for (const [name, value] of Object.entries(sent)) {
      const inner = owners.map((owner) => propertyNamed(owner, name)?.shape).find(Boolean);
      // A server sets a record's state by itself, unless that is all that was asked of it.
      const isState = isOneOf(name, STATE_NAMES) && path.length === 0 && (!shape || Object.keys(sent).length > 1);
      const isServers = isServerSetName(name) || plain(name) === 'id' || isState || inner?.readOnly === true;
      if (isServers || ignores(name) || (shape && !inner)) continue;
      yield* pairs(value, getOwn(shown, name), [...path, name], { ignores, shape: inner });
    }
  } else if (Array.isArray(sent) && Array.isArray(shown)) {
    // A list may come back in another order, and with more in it.
    const inner = { ignores, shape: owners.find((owner) => owner.items)?.items };
    for (const [index, entry] of sent.entries()) {
      const attempts = shown.slice(0, 200).map((other, at) => [...pairs(entry, other, [...path, at], inner)]);
      const best = attempts.find((found) => found.every(({ isSame }) => isSame)) ?? attempts[index];
      yield* best ?? [{ path, sent, shown, isSame: false, shape }];
      if (!best) return;
    }
  } else if (shown === undefined || shown === null || (isScalar(sent) && isScalar(shown) && !isMasked(shown))) {
    // A scalar against a structure is no difference: an id often comes back as its whole item.
    yield {
      path,
      sent,
      shown,
      isSame: shown !== undefined && meansTheSame(sent, shown) && !lostZeros(sent, shown),
      shape,
    };
  }
}

/** Whether a record is the one that `sent` made. Undefined where the two have nothing to compare. */
export function holdsWhatWasSent(
  sent: ValueObject,
  record: ValueObject,
  ignores: Comparison['ignores'],
): boolean | undefined {
  const compared = [...pairs(sent, record, [], { ignores })].filter(
    (pair) => pair.shown !== undefined && pair.shown !== null && typeof pair.sent !== 'boolean',
  );
  const same = compared.filter(({ isSame }) => isSame).length;
  return compared.length === 0 ? undefined : same > compared.length - same;
}

export interface ReadBack {
  readonly changed: Violation[];
  /** Optional in the response and absent from it: lost, or only ever written. */
  readonly missing: Violation[];
}

/** `path` is where the record lies in its body. */
export function readBack(
  sent: ValueObject,
  record: ValueObject,
  path: readonly PathSegment[],
  comparison: Required<Comparison>,
): ReadBack {
  const differences = [...pairs(sent, record, [], comparison)].filter(({ isSame }) => !isSame);
  const toViolation = (pair: Pair): Violation => ({
    part: 'body',
    pointer: toPointer([...path, ...pair.path]),
    rule: 'readBack',
    expected: `${previewValue(pair.sent)} as written`,
    actual: pair.shown,
    at: (pair.shape ?? comparison.shape).at,
  });
  return {
    changed: differences.filter(({ shown }) => shown !== undefined).map(toViolation),
    missing: differences
      .filter(({ shown, sent: value }) => shown === undefined && isScalar(value) && value !== false && value !== 0)
      .map(toViolation),
  };
}
