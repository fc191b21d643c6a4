// Matches under a time limit, for the patterns that only a backtracking engine can run.
import { runWithin } from '../../../base/system/time-limit.js';

const FIRST_LIMIT_MS = 1000;
/** Once a pattern has proved slow, the next text need not prove it again. */
const LATER_LIMIT_MS = 50;
/** Many texts that each stay within the limit must not add up without end. */
const MOST_SLOW_MS = 3000;
const SLOW_MS = 5;

export class SlowPatternError extends Error {
  constructor(readonly pattern: string) {
    super(`matching /${pattern}/ takes too long`);
  }
}

export function timedMatcher(expression: RegExp): (text: string) => boolean {
  let [limit, slowMs] = [FIRST_LIMIT_MS, 0];
  const giveUp = (): Error => ((limit = LATER_LIMIT_MS), new SlowPatternError(expression.source));
  return (text) => {
    const started = performance.now();
    const isMatch = runWithin(limit, () => expression.test(text), giveUp);
    const ms = performance.now() - started;
    if (ms > SLOW_MS && (slowMs += ms) > MOST_SLOW_MS) throw giveUp();
    return isMatch;
  };
}
