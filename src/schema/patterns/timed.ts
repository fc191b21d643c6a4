// Matches under a time limit, for the patterns that only a backtracking engine can run.
import { runWithin } from '../../system/time-limit.js';

const FIRST_LIMIT_MS = 1000;
/** Once a pattern has proved slow, the next text need not prove it again. */
const LATER_LIMIT_MS = 50;

export class SlowPatternError extends Error {
  constructor(readonly pattern: string) {
    super(`matching /${pattern}/ takes too long`);
  }
}

export function timedMatcher(expression: RegExp): (text: string) => boolean {
  let limit = FIRST_LIMIT_MS;
  const giveUp = (): Error => ((limit = LATER_LIMIT_MS), new SlowPatternError(expression.source));
  return (text) => runWithin(limit, () => expression.test(text), giveUp);
}
