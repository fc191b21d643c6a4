import { escapeMarkup } from '../../../base/text/markup.js';

/** HTML that is safe as it is. */
export class Markup {
  constructor(readonly html: string) {}
}

type Content = Markup | string | number | false | undefined | readonly Content[];

function htmlOf(content: Content): string {
  if (content instanceof Markup) return content.html;
  if (typeof content === 'object') return content.map(htmlOf).join('');
  return content === undefined || content === false ? '' : escapeMarkup(String(content));
}

/** A template in which all that is not `Markup` is escaped. */
export function markup(literals: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(literals.reduce((html, literal, index) => html + htmlOf(contents[index - 1]) + literal));
}
