import { escapeMarkup } from '../../../base/text/markup.js';
import { printableLines } from '../../../base/text/printable.js';

/** HTML that is safe as it is. Whatever else goes into a template is text. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content === undefined) return '';
  return typeof content === 'object' ? content.map(render).join('') : escapeMarkup(printableLines(String(content)));
}

const compacted = new WeakMap<TemplateStringsArray, string[]>();

/** Escapes what it is given, and drops the template's own indentation, which thousands of cases would repeat. */
export function html(template: TemplateStringsArray, ...contents: Content[]): Markup {
  const parts = compacted.get(template) ?? template.map((part) => part.replace(/\n\s*/g, ' '));
  compacted.set(template, parts);
  return new Markup(parts.map((part, index) => part + render(contents[index])).join(''));
}
