import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { runSetup, type RunOptions } from '../run/run-plan.js';
import { withConsent } from '../run/consent.js';
import { setUp } from '../run/load-plan.js';
import { toSetupOptions, type PlanFlags } from './plan-flags.js';
import { chooseReporters, openReporters } from './reporting.js';
import { flushAll, stderr } from './terminal.js';

type TestFlags = PlanFlags & Omit<RunOptions, 'cwd' | 'variables'> & { readonly reporter?: string[] };

/** How long a timer that users' code left behind gets to fail before the verdict. */
const GRACE_MS = 1000;
const POLL_MS = 10;
/** npm passes a terminal's Ctrl-C on, so one key press can arrive twice. */
const SAME_SIGNAL_MS = 300;

function watchSignals(): Pick<RunOptions, 'signal' | 'abandonSignal'> {
  const [stop, abandon] = [new AbortController(), new AbortController()];
  let firstAt = 0;
  const onSignal = (): void => {
    if (stop.signal.aborted) return performance.now() - firstAt > SAME_SIGNAL_MS ? abandon.abort() : undefined;
    firstAt = performance.now();
    stderr().write('\ninterrupted: cleaning up and writing the reports; interrupt again to skip the clean-up\n');
    stop.abort();
  };
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal);
  // A closing terminal hangs up more than once, and nobody is there to want the clean-up skipped.
  process.on('SIGHUP', () => (stop.signal.aborted ? undefined : onSignal()));
  return { signal: stop.signal, abandonSignal: abandon.signal };
}

function watchStrayErrors(): () => Promise<unknown[]> {
  const errors: unknown[] = [];
  process
    .on('unhandledRejection', (error) => errors.push(error))
    .on('uncaughtException', (error) => errors.push(error));
  return async () => {
    await flushAll();
    const deadline = performance.now() + GRACE_MS;
    // After a turn of the event loop, pending rejections have been reported and no timer of ours is counted.
    const hasTimers = async (): Promise<boolean> => (
      await nextTurn(),
      process.getActiveResourcesInfo().includes('Timeout')
    );
    while ((await hasTimers()) && errors.length === 0 && performance.now() < deadline) await sleep(POLL_MS);
    return errors;
  };
}

/** Users' code that calls `process.exit` fails instead, so that the clean-up and the reports still follow. */
async function withoutExit<T>(work: () => Promise<T>): Promise<T> {
  const exit = process.exit.bind(process);
  process.exit = (code) => {
    throw new Error(`it called process.exit(${code ?? ''})`);
  };
  try {
    return await work();
  } finally {
    process.exit = exit;
  }
}

export async function test(file: string | undefined, flags: TestFlags): Promise<number> {
  const choices = chooseReporters(flags.reporter);
  const options = toSetupOptions(file, flags);
  const planned = await setUp(options);
  const { onEvent, save } = await openReporters(choices, planned, flags.baseline);
  const setup = await withConsent(planned);
  const report = await withoutExit(() =>
    runSetup(setup, { ...options, ...watchSignals(), onEvent, strayErrors: watchStrayErrors() }),
  );
  save();
  return report.exitCode;
}
