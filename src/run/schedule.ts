import pLimit from 'p-limit';
import { STEPS, type Case } from '../plan/case.js';
import { prerequisites } from '../plan/order.js';
import type { CaseResult } from '../results/results.js';
import type { CaseRunner } from './run-case.js';

export const DEFAULT_CONCURRENCY = 8;

/** Runs the steps one after another, and the independent cases of each side by side. */
export async function runCases(
  runner: CaseRunner,
  cases: readonly Case[],
  concurrency: number,
  onResult: (testCase: Case, result: CaseResult) => void,
): Promise<void> {
  for (const step of STEPS) {
    // After a logout, nothing could be deleted any more.
    if (step === 'logout') await runner.cleanup.remove(({ createdBy }) => createdBy.step !== 'login');
    const limit = pLimit(step === 'login' || step === 'logout' ? 1 : concurrency);
    const running = new Map<Case, Promise<void>>();
    for (const [testCase, needed] of prerequisites(cases.filter((each) => each.step === step))) {
      const start = (): Promise<void> => limit(async () => onResult(testCase, await runner.run(testCase)));
      running.set(
        testCase,
        needed.length === 0 || limit.concurrency === 1
          ? start()
          : Promise.all(needed.map((each) => running.get(each)!)).then(start),
      );
    }
    await Promise.all(running.values());
  }
  await runner.cleanup.remove(() => true);
}
