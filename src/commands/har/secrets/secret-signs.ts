// What marks a recorded value as a secret besides its name and its look: its neighbours, or its place in a text.
import { getOwn, type ValueObject } from '../../../base/data/value.js';
import { looksRandom } from '../../../environment/secrets/looks.js';
import { isSecretName } from '../../../inference/names/secrets.js';
import { precedesToken, VALUE_LABELS } from '../../../inference/names/recordings.js';

/** `password: "…"` as GraphQL and YAML write it, and XML's `<password><![CDATA[…]]>`. */
export const NAMED_IN_TEXT = [
  /(\b([\w-]{1,80})\s{0,9}:\s{0,9}")((?:[^"\\\n]+|\\.)+)/g,
  /(\b([\w-]{1,80})'?\s{0,9}:\s{0,9}')((?:[^'\\\n]+|\\.)+)/g,
  /(^[ \t]{0,40}([\w-]{1,80}): )([^\s"'{[].*)/gm,
  /(<(?:[\w-]+:)?([\w.-]{1,80})(?:\s[^<>]*)?>\s*<!\[CDATA\[)([^]*?)(?=\]\]>)/g,
];

/** Whether the property `name` of a body or a query holds a secret. */
export function holdsSecret(holder: ValueObject, name: string): boolean {
  const textOf = (key: string): string => {
    const value = getOwn(holder, key);
    return typeof value === 'string' ? value : '';
  };
  // A list of settings: `{ "key": "colour", "value": "red" }`, or `{ "name": "password", "value": "…" }`.
  if (name === 'key' && Object.hasOwn(holder, 'value')) return looksRandom(textOf(name));
  if (name === 'value') return [...VALUE_LABELS].some((label) => isSecretName(textOf(label)));
  // OAuth's authorization code.
  if (name === 'code') {
    return Object.hasOwn(holder, 'grant_type') || (Object.hasOwn(holder, 'state') && looksRandom(textOf(name)));
  }
  return isSecretName(name);
}

/** Whether a path segment after `previous` is a secret, as in `/reset-password/3f9a…`. */
export function isSecretSegment(previous: string, segment: string): boolean {
  return looksRandom(segment) && (isSecretName(previous) || precedesToken(previous));
}
