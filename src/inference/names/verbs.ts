// What the words of a path usually mean.
import { isPlural } from './nouns.js';
import {
  beginsWith,
  endsIn,
  hasWord,
  isOneOf,
  lastWordOf,
  remembering,
  wordList,
  wordsOf,
  type WordList,
} from './words.js';

const CREATES = wordList('new add create insert');
const UPDATES = wordList('update edit modify set change rename upsert save');
const DELETES = wordList('delete remove destroy');
const HALTS = wordList('shutdown shut restart reboot halt quit exit poweroff');
const WIPES = wordList('reset purge flush clear wipe truncate drop prune kill');
const ENDS = wordList(`cancel archive close complete finish finalize finalise terminate expire revoke reject decline
  void refund deactivate disable suspend abort stop discard trash ship checkout submit merge lock block`);
const REVIVES = wordList('restore reopen resume reactivate unarchive undelete unlock unblock unsuspend uncancel');
const OTHER_WRITES = wordList(`import export sync reindex index rebuild run start execute send apply migrate move
  copy clone duplicate replace reload refresh rotate regenerate enable activate approve publish trigger in out bulk
  batch`);
const ASKS = wordList('search query lookup exists preview');
/** At the end of a name these are nouns, as in `allow-list`. */
const ASKS_IN_FRONT = wordList('find count calculate estimate list get suggest');
/** Of a whole request these only ask. Of an item they may well mark it as checked. */
const CHECKS = wordList('validate validation check parse render');
/** With a noun these still ask, while `stock-count`, `list-item` and `preview-deployment` may store something. */
const ASKS_ABOUT_ANY = wordList('search query lookup find get validate');
const ASKS_ABOUT_MANY = wordList('list count suggest');
const ASKS_AT_END = wordList('search lookup exists');
const SETTINGS = wordList(`settings setting config configuration preferences prefs options maintenance mode theme
  password logging level`);
/** These join a verb to its noun, as in `create-or-update-all-users`. */
const FILLERS = wordList('or and all one many with where');
export const BULK_SEGMENTS = wordList('bulk batch');
/** The actions that involve a second item, however its input is named. */
export const TWO_ITEM_ACTIONS = wordList('merge absorb combine swap move rename replace copy link transfer');
const SUPERSEDES = wordList(`replace replaces replaced supersede supersedes superseded overwrite overwrites merge merges
  merged cancel cancels delete deletes remove removes`);
/** The usual steps in an item's life, in their order. A later action may need the earlier ones. */
const STEPS = wordList(`open submit authorize authorise confirm accept approve activate assign start capture pay ship
  publish`);

export type Verb = 'create' | 'update' | 'delete' | 'halt' | 'wipe' | 'end' | 'revive' | 'write' | 'ask' | 'check';

/** The more harmful reading comes first, so that `delete-by-query` is no query. */
const VERBS: readonly [Verb, WordList][] = [
  ['halt', HALTS],
  ['wipe', WIPES],
  ['delete', DELETES],
  ['revive', REVIVES],
  ['end', ENDS],
  ['update', UPDATES],
  ['write', OTHER_WRITES],
  ['create', CREATES],
];

export const CHANGE_VERBS: WordList = new Set(VERBS.flatMap(([, verbs]) => [...verbs]));

/** A segment without its file extension, and without the noun of `pots:search` or `pots.search`. */
export const commandIn = (segment: string): string =>
  segment.replace(/\.(json|xml|html?|php|aspx?|jsp|cgi|do|action)$/i, '').replace(/^.*[:.](?=.)/, '');

/** What a segment tells the server to do, if it is a command and not the name of a thing. */
export const verbOf = remembering((segment): Verb | undefined => {
  const write = VERBS.find(([, verbs]) => hasWord(segment, verbs))?.[0];
  if (write) return write === 'create' && wordsOf(segment).includes('or') ? 'write' : write;
  const isAtAnEnd = (verbs: WordList): boolean => beginsWith(segment, verbs) || endsIn(segment, verbs);
  if (beginsWith(segment, ASKS_IN_FRONT) || isAtAnEnd(ASKS)) return 'ask';
  return isAtAnEnd(CHECKS) ? 'check' : undefined;
});

/** Whether the whole segment is a word for a question. `count-adjustment` only holds one. */
export const isQuestion = (segment: string): boolean =>
  [ASKS, ASKS_IN_FRONT, CHECKS].some((list) => isOneOf(commandIn(segment), list));

/** `pots` for `searchPots` and `pot` for `pot-search`. It is empty for `findByColour`. */
export function subjectOfQuestion(segment: string): string | undefined {
  const all = wordsOf(commandIn(segment));
  const words = all.includes('by') ? all.slice(0, all.indexOf('by')) : all;
  const [first = '', ...rest] = words.filter((word) => word !== 'all');
  const subject = rest.join('-');
  if (ASKS_ABOUT_ANY.has(first) || (ASKS_ABOUT_MANY.has(first) && isPlural(subject))) return subject;
  return ASKS_AT_END.has(words.at(-1) ?? '') ? words.slice(0, -1).join('-') : undefined;
}

/** What a command is about: `users` for `delete-all-users`. */
export const nounsOf = (segment: string): string[] =>
  wordsOf(segment).filter((word) => verbOf(word) === undefined && !FILLERS.has(word));

export const isHarmful = (verb: Verb | undefined): boolean => verb === 'delete' || verb === 'halt' || verb === 'wipe';

/** `replacesPotId` in a create does more than refer to that pot. */
export const endsWhatItNames = (name: string): boolean => beginsWith(name, SUPERSEDES) && !wordsOf(name).includes('by');

export const stepNumberOf = (segment: string): number => [...STEPS].indexOf(lastWordOf(segment));

export const isSettingName = (segment: string): boolean => endsIn(segment, SETTINGS);

/** "Deletes the ticket" does. "Deleted tickets" and "Updates of the week" do not. */
export function describesChange(description: string): boolean {
  const [, word = ''] = /^\W*([a-z]+) (?:the|an?|all|this) /i.exec(description) ?? [];
  if (word === '') return false;
  const verbs = [word, word.replace(/s$/, ''), word.replace(/es$/, '')].map(verbOf);
  return verbs.some((verb) => isHarmful(verb) || verb === 'revive' || verb === 'end' || verb === 'update');
}
