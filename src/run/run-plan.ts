// One whole run, told as a stream of events.
import type { NetworkSettings } from '../environment/config/settings.js';
import { clientCredentialsOf } from '../contract/model/operation.js';
import { NetworkError } from '../environment/net/network-error.js';
import type { Case } from './cases/case.js';
import type { Plan } from './plan/plan.js';
import { openBaseline, type Baseline } from '../results/baseline.js';
import { isProblem } from '../results/causes.js';
import { diagnose } from '../results/diagnosis.js';
import { ExchangeLog } from '../results/exchange-log.js';
import {
  exitCodeOf,
  summarise,
  type CaseResult,
  type RunEvent,
  type RunReport,
  type RunStart,
} from '../results/results.js';
import { writesToNotice } from './safety/consent.js';
import { CaseRunner, type RunnerOptions } from './run-case.js';
import { DEFAULT_CONCURRENCY, runCases } from './schedule.js';
import { setupWarnings, type Setup, type SetupOptions } from './load-plan.js';
import { openTarget, type OpenTarget } from './open-target.js';
import { wholeRunResults, type Gates } from './verdicts/whole-run.js';

export interface RunOptions extends SetupOptions, NetworkSettings, Gates {
  /** Drift and undeclared properties fail. */
  readonly strict?: boolean;
  readonly bail?: boolean;
  /** Keep every exchange in the report, and not only those that went wrong. */
  readonly verbose?: boolean;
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

function describeStart(opened: OpenTarget): RunStart {
  const { plan, target, origin, mock } = opened;
  const notice = writesToNotice(opened);
  return {
    title: plan.contracts.map(({ title }) => title).join(', '),
    target: {
      name: target.name,
      url: origin + opened.secrets.mask(target.address?.path ?? ''),
      isMock: mock !== undefined,
    },
    startedAt: new Date().toISOString(),
    warnings: setupWarnings(opened),
    notice: notice.length > 0 ? notice : undefined,
  };
}

/** Returns a function that stops listening. */
function stopOnSignals(runner: CaseRunner, { session }: OpenTarget, { signal, abandonSignal }: RunOptions): () => void {
  const interrupt = (): void => {
    runner.earlyStop.reason = 'not run: the run was interrupted';
    if (abandonSignal?.aborted) runner.abandonCleanup();
    session.client.interrupt(abandonSignal?.aborted === true);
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

/** Cases finish in any order; their events come in that of the plan. Each result is added to `results`. */
function inPlanOrder(
  { cases }: Plan,
  results: CaseResult[],
  onEvent: (event: RunEvent) => void,
): RunnerOptions['onResult'] {
  const early = new Map<Case | undefined, CaseResult>();
  let failed = 0;
  return (testCase, finished) => {
    if (isProblem(finished)) failed++;
    early.set(testCase, finished);
    onEvent({ type: 'progress', done: results.length + early.size, total: cases.length, failed });
    for (let result; (result = early.get(cases[results.length])); results.push(result)) {
      early.delete(cases[results.length]);
      onEvent({ type: 'case', result });
    }
  };
}

async function runPlan(runner: CaseRunner, opened: OpenTarget): Promise<void> {
  const { cases } = opened.plan;
  const downError = runner.earlyStop.reason === undefined ? await waitForTarget(opened) : undefined;
  if (downError) runner.giveUp(cases[0]!, downError);
  const concurrency = opened.network.concurrency ?? DEFAULT_CONCURRENCY;
  await runCases(runner, cases.slice(downError ? 1 : 0), concurrency, opened.policy.writes === 'own');
}

/** Whether a case id belongs to an operation that the contract still has. */
function isOfContract({ mainCases }: Plan, id: string): boolean {
  return [...mainCases.values()].some((main) => `${id} `.startsWith(`${main.id.replace(/ \[.*\]$/, '')} `));
}

function diagnosisOf({ plan, session, secrets, mock }: OpenTarget, results: readonly CaseResult[]): string | undefined {
  if (mock || !results.some(isProblem)) return undefined;
  const valid = plan.cases.flatMap((each, index) =>
    each.isValid && !each.probe ? { ...each, result: results[index]! } : [],
  );
  // A login that works says nothing of the credentials that follow it.
  const telling = valid.filter(({ step, result }) => step !== 'login' || result.outcome !== 'passed');
  const { operation, request } = plan.cases[0]!;
  return diagnose(
    telling.map(({ result }) => result),
    {
      basePath: secrets.mask(session.basePathOf(operation, request)),
      enforcesClientId: plan.model.operations.some(clientCredentialsOf),
    },
  );
}

async function runOpened(opened: OpenTarget, baseline: Baseline | undefined, options: RunOptions): Promise<RunReport> {
  const { plan } = opened;
  const { onEvent = (): void => undefined, signal, shard } = options;
  const started = performance.now();
  const cases: CaseResult[] = [];
  const log = options.verbose ? new ExchangeLog(opened.secrets) : undefined;
  opened.session.client.onExchange = log?.note;
  const runner = new CaseRunner(opened, { ...options, baseline, log, onResult: inPlanOrder(plan, cases, onEvent) });
  const stopListening = stopOnSignals(runner, opened, options);
  const start = describeStart(opened);
  onEvent({ type: 'start', total: plan.cases.length, ...start });
  await runPlan(runner, opened);
  const { leftovers, journalFault } = await runner.close();

  const ranUsersCode = opened.hooks.size > 0 || opened.mock !== undefined;
  const strayErrors = (ranUsersCode ? await options.strayErrors?.() : undefined) ?? [];
  stopListening();
  const wasInterrupted = signal?.aborted === true;
  // A shard answers only for its own operations.
  const operations = shard ? [...new Set(plan.cases.map(({ operation }) => operation))] : plan.model.operations;
  const coverage = runner.coverage.summarise(operations);
  const ending = { plan, cases, coverage, strayErrors, wasInterrupted, stopReason: runner.earlyStop.reason };
  for (const result of wholeRunResults(ending, options, runner.recorder)) {
    cases.push(result);
    onEvent({ type: 'case', result });
  }

  const report: RunReport = {
    version: 1,
    ...start,
    warnings: [...start.warnings, ...(journalFault === undefined ? [] : [{ message: journalFault }])],
    exitCode: exitCodeOf(cases, wasInterrupted),
    durationMs: Math.round(performance.now() - started),
    summary: summarise(cases),
    cases,
    coverage,
    leftovers,
    learned: runner.learner.learned,
    diagnosis: diagnosisOf(opened, cases),
    otherExchanges: log?.others(),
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
  const opened = await openTarget(setup, options);
  try {
    return await runOpened(opened, baseline, options);
  } finally {
    await opened.close();
  }
}
