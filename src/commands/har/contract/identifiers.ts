// Tells an item's id from the fixed parts of a path.
import { isNumeric, type Value } from '../../../base/data/value.js';
import { objectsIn } from '../../../inference/records/envelopes.js';
import { RECORDED_KEYS } from '../../../inference/names/record-parts.js';
import { isNumberedWord } from '../../../inference/names/recordings.js';

const ID_LOOKS = [
  /^-?\d+$/,
  /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i,
  /^(?=.*\d)[\da-f]{7,}$/i,
  // ord_9fK2, T0120190118
  /^[a-z]{1,8}_(?=.*\d)(?![a-z]+\d$)[a-zA-Z\d]{4,}$/,
  /\d{4}/,
  /^(?=(.*\d){2})[a-z\d]{12,}$/i,
  /^[^@]+@[^@]+$/,
];

/** As in `p-100`. */
const isPrefixedNumber = (text: string): boolean => /^[a-z]{1,8}[-_]\d+$/i.test(text) && !isNumberedWord(text);

export const looksLikeId = (text: string): boolean =>
  text.length <= 256 && (isPrefixedNumber(text) || ID_LOOKS.some((look) => look.test(text)));

/** Stricter than for a path: `line_1` and `iso3166` are ordinary property names. */
export const isIdKey = (name: string): boolean => /^(-?\d+|\d{4}-\d\d.*|[\da-f-]{20,}|[^@\s]+@[\w.-]+)$/i.test(name);

/** For each text that could address an item of these bodies, the property that holds it. */
export function addressesIn(bodies: readonly (Value | undefined)[]): Map<string, string> {
  const items = bodies.flatMap((body) => objectsIn(body, 3, true));
  const addresses = new Map<string, string>();
  for (const property of [...RECORDED_KEYS].reverse()) {
    for (const { [property]: value } of items) {
      if (typeof value === 'string' || isNumeric(value)) addresses.set(String(value), property);
    }
  }
  return addresses;
}
