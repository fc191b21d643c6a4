// Entries about the run as a whole. They are cases like any other, so that every report agrees with the exit code.
import { messageOf } from '../../base/data/problem.js';
import type { Plan } from '../plan/plan.js';
import { countOf } from '../../base/text/printable.js';
import type { Recorder } from './recorder.js';
import { exitCodeOf, type CaseResult, type Coverage } from '../../results/results.js';

export interface Gates {
  /** The percentage of operations that a valid request must reach. */
  readonly minCoverage?: number;
  readonly failOnSkip?: boolean;
}

export interface Ending {
  readonly plan: Plan;
  readonly cases: readonly CaseResult[];
  readonly coverage: Coverage;
  /** What users' code raised outside any call of ours. */
  readonly strayErrors: readonly unknown[];
  readonly wasInterrupted: boolean;
  /** Why the run stopped early, if it did. */
  readonly stopReason?: string;
}

function* errors({ plan, cases, strayErrors, wasInterrupted }: Ending, recorder: Recorder): Generator<CaseResult> {
  for (const gap of plan.contracts.flatMap(({ gaps }) => gaps)) {
    if (plan.cases.some(({ operation }) => operation.faults.includes(gap))) continue;
    const { message, at } = gap;
    yield recorder.ofRun(`contract ${at.file}:${at.line}`, 'errored', `${message}; what it declares was not tested`, {
      cause: 'setup',
      at,
    });
  }
  if (strayErrors.length > 0) {
    const reason = `users' code failed outside its call: ${strayErrors.map(messageOf).join('; ')}`;
    yield recorder.ofRun('hooks', 'errored', reason, { cause: 'hook' });
  }
  if (wasInterrupted && !cases.some(({ cause }) => cause === 'interrupted')) {
    yield recorder.ofRun('run', 'errored', 'the run was interrupted', { cause: 'interrupted' });
  }
}

export function* missedGates(
  { cases, coverage }: Pick<Ending, 'cases' | 'coverage'>,
  { minCoverage = 0, failOnSkip }: Gates,
  recorder: Recorder,
): Generator<CaseResult> {
  const { covered, total, percent } = coverage.operations;
  if (100 * covered < minCoverage * total) {
    yield recorder.ofRun(
      '--min-coverage',
      'failed',
      `coverage is ${percent}% of operations (${covered} of ${total}), below ${minCoverage}%`,
    );
  }
  const skipped = cases.filter(({ outcome, known }) => outcome === 'skipped' && !known).length;
  if (failOnSkip && skipped > 0) {
    yield recorder.ofRun('--fail-on-skip', 'failed', `${countOf(skipped, 'case was', 'cases were')} skipped`);
  }
}

/** Logins, and cases that others only needed, do not show that the chosen ones were checked. */
function* nothingChecked({ plan, cases }: Ending, recorder: Recorder): Generator<CaseResult> {
  const hasVerdict = ({ outcome, known }: CaseResult): boolean => outcome !== 'skipped' || known === true;
  const chosen = cases.filter((_, index) => !plan.cases[index]!.isSupport && plan.cases[index]!.step !== 'login');
  if (chosen.length > 0 && !chosen.some(hasVerdict) && cases.some(hasVerdict)) {
    const reason = `every selected case beyond the logins was skipped, so nothing was checked`;
    yield recorder.ofRun('run', 'errored', reason, { cause: 'setup' });
  }
}

export function wholeRunResults(ending: Ending, gates: Gates, recorder: Recorder): CaseResult[] {
  const { cases, stopReason } = ending;
  const results = [...errors(ending, recorder)];
  if (stopReason === undefined) {
    return [...results, ...nothingChecked(ending, recorder), ...missedGates(ending, gates, recorder)];
  }
  // A login that was skipped, or whose refusal the baseline lists, is neither a failure nor an error itself.
  const looksGreen = exitCodeOf([...cases, ...results], false) === 0;
  return looksGreen ? [...results, recorder.ofRun('run', 'errored', stopReason)] : results;
}
