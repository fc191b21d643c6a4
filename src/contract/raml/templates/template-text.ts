// The `<<name | !function>>` syntax of resource types and traits.
import type pluralizeLibrary from 'pluralize';
import { lazy, requireLibrary } from '../../../base/system/libraries.js';
import { didYouMean } from '../../../base/text/suggest.js';

const pluralize = lazy(() => {
  const library = requireLibrary('pluralize') as typeof pluralizeLibrary;
  // The library has come to leave "media" as it is; RAML's other tools do not.
  library.addIrregularRule('medium', 'media');
  return library;
});

function wordsOf(text: string): string[] {
  const spaced = text.replace(/([\p{Ll}\d])(\p{Lu})/gu, '$1 $2').replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1 $2');
  return spaced.split(/[\s_-]+/).filter(Boolean);
}

const capitalise = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1).toLowerCase();
const upperCamel = (text: string): string => wordsOf(text).map(capitalise).join('');

const FUNCTIONS = new Map<string, (text: string) => string>([
  ['!singularize', (text) => pluralize().singular(text)],
  ['!pluralize', (text) => pluralize().plural(text)],
  ['!uppercase', (text) => text.toUpperCase()],
  ['!lowercase', (text) => text.toLowerCase()],
  ['!lowercamelcase', (text) => upperCamel(text).replace(/^./u, (first) => first.toLowerCase())],
  ['!uppercamelcase', upperCamel],
  ['!lowerunderscorecase', (text) => wordsOf(text).join('_').toLowerCase()],
  ['!upperunderscorecase', (text) => wordsOf(text).join('_').toUpperCase()],
  ['!lowerhyphencase', (text) => wordsOf(text).join('-').toLowerCase()],
  ['!upperhyphencase', (text) => wordsOf(text).join('-').toUpperCase()],
]);

export interface Placeholder {
  readonly name: string;
  readonly functions: readonly ((text: string) => string)[];
}

export type TemplateParse = { readonly parts: readonly (string | Placeholder)[] } | { readonly error: string };

export function parseTemplateText(text: string): TemplateParse {
  const parts: (string | Placeholder)[] = [];
  for (const [index, piece] of text.split(/<<([^<>]*)>>/).entries()) {
    if (index % 2 === 0) {
      if (piece) parts.push(piece);
      continue;
    }
    const [name = '', ...calls] = piece.split('|').map((word) => word.trim());
    if (name === '' || /[\s!]/.test(name)) return { error: `<<${piece}>> must read <<name>> or <<name | !function>>` };
    const unknown = calls.find((call) => !FUNCTIONS.has(call));
    if (unknown !== undefined) {
      return { error: `unknown template function "${unknown}"${didYouMean(unknown, FUNCTIONS.keys())}` };
    }
    parts.push({ name, functions: calls.map((call) => FUNCTIONS.get(call)!) });
  }
  return { parts };
}
