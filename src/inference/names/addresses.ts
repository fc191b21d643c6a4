// What a segment such as `by-customer` says about the parameter after it.
import { isSameNoun } from './nouns.js';
import { isIdWord, wordList, wordsOf } from './words.js';

const PREPOSITIONS = wordList('by for of');
const UNIQUE_WORDS =
  wordList(`name username login handle email slug key code number no ref reference sku isbn barcode serial
  token hash path`);

const isKeyWord = (word = ''): boolean => isIdWord(word) || UNIQUE_WORDS.has(word);

/** `customer-id` for `byCustomerId`. */
export function criterionIn(segment: string): string | undefined {
  const [first = '', ...rest] = wordsOf(segment);
  return PREPOSITIONS.has(first) && rest.length > 0 ? rest.join('-') : undefined;
}

/** `customer` for `customer-id` and `customer-email`. */
export function ownerNounIn(property: string): string {
  const words = wordsOf(property);
  return (words.length > 1 && isKeyWord(words.at(-1)) ? words.slice(0, -1) : words).join('-');
}

/** One order has a `number`, an `order-number` or an `external-id`. Many share a `customer-number`. */
export function isUniqueProperty(property: string, collection: string): boolean {
  const words = wordsOf(property);
  const whose = words.slice(0, -1).join('');
  const isItsOwn = whose === '' || isSameNoun(whose, collection) || whose === 'external' || UNIQUE_WORDS.has(whose);
  return isKeyWord(words.at(-1)) && isItsOwn;
}
