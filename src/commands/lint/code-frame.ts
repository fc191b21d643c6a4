import type { Palette } from '../../results/report/palette.js';
import type { LineAndColumn } from '../../base/text/lines.js';
import { printable } from '../../base/text/printable.js';

const WIDTH = 110;

/** The line of a place, the line before it, and a caret under the column. A long line is cut around the column. */
export function codeFrame(lines: readonly string[], { line, column }: LineAndColumn, paint: Palette): string {
  const text = lines[line - 1];
  if (text === undefined) return '';
  const start = column > WIDTH ? column - WIDTH / 2 : 0;
  const show = (whole: string, end = start + WIDTH): string =>
    (start > 0 ? '…' : '') + printable(whole.slice(start, end)).replaceAll('\t', ' ');
  const gutter = (label: number | ''): string => paint.dim(`  ${String(label).padStart(String(line).length)} |`);
  const row = (number: number, whole: string): string =>
    `${gutter(number)} ${show(whole)}${whole.length > start + WIDTH ? '…' : ''}`.trimEnd();
  const before = lines[line - 2];
  return [
    ...(before?.trim() && start === 0 ? [row(line - 1, before)] : []),
    row(line, text),
    `${gutter('')} ${' '.repeat([...show(text, column - 1)].length)}${paint.bold('^')}\n`,
  ].join('\n');
}
