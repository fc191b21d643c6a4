// What the words of a path usually mean.
import { remembering, wordsOf } from './words.js';

const setOf = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

const CREATES = setOf('new add create insert');
const UPDATES = setOf('update edit modify set change rename upsert save');
const DELETES = setOf('delete remove destroy');
const HALTS = setOf('shutdown shut restart reboot halt quit exit poweroff');
const WIPES = setOf('reset purge flush clear wipe truncate drop prune kill');
const ENDS = setOf(`cancel archive close complete finish finalize finalise terminate expire revoke reject decline void
  refund deactivate disable suspend abort stop discard trash ship checkout submit merge lock block`);
const REVIVES = setOf('restore reopen resume reactivate unarchive undelete unlock unblock unsuspend uncancel');
const OTHER_WRITES =
  setOf(`import export sync reindex index rebuild run start execute send apply migrate move copy clone
  duplicate replace reload refresh rotate regenerate enable activate approve publish trigger in out bulk batch`);
const ASKS = setOf('search query lookup exists preview');
/** At the end of a name these are nouns, as in `allow-list`. */
const ASKS_IN_FRONT = setOf('find count calculate estimate list get suggest');
/** Of a whole request these only ask. Of an item they may well mark it as checked. */
const CHECKS = setOf('validate validation check parse render');
const SETTINGS = setOf(`settings setting config configuration preferences prefs options maintenance mode theme password
  logging level`);

export type Verb = 'create' | 'update' | 'delete' | 'halt' | 'wipe' | 'end' | 'revive' | 'write' | 'ask' | 'check';

/** The more harmful reading comes first, so that `delete-by-query` is no query. */
const VERBS: readonly [Verb, ReadonlySet<string>][] = [
  ['halt', HALTS],
  ['wipe', WIPES],
  ['delete', DELETES],
  ['revive', REVIVES],
  ['end', ENDS],
  ['update', UPDATES],
  ['write', OTHER_WRITES],
  ['create', CREATES],
];

/** What a segment tells the server to do, if it is a command and not the name of a thing. */
export const verbOf = remembering((segment): Verb | undefined => {
  const words = wordsOf(segment);
  const write = VERBS.find(([, verbs]) => words.some((word) => verbs.has(word)))?.[0];
  if (write) return write === 'create' && words.includes('or') ? 'write' : write;
  const ends = [words[0] ?? '', words.at(-1) ?? ''];
  return ASKS_IN_FRONT.has(ends[0]!) || ends.some((word) => ASKS.has(word))
    ? 'ask'
    : ends.some((word) => CHECKS.has(word))
      ? 'check'
      : undefined;
});

export const isHarmful = (verb: Verb | undefined): boolean => verb === 'delete' || verb === 'halt' || verb === 'wipe';

/** `replacesPotId` in a create does more than refer to that pot. */
export const endsWhatItNames = (name: string): boolean =>
  /^(replace[sd]?|supersede[sd]?|overwrites?|merge[sd]?|cancels?|deletes?|removes?)$/.test(wordsOf(name)[0] ?? '') &&
  !wordsOf(name).includes('by');

/** The actions that involve a second item, however its input is named. */
export const takesSecondItem = (segment: string): boolean =>
  wordsOf(segment).some((word) => /^(merge|absorb|combine|swap|move|rename|replace|copy|link|transfer)$/.test(word));

/** The usual steps in an item's life, in their order. A later action may need the earlier ones. */
const STEPS = 'open submit authorize authorise confirm accept approve activate assign start capture pay ship publish';

export const stepNumberOf = (segment: string): number => STEPS.split(' ').indexOf(wordsOf(segment).at(-1) ?? '');

export const isSettingName = (segment: string): boolean => SETTINGS.has(wordsOf(segment).at(-1) ?? '');

/** Parameters that say how to do something, not to what. */
export function isModifier(name: string): boolean {
  return wordsOf(name).some((word) =>
    /^(force|dry|pretty|format|locale|lang|language|fields|expand|include|async|wait|timeout|cascade|callback|reason|comment|version|token|key|secret)$/.test(
      word,
    ),
  );
}

export function isFilterName(name: string): boolean {
  return /^(q|query|where|filters?|search|criteria|selector|match)( (by|text|term|string|expression))?$/.test(
    wordsOf(name).join(' '),
  );
}
