// Matches under a time limit, for the patterns that only a backtracking engine can run.
import type * as Vm from 'node:vm';
import { lazy, requireLibrary } from '../../system/libraries.js';

const FIRST_LIMIT_MS = 1000;
/** Once a pattern has proved slow, the next text need not prove it again. */
const LATER_LIMIT_MS = 50;

export class SlowPatternError extends Error {
  constructor(readonly pattern: string) {
    super(`matching /${pattern}/ takes too long`);
  }
}

// A script's time-out is the one way to interrupt a match.
const sandbox = lazy(() => {
  const vm = requireLibrary('node:vm') as typeof Vm;
  return { script: new vm.Script('match()'), context: vm.createContext() };
});

export function timedMatcher(expression: RegExp): (text: string) => boolean {
  let timeout = FIRST_LIMIT_MS;
  return (text) => {
    const { script, context } = sandbox();
    context.match = (): boolean => expression.test(text);
    try {
      return script.runInContext(context, { timeout }) as boolean;
    } catch {
      timeout = LATER_LIMIT_MS;
      throw new SlowPatternError(expression.source);
    } finally {
      context.match = undefined;
    }
  };
}
