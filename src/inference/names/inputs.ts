// What the names of parameters and properties say about the items that a request is after.
import { plain, wordList, wordsOf } from './words.js';

/** Before `id`, these name a message or the caller, and nothing that the server stores. */
export const NO_ITEMS = wordList(`request correlation trace span idempotency tracking mutation nonce tax vat national`);
export const NO_ITEMS_IN_HEADER = wordList('transaction message session conversation interaction business source');
/** An id from the caller's own system, even where the API has a collection of that name. */
export const CALLERS_OWN = wordList('client external');
export const USER_ROLES = wordList('owner author assignee creator member reviewer manager recipient sender by');
export const SECOND_ITEMS = wordList(`target into onto with other duplicate source src dest destination winner loser
  survivor`);
/** These name a second item only in an action that takes one. */
export const DIRECTIONS = wordList('to from path');
export const URL_WORDS = wordList('url uri href');
export const KEY_WORDS = wordList('key slug code name number ref sku');
export const LIST_CONTROLS = wordList(`page order sort limit offset size filter search query field fields view format
  include range`);
/** These say how to do something, not to what. */
export const MODIFIERS = wordList(`force dry pretty format locale lang language fields expand include async wait timeout
  cascade callback reason comment version token key secret`);
/** Their value says what to do, as in `?action=delete`. */
export const COMMAND_INPUTS = wordList('action op operation cmd command do method');
/** Where a record gives its own URL, as JSON pointers, the likeliest first. */
export const SELF_LINKS = wordList(
  '/_links/self/href /links/self/href /links/self /self /@odata.id /@id /href /selfLink',
);
export const VERSION_SEGMENTS = wordList('_history version versions revision revisions');

const FILTERS = wordList('q query where filter filters search criteria selector match');
const FILTER_SEQUELS = wordList('by text term string expression');
const CHOSEN_BY_CLIENT = wordList('name key slug path label code');

export function isFilterName(name: string): boolean {
  const [first = '', second, third] = wordsOf(name);
  return FILTERS.has(first) && (!second || FILTER_SEQUELS.has(second)) && !third;
}

/** A name that a client chooses, as against an id that a server hands out. */
export const isClientChosen = (name: string): boolean => [...CHOSEN_BY_CLIENT].some((end) => plain(name).endsWith(end));

export const withoutHeaderPrefix = (name: string): string => name.replace(/^x-/i, '');
