// The names that tell what an item is and what has become of it.
import { isShortFor } from './nouns.js';
import { beginsWith, contains, endsIn, isOneOf, plain, wordList } from './words.js';

export const KIND_NAMES = wordList('type kind');
export const STATE_NAMES = wordList('status state');
export const METADATA_NAMES = wordList('meta metadata');
const RENAMING_NAMES = wordList('newname newkey newslug');
export const CHANGE_TIME_PARTS = wordList('updated modified');
/** `expectedVersion` takes whatever the record calls its version. */
export const ANY_VERSION_WORDS = wordList('expected current');
/** Actions that make a second item of the same collection. */
export const COPY_WORDS = wordList('copy clone duplicate fork');
/** What servers show in place of a stored secret. */
export const MASK_TEXTS = wordList('redacted hidden secret');

export const JOB_PARTS = wordList('job task operation status queue process request execution');
export const PENDING_STATES = wordList(
  'pending queued running processing accepted started submitted waiting creating inprogress notstarted',
);
export const FAILED_STATES = wordList('fail failed failure error errored');
export const JOB_RESULT_IDS = wordList('resourceid resultid entityid');

/** Whether a refusal says that a value is taken. */
export const tellsOfClash = (text: string): boolean =>
  /already|exists|taken|unique|duplicate|in use|conflict/i.test(text) && !/not exist|n't exist/i.test(text);

const KEY_PARTS = wordList('idempoten dedup repeatabilityrequestid');
/** In a body, `paymentMethodNonce` is a payment's token and no such key. */
const KEY_NAMES = wordList('nonce clienttoken clientrequesttoken clientrequestid');

/** A server answers a request that repeats such a key with its first answer. */
export const isIdempotencyKey = (name: string, part: 'headers' | 'query' | 'body'): boolean =>
  contains(name, KEY_PARTS) || isOneOf(name, KEY_NAMES) || (part === 'headers' && plain(name).includes('nonce'));

const IDENTIFYING_NAMES = wordList('name title key code label number ref reference login url phone path');
const IDENTIFYING_ENDINGS = wordList('email mail username slug sku handle isbn barcode hostname domain serial');

/** Whether a server might find an item by this property, to update it in place of creating another. */
export const mayIdentify = (name: string, collection: { readonly name: string }): boolean =>
  [...IDENTIFYING_NAMES].some((word) => plain(name) === word || isShortFor(word, name, collection)) ||
  endsIn(name, IDENTIFYING_ENDINGS) ||
  beginsWith(name, wordList('external email'));

/** `newName` sets `name`. */
export const propertyFor = (input: string): string => (isOneOf(input, RENAMING_NAMES) ? plain(input).slice(3) : input);

/** What a filter's name may have around a property and still ask for equality with it. */
export const EQUALITY_WORDS = wordList('where filter eq equals exact');
