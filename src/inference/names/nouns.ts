// Singulars and plurals.
import pluralize from 'pluralize';
import { endsIn, lastWordOf, plain, remembering, wordList } from './words.js';

/** `pluralize` would drop the `s` of these. */
const SINGULARS_IN_S = wordList('axis basis bias canvas lens');
/** `pluralize` sees no singular behind these. */
const UNKNOWN_PLURALS = wordList('analytics cpus gpus news pois premises sagas series skus species uris');
/** Plurals in grammar, which name no list in an API. */
const NO_LISTS = wordList('data metadata media us');

/** No rule of grammar applies to `v2` or `item17`, and `pluralize` would try them all. */
const endsInDigit = (word: string): boolean => /\d$/.test(word);

/**
 * The same for a noun's singular and its plural, in any letter case; it need not be a word. It is built on the plural,
 * since only that way is sure: `cookies` and `caches` might as well come from `cooky` and `cach`.
 */
export const nounKeyOf = remembering((name): string => {
  const text = plain(name);
  if (endsInDigit(text)) return `${text}s`;
  // `news` is not the plural of `new`.
  if (['news', ...SINGULARS_IN_S].some((word) => text.endsWith(word))) return `${text}es`;
  // `skus` and `uris` pass for singulars, like `bus` and `iris`. So `sku` and `uri` take the same way.
  return text && pluralize.plural(pluralize.singular(text.replace(/[aiu]$/, '$&s')));
});

export const singularOf = remembering((word): string => (endsInDigit(word) ? word : pluralize.singular(word)));

export const isSameNoun = (a: string, b: string): boolean => nounKeyOf(a) !== '' && nounKeyOf(a) === nounKeyOf(b);

export const isPlural = remembering((name): boolean => {
  if (endsIn(name, SINGULARS_IN_S) || endsIn(name, NO_LISTS)) return false;
  return endsIn(name, UNKNOWN_PLURALS) || singularOf(lastWordOf(name)) !== lastWordOf(name);
});

/** `name` for the parameter `{roomName}` of `/rooms`. */
export function isShortFor(name: string, parameter: string, collection?: { readonly name: string }): boolean {
  const [short, long] = [plain(name), plain(parameter)];
  return short !== '' && long.endsWith(short) && isSameNoun(long.slice(0, -short.length), collection?.name ?? '');
}
