// What marks a recorded value as a secret: its name, its neighbours, or its look.
import { getOwn, type ValueObject } from '../../contract/value.js';
import { isSecretName } from '../../secrets/names.js';

const FURTHER_NAMES =
  /^(sig|cv[vc]2?|card_?number|code_?verifier|client_?assertion|saml_?response|\w*sessid|pw|hmac)$/i;

/** JSON Web Tokens, private keys, the keys of well-known services, credentials after a scheme, and those in a URL. */
export const SECRET_LOOKS = [
  /(?<![\w-])eyJ[\w-]{4,}\.[\w-]{2,}(\.[\w-]*)*/g,
  /-----BEGIN [A-Z ]*PRIVATE KEY-----[^]*?(-----END [A-Z ]+-----|$)/g,
  /\b([sr]k_(live|test)_|gh[opsu]_|github_pat_|glpat-|xox[abp]-|AKIA|AIza)[\w-]{12,}/g,
  /(?<=\b(Bearer|Basic) )(?=[a-z]*[^a-z\s])[\w.~+/-]{12,}=*/g,
  /(?<=:\/\/[^\s/:@]{0,100}:)[^\s/@]+(?=@)/g,
];

/** `password: "…"` as GraphQL and YAML write it, and XML's `<password><![CDATA[…]]>`. */
export const NAMED_IN_TEXT = [
  /(\b([\w-]{1,80})\s{0,9}:\s{0,9}")((?:[^"\\\n]+|\\.)+)/g,
  /(\b([\w-]{1,80})'?\s{0,9}:\s{0,9}')((?:[^'\\\n]+|\\.)+)/g,
  /(^[ \t]{0,40}([\w-]{1,80}): )([^\s"'{[].*)/gm,
  /(<(?:[\w-]+:)?([\w.-]{1,80})(?:\s[^<>]*)?>\s*<!\[CDATA\[)([^]*?)(?=\]\]>)/g,
];

export const WITH_SCHEME = /^((?:Bearer|Basic|Digest|Token|JWT|ApiKey|Key|Bot|OAuth|SSWS) )(.+)$/i;

/** Such a word is no secret as a path segment or a property name, even if it is also somebody's password. */
export const isPlainWord = (text: string): boolean => /^[A-Za-z]{0,10}$/.test(text);

export function looksRandom(text: string): boolean {
  return /^[\w.~+/=%:-]{16,}$/.test(text) && /\d/.test(text) && !/^\d{4}-\d\d-\d\d|:\/\//.test(text);
}

export const namesSecret = (name: string): boolean => isSecretName(name) || FURTHER_NAMES.test(name);

/** Whether the property `name` of a body or a query holds a secret. */
export function holdsSecret(holder: ValueObject, name: string): boolean {
  const textOf = (key: string): string => {
    const value = getOwn(holder, key);
    return typeof value === 'string' ? value : '';
  };
  // A list of settings: `{ "key": "colour", "value": "red" }`, or `{ "name": "password", "value": "…" }`.
  if (name === 'key' && Object.hasOwn(holder, 'value')) return looksRandom(textOf(name));
  if (name === 'value') return ['name', 'key', 'field', 'type'].some((label) => namesSecret(textOf(label)));
  // OAuth's authorization code.
  if (name === 'code') {
    return Object.hasOwn(holder, 'grant_type') || (Object.hasOwn(holder, 'state') && looksRandom(textOf(name)));
  }
  return namesSecret(name);
}

/** Whether a path segment after `previous` is a secret, as in `/reset-password/3f9a…`. */
export function isSecretSegment(previous: string, segment: string): boolean {
  return looksRandom(segment) && (namesSecret(previous) || /reset|verif|confirm|activat|invit|session/i.test(previous));
}

export function isLoginPath(path: string): boolean {
  return /\/(log[-_]?in|sign[-_]?in|sessions?|tokens?|auth|authenticate)(\.json)?\/?$/i.test(path);
}
