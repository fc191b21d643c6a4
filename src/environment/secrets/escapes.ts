// A server echoes a secret in whichever mix of escapes its libraries make, so text is searched with them undone.
import { percentDecode } from '../../contract/model/path-template.js';

const PERCENT_CHARACTER = '%[0-7][\\da-f]|%[c-f][\\da-f](?:%[89ab][\\da-f]){1,3}';
const ESCAPE = new RegExp(
  `${PERCENT_CHARACTER}|\\\\u[\\da-f]{4}|\\\\["'\\\\/nrt]|&#x[\\da-f]{1,5};|&#\\d{1,6};|&(?:amp|lt|gt|quot|apos);`,
  'gi',
);
const NAMED: Record<string, string> = {
  '\\n': '\n',
  '\\r': '\r',
  '\\t': '\t',
  '&amp;': '&',
  '&lt;': '<',
  '&gt;': '>',
  '&quot;': '"',
  '&apos;': "'",
};

function meaningOf(escape: string): string {
  if (escape.startsWith('%')) return percentDecode(escape) ?? escape;
  if (escape.startsWith('&#')) return String.fromCodePoint(Number(`0${escape.slice(2, -1)}`));
  if (/^\\u/i.test(escape)) return String.fromCharCode(parseInt(escape.slice(2), 16));
  return NAMED[escape.toLowerCase()] ?? escape.slice(1);
}

export interface Unescaped {
  readonly text: string;
  /** Where an offset of `text` lies in the escaped text. */
  readonly origin: (offset: number) => number;
}

/** Undoes one layer of URL, JSON and markup escapes. */
export function unescapeOnce(escaped: string): Unescaped {
  const shifts = [{ from: 0, by: 0 }];
  const text = escaped.replace(ESCAPE, (escape, offset: number) => {
    const meaning = meaningOf(escape);
    const by = shifts.at(-1)!.by + escape.length - meaning.length;
    shifts.push({ from: offset + escape.length - by, by });
    return meaning;
  });
  return { text, origin: (offset) => offset + shifts.findLast(({ from }) => from <= offset)!.by };
}
