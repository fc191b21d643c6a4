// An endless loop never lets a timer fire, so only another thread can end it.
import type * as Threads from 'node:worker_threads';
import { lazy, requireLibrary } from '../../base/system/libraries.js';

/** Time for the main thread, if it is merely busy, to report the time-out itself. */
const MARGIN_MS = 1000;

const WATCHER = `
  let timer;
  import('node:worker_threads').then(({ parentPort }) => parentPort.on('message', (ms) => {
    clearTimeout(timer);
    if (ms === undefined) return;
    timer = setTimeout(async () => {
      const session = new (await import('node:inspector')).Session();
      session.connectToMainThread();
      session.post('Runtime.terminateExecution', () => session.disconnect());
    }, ms);
  }));`;

const watcher = lazy(() => {
  // Where Node.js has no inspector the watcher fails, and loops go unbroken.
  const { Worker } = requireLibrary('node:worker_threads') as typeof Threads;
  const worker = new Worker(WATCHER, { eval: true, execArgv: [] }).on('error', () => undefined);
  worker.unref();
  return worker;
});

/** Stops the code that is running if `work`, which has a time-out of `ms`, is still pending well after it. */
export function breakingLoops<T>(work: Promise<T>, ms: number): Promise<T> {
  watcher().postMessage(Math.min(ms + MARGIN_MS, 2 ** 31 - 1));
  return work.finally(() => watcher().postMessage(undefined));
}
