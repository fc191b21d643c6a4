// Runs one case at a time, for whoever decides the order: the scheduler, or Mocha.
import { checkResponse, type Verdict } from '../check/response.js';
import { formatProblem, messageOf, SetupError } from '../contract/problem.js';
import type { Value } from '../contract/value.js';
import type { Exchange } from '../net/client.js';
import type { OutgoingRequest } from '../net/transport.js';
import type { Case, PlannedRequest } from '../plan/case.js';
import { MAY_HOLD_SECRETS } from '../secrets/names.js';
import { tryParseJson } from '../text/json.js';
import { toHeaderText } from '../wire/parameters.js';
import type { Baseline } from '../results/baseline.js';
import { Brake } from './brake.js';
import { Cleanup } from './cleanup.js';
import { CoverageTracker } from '../results/coverage.js';
import { Items } from './items.js';
import { Recorder } from '../results/recorder.js';
import type { CaseResult } from '../results/results.js';
import { Drafter, type Draft } from '../session/drafter.js';
import { inconclusive, meaninglessOnMock } from './skips.js';
import type { OpenTarget } from './open-target.js';

export interface RunnerOptions {
  readonly strict?: boolean;
  /** Stop at the first case that fails or errors. */
  readonly bail?: boolean;
  readonly baseline?: Baseline;
}

/** A larger body is searched for ids only where its check has parsed it, and for secrets only where it is shown. */
const LARGEST_SEARCHED = 2 ** 20;

export class CaseRunner {
  readonly recorder: Recorder;
  readonly brake: Brake;
  readonly cleanup: Cleanup;
  readonly coverage = new CoverageTracker();
  private readonly drafter: Drafter;
  private readonly items: Items;

  constructor(
    private readonly stage: OpenTarget,
    private readonly options: RunnerOptions,
  ) {
    this.recorder = new Recorder(stage.secrets, options.baseline);
    this.brake = new Brake(options.bail ?? false);
    this.drafter = new Drafter(stage);
    this.items = new Items(stage.plan, stage.mock !== undefined);
    this.cleanup = new Cleanup(stage, this.drafter, this.items.ledger);
  }

  /** Never rejects. */
  async run(testCase: Case): Promise<CaseResult> {
    const result = this.resultWithoutSending(testCase) ?? (await this.attempt(testCase));
    this.brake.noteResult(testCase, result);
    // Only the main case's item is needed later; any other would just be in the way of the next create.
    if (!testCase.isMain && testCase.operation.method === 'POST') {
      await this.cleanup.remove(({ createdBy }) => createdBy === testCase);
    }
    return result;
  }

  private resultWithoutSending(testCase: Case): CaseResult | undefined {
    const { faults, runner } = testCase.operation;
    const { mock } = this.stage;
    if (faults[0] && runner?.skip === undefined) {
      const causes = [faults[0].message, ...faults.slice(1).map(formatProblem)];
      return this.recorder.errored(testCase, new SetupError(causes.join('; '), faults[0].at));
    }
    const reason = testCase.skip ?? this.brake.reason ?? (mock && meaninglessOnMock(testCase, mock.site.settings));
    return reason === undefined ? undefined : this.recorder.skipped(testCase, reason);
  }

  private async attempt(testCase: Case): Promise<CaseResult> {
    const started = performance.now();
    let draft: Draft | undefined;
    let sent: OutgoingRequest | undefined;
    let exchange: Exchange | undefined;
    try {
      draft = await this.drafter.draft(testCase, (request) => this.items.address(testCase, request));
      const reason = this.items.reasonNotToSend(testCase, draft.planned);
      if (reason !== undefined) return this.recorder.skipped(testCase, reason);
      this.askMockForExample(testCase, draft);
      const { operation, expect, isValid, probe, change } = testCase;
      const onSend = (request: OutgoingRequest): unknown => (sent = request);
      exchange = await this.stage.session.send({ operation, expect, isValid, probe, change, onSend, ...draft });
      this.brake.noteAnswer();
      return await this.conclude(testCase, draft.planned, exchange);
    } catch (error) {
      if (!exchange) this.items.noteNoAnswer(testCase, draft?.planned ?? testCase.request, sent, error);
      const repeated = this.brake.noteError(testCase, error);
      if (repeated !== undefined) return this.recorder.skipped(testCase, repeated);
      return this.recorder.errored(testCase, error, sent, performance.now() - started);
    }
  }

  /** Learned ids and `values` would keep the built-in mock from recognising a named example by itself. */
  private askMockForExample({ operation, exampleName, expect }: Case, { request }: Draft): void {
    const answersFromContract = this.stage.mock?.site.code.answerers.has(operation) === false;
    if (answersFromContract && exampleName !== undefined && typeof expect === 'object') {
      request.headers.Prefer = toHeaderText(`example="${exampleName}"`);
    }
  }

  private async conclude(testCase: Case, planned: PlannedRequest, exchange: Exchange): Promise<CaseResult> {
    const { operation, expect, isValid, probe } = testCase;
    const { mock } = this.stage;
    const { request, response } = exchange;
    // The mock words its refusals in its own way, not as the contract's error bodies.
    const statusOnly = mock && probe && response.headers['content-type'] === 'application/problem+json';
    let verdict: Verdict | undefined;
    let value: Value | undefined;
    try {
      verdict = await checkResponse(operation, response, { expect, strict: this.options.strict, statusOnly });
    } finally {
      value = this.readBody(response.body, verdict?.value);
      this.items.noteAnswer(testCase, planned, exchange, { value, isExpected: verdict?.hasExpectedStatus === true });
    }

    const { hasExpectedStatus, violations } = verdict;
    const mayBeInDoubt = !mock && (!hasExpectedStatus || probe === 'invalid');
    const doubt = mayBeInDoubt ? inconclusive(testCase, planned, response.status) : undefined;
    if (doubt !== undefined) return this.recorder.skipped(testCase, doubt, response.status);

    const body =
      verdict.body && verdict.value !== undefined ? { shape: verdict.body.shape, value: verdict.value } : undefined;
    this.coverage.note({
      operation,
      request,
      status: response.status,
      hasPassed: violations.length === 0,
      isValid,
      body,
    });
    if (hasExpectedStatus && isValid && !probe && operation.runner) {
      verdict.notes.push(...this.drafter.capture(operation, exchange, value));
      await this.runAfterHook(testCase, exchange, verdict);
    }
    const isFromContract = mock !== undefined && !mock.site.code.answerers.has(operation) && !mock.site.code.rewrite;
    return this.recorder.judged({ testCase, planned, exchange, verdict, isFromContract });
  }

  /** The body as data, also where the contract declares none. The secrets in it are noted on the way. */
  private readBody(bytes: Buffer, parsed: Value | undefined): Value | undefined {
    if (bytes.length === 0 || bytes.length > LARGEST_SEARCHED) return parsed;
    const text = bytes.toString();
    const value = parsed ?? tryParseJson(text);
    if (MAY_HOLD_SECRETS.test(text)) this.stage.secrets.addNamed(value, 'seen');
    return value;
  }

  private async runAfterHook(testCase: Case, exchange: Exchange, { violations, notes }: Verdict): Promise<void> {
    try {
      await this.drafter.runAfterHook(testCase, exchange);
    } catch (error) {
      if (violations.length === 0) throw error;
      // The broken body is the likely reason why the hook failed, and the server must answer for it.
      notes.push(this.stage.secrets.maskDocument(messageOf(error)));
      this.brake.noteError(testCase, error);
    }
  }
}
