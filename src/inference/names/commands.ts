// How surely a path segment commands a change, or names one. These words only ever hold a request back.
import { isPlural, singularOf } from './nouns.js';
import { BULK_SEGMENTS, CHANGE_VERBS, commandIn, isHarmful, verbOf } from './verbs.js';
import { remembering, wordList, wordsOf } from './words.js';

/** Verbs for a change that say nothing about the kind of a write. */
const FURTHER_VERBS =
  wordList(`erase evict invalidate cleanup clean vacuum revert rollback undo redo retry replay recover
  synchronize synchronise anonymize anonymise upgrade downgrade install deploy seed pause toggle confirm accept deny
  dismiss acknowledge assign promote demote ban mute subscribe follow mark increment decrement recalculate recompute
  renew verify`);
/** In a path that is read, these are places and forms. */
const NO_COMMANDS = wordList('new edit index export in out bulk batch');
/** Alone these command, but in `stop-words` and `lock-status` they are nouns. */
const ALSO_NOUNS = wordList(`start stop close complete finish submit decline void ship lock sync run move update save
  trigger exit pause upgrade install deploy clean ban mute follow accept retry`);
/** Even alone, these are likelier things. */
const MOSTLY_NOUNS =
  wordList(`archive trash checkout refund resume block merge import copy clone duplicate change set drop
  seed mark replay increment verify`);
/** Alone, these show the form for a new item. */
const FORMS = wordList('create add');
/** Beside one of these, a word that may be a noun is a verb. */
const URGES = wordList('force do now all');
/** After one of these, a verb is only spoken of. */
const DESCRIBERS = wordList('last latest next previous pending can may is has should needs auto');
/** A name that ends so tells about the change. */
const FACTS =
  wordList(`status state progress preview policy reason info detail summary date time at interval count option
  rule eligibility impact estimate check required needed allowed url link form page point window on`);
/** So does one that ends so, unless the verb can remove just that, as in `clear-history`. */
const RECORDS = wordList('history log stat statistic setting config schedule queue job task request result');
/** What follows a verb in a name with no breaks, as in `clearcache`. */
const OBJECTS = wordList('all now cache server service data db database index log session password user account');

const isChangeVerb = (word: string): boolean => CHANGE_VERBS.has(word) || FURTHER_VERBS.has(word);

/** `unpublish` and `resync` are verbs, whatever `publish` and `sync` are. */
function isOnlyVerb(word: string): boolean {
  if (!isChangeVerb(word)) return /^(un|re)/.test(word) && isChangeVerb(word.slice(2));
  return ![NO_COMMANDS, ALSO_NOUNS, MOSTLY_NOUNS].some((list) => list.has(word));
}

const mayBeVerb = (word: string): boolean => isOnlyVerb(word) || ALSO_NOUNS.has(word) || MOSTLY_NOUNS.has(word);

const VERB_STARTS = new Set(
  [...CHANGE_VERBS, ...FURTHER_VERBS, ...ALSO_NOUNS, ...MOSTLY_NOUNS].map((verb) => verb.slice(0, 3)),
);

/** Where a verb that the word begins with may end, as after `clear` in `clearcache`. */
const verbEndsIn = remembering((word): number[] => {
  const mayStartSo = VERB_STARTS.has(word.slice(0, 3)) || /^(un|re)/.test(word);
  return mayStartSo ? [...word].map((_, end) => end).filter((end) => mayBeVerb(word.slice(0, end))) : [];
});

/**
 * - `sure`: nothing but a command, as `unlock` and `force_sync`.
 * - `likely`: a lone word that is also a noun, as `stop`.
 * - `possible`: likelier a thing, as `archive` and `stop-words`.
 */
export type Likelihood = 'sure' | 'likely' | 'possible';

/** `isCollection` says whether the API has items of that noun. Undefined for a segment that commands nothing. */
export function likelihoodOfCommand(segment: string, isCollection: (noun: string) => boolean): Likelihood | undefined {
  const isObject = (noun: string): boolean => OBJECTS.has(singularOf(noun)) || isCollection(noun);
  const split = (word: string): string[] => {
    const at = verbEndsIn(word).find((end) => isObject(word.slice(end)));
    return at === undefined ? [word] : [word.slice(0, at), word.slice(at)];
  };
  const words = wordsOf(commandIn(segment)).flatMap(split);
  const verb = words.find(isOnlyVerb) ?? words.find(mayBeVerb);
  if (verb === undefined) return undefined;
  if (words.length === 1) {
    if (FORMS.has(verb) || MOSTLY_NOUNS.has(verb)) return 'possible';
    return ALSO_NOUNS.has(verb) ? 'likely' : 'sure';
  }
  const [first, last] = [words[0]!, singularOf(words.at(-1)!)];
  const isSpokenOf = DESCRIBERS.has(first) || verbOf(first) === 'ask' || verbOf(first) === 'check';
  const removes = verbOf(verb) === 'delete' || verbOf(verb) === 'wipe';
  if (isSpokenOf || FACTS.has(last) || (RECORDS.has(last) && !removes)) return undefined;
  if (isOnlyVerb(verb) || words.some((word) => URGES.has(word))) return 'sure';
  // `stopServer` stops one, while `block-devices` may well list them.
  const object = words.slice(1).join('-');
  const takesObject = first === verb && isObject(object) && !(isPlural(object) && MOSTLY_NOUNS.has(verb));
  return takesObject ? 'sure' : 'possible';
}

/** Besides the verbs that delete, halt, wipe, end or revive. */
const DEEDS = wordList(`import sync synchronize synchronise reindex rebuild migrate replace reload refresh rotate
  regenerate erase evict invalidate cleanup revert rollback replay recover anonymize anonymise upgrade downgrade
  recalculate backfill failover revocation suspension destruction recovery reversal`);
/** Their nouns are things in their own right: blocks, shipments, submissions, bus stops. */
const NO_DEEDS = wordList('block lock ship submit checkout stop complete finish archive drop exit resume');
/** In `purge-jobs`, the word before says what is done. */
const CARRIERS = wordList('job task request run operation action');

/** The verbs that a noun may come from: `deletion` from `delete`, `cancellation` from `cancel`. */
function verbsBehind(noun: string): string[] {
  const stems = [/(ion|al|ure|ment)$/, /ation$/].map((ending) => noun.replace(ending, ''));
  return [noun, ...stems.flatMap((stem) => [stem, `${stem}e`, stem.replace(/(.)\1$/, '$1')])];
}

function isDeed(verb: string): boolean {
  const kind = verbOf(verb);
  return DEEDS.has(verb) || (!NO_DEEDS.has(verb) && (isHarmful(kind) || kind === 'end' || kind === 'revive'));
}

/** Whether an item of this name is something done to other data, as a purge or an import is. */
export function namesDeed(segment: string): boolean {
  const words = wordsOf(commandIn(segment)).map(singularOf);
  const isCarried = CARRIERS.has(words.at(-1) ?? '');
  const verbs = verbsBehind(words.at(isCarried ? -2 : -1) ?? '');
  const isInBulk = words.length > 1 && BULK_SEGMENTS.has(words[0]!);
  const changesMany = isInBulk && (isCarried || verbs.some((verb) => verbOf(verb) === 'update'));
  return changesMany || verbs.some(isDeed);
}
