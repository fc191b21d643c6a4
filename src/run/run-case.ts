// Runs cases one at a time and records their results, for whoever decides the order: the scheduler, or Mocha.
import type { Operation } from '../contract/model/contract.js';
import { formatProblem, SetupError } from '../base/data/problem.js';
import type { Case } from './cases/case.js';
import type { Baseline } from '../results/baseline.js';
import { CoverageTracker } from '../results/coverage.js';
import type { ExchangeLog } from '../results/exchange-log.js';
import { Recorder } from './verdicts/recorder.js';
import type { CaseResult, Leftover } from '../results/results.js';
import { beyondAbilities } from './abilities.js';
import { wasRefused, type Answered, type Attempt } from './attempt.js';
import { Learner } from './learning/loop.js';
import { EarlyStop } from './early-stop.js';
import { CaseSender } from './send-case.js';
import { inconclusive, shadowedBy } from './verdicts/inconclusive.js';
import type { OwnItem } from './items/known-items.js';
import type { OpenTarget } from './open-target.js';

export interface RunnerOptions {
  readonly strict?: boolean;
  /** Stop at the first case that fails or errors. */
  readonly bail?: boolean;
  readonly baseline?: Baseline;
  readonly log?: ExchangeLog;
  readonly onResult: (testCase: Case, result: CaseResult) => void;
}

function lacksRealValue(attempt: Attempt): boolean {
  if (!wasRefused(attempt) || attempt.answer.status >= 500 || attempt.sent.testCase.probe) return false;
  const { request, testCase } = attempt.sent;
  return testCase.isValid && [...request.uri, ...request.query].some(({ source }) => source === 'generated');
}

export class CaseRunner {
  readonly recorder: Recorder;
  readonly earlyStop: EarlyStop;
  readonly coverage = new CoverageTracker();
  readonly learner: Learner;
  private readonly sender: CaseSender;
  /** The reads that wait for a value which a later answer may show, each with the size that the pool had. */
  private readonly postponed: { testCase: Case; attempt: Attempt; poolSize: number }[] = [];
  /** How much had been learned about its operation when each probe went out. */
  private readonly lessonsAt = new WeakMap<Attempt, number>();
  /** A probe is judged beside its operation's valid request, so it waits here while that is yet to end. */
  private readonly waiting = new Map<Operation, [Case, Attempt][]>();
  private readonly refusals = new Map<Operation, Answered>();

  constructor(
    private readonly target: OpenTarget,
    private readonly options: RunnerOptions,
  ) {
    const { plan, secrets } = target;
    this.recorder = new Recorder(secrets, options.baseline, options.log);
    this.earlyStop = new EarlyStop(options.bail ?? false);
    this.sender = new CaseSender(target, {
      strict: options.strict,
      stopReason: () => this.earlyStop.reason,
      create: (testCase, trail) => this.learner.attempt(testCase, trail),
      onHookError: (testCase, error) => void this.earlyStop.noteError(testCase, error),
    });
    this.learner = new Learner(target, this.sender, options.strict === true);
    for (const { isMain, operation } of plan.probes ? plan.cases : []) if (isMain) this.waiting.set(operation, []);
  }

  /**
   * Never rejects. The result goes to `onResult`; that of a probe not before its operation's main case has run.
   * With `mayPostpone`, a read that was refused over a made-up parameter waits for `endStep`.
   */
  async run(testCase: Case, mayPostpone = false): Promise<void> {
    const { role, step } = testCase;
    // After either, no setting could be put back.
    if (step === 'logout' || role.verb === 'halt') await this.sender.undo.endSetUp();
    const poolSize = this.sender.pool.size;
    const attempt = this.withoutSending(testCase) ?? (await this.attempt(testCase));
    if (mayPostpone && step === 'read' && lacksRealValue(attempt)) this.postponed.push({ testCase, attempt, poolSize });
    else await this.settle(testCase, attempt);
  }

  /** Tries the postponed reads again, for as long as one of them gets through and so may show a value for the next. */
  async endStep(): Promise<void> {
    for (let isOfUse = true; isOfUse;) {
      isOfUse = false;
      for (const each of this.postponed.filter(({ attempt }) => lacksRealValue(attempt))) {
        const { size } = this.sender.pool;
        const hasNews = each.poolSize < size && this.earlyStop.reason === undefined;
        if (hasNews) each.attempt = await this.learner.again(each.testCase, each.attempt as Answered);
        each.poolSize = size;
        isOfUse ||= !lacksRealValue(each.attempt);
      }
    }
    for (const { testCase, attempt } of this.postponed.splice(0)) await this.settle(testCase, attempt);
  }

  private async settle(testCase: Case, attempt: Attempt): Promise<void> {
    const { operation, isMain, probe, followsDelete } = testCase;
    const waiting = this.waiting.get(operation);
    if (probe && !followsDelete && waiting) return void waiting.push([testCase, attempt]);
    const results: [Case, Attempt][] = [];
    // A probe that comes to wait while the others are sent again still joins this list.
    for (const [each, itsAttempt] of isMain ? (waiting ?? []) : []) {
      results.push([each, await this.upToDate(each, itsAttempt)]);
    }
    if (isMain) this.waiting.delete(operation);
    this.finish(testCase, probe ? await this.upToDate(testCase, attempt) : attempt, results);
  }

  /** A probe that was refused before the valid request had got through may have been refused for the same cause. */
  private async upToDate(probe: Case, attempt: Attempt): Promise<Attempt> {
    const isEarly = (this.lessonsAt.get(attempt) ?? Infinity) < this.learner.lessons.countFor(probe);
    const isWorthIt = isEarly && wasRefused(attempt) && !probe.credentials && this.earlyStop.reason === undefined;
    return isWorthIt ? this.attempt(probe) : attempt;
  }

  /** For a target that never came up: this case gets the error, and the others are skipped. */
  giveUp(testCase: Case, error: unknown): void {
    this.earlyStop.stop('not run: the target is down');
    this.finish(testCase, { kind: 'faulted', error });
  }

  /** By default, all but what the logins' step created, which the rest of the run may still need. */
  async cleanUp(isChosen = ({ createdBy }: OwnItem): boolean => createdBy.step !== 'login'): Promise<void> {
    if (!this.target.abilities.keepsState) return;
    await this.sender.cleanup.remove(isChosen);
    if (this.target.policy.writes === 'own') await this.sender.cleanup.noteOrphans();
  }

  abandonCleanup(): void {
    this.sender.cleanup.isAbandoned = true;
  }

  /** Deletes all that the run created, and gives what is still there. */
  async close(): Promise<{ leftovers: Leftover[]; journalFault?: string }> {
    await this.cleanUp();
    await this.sender.undo.endSetUp();
    await this.cleanUp(() => true);
    const { leftovers } = this.sender;
    return { leftovers: leftovers.finish(), journalFault: leftovers.journalFault };
  }

  private withoutSending(testCase: Case): Attempt | undefined {
    const { faults, runner } = testCase.operation;
    if (faults[0] && runner?.skip === undefined) {
      const causes = [faults[0].message, ...faults.slice(1).map(formatProblem)];
      return { kind: 'faulted', error: new SetupError(causes.join('; '), faults[0].at) };
    }
    const reason = testCase.skip ?? this.earlyStop.reason ?? beyondAbilities(testCase, this.target.abilities);
    return reason === undefined ? undefined : { kind: 'unsent', reason };
  }

  private async attempt(testCase: Case): Promise<Attempt> {
    const { sender, earlyStop } = this;
    const lessons = this.learner.lessons.countFor(testCase);
    const attempt = await (this.target.abilities.keepsState ? this.learner : sender).attempt(testCase);
    if (testCase.probe) this.lessonsAt.set(attempt, lessons);
    // Only one item is needed later; any other would just be in the way of the next create.
    if (!testCase.isMain && testCase.role.effect === 'create') {
      await this.cleanUp(({ createdBy, isShared }) => createdBy.id === testCase.id && !isShared);
    }
    if (attempt.kind === 'answered') earlyStop.noteAnswer();
    const repeated = attempt.kind === 'faulted' ? earlyStop.noteError(testCase, attempt.error) : undefined;
    return repeated === undefined ? attempt : { kind: 'unsent', reason: repeated };
  }

  private finish(testCase: Case, attempt: Attempt, waiting: readonly [Case, Attempt][] = []): void {
    const { operation, isMain } = testCase;
    if (isMain) this.waiting.delete(operation);
    if (isMain && attempt.kind === 'answered' && !attempt.verdict.hasExpectedStatus) {
      this.refusals.set(operation, attempt);
    }
    for (const [each, itsAttempt] of [...(isMain ? waiting : []), [testCase, attempt] as const]) {
      const result = this.record(each, itsAttempt);
      this.earlyStop.noteResult(each, result, itsAttempt.kind === 'unsent');
      this.options.onResult(each, result);
    }
  }

  private record(testCase: Case, attempt: Attempt): CaseResult {
    const { recorder, target } = this;
    if (attempt.kind === 'unsent') return recorder.skipped(testCase, attempt.reason);
    if (attempt.kind === 'faulted') {
      return recorder.errored(testCase, attempt.error, attempt.request, attempt.durationMs);
    }
    const { operation, isValid, probe } = testCase;
    const { sent, exchange, verdict } = attempt;
    const { status } = exchange.response;
    const refusal = probe && this.refusals.get(operation);
    const doubt =
      (target.abilities.keepsState ? inconclusive(attempt) : undefined) ?? (refusal && shadowedBy(refusal, attempt));
    if (doubt !== undefined) return recorder.skipped(testCase, doubt, exchange);

    this.coverage.note({
      operation,
      request: exchange.request,
      status,
      hasPassed: verdict.violations.length === 0,
      wasReached: isValid && verdict.hasExpectedStatus,
      body:
        verdict.body && verdict.value !== undefined ? { shape: verdict.body.shape, value: verdict.value } : undefined,
    });
    const isFromContract = target.abilities.answersFromContract(operation);
    return recorder.judged({ testCase, planned: sent.request, exchange, verdict, isFromContract });
  }
}
