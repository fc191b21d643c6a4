// Text that stays text in Markdown.

export function escapeText(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/[\\`*[\]~#]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|!$/gu, '\\$&')
    .replace(/&(?=#?\\?#?\w+;)/g, '&amp;')
    .replaceAll('<', '&lt;')
    .replace(/^( ?\d+)([.)])(?!\S)/, '$1\\$2')
    .replace(/^ ?[-+=>]/, (start) => `\\${start.trim()}`);
}

/** More backticks than the text has in a row. */
function ticksFor(text: string, least: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
}

export function codeSpan(text: string): string {
  const line = text.replace(/[\r\n]+/g, ' ') || ' ';
  const [ticks, pad] = [ticksFor(line, 1), /^[` ]|[` ]$/.test(line) ? ' ' : ''];
  return ticks + pad + line + pad + ticks;
}

export function codeFence(language: string, text: string): string {
  const ticks = ticksFor(text, 3);
  return `${ticks}${language}\n${text.replace(/\r\n?/g, '\n').trimEnd()}\n${ticks}`;
}

/** The cells hold Markdown on one line. A table takes `\|` for a bar even inside code. */
export function tableOf(rows: readonly (readonly string[])[], alignments?: readonly string[]): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  const [head = [], ...body] = rows.map((cells) => cells.map((cell) => cell.replaceAll('|', '\\|')));
  return [head, alignments ?? head.map(() => '---'), ...body].map(line).join('\n');
}
