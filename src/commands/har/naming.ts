// Names for types, parameters and variables, made from recorded text.
import pluralize from 'pluralize';
import { percentDecode } from '../../contract/model/path-template.js';
import { wordsOf } from '../../inference/names/words.js';

/** ASCII words only, the first of which starts with a letter: such a name needs no quoting anywhere. */
export function asciiWordsOf(text: string): string[] {
  const words = wordsOf((percentDecode(text) ?? text).slice(0, 60)).join(' ');
  return words.replace(/^[^a-z]+/, '').match(/[a-z\d]+/g) ?? [];
}

export function pascalCase(text: string): string {
  return asciiWordsOf(text)
    .map((word) => word[0]!.toUpperCase() + word.slice(1))
    .join('');
}

export function camelCase(text: string): string {
  return pascalCase(text).replace(/^./, (letter) => letter.toLowerCase());
}

/** What one item of `order-lines` is called: `OrderLine`. */
export function singularOf(text: string): string {
  const words = asciiWordsOf(text);
  const last = words.pop() ?? '';
  return pascalCase([...words, last === 'data' ? last : pluralize.singular(last) || last].join(' '));
}
