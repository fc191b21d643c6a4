import { messageOf } from '../../base/data/problem.js';
import { interruption } from '../../environment/net/network-error.js';

/** Users' code threw, rejected or hung. */
export class HookError extends Error {
  static of(what: string, cause: unknown): HookError {
    return new HookError(`${what} failed: ${messageOf(cause)}`, { cause });
  }

  static timeout(what: string, ms: number): HookError {
    return new HookError(`${what} did not finish within the time-out of ${ms} ms; raise it with --timeout`);
  }
}

/** Rejects after `ms`, unless `isExcused`: a request on the wire has a limit of its own. */
export function withinTime<T>(
  work: Promise<T>,
  ms: number,
  what: string,
  isExcused = (): boolean => false,
): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const expiry = new Promise<never>((_, reject) => {
    // The second look lets a request that has just ended, or timed out, report for itself.
    const look = (wasExcused: boolean): void => {
      const excused = isExcused();
      if (excused || wasExcused) timer = setTimeout(look, ms, excused);
      else reject(HookError.timeout(what, ms));
    };
    timer = setTimeout(look, ms, false);
  });
  return Promise.race([work, expiry]).finally(() => clearTimeout(timer));
}

/** Stops waiting for users' code when the run is interrupted. */
export function unlessInterrupted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(interruption());
    signal?.addEventListener('abort', stop);
    void work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', stop));
  });
}
