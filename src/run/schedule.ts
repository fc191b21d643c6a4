import pLimit from 'p-limit';
import { STEPS, type Case, type Step } from './cases/case.js';
import { prerequisites } from './plan/order.js';
import type { CaseRunner } from './run-case.js';

export const DEFAULT_CONCURRENCY = 8;

/** After a write to the whole server, or a logout, nothing might be deleted any more. */
export const followsCleanup = (step: Step): boolean => step === 'global' || step === 'logout';

/** Runs the steps one after another, and the independent cases of each side by side. */
export async function runCases(
  runner: CaseRunner,
  cases: readonly Case[],
  concurrency: number,
  isOwnOnly: boolean,
): Promise<void> {
  for (const step of STEPS.filter((each) => cases.some((testCase) => testCase.step === each))) {
    if (followsCleanup(step)) await runner.cleanUp();
    // A DELETE or an action may end other items too, and a write beside it would meet their freed ids.
    const mayEndItems = step === 'delete' || step === 'action';
    const isSerial = step === 'login' || followsCleanup(step) || (mayEndItems && isOwnOnly);
    const limit = pLimit(isSerial ? 1 : concurrency);
    const running = new Map<Case, Promise<void>>();
    for (const [testCase, needed] of prerequisites(step, cases)) {
      const start = (): Promise<void> => limit(() => runner.run(testCase, true));
      running.set(
        testCase,
        needed.length === 0 || limit.concurrency === 1
          ? start()
          : Promise.all(needed.map((each) => running.get(each)!)).then(start),
      );
    }
    await Promise.all(running.values());
    await runner.endStep();
  }
}
