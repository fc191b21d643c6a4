// Turns what happened to a case into its result.
import { LimitError } from '../../contract/check/body.js';
import { messageOf, SetupError } from '../../base/data/problem.js';
import type { Value } from '../../base/data/value.js';
import type { Exchange } from '../../environment/net/client.js';
import { NetworkError } from '../../environment/net/network-error.js';
import type { OutgoingRequest } from '../../environment/net/transport.js';
import type { Case } from '../cases/case.js';
import type { Secrets } from '../../environment/secrets/secrets.js';
import { truncate } from '../../base/text/printable.js';
import { keysOf, KNOWN_FAILURE, type Baseline } from '../../results/baseline.js';
import { reportRequest, reportResponse, reportViolation } from '../../results/evidence.js';
import type { ExchangeLog } from '../../results/exchange-log.js';
import { serverMessage } from '../../results/server-message.js';
import { hintFor, type Failure } from './hints.js';
import { HookError } from '../session/hook-timing.js';
import { TokenError } from '../session/oauth.js';
import type { CaseResult, ErrorCause, Outcome, Warning } from '../../results/results.js';

export const MOST_VIOLATIONS = 100;
const MOST_DRIFT = 10;

function causeOf(error: unknown): ErrorCause {
  if (error instanceof NetworkError) {
    return error.fault === 'timeout' || error.fault === 'limit' || error.fault === 'interrupted'
      ? error.fault
      : 'connection';
  }
  if (error instanceof LimitError) return 'limit';
  if (error instanceof HookError) return 'hook';
  return error instanceof SetupError || (error instanceof TokenError && error.isRefusal) ? 'setup' : 'connection';
}

export class Recorder {
  constructor(
    private readonly secrets: Secrets,
    private readonly baseline?: Baseline,
    /** Set under `verbose`. */
    private readonly log?: ExchangeLog,
  ) {}

  /** `exchange` is set where the answer allows no verdict. */
  skipped(testCase: Case, reason: string, exchange?: Exchange): CaseResult {
    return {
      ...this.blank(testCase, 'skipped'),
      status: exchange?.response.status,
      reason,
      ...this.whenVerbose(exchange),
    };
  }

  errored(testCase: Case, error: unknown, request?: OutgoingRequest, durationMs = 0): CaseResult {
    return {
      ...this.blank(testCase, 'errored'),
      durationMs: Math.round(durationMs),
      retries: (error instanceof NetworkError && error.retries) || undefined,
      reason: this.text(messageOf(error)),
      cause: causeOf(error),
      ...(error instanceof SetupError && error.at && { at: error.at }),
      ...(request && reportRequest(request, this.secrets)),
    };
  }

  /** An entry about the run as a whole. */
  ofRun(id: string, outcome: Outcome, reason: string, more: Pick<CaseResult, 'cause' | 'at'> = {}): CaseResult {
    return {
      id,
      method: '',
      resource: '',
      outcome,
      durationMs: 0,
      reason: this.text(reason),
      violations: [],
      warnings: [],
      ...more,
    };
  }

  judged(failure: Failure): CaseResult {
    const { testCase, exchange, verdict } = failure;
    const { secrets } = this;
    const { status, durationMs } = exchange.response;
    const drift = verdict.drift.slice(0, MOST_DRIFT).map((found) => reportViolation(found, secrets));
    const warnings: Warning[] = [
      ...verdict.notes.map((message) => ({ message, at: testCase.operation.at })),
      ...drift.map(({ place, message, at }) => ({ message: `${place}: ${message}`, at })),
    ];
    const result = Object.assign(this.blank(testCase, 'passed'), {
      status,
      durationMs: Math.round(durationMs),
      retries: exchange.retries || undefined,
      warnings,
    });

    const keyed = this.baseline && verdict.violations.map((found) => ({ found, key: keysOf(found, secrets.mask) }));
    const isListed = this.baseline?.judge(
      testCase.id,
      keyed!.map(({ key }) => key),
    );
    if (verdict.violations.length === 0) return Object.assign(result, this.whenVerbose(exchange, verdict.value));
    this.log?.claim(exchange);

    // New violations come first, so that no cut hides them behind known ones. An unfinished check is never known.
    const all = keyed
      ?.map(({ found, key }) => ({ found, known: (isListed!(key) && found.rule !== 'limit') || undefined }))
      .sort((a, b) => Number(a.known ?? 0) - Number(b.known ?? 0));
    const shown =
      all?.slice(0, MOST_VIOLATIONS) ??
      verdict.violations.slice(0, MOST_VIOLATIONS).map((found) => ({ found, known: undefined }));
    const known = all?.every((each) => each.known) || undefined;
    const hint = hintFor(failure);
    const said = verdict.hasExpectedStatus || status < 400 ? undefined : serverMessage(exchange.response.body);
    return {
      ...result,
      outcome: known ? 'skipped' : 'failed',
      known,
      reason: known && KNOWN_FAILURE,
      violations: shown.map((each) => ({ ...reportViolation(each.found, secrets), known: each.known })),
      moreViolations: verdict.violations.length - shown.length || undefined,
      hint: hint && this.text(hint),
      serverMessage: said && this.text(said),
      ...reportRequest(exchange.request, secrets),
      response: reportResponse(
        exchange.response,
        verdict.value,
        shown.map(({ found }) => found),
        secrets,
      ),
    };
  }

  private whenVerbose(
    exchange?: Exchange,
    value?: Value,
  ): Pick<CaseResult, 'request' | 'response' | 'curl'> | undefined {
    if (!this.log || !exchange) return undefined;
    this.log.claim(exchange);
    const { secrets } = this;
    return {
      ...reportRequest(exchange.request, secrets),
      response: reportResponse(exchange.response, value, [], secrets),
    };
  }

  private text(text: string): string {
    return truncate(this.secrets.maskDocument(text.slice(0, 20_000)), 1000);
  }

  private blank({ id, operation, probe }: Case, outcome: Outcome): CaseResult {
    return {
      id,
      method: operation.method,
      resource: operation.resource,
      outcome,
      probe,
      durationMs: 0,
      violations: [],
      warnings: [],
      at: operation.at,
    };
  }
}
