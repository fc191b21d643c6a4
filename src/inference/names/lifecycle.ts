// The names that tell what an item is and what has become of it.
import { isShortFor } from './nouns.js';
import { contains, endsIn, isOneOf, plain, wordList, wordsOf, type WordList } from './words.js';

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

/** A mark may spoil the form that a server wants of the second kind. */
const FREE_IDENTIFIERS = wordList('name title');
const FORMAL_IDENTIFIERS = wordList('key code label number ref reference login url phone path');
const IDENTIFYING_ENDINGS = wordList('email mail username slug sku handle');
const FORMAL_ENDINGS = wordList('isbn barcode hostname domain serial');

type Named = { readonly name: string };

const isOwnProperty = (name: string, words: WordList, collection: Named): boolean =>
  [...words].some((word) => plain(name) === word || isShortFor(word, name, collection));

/** Whether servers commonly find an item by this property, and take any text for it. */
export const commonlyIdentifies = (name: string, collection: Named): boolean =>
  isOwnProperty(name, FREE_IDENTIFIERS, collection) ||
  endsIn(name, IDENTIFYING_ENDINGS) ||
  plain(name) === 'emailaddress';

/** Whether a server might find an item by this property, to update it in place of creating another. */
export const mayIdentify = (name: string, collection: Named): boolean =>
  commonlyIdentifies(name, collection) ||
  isOwnProperty(name, FORMAL_IDENTIFIERS, collection) ||
  endsIn(name, FORMAL_ENDINGS) ||
  wordsOf(name)[0] === 'external';

/** `newHandle` gives `handle`. */
export const withoutNew = (input: string): string => {
  const [first, ...rest] = wordsOf(input);
  return first === 'new' && rest.length > 0 ? rest.join('') : input;
};

/** `newName` sets `name`. */
export const propertyFor = (input: string): string => (isOneOf(input, RENAMING_NAMES) ? plain(input).slice(3) : input);

/** What a filter's name may have around a property and still ask for equality with it. */
export const EQUALITY_WORDS = wordList('where filter eq equals exact');

/** Whether a refusal says that an id names nothing. */
export const tellsOfDangling = (text: string): boolean =>
  /foreign key|not exist|n't exist|no such|not found/i.test(text);
