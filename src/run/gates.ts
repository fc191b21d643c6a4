import { countOf } from '../text/printable.js';
import type { Judge } from './judge.js';
import type { CaseResult, Coverage } from './results.js';

export interface Gates {
  /** The percentage of operations that a valid request must reach. */
  readonly minCoverage?: number;
  readonly failOnSkip?: boolean;
}

/** A missed gate is a failed entry of its own, so that every report agrees with the exit code. */
export function gateResults(
  cases: readonly CaseResult[],
  { operations }: Coverage,
  { minCoverage = 0, failOnSkip }: Gates,
  judge: Judge,
): CaseResult[] {
  const results: CaseResult[] = [];
  const { covered, total, percent } = operations;
  if (100 * covered < minCoverage * total) {
    results.push(
      judge.ofRun(
        '--min-coverage',
        'failed',
        `coverage is ${percent}% of operations (${covered} of ${total}), below ${minCoverage}%`,
      ),
    );
  }
  const skipped = cases.filter(({ outcome, known }) => outcome === 'skipped' && !known).length;
  if (failOnSkip && skipped > 0)
    results.push(judge.ofRun('--fail-on-skip', 'failed', `${countOf(skipped, 'case was', 'cases were')} skipped`));
  return results;
}
