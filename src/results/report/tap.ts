// TAP version 13. The plan comes last, because entries about the run as a whole can follow the cases.
import { formatPosition } from '../../base/data/position.js';
import type { CaseResult } from '../results.js';
import { printable } from '../../base/text/printable.js';
import type { Reporter } from './reporter.js';
import { describeCounts, emptyRunNote } from './run-wording.js';
import { describeUndocumented } from './traffic-wording.js';
import { describeTarget, describeWarning, headline } from './wording.js';

const MOST_VIOLATIONS = 20;

/** A double-quoted YAML scalar on one line, which no text can break out of. */
const quote = (text: string): string => printable(JSON.stringify(text));
/** Perl's TAP::Parser takes an item for a map if its first word ends in a colon, even inside quotes. */
const listItem = (text: string): string => quote(text).replace(/^(\S*):(?=\s)|^(\S+\s+):(?=\s)/, '$1$2\\x3a');
/** `#` would start a directive, and a final `{` a subtest. */
const escape = (text: string): string =>
  printable(text)
    .replace(/[\\#]/g, '\\$&')
    .replace(/\{\s*$/, '{.');
const comment = (text: string): string => `# ${printable(text)}\n`;

function field(name: string, value: string | number | undefined): string[] {
  return value === undefined ? [] : [`${name}: ${typeof value === 'string' ? quote(value) : value}`];
}

function list(name: string, items: readonly string[][]): string[] {
  return items.length === 0
    ? []
    : [`${name}:`, ...items.flatMap((lines) => lines.map((line, index) => `  ${index === 0 ? '-' : ' '} ${line}`))];
}

function diagnostics(result: CaseResult): string {
  const { outcome, known, violations, warnings, at } = result;
  const isBad = outcome === 'failed' || outcome === 'errored' || known;
  const details = [
    ...field('message', headline(result)),
    `severity: ${outcome === 'errored' ? 'error' : 'fail'}`,
    ...field('at', at && formatPosition(violations[0]?.at ?? at)),
    ...field('status', result.status),
    ...field('blame', result.blame),
    ...field('exchanges', result.exchanges),
    ...list(
      'violations',
      violations
        .slice(0, MOST_VIOLATIONS)
        .map((violation) => [
          ...field('place', violation.place),
          ...field('message', violation.message),
          ...field('expected', violation.expected),
          ...field('actual', violation.actual),
          ...field('at', formatPosition(violation.at)),
        ]),
    ),
    ...field('hint', result.hint),
    ...field('curl', result.curl),
    ...field('response', result.response?.body?.text),
  ];
  const lines = [
    ...(isBad ? details : []),
    ...field('retries', result.retries),
    ...list(
      'warnings',
      warnings.map((warning) => [listItem(describeWarning(warning))]),
    ),
  ];
  return lines.length === 0 ? '' : ['---', ...lines, '...'].map((line) => `  ${line}\n`).join('');
}

function testPoint(result: CaseResult, number: number): string {
  const { id, outcome, known, reason = '' } = result;
  const isOk = outcome === 'passed' || (outcome === 'skipped' && !known);
  const directive = outcome === 'skipped' ? ` # ${known ? 'TODO' : 'SKIP'} ${escape(reason)}` : '';
  return `${isOk ? 'ok' : 'not ok'} ${number} - ${escape(id)}${directive}\n${diagnostics(result)}`;
}

export const tapReporter: Reporter = ({ write }) => {
  let count = 0;
  return (event) => {
    if (event.type === 'start') {
      write(`TAP version 13\n${comment(`${event.title} against ${describeTarget(event.target)}`)}`);
    }
    if (event.type === 'case') write(testPoint(event.result, ++count));
    if (event.type !== 'end') return;
    const { report } = event;
    const leftovers = report.leftovers.map(({ url, reason }) => `not deleted: ${url} (${reason})`);
    const undocumented = describeUndocumented(report).map((line) => `undocumented: ${line}`);
    // Skips alone would read as a success.
    const note = emptyRunNote(report);
    if (note !== undefined) write(`Bail out! ${note}\n`);
    write(
      `1..${count}\n${[...leftovers, ...undocumented, ...(report.diagnosis === undefined ? [] : [report.diagnosis]), describeCounts(report)].map(comment).join('')}`,
    );
  };
};
