// The names that tell what an item is and what has become of it.
import { wordList } from './words.js';

export const KIND_NAMES = wordList('type kind');
export const STATE_NAMES = wordList('status state');
export const METADATA_NAMES = wordList('meta metadata');
/** A text under such a name is likelier one item's alone than a choice that many share. */
export const UNIQUE_TEXT_PARTS = wordList('name title slug key code');
/** `newName` renames the item. */
export const RENAMING_NAMES = wordList('newname newkey newslug');
export const CHANGE_TIME_PARTS = wordList('updated modified');
/** `expectedVersion` takes whatever the record calls its version. */
export const ANY_VERSION_WORDS = wordList('expected current');
/** Actions that make a second item of the same collection. */
export const COPY_WORDS = wordList('copy clone duplicate fork');
/** A server answers a request that repeats one of these with its first answer. */
export const NONCE_PARTS = wordList('idempoten nonce');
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
