import { printable, truncate } from './printable.js';

/** A Markdown code span, in which GitHub makes no link, image, mention or markup of the text. */
export function codeSpan(text: string, longest = 300): string {
  const content = truncate(printable(text), longest);
  const fence = '`'.repeat(1 + Math.max(0, ...(content.match(/`+/g) ?? []).map((run) => run.length)));
  const gap = /^[` ]|[` ]$|^$/.test(content) ? ' ' : '';
  return fence + gap + content + gap + fence;
}
