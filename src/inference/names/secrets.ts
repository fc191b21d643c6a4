// Which names hold a secret.
import {
  beginsWith,
  contains,
  endsIn,
  endsInPhrase,
  hasWord,
  isOneOf,
  isPasswordName,
  plain,
  remembering,
  wordList,
  wordsOf,
} from './words.js';

const SECRET_PARTS = wordList(`authorization authorisation authentication cookie token secret credential signature
  sessionid sessid apikey accesskey privatekey subscriptionkey`);
/** Too short to be looked for inside other words. */
const SECRET_WORDS = wordList('pin otp jwt auth bearer sid csrf xsrf');
const SECRET_ENDINGS = wordList('key session');
const SECRET_NAMES = wordList(`clientid xclientid clientassertion codeverifier samlresponse cardnumber cvv cvv2 cvc cvc2
  sig hmac pw`);
/** These describe a secret, or are keys of another kind. */
const HARMLESS_ENDINGS = wordList(`type url uri endpoint expiry expires expiresin expiresat ttl count length method
  sortkey partitionkey primarykey foreignkey publickey cachekey routingkey rowkey groupkey lookupkey rangekey orderkey`);
/** A key for one of these opens something, even where a path holds it. */
const KEY_PURPOSES = wordList(
  'session license licence reset activat invit confirm verif crypt sign master admin client',
);
/** What a client says about itself or its request, which opens nothing. */
const ORDINARY_BEGINNINGS = wordList('accept content');
const ORDINARY_NAMES = wordList('useragent origin referer host cachecontrol prefer pragma');
const ORDINARY_ENDINGS = wordList(`version lang language locale timezone region format limit size requestedwith
  requestid correlationid traceid`);
/** Under a secret's name, as in `tokens: { access }`, these hold the secret itself. */
const INNER_SECRETS = wordList('value access refresh raw plain plaintext');
/** In the answer to a login: what later requests carry, and what only describes it. */
export const TOKEN_NAMES = wordList('token accesstoken authtoken sessiontoken bearertoken jwt');
const GRANT_DETAILS = wordList('scope role status');
export const SECRETS_IN_REDIRECT = wordList('code ticket');

const hasSecretWord = (name: string): boolean =>
  contains(name, SECRET_PARTS) || hasWord(name, SECRET_WORDS) || isPasswordName(name);

/** Whether a header, parameter, property or variable of this name holds a secret. */
export const isSecretName = remembering((name): boolean => {
  if (endsInPhrase(name, HARMLESS_ENDINGS) || wordsOf(name).join('-').startsWith('access-control-')) return false;
  return hasSecretWord(name) || endsIn(name, SECRET_ENDINGS) || isOneOf(name, SECRET_NAMES);
});

/** Such as `key` or `projectKey`: nothing but that last word speaks for a secret. */
export function isBareKeyName(name: string): boolean {
  const opensSomething = contains(name, KEY_PURPOSES) || wordsOf(name).some((word) => word.endsWith('app'));
  return wordsOf(name).at(-1) === 'key' && !hasSecretWord(name) && !opensSomething;
}

export const isOrdinaryName = (name: string): boolean =>
  !isSecretName(name) &&
  (beginsWith(name, ORDINARY_BEGINNINGS) || isOneOf(name, ORDINARY_NAMES) || endsInPhrase(name, ORDINARY_ENDINGS));

export const isInnerSecretName = (name: string): boolean => isOneOf(name, INNER_SECRETS);

export const describesGrant = (name: string): boolean =>
  contains(name, GRANT_DETAILS) || /(name|type)$/.test(plain(name));

/** A quick test that spares most bodies the search for secret fields. */
export const MAY_HOLD_SECRETS =
  /auth|client[-_]?(id|assert)|cookie|token|pass|secret|credential|sess|signature|key|pwd|otp|jwt|bearer|[cx]srf|verifier|(?<![a-z])(pin|sid)(?![a-z])/i;
