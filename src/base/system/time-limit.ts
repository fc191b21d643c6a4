import type * as Vm from 'node:vm';
import { codeOf } from '../data/problem.js';
import { lazy, requireLibrary } from './libraries.js';

const WORK = Symbol.for('raml-runner.work');

// A script's time-out is the one way to interrupt synchronous code with no thread of our own.
const script = lazy(
  () => new (requireLibrary('node:vm') as typeof Vm).Script(`globalThis[Symbol.for('${WORK.description}')]()`),
);
/** Not `globalThis`, which under Jest is a sandbox's. */
const scope = lazy(
  () => (requireLibrary('node:vm') as typeof Vm).runInThisContext('globalThis') as Record<symbol, unknown>,
);

/** Runs `work`, and throws what `onTimeout` gives if it has not returned after `ms`. */
export function runWithin<T>(ms: number, work: () => T, onTimeout: () => Error): T {
  scope()[WORK] = work;
  try {
    return script().runInThisContext({ timeout: ms, displayErrors: false }) as T;
  } catch (error) {
    throw codeOf(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? onTimeout() : error;
  } finally {
    delete scope()[WORK];
  }
}
