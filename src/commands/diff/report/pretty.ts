import { formatPosition } from '../../../base/data/position.js';
import { formatProblem } from '../../../base/data/problem.js';
import { paletteFor, type Palette } from '../../../results/report/palette.js';
import { indented } from '../../../results/report/pretty-case.js';
import type { Reporter } from '../../../results/report/reporter.js';
import { printable } from '../../../base/text/printable.js';
import { verdictOf } from '../../../results/report/run-wording.js';
import { LEVELS, type Change, type DiffReport } from '../change.js';
import { describeCounts, describeVersions, HEADINGS, operationsOf, witnessOf } from './wording.js';

function renderChange(change: Change, paint: Palette): string {
  const { level, message, at, accepted } = change;
  const sign = accepted
    ? paint.dim('~')
    : { breaking: paint.red('✖'), warning: paint.yellow('!'), compatible: paint.green('+') }[level];
  const [operations, witness] = [operationsOf(change), witnessOf(change)];
  const details = [
    ...(operations ? [`in ${operations}`] : []),
    ...(witness ? [`${witness.lead}: ${witness.text}`] : []),
  ];
  const where = paint.dim(printable(formatPosition(at)) + (accepted ? ' (accepted)' : ''));
  return `${sign} ${printable(message)}  ${where}\n${indented(details.map((line) => paint.dim(printable(line))))}`;
}

/** The gravest come last, where a terminal leaves them in view. */
export const prettyDiff: Reporter<DiffReport> =
  ({ write, hasColor }) =>
  (report) => {
    const paint = paletteFor(hasColor);
    write(`${paint.bold(printable(report.new.title))}: ${printable(describeVersions(report))}\n\n`);
    for (const level of LEVELS.toReversed()) {
      const changes = report.changes.filter((change) => change.level === level);
      if (changes.length > 0) {
        write(`${paint.bold(HEADINGS[level])}\n${changes.map((change) => renderChange(change, paint)).join('')}\n`);
      }
    }
    for (const fault of report.faults) write(`${paint.red('not compared')} ${printable(formatProblem(fault))}\n`);
    for (const note of report.notes) write(`${paint.yellow(printable(note))}\n`);
    write(
      `${paint.bold((report.exitCode === 0 ? paint.green : paint.red)(verdictOf(report)))} ${describeCounts(report)}\n`,
    );
  };
