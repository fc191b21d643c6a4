// One whole run, told as a stream of events.
import path from 'node:path';
import type { NetworkSettings } from '../config/settings.js';
import { messageOf, SetupError } from '../contract/problem.js';
import { NetworkError } from '../net/network-error.js';
import type { Case } from '../plan/case.js';
import { displayPath } from '../system/files.js';
import { Baseline } from './baseline.js';
import { gateResults, type Gates } from './gates.js';
import { exitCodeOf, summarise, type CaseResult, type RunEvent, type RunReport, type RunStart } from './results.js';
import { Runner } from './runner.js';
import { DEFAULT_CONCURRENCY, runCases } from './schedule.js';
import { setupWarnings, type Setup, type SetupOptions } from './setup.js';
import { openStage, type Stage } from './stage.js';

export interface RunOptions extends SetupOptions, NetworkSettings, Gates {
  /** Drift and undeclared properties fail. */
  readonly strict?: boolean;
  readonly bail?: boolean;
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
  readonly onEvent?: (event: RunEvent) => void;
  /** Stops the run; what it created is still deleted. */
  readonly signal?: AbortSignal;
  /** Stops the clean-up too. */
  readonly abandonSignal?: AbortSignal;
  /** Gives the errors that users' code raised outside any call of ours, once it has had time to. */
  readonly strayErrors?: () => Promise<unknown[]>;
}

export function openBaseline({ baseline, updateBaseline = false, cwd }: RunOptions): Baseline | undefined {
  if (baseline === undefined && updateBaseline) throw new SetupError('--update-baseline needs --baseline FILE');
  return baseline === undefined
    ? undefined
    : new Baseline(path.resolve(cwd, baseline), displayPath(path.resolve(cwd, baseline), cwd), updateBaseline);
}

function describeStart(stage: Stage): RunStart {
  const { plan, target, origin, mock } = stage;
  return {
    title: plan.contracts.map(({ title }) => title).join(', '),
    target: {
      name: target.name,
      url: origin + stage.secrets.mask(target.address?.path ?? ''),
      isMock: mock !== undefined,
    },
    startedAt: new Date().toISOString(),
    warnings: setupWarnings(stage),
  };
}

async function runStage(stage: Stage, baseline: Baseline | undefined, options: RunOptions): Promise<RunReport> {
  const { plan, session, network, secrets } = stage;
  const { onEvent = (): void => undefined, signal, abandonSignal } = options;
  const started = performance.now();
  const runner = new Runner(stage, { ...options, baseline });
  const interrupt = (): void => {
    runner.stopReason = 'not run: the run was interrupted';
    runner.cleanup.isAbandoned = abandonSignal?.aborted === true;
    session.client.interrupt(runner.cleanup.isAbandoned);
  };
  for (const each of [signal, abandonSignal]) each?.addEventListener('abort', interrupt);
  if (signal?.aborted) interrupt();

  const start = describeStart(stage);
  const total = plan.cases.length;
  const cases: CaseResult[] = [];
  const emit = (result: CaseResult): void => (cases.push(result), onEvent({ type: 'case', result }));
  onEvent({ type: 'start', total, ...start });

  const waiting = new Map<Case, CaseResult>();
  const inOrder = (testCase: Case, result: CaseResult): void => {
    waiting.set(testCase, result);
    onEvent({ type: 'progress', done: cases.length + waiting.size, total });
    for (let next; (next = waiting.get(plan.cases[cases.length]!)); emit(next))
      waiting.delete(plan.cases[cases.length]!);
  };
  let toRun = plan.cases;
  if (network.waitFor && !stage.mock && !signal?.aborted) {
    const [first, ...rest] = plan.cases;
    const poll = {
      method: 'GET',
      origin: stage.origin,
      path: `${session.basePathOf(first!.operation, first!.request)}/`,
      headers: stage.target.headers,
    };
    await session.client.waitFor(poll, network.waitFor).catch((error: unknown) => {
      if (!(error instanceof NetworkError)) throw error;
      runner.stopReason ??= 'not run: the target is down';
      inOrder(first!, runner.judge.errored(first!, error));
      toRun = rest;
    });
  }
  await runCases(runner, toRun, network.concurrency ?? DEFAULT_CONCURRENCY, inOrder);

  for (const { message, at } of plan.contracts
    .flatMap(({ gaps }) => gaps)
    .filter((gap) => !plan.tree.operations.some(({ faults }) => faults.includes(gap)))) {
    emit(
      runner.judge.ofRun(`contract ${at.file}:${at.line}`, 'errored', `${message}; what it declares was not tested`, {
        cause: 'setup',
        at,
      }),
    );
  }
  const strays = stage.hooks.size > 0 || stage.mock ? ((await options.strayErrors?.()) ?? []) : [];
  if (strays.length > 0)
    emit(
      runner.judge.ofRun(
        'hooks',
        'errored',
        `users' code failed outside its call: ${strays.map(messageOf).join('; ')}`,
        { cause: 'hook' },
      ),
    );
  const wasInterrupted = signal?.aborted === true;
  if (wasInterrupted && !cases.some(({ cause }) => cause === 'interrupted'))
    emit(runner.judge.ofRun('run', 'errored', 'the run was interrupted', { cause: 'interrupted' }));

  // A login that was skipped, or whose refusal the baseline lists, is neither a failure nor an error itself.
  if (runner.stopReason !== undefined && exitCodeOf(cases, false) === 0)
    emit(runner.judge.ofRun('run', 'errored', runner.stopReason));

  // A shard answers only for its own operations.
  const coverage = runner.coverage.summarise(
    options.shard ? [...new Set(plan.cases.map(({ operation }) => operation))] : plan.tree.operations,
  );
  if (runner.stopReason === undefined) gateResults(cases, coverage, options, runner.judge).forEach(emit);
  const isPlanned = (id: string): boolean =>
    [...plan.mainCases.values()].some((main) => `${id} `.startsWith(`${main.id.replace(/ \[.*\]$/, '')} `));
  const report: RunReport = {
    version: 1,
    ...start,
    exitCode: exitCodeOf(cases, wasInterrupted),
    durationMs: Math.round(performance.now() - started),
    summary: summarise(cases),
    cases,
    coverage,
    leftovers: runner.ledger.leftovers().map((leftover) => ({ ...leftover, url: secrets.mask(leftover.url) })),
    baseline: baseline?.finish(cases.filter(({ known }) => known).length, isPlanned, !wasInterrupted),
  };
  for (const each of [signal, abandonSignal]) each?.removeEventListener('abort', interrupt);
  onEvent({ type: 'end', report });
  return report;
}

/** Rejects with a SetupError, before any request, where the set-up is at fault. */
export async function runSetup(setup: Setup, options: RunOptions): Promise<RunReport> {
  const baseline = openBaseline(options);
  const stage = await openStage(setup, options);
  try {
    return await runStage(stage, baseline, options);
  } finally {
    await stage.close();
  }
}
