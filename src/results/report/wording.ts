// The phrases that several formats share.
import { formatPosition } from '../../base/data/position.js';
import type { CaseResult, ReportedTarget, Warning } from '../results.js';
import { countOf, printable, printableLines } from '../../base/text/printable.js';

const MOST_VIOLATIONS = 20;

export function describeTarget({ name, url, isMock }: ReportedTarget): string {
  return isMock ? `the built-in mock at ${url}` : name === undefined ? url : `${name} at ${url}`;
}

export function describeWarning({ message, at }: Warning): string {
  return at ? `${formatPosition(at)}: ${message}` : message;
}

/** A filter that passes a warning about one line once, whatever value or list position it quotes. */
export function firstOfEachWarning(): (warning: Warning) => boolean {
  const told = new Set<string>();
  return ({ message, at }) => {
    const key = at ? `${formatPosition(at)} ${message.replace(/, got .*/s, '').replace(/\/\d+/g, '')}` : message;
    return !told.has(key) && told.add(key).size > 0;
  };
}

export function describeDuration(ms: number): string {
  return ms < 1000 ? `${ms} ms` : `${(ms / 1000).toFixed(1)} s`;
}

export function describeRetries({ retries }: CaseResult): string {
  return retries ? `after ${countOf(retries, 'retry', 'retries')}` : '';
}

/** What went wrong, on one line. */
export function headline({ violations: [first, ...others], moreViolations = 0, reason = '' }: CaseResult): string {
  if (!first) return reason;
  const more = others.length + moreViolations;
  return `${first.place}: ${first.message}${more > 0 ? ` (and ${more} more)` : ''}`;
}

/** A failure in full, as plain text that is safe to print. */
export function describeFailure(result: CaseResult): string {
  const { violations, moreViolations = 0, reason, hint, response, curl, blame } = result;
  const hidden = Math.max(0, violations.length - MOST_VIOLATIONS) + moreViolations;
  const lines = [
    ...(violations.length === 0 && reason !== undefined ? [reason] : []),
    ...violations
      .slice(0, MOST_VIOLATIONS)
      .map(({ place, message, at }) => `${place}: ${message} (${formatPosition(at)})`),
    ...(hidden > 0 ? [`and ${hidden} more`] : []),
    ...(blame ? [`the ${blame} is at fault`] : []),
    ...(hint === undefined ? [] : [`hint: ${hint}`]),
    ...(curl === undefined ? [] : ['', curl]),
  ].map(printable);
  if (response?.body) lines.push('', `response ${response.status}:`, printableLines(response.body.text));
  return lines.join('\n');
}
