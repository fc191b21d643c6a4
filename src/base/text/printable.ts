// Text from a contract or a server must not be able to move the cursor, recolour or reorder a terminal.
const UNPRINTABLE =
  // eslint-disable-next-line no-control-regex
  /[\u0000-\u0008\u000a-\u001f\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]|\p{Surrogate}/gu;

/** One line, with control characters written as escapes. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) =>
    character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** As `printable`, but line breaks stay. */
export function printableLines(text: string): string {
  return text.split(/\r?\n/).map(printable).join('\n');
}

export function truncate(text: string, length: number): string {
  if (text.length <= length) return text;
  // Going through bytes mends a split surrogate pair, and frees the long string that a slice would keep alive.
  return `${Buffer.from(text.slice(0, length - 1)).toString()}…`;
}

/** `1 case`, `2 cases` */
export function countOf(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}
