// How the reports sum up a run.
import { countOf } from '../../base/text/printable.js';
import type { RunReport } from '../results.js';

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

/** Why a run with no failure and no error is still not green. */
export function emptyRunNote({ exitCode, summary }: RunReport): string | undefined {
  return exitCode === 2 && summary.errored === 0 ? 'every case was skipped, so nothing was checked' : undefined;
}
