// The phrases that several formats share.
import { formatPosition } from '../../base/data/position.js';
import type { CaseResult, ReportedTarget, RunReport, TrafficSummary, Warning } from '../results.js';
import { countOf, printable, printableLines } from '../../base/text/printable.js';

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
export function describeFailure(result: CaseResult, mostViolations = 20): string {
  const { violations, moreViolations = 0, reason, hint, response, curl, blame } = result;
  const hidden = Math.max(0, violations.length - mostViolations) + moreViolations;
  const lines = [
    ...(violations.length === 0 && reason !== undefined ? [reason] : []),
    ...violations
      .slice(0, mostViolations)
      .map(({ place, message, at }) => `${place}: ${message} (${formatPosition(at)})`),
    ...(hidden > 0 ? [`and ${hidden} more`] : []),
    ...(blame ? [`the ${blame} is at fault`] : []),
    ...(hint === undefined ? [] : [`hint: ${hint}`]),
    ...(curl === undefined ? [] : ['', curl]),
  ].map(printable);
  if (response?.body) lines.push('', `response ${response.status}:`, printableLines(response.body.text));
  return lines.join('\n');
}

export function verdictOf({ exitCode }: Pick<RunReport, 'exitCode'>): 'PASS' | 'FAIL' | 'ERROR' {
  return exitCode === 0 ? 'PASS' : exitCode === 1 ? 'FAIL' : 'ERROR';
}

export function describeCounts({ summary, baseline }: RunReport): string {
  const known = baseline?.known ? ` (${countOf(baseline.known, 'known failure')})` : '';
  return `${summary.passed} passed, ${summary.failed} failed, ${summary.errored} errored, ${summary.skipped} skipped${known}`;
}

export function describeCoverage({ coverage: { operations, statuses, parameters } }: RunReport): string {
  const parts = [
    `${operations.covered} of ${countOf(operations.total, 'operation')} (${operations.percent}%)`,
    `${statuses.covered} of ${countOf(statuses.total, 'declared status', 'declared statuses')}`,
  ];
  return [
    ...parts,
    ...(parameters.total > 0 ? [`${parameters.covered} of ${countOf(parameters.total, 'parameter')}`] : []),
  ].join(', ');
}

export function describeTraffic({ checked, unchecked, undocumented, ignored }: TrafficSummary): string {
  const parts = Object.entries({ checked, 'not checked': unchecked, undocumented, 'not of this API': ignored });
  const total = countOf(checked + unchecked + undocumented + ignored, 'exchange');
  return [total, ...parts.flatMap(([name, count]) => (count > 0 || name === 'checked' ? `${count} ${name}` : []))].join(
    ', ',
  );
}

export function describeUndocumented({ traffic }: RunReport): string[] {
  return (traffic?.undocumentedEndpoints ?? []).map(({ method, path, exchanges, statuses, isUnderBasePath }) => {
    const answers = statuses.length > 0 ? `, answered ${statuses.join(', ')}` : '';
    return `${method} ${path} (${countOf(exchanges, 'exchange')}${answers}${isUnderBasePath ? '' : '; outside the base path'})`;
  });
}

/** Why a run with no failure and no error is still not green. */
export function emptyRunNote({ exitCode, summary }: RunReport): string | undefined {
  return exitCode === 2 && summary.errored === 0 ? 'every case was skipped, so nothing was checked' : undefined;
}
