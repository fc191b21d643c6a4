// One case in the terminal.
import { formatPosition } from '../contract/position.js';
import type { CaseResult, ReportedViolation } from '../results/results.js';
import { printable, truncate } from '../text/printable.js';
import type { Palette } from './palette.js';
import { describeDuration, describeRetries, describeWarning } from './wording.js';

const MOST_VIOLATIONS = 8;
const MOST_WARNINGS = 5;
const MOST_BODY_LINES = 12;

function violationLines({ violations, moreViolations = 0 }: CaseResult, paint: Palette): string[] {
  const shown = violations
    .slice(0, MOST_VIOLATIONS)
    .map((violation) => ({ ...violation, place: printable(violation.place), message: printable(violation.message) }));
  const width = (column: keyof ReportedViolation & ('place' | 'message'), most: number): number =>
    Math.min(most, Math.max(...shown.map((each) => each[column].length)));
  const lines = shown.map(
    ({ place, message, at, known }) =>
      `${paint.bold(place.padEnd(width('place', 40)))}  ${message.padEnd(width('message', 60))}  ${paint.dim(printable(formatPosition(at)) + (known ? ' (known)' : ''))}`,
  );
  const hidden = violations.length - shown.length + moreViolations;
  return hidden > 0 ? [...lines, paint.dim(`and ${hidden} more`)] : lines;
}

/** The body is shown where the violations do not quote it, since it often says why. */
function bodyLines({ violations, response }: CaseResult, paint: Palette): string[] {
  if (
    !response?.body ||
    !violations.some(({ part, rule }) => part === 'status' || part === 'media-type' || rule === 'syntax')
  ) {
    return [];
  }
  const lines = response.body.text.trimEnd().split(/\r?\n/);
  const shown = lines.length > MOST_BODY_LINES ? [...lines.slice(0, MOST_BODY_LINES), '…'] : lines;
  return shown.map((line) => paint.dim(`│ ${truncate(printable(line), 200)}`));
}

export function renderCase(result: CaseResult, paint: Palette): string {
  const { outcome, status, reason = '', hint, curl, known } = result;
  const id = printable(result.id);
  const timing = [
    status === undefined ? '' : `${status} in ${describeDuration(result.durationMs)}`,
    describeRetries(result),
  ]
    .filter(Boolean)
    .join(', ');
  const warnings = result.warnings
    .slice(0, MOST_WARNINGS)
    .map((warning) => `${paint.yellow('warning')} ${printable(describeWarning(warning))}`);
  const indented = (lines: readonly string[]): string => lines.map((line) => `  ${line}\n`).join('');
  if (outcome === 'passed') return `${paint.green('✔')} ${id}  ${paint.dim(timing)}\n${indented(warnings)}`;
  if (known) {
    return `${paint.yellow('~')} ${id}  ${paint.dim(`${timing}, a known failure`)}\n${indented(violationLines(result, paint))}`;
  }
  if (outcome === 'skipped') return `${paint.yellow('-')} ${id}  ${paint.dim(`skipped: ${printable(reason)}`)}\n`;

  const paragraphs = [
    [...(result.violations.length > 0 ? violationLines(result, paint) : [printable(reason)]), ...warnings],
    bodyLines(result, paint),
    hint === undefined ? [] : [`${paint.cyan('hint')} ${printable(hint)}`],
    curl === undefined ? [] : [paint.dim(printable(curl))],
  ].filter((lines) => lines.length > 0);
  const note = [outcome === 'errored' ? 'errored' : '', timing].filter(Boolean).join(', ');
  return `${paint.red(`${outcome === 'failed' ? '✖' : '!'} ${id}`)}  ${paint.dim(note)}\n\n${paragraphs.map(indented).join('\n')}\n`;
}
