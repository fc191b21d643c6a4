const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Safe in the text and in quoted attributes of both HTML and XML. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]!);
}

/** HTML that is safe as it is. Whatever else goes into a template is text. */
export class Markup {
  constructor(readonly html: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

export function htmlOf(content: Content, escape = escapeMarkup): string {
  if (content instanceof Markup) return content.html;
  if (typeof content === 'object') return content.map((part) => htmlOf(part, escape)).join('');
  return content === undefined || content === false ? '' : escape(String(content));
}
/** A template in which all that is not `Markup` is escaped. */
export function markup(literals: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(literals.reduce((html, literal, index) => html + htmlOf(contents[index - 1]) + literal));
}
