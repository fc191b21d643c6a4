// Names for types, parameters and variables, made from recorded text.
import pluralize from 'pluralize';
import { percentDecode } from '../../contract/model/path-template.js';
import { wordsOf as splitName } from '../../inference/names/words.js';

/** ASCII words only, the first of which starts with a letter: such a name needs no quoting anywhere. */
export function wordsOf(text: string): string[] {
  const words = splitName((percentDecode(text) ?? text).slice(0, 60)).join(' ');
  return words.replace(/^[^a-z]+/, '').match(/[a-z\d]+/g) ?? [];
}

export function pascalCase(text: string): string {
  return wordsOf(text)
    .map((word) => word[0]!.toUpperCase() + word.slice(1))
    .join('');
}

export function camelCase(text: string): string {
  return pascalCase(text).replace(/^./, (letter) => letter.toLowerCase());
}

/** What one item of `order-lines` is called: `OrderLine`. */
export function singularOf(text: string): string {
  const words = wordsOf(text);
  const last = words.pop() ?? '';
  return pascalCase([...words, last === 'data' ? last : pluralize.singular(last) || last].join(' '));
}

export function isPlural(text: string): boolean {
  return singularOf(text) !== pascalCase(text);
}

/** `name`, else `name2`, `name3` and so on; the result joins `taken`. */
export function claimName(name: string, taken: Set<string>, separator = ''): string {
  let free = name;
  for (let count = 2; taken.has(free); count++) free = `${name}${separator}${count}`;
  taken.add(free);
  return free;
}
