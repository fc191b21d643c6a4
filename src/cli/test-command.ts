import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { SetupError } from '../base/data/problem.js';
import { SAME_SIGNAL_MS } from '../environment/host/signals.js';
import { countOf } from '../base/text/printable.js';
import { runSetup, type RunOptions } from '../run/run-plan.js';
import { withConsent } from '../run/safety/consent.js';
import { planFor, setUp, type Setup, type SetupOptions } from '../run/load-plan.js';
import { LastFailed, type FailedCase } from './last-failed.js';
import { commandToRepeat } from './rerun.js';
import { toSetupOptions, type PlanFlags } from './plan-flags.js';
import { chooseReporters, openReporters } from './reporting.js';
import { flushAll, stderr } from './terminal.js';

type TestFlags = PlanFlags &
  Omit<RunOptions, 'cwd' | 'variables'> & {
    readonly reporter?: string[];
    readonly lastFailed?: boolean;
    readonly watch?: boolean;
  };

/** Set for each run that --watch starts. */
const WATCHED = 'RAML_RUNNER_WATCHED';
/** How long a timer that users' code left behind gets to fail before the verdict. */
const GRACE_MS = 1000;
const POLL_MS = 10;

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

/** The plan of the cases that failed, or the whole where the contract has none of them. */
function narrowed(whole: Setup, failed: readonly FailedCase[], options: SetupOptions): Setup {
  const replan = (more: Partial<SetupOptions>): Setup =>
    planFor(whole.project, whole.plan.contracts, { ...options, ...more });
  const among = ({ plan }: Setup): string[] =>
    plan.cases.flatMap(({ id, isSupport }) => (!isSupport && failed.some((each) => each.id === id) ? id : []));
  const probe = whole.plan.probes || failed.some(({ isProbe }) => isProbe);
  const cases = among(probe === whole.plan.probes ? whole : replan({ probe }));
  if (cases.length > 0) return replan({ probe, cases });
  const unfiltered = { grep: undefined, cases: undefined, methods: undefined, exclude: undefined, shard: undefined };
  const leftOut = failed.length > 0 ? among(replan({ probe, ...unfiltered })) : [];
  if (leftOut.length > 0) {
    throw new SetupError(
      `${countOf(leftOut.length, 'case')} failed last time, such as ${leftOut[0]}, but the filters leave none`,
    );
  }
  stderr().write('no case failed against this target when it last ran, so all of them run\n');
  return whole;
}

export async function test(file: string | undefined, flags: TestFlags, command: Command): Promise<number> {
  const choices = chooseReporters(flags.reporter);
  const options = toSetupOptions(file, flags);
  if (flags.watch && !options.variables[WATCHED]) {
    const outputs = [...choices.map((choice) => choice.file), flags.updateBaseline ? flags.baseline : undefined];
    return (await import('./watch.js')).watchRuns(options, outputs, { [WATCHED]: '1' });
  }
  const whole = await setUp(options);
  const lastFailed = new LastFailed(whole.project, whole.target, options.variables);
  const planned = flags.lastFailed ? narrowed(whole, lastFailed.read(), options) : whole;
  const { onEvent, save } = await openReporters(
    choices,
    { ...planned, contracts: planned.plan.contracts },
    {
      inputs: [flags.baseline],
      isVerbose: flags.verbose,
      command: commandToRepeat(command, planned),
    },
  );
  const setup = await withConsent(planned);
  const report = await withoutExit(() =>
    runSetup(setup, { ...options, ...watchSignals(), onEvent, strayErrors: watchStrayErrors() }),
  );
  lastFailed.update(report.cases);
  save();
  return report.exitCode;
}
