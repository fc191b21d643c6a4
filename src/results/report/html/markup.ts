import { cached } from '../../../base/data/cache.js';
import { escapeMarkup, htmlOf, Markup, type Content } from '../../../base/text/markup.js';
import { printableLines } from '../../../base/text/printable.js';

export { Markup, type Content };

const escape = (text: string): string => escapeMarkup(printableLines(text));

const compacted = new WeakMap<TemplateStringsArray, string[]>();

/** Escapes what it is given, and drops the template's own indentation, which thousands of cases would repeat. */
export function html(template: TemplateStringsArray, ...contents: Content[]): Markup {
  const parts = cached(compacted, template, () => template.map((part) => part.replace(/\n\s*/g, ' ')));
  return new Markup(parts.map((part, index) => part + htmlOf(contents[index], escape)).join(''));
}
