// One case in the terminal.
import { formatPosition } from '../../base/data/position.js';
import type { BodyExcerpt, CaseResult, ReportedViolation, Warning } from '../results.js';
import { countOf, printable, truncate } from '../../base/text/printable.js';
import type { Palette } from './palette.js';
import { describeDuration, describeRetries, describeWarning } from './wording.js';

const MOST_VIOLATIONS = 8;
const MOST_WARNINGS = 5;
const MOST_BODY_LINES = 12;

export function violationLines({ violations, moreViolations = 0 }: CaseResult, paint: Palette): string[] {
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
function bodyLines({ violations, response, serverMessage }: CaseResult, paint: Palette): string[] {
  if (
    !response?.body ||
    !violations.some(({ part, rule }) => part === 'status' || part === 'media-type' || rule === 'syntax')
  ) {
    return [];
  }
  const lines = response.body.text.trim().split(/\r?\n/);
  const shown = lines.length > MOST_BODY_LINES ? [...lines.slice(0, MOST_BODY_LINES), '…'] : lines;
  // A page of HTML, or a long body, may keep its reason far down.
  const isBuried =
    serverMessage !== undefined && (lines.length > MOST_BODY_LINES || /^\s*<(!doctype|html)/i.test(lines[0]!));
  return isBuried
    ? [`the server says ${printable(JSON.stringify(serverMessage))}`]
    : shown.map((line) => paint.dim(`│ ${truncate(printable(line), 300)}`));
}

export const indented = (lines: readonly string[]): string => lines.map((line) => `  ${line}\n`).join('');

export function warningLines(warnings: readonly Warning[], paint: Palette): string[] {
  return warnings
    .slice(0, MOST_WARNINGS)
    .map((warning) => `${paint.yellow('warning')} ${printable(describeWarning(warning))}`);
}

/** Both messages, marked as `curl --verbose` marks them. */
export function exchangeLines(
  { request, response }: Pick<CaseResult, 'request' | 'response'>,
  paint: Palette,
): string[] {
  const message = (sign: string, start: string, headers: object, body?: BodyExcerpt): string[] =>
    [
      start,
      ...Object.entries(headers).map(([name, value]) => `${name}: ${value}`),
      ...(body ? ['', ...body.text.trimEnd().split(/\r?\n/)] : []),
    ].map((line) => paint.dim(`${sign} ${printable(line)}`.trimEnd()));
  return [
    ...(request ? message('>', `${request.method} ${request.url}`, request.headers, request.body) : []),
    ...(response ? message('<', String(response.status), response.headers, response.body) : []),
  ];
}

export function caseLine(result: CaseResult, paint: Palette): string {
  const { outcome, status, reason = '', known, exchanges } = result;
  const id = printable(result.id);
  const timing = [
    outcome === 'errored' ? 'errored' : '',
    exchanges === undefined
      ? status !== undefined && `${status} in ${describeDuration(result.durationMs)}`
      : countOf(exchanges, 'exchange'),
    describeRetries(result),
  ]
    .filter(Boolean)
    .join(', ');
  if (outcome === 'passed') return `${paint.green('✔')} ${id}  ${paint.dim(timing)}\n`;
  if (known) return `${paint.yellow('~')} ${id}  ${paint.dim(`${timing}, a known failure`)}\n`;
  if (outcome === 'skipped') {
    return `${paint.yellow('-')} ${id}  ${paint.dim(`${exchanges === undefined ? '' : `${timing} `}skipped: ${printable(reason)}`)}\n`;
  }
  return `${paint.red(`${outcome === 'failed' ? '✖' : '!'} ${id}`)}  ${paint.dim(timing)}\n`;
}

/** A case that failed or errored, in full. */
export function renderFailure(result: CaseResult, paint: Palette): string {
  const { reason = '', hint, curl } = result;
  const paragraphs = [
    result.violations.length > 0 ? violationLines(result, paint) : [printable(reason)],
    bodyLines(result, paint),
    hint === undefined ? [] : [`${paint.cyan('hint')} ${printable(hint)}`],
    curl === undefined ? [] : [paint.dim(printable(curl))],
  ].filter((lines) => lines.length > 0);
  return `${caseLine(result, paint)}\n${paragraphs.map(indented).join('\n')}\n`;
}
