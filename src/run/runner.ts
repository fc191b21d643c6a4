// Runs one case at a time, for whoever decides the order: the scheduler, or Mocha.
import { checkResponse, type Verdict } from '../check/response.js';
import { isSafeMethod, isSuccessStatus } from '../contract/operation.js';
import { formatProblem, SetupError } from '../contract/problem.js';
import type { Value } from '../contract/value.js';
import type { Exchange } from '../net/client.js';
import { NetworkError } from '../net/network-error.js';
import type { OutgoingRequest } from '../net/transport.js';
import type { Case, PlannedRequest } from '../plan/case.js';
import { placeOf } from '../plan/resource-tree.js';
import { MAY_HOLD_SECRETS } from '../secrets/names.js';
import { tryParseJson } from '../text/json.js';
import { headerText } from '../wire/http.js';
import { toHeaderText } from '../wire/parameters.js';
import type { Baseline } from './baseline.js';
import { capturesIn } from './captures.js';
import { Cleanup } from './cleanup.js';
import { CoverageTracker } from './coverage.js';
import { HookError } from './hook-timing.js';
import { Judge } from './judge.js';
import { Ledger } from './ledger.js';
import { addressTo, itemAddressed, Lifecycle } from './lifecycle.js';
import { TokenError } from './oauth.js';
import type { CaseResult } from './results.js';
import { Sender } from './sender.js';
import { inconclusive, meaninglessOnMock, unsafeWrite } from './skips.js';
import type { Stage } from './stage.js';

export interface RunnerOptions {
  readonly strict?: boolean;
  /** Stop at the first case that fails or errors. */
  readonly bail?: boolean;
  readonly baseline?: Baseline;
}

/** A target that has answered before counts as down after this many refusals in a row. */
const REFUSALS_IN_A_ROW = 3;
/** Larger bodies are not searched for secrets unless they are shown. */
const LARGEST_SEARCHED = 2 ** 20;

export class Runner {
  readonly judge: Judge;
  readonly coverage = new CoverageTracker();
  readonly ledger: Ledger;
  readonly cleanup: Cleanup;
  /** Once set, the remaining cases are skipped with this reason. */
  stopReason?: string;
  private readonly sender: Sender;
  private readonly lifecycle: Lifecycle;
  private refusalsLeft = 1;

  constructor(
    private readonly stage: Stage,
    private readonly options: RunnerOptions,
  ) {
    this.judge = new Judge(stage.secrets, options.baseline);
    this.sender = new Sender(stage);
    this.lifecycle = new Lifecycle(stage.plan.tree, stage.mock !== undefined);
    this.ledger = new Ledger(stage.plan);
    this.cleanup = new Cleanup(stage, this.sender, this.ledger);
  }

  /** Never rejects. */
  async run(testCase: Case): Promise<CaseResult> {
    const result = await this.attempt(testCase);
    const isBad = result.outcome === 'failed' || result.outcome === 'errored';
    if (
      testCase.step === 'login' &&
      testCase.isValid &&
      (result.status === undefined ||
        result.violations[0]?.part === 'status' ||
        (result.outcome === 'skipped' && !result.known))
    ) {
      this.stopReason ??= `blocked: ${testCase.id} did not succeed`;
    }
    if (isBad && this.options.bail) this.stopReason ??= `not run: --bail stopped at ${testCase.id}`;
    // Only the main case's item is needed later; any other would just be in the way of the next create.
    if (!testCase.isMain && testCase.operation.method === 'POST')
      await this.cleanup.remove(({ createdBy }) => createdBy === testCase);
    return result;
  }

  private async attempt(testCase: Case): Promise<CaseResult> {
    const { operation, exampleName } = testCase;
    const { session, mock } = this.stage;
    if (operation.faults[0] && operation.runner?.skip === undefined) {
      const [first, ...others] = operation.faults;
      return this.judge.errored(
        testCase,
        new SetupError([first.message, ...others.map(formatProblem)].join('; '), first.at),
      );
    }
    const early = testCase.skip ?? this.stopReason ?? (mock && meaninglessOnMock(testCase, mock.site.settings));
    if (early !== undefined) return this.judge.skipped(testCase, early);
    const deleted = testCase.probe === 'gone' ? this.lifecycle.deleted.get(placeOf(operation).key) : undefined;
    if (testCase.probe === 'gone' && !deleted)
      return this.judge.skipped(testCase, 'nothing is known to have been deleted');

    const started = performance.now();
    let sent: OutgoingRequest | undefined;
    let planned: PlannedRequest | undefined;
    let exchange: Exchange | undefined;
    try {
      const draft = await this.sender.draft(testCase, (request) =>
        deleted ? addressTo(deleted, operation, request, true) : this.lifecycle.bind(operation, request),
      );
      ({ planned } = draft);
      const reason = mock ? undefined : this.reasonNotToWrite(testCase, planned);
      if (reason !== undefined) return this.judge.skipped(testCase, reason);
      // Learned ids and `values` would keep the mock from recognising the example.
      if (
        mock &&
        exampleName !== undefined &&
        typeof testCase.expect === 'object' &&
        !mock.site.code.answerers.has(operation)
      ) {
        draft.request.headers.Prefer = toHeaderText(`example="${exampleName}"`);
      }
      exchange = await session.send({ ...testCase, ...draft, onSend: (request) => (sent = request) });
      this.refusalsLeft = REFUSALS_IN_A_ROW;
      return await this.conclude(testCase, planned, exchange);
    } catch (error) {
      const isUnanswered =
        !exchange && error instanceof NetworkError && error.fault !== 'unreachable' && error.fault !== 'tls';
      if (isUnanswered && sent && planned && !mock)
        this.ledger.noteUnanswered(testCase, planned, sent.origin + sent.path.split('?')[0]);
      if (!exchange) this.lifecycle.noteFailedCreate(testCase);
      return this.afterError(testCase, error) ?? this.judge.errored(testCase, error, sent, performance.now() - started);
    }
  }

  private reasonNotToWrite(testCase: Case, planned: PlannedRequest): string | undefined {
    const { operation, isValid } = testCase;
    if (isSafeMethod(operation.method)) return undefined;
    const failed = this.lifecycle.failedCreateFor(operation, planned);
    if (failed !== undefined) return `blocked: ${failed} did not create the item`;
    const isRepeat =
      operation.method === 'DELETE' && isValid && placeOf(operation).item && this.ledger.wasDeleted(operation, planned);
    return isRepeat ? 'an earlier case has already deleted this item' : unsafeWrite(testCase, planned);
  }

  /** Stops the run where the error would only repeat itself. Returns a result where it has already been reported. */
  private afterError(testCase: Case, error: unknown): CaseResult | undefined {
    const isDown = error instanceof NetworkError && error.fault === 'unreachable' && --this.refusalsLeft <= 0;
    if (!isDown && !(error instanceof TokenError)) {
      if (error instanceof HookError) this.stopReason ??= `blocked: a hook failed at ${testCase.id}`;
      return undefined;
    }
    if (this.stopReason !== undefined) return this.judge.skipped(testCase, this.stopReason);
    this.stopReason = isDown ? 'not run: the target is down' : 'blocked: there is no OAuth token';
    return undefined;
  }

  private async conclude(testCase: Case, planned: PlannedRequest, exchange: Exchange): Promise<CaseResult> {
    const { operation, expect, isValid, probe } = testCase;
    const { mock, secrets } = this.stage;
    const { request, response } = exchange;
    let verdict: Verdict | undefined;
    let value: Value | undefined;
    try {
      // The mock words its refusals in its own way, not as the contract's error bodies.
      const isOwnRefusal =
        mock !== undefined && probe !== undefined && response.headers['content-type'] === 'application/problem+json';
      verdict = await checkResponse(operation, response, {
        expect,
        strict: this.options.strict,
        statusOnly: isOwnRefusal,
      });
    } finally {
      value =
        verdict?.value ??
        (response.body.length < LARGEST_SEARCHED ? tryParseJson(response.body.toString()) : undefined);
      this.learn(testCase, planned, exchange, value, verdict?.hasExpectedStatus === true);
    }
    if (response.body.length < LARGEST_SEARCHED && MAY_HOLD_SECRETS.test(response.body.toString('latin1')))
      secrets.addNamed(value, 'seen');

    const doubt =
      mock || (verdict.hasExpectedStatus && probe !== 'invalid')
        ? undefined
        : inconclusive(testCase, planned, response.status);
    if (doubt !== undefined) return this.judge.skipped(testCase, doubt, response.status);
    const body =
      verdict.body && verdict.value !== undefined ? { shape: verdict.body.shape, value: verdict.value } : undefined;
    this.coverage.note({
      operation,
      request,
      status: response.status,
      hasPassed: verdict.violations.length === 0,
      isValid,
      body,
    });
    if (verdict.hasExpectedStatus && isValid && !probe && operation.runner) {
      verdict.notes.push(...this.sender.capture(operation, exchange, value));
      const failure = await this.sender.runAfterHook(testCase, exchange).then(
        () => undefined,
        (error: unknown) => error as Error,
      );
      // A broken body is the likely reason why the hook failed, and the one that the server must answer for.
      if (failure && verdict.violations.length === 0) throw failure;
      if (failure) verdict.notes.push(secrets.maskDocument(failure.message));
      if (failure) this.afterError(testCase, failure);
    }
    const isFromContract = mock !== undefined && !mock.site.code.answerers.has(operation) && !mock.site.code.rewrite;
    return this.judge.judged({ testCase, planned, exchange, verdict, isFromContract });
  }

  /** What a write did counts whether or not the contract allowed it: an invalid request that was accepted also created something. */
  private learn(
    testCase: Case,
    planned: PlannedRequest,
    { request, response }: Exchange,
    value: Value | undefined,
    isExpected: boolean,
  ): void {
    const { operation, isValid, isMain } = testCase;
    const { method } = operation;
    const { status } = response;
    if (!isSuccessStatus(status) && !(isExpected && isValid)) return this.lifecycle.noteFailedCreate(testCase);
    if (method === 'GET' && isMain) this.lifecycle.learnListed(testCase, planned, value);
    if (method === 'DELETE') {
      this.ledger.noteDeleted(operation, planned);
      // 202 promises only that it will be deleted.
      if (status !== 202) this.lifecycle.deleted.set(placeOf(operation).key, itemAddressed(operation, planned));
    }
    if (method !== 'POST' && method !== 'PUT') return;
    const answer = {
      status,
      value,
      captured: capturesIn(operation, response, value),
      location: headerText(response.headers, 'location'),
      url: request.origin + request.path.split('?')[0],
    };
    const item = method === 'POST' ? this.lifecycle.learnCreated(testCase, planned, answer) : undefined;
    if (!this.stage.mock && !this.stage.plan.isReadOnly) this.ledger.noteWrite(testCase, planned, answer, item);
  }
}
