import { setTimeout as sleep } from 'node:timers/promises';
import { runSetup, type RunOptions } from '../run/run.js';
import { setUp } from '../run/setup.js';
import { toSetupOptions, type PlanFlags } from './plan-flags.js';
import { chooseReporters, openReporters } from './reporting.js';
import { flushAll, stderr } from './terminal.js';

type TestFlags = PlanFlags & Omit<RunOptions, 'cwd' | 'variables'> & { readonly reporter?: string[] };

/** How long a timer that users' code left behind gets to fail before the verdict. */
const GRACE_MS = 300;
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
    do await sleep(1);
    while (
      errors.length === 0 &&
      performance.now() < deadline &&
      process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length > 1
    );
    return errors;
  };
}

export async function test(file: string | undefined, flags: TestFlags): Promise<number> {
  const choices = chooseReporters(flags.reporter);
  const options = toSetupOptions(file, flags);
  const setup = await setUp(options);
  const { onEvent, save } = await openReporters(choices, setup);
  const report = await runSetup(setup, { ...options, ...watchSignals(), onEvent, strayErrors: watchStrayErrors() });
  save();
  return report.exitCode;
}
