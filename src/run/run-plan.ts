// One whole run, told as a stream of events.
import path from 'node:path';
import type { NetworkSettings } from '../config/settings.js';
import { SetupError } from '../contract/problem.js';
import { NetworkError } from '../net/network-error.js';
import type { Case } from '../plan/case.js';
import type { Plan } from '../plan/plan.js';
import { displayPath } from '../system/files.js';
import { Baseline } from '../results/baseline.js';
import {
  exitCodeOf,
  summarise,
  type CaseResult,
  type RunEvent,
  type RunReport,
  type RunStart,
} from '../results/results.js';
import { CaseRunner } from './run-case.js';
import { DEFAULT_CONCURRENCY, runCases } from './schedule.js';
import { setupWarnings, type Setup, type SetupOptions } from './load-plan.js';
import { openTarget, type OpenTarget } from './open-target.js';
import { wholeRunResults, type Gates } from '../results/whole-run.js';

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

function describeStart(stage: OpenTarget): RunStart {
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

/** Returns a function that stops listening. */
function stopOnSignals(runner: CaseRunner, { session }: OpenTarget, { signal, abandonSignal }: RunOptions): () => void {
  const interrupt = (): void => {
    runner.brake.reason = 'not run: the run was interrupted';
    runner.cleanup.isAbandoned = abandonSignal?.aborted === true;
    session.client.interrupt(runner.cleanup.isAbandoned);
  };
  const signals = [signal, abandonSignal];
  signals.forEach((each) => each?.addEventListener('abort', interrupt));
  if (signal?.aborted) interrupt();
  return () => signals.forEach((each) => each?.removeEventListener('abort', interrupt));
}

/** Under --wait-for, gives the error where the target does not come up. */
async function waitForTarget({
  network,
  mock,
  origin,
  session,
  plan,
  target,
}: OpenTarget): Promise<NetworkError | undefined> {
  if (!network.waitFor || mock) return undefined;
  const { operation, request } = plan.cases[0]!;
  const path = `${session.basePathOf(operation, request)}/`;
  try {
    await session.client.waitFor({ method: 'GET', origin, path, headers: target.headers }, network.waitFor);
    return undefined;
  } catch (error) {
    if (error instanceof NetworkError) return error;
    throw error;
  }
}

/** Cases finish in any order; their events come in that of the plan. */
async function runPlan(
  runner: CaseRunner,
  stage: OpenTarget,
  onEvent: (event: RunEvent) => void,
): Promise<CaseResult[]> {
  const { cases } = stage.plan;
  const results: CaseResult[] = [];
  const early = new Map<Case | undefined, CaseResult>();
  const onResult = (testCase: Case, finished: CaseResult): void => {
    early.set(testCase, finished);
    onEvent({ type: 'progress', done: results.length + early.size, total: cases.length });
    for (let result; (result = early.get(cases[results.length])); results.push(result)) {
      early.delete(cases[results.length]);
      onEvent({ type: 'case', result });
    }
  };
  const downError = runner.brake.reason === undefined ? await waitForTarget(stage) : undefined;
  if (downError) {
    runner.brake.stop('not run: the target is down');
    onResult(cases[0]!, runner.recorder.errored(cases[0]!, downError));
  }
  await runCases(runner, cases.slice(downError ? 1 : 0), stage.network.concurrency ?? DEFAULT_CONCURRENCY, onResult);
  return results;
}

/** Whether a case id belongs to an operation that the contract still has. */
function isOfContract({ mainCases }: Plan, id: string): boolean {
  return [...mainCases.values()].some((main) => `${id} `.startsWith(`${main.id.replace(/ \[.*\]$/, '')} `));
}

async function runStage(stage: OpenTarget, baseline: Baseline | undefined, options: RunOptions): Promise<RunReport> {
  const { plan } = stage;
  const { onEvent = (): void => undefined, signal, shard } = options;
  const started = performance.now();
  const runner = new CaseRunner(stage, { ...options, baseline });
  const stopListening = stopOnSignals(runner, stage, options);
  const start = describeStart(stage);
  onEvent({ type: 'start', total: plan.cases.length, ...start });
  const cases = await runPlan(runner, stage, onEvent);

  const ranUsersCode = stage.hooks.size > 0 || stage.mock !== undefined;
  const strayErrors = (ranUsersCode ? await options.strayErrors?.() : undefined) ?? [];
  stopListening();
  const wasInterrupted = signal?.aborted === true;
  // A shard answers only for its own operations.
  const operations = shard ? [...new Set(plan.cases.map(({ operation }) => operation))] : plan.tree.operations;
  const coverage = runner.coverage.summarise(operations);
  const ending = { plan, cases, coverage, strayErrors, wasInterrupted, stopReason: runner.brake.reason };
  for (const result of wholeRunResults(ending, options, runner.recorder)) {
    cases.push(result);
    onEvent({ type: 'case', result });
  }

  const report: RunReport = {
    version: 1,
    ...start,
    exitCode: exitCodeOf(cases, wasInterrupted),
    durationMs: Math.round(performance.now() - started),
    summary: summarise(cases),
    cases,
    coverage,
    leftovers: runner.cleanup.leftovers(),
    baseline: baseline?.finish(
      cases.filter(({ known }) => known).length,
      (id) => isOfContract(plan, id),
      !wasInterrupted,
    ),
  };
  onEvent({ type: 'end', report });
  return report;
}

/** Rejects with a SetupError, before any request, where the set-up is at fault. */
export async function runSetup(setup: Setup, options: RunOptions): Promise<RunReport> {
  const baseline = openBaseline(options);
  const stage = await openTarget(setup, options);
  try {
    return await runStage(stage, baseline, options);
  } finally {
    await stage.close();
  }
}
