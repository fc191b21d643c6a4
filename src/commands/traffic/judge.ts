// Takes exchanges one by one, and sorts each into a case: route, check, count.
import type { Violation } from '../../contract/check/violation.js';
import type { Operation } from '../../contract/model/contract.js';
import type { NetworkError } from '../../environment/net/network-error.js';
import { keysOf, type Baseline } from '../../results/baseline.js';
import { CoverageTracker } from '../../results/coverage.js';
import { reportViolation } from '../../results/evidence.js';
import type { CaseResult, ReportedViolation, TrafficSummary } from '../../results/results.js';
import { serverMessage } from '../../results/server-message.js';
import type { Secrets } from '../../environment/secrets/secrets.js';
import { TrafficCases } from './cases.js';
import { Evidence, reportInRequest } from './evidence.js';
import type { Finding, Heading } from './finding.js';
import type { Observed } from './observed.js';
import { isPreflight, type TrafficRouter } from './routing.js';
import { Undocumented } from './undocumented.js';
import { verdictOn, type TrafficVerdict, type VerdictOptions } from './verdict.js';

export interface JudgeOptions extends VerdictOptions {
  readonly secrets: Secrets;
  readonly baseline?: Baseline;
  readonly verbose?: boolean;
  /** Told of each case that goes wrong, when it first does. */
  readonly onProblem?: (result: CaseResult) => void;
}

const ACCEPTED = 'the server accepted this request; correct the client or, if the request is right, the contract';
const MOST_WARNED = 5;

export class Judge {
  readonly coverage = new CoverageTracker();
  readonly evidence: Evidence;
  readonly undocumented: Undocumented;
  private readonly counts = { checked: 0, unchecked: 0, undocumented: 0, ignored: 0 };
  private readonly cases: TrafficCases;

  constructor(
    readonly router: TrafficRouter,
    private readonly options: JudgeOptions,
  ) {
    this.cases = new TrafficCases(options.secrets, options.baseline);
    this.evidence = new Evidence(options.secrets, router.operations);
    this.undocumented = new Undocumented(router, this.evidence, options);
  }

  get summary(): TrafficSummary {
    return { ...this.counts, undocumentedEndpoints: this.undocumented.list() };
  }

  results(): CaseResult[] {
    return [...this.cases.results(this.router.operations), ...this.undocumented.failures()];
  }

  /** For an exchange with another host. */
  ignore(): void {
    this.counts.ignored++;
  }

  async take(seen: Observed): Promise<void> {
    const { response, fault } = seen;
    const matches = isPreflight(seen) ? undefined : this.router.match(seen);
    const operation = matches?.[0]?.operation;
    const canBeJudged = operation && response && !fault && operation.faults.length === 0;
    const verdict = canBeJudged ? await verdictOn(matches, seen, response, this.options) : undefined;
    this.evidence.learn(seen, verdict);

    if (verdict) this.count(seen, verdict);
    else if (operation ?? fault) this.leaveOpen(seen, operation, fault);
    else if (!matches || this.router.isOfWebSite(seen)) this.ignore();
    else {
      this.counts.undocumented++;
      this.undocumented.note(seen);
    }
  }

  private nameOf(operation: Operation, { method }: Observed): string {
    const name = this.router.nameOf(operation);
    return method === operation.method ? name : method + name.slice(operation.method.length);
  }

  /** No verdict is possible: no response came, or a fault in the contract blinds the operation. */
  private leaveOpen(seen: Observed, operation: Operation | undefined, fault: NetworkError | undefined): void {
    const [blinding] = operation?.faults ?? [];
    const [label, outcome] = fault
      ? [
          'no answer',
          { outcome: 'errored', cause: 'connection', reason: this.options.secrets.mask(fault.message) } as const,
        ]
      : blinding
        ? [
            'faulty contract',
            { outcome: 'errored', cause: 'setup', reason: blinding.message, at: blinding.at } as const,
          ]
        : ['not checked', { outcome: 'skipped', reason: 'no response came' } as const];
    this.counts.unchecked++;
    const added = this.cases.count(`${operation ? this.nameOf(operation, seen) : 'other paths'} (${label})`, () => ({
      method: operation ? seen.method : '',
      resource: operation?.resource ?? '',
      durationMs: Math.round(seen.durationMs),
      warnings: [],
      at: operation?.at,
      ...outcome,
      ...(fault && this.evidence.show(seen)),
    }));
    if (added?.outcome === 'errored') this.options.onProblem?.(added);
  }

  private count(seen: Observed, verdict: TrafficVerdict): void {
    const { operation, request, response, wasAccepted } = verdict;
    const { status } = seen.response!;
    const id = `${this.nameOf(operation, seen)} ${status}`;
    const heading = (blame?: Heading['blame']): Omit<Heading, 'id'> => {
      return { method: seen.method, resource: operation.resource, status, at: operation.at, blame };
    };
    const gap = response.gap ?? request.gap;
    const [isInvalid, isBroken] = [request.violations.length > 0, response.violations.length > 0];
    this.counts[gap === undefined ? 'checked' : 'unchecked']++;

    // A baseline must also learn of requests that are now right.
    if (wasAccepted && (isInvalid || (this.options.baseline && request.gap === undefined))) {
      const finding = this.cases.finding(`${id} (request)`, () => heading('client'));
      finding.count(seen.durationMs);
      this.fail(finding, request.violations, (listed) => ({
        violations: listed.map((found) => reportInRequest(found, this.options.secrets)),
        hint: ACCEPTED,
        ...this.evidence.show(seen, verdict),
      }));
    }
    if (gap !== undefined && !isBroken) {
      const warnings = (): CaseResult['warnings'] => this.refusedIn(verdict).map((found) => this.ofRefused(found));
      this.cases.count(`${id} (not checked)`, () => ({
        ...heading(),
        outcome: 'skipped',
        reason: gap,
        durationMs: 0,
        warnings: warnings(),
      }));
      return;
    }

    const finding = this.cases.finding(id, () => heading('server'));
    finding.count(seen.durationMs);
    this.warn(finding, verdict);
    this.fail(finding, response.violations, (listed) => this.showResponse(seen, verdict, listed));
    if (this.options.verbose && !isBroken) finding.evidence ??= this.evidence.show(seen, verdict);
    if (seen.method !== operation.method) return;
    const { body, value, hasExpectedStatus = false } = response;
    this.coverage.note({
      operation,
      request: { path: seen.path, headers: seen.request.headers },
      status,
      hasPassed: !isBroken,
      wasReached: wasAccepted && hasExpectedStatus && !isInvalid && gap === undefined,
      body: body && value !== undefined ? { shape: body.shape, value } : undefined,
    });
  }

  private fail(finding: Finding, ...[violations, show]: Parameters<Finding['fail']>): void {
    const added = violations.length > 0 ? finding.fail(violations, show) : undefined;
    if (added?.outcome === 'failed') this.options.onProblem?.(added);
  }

  private showResponse(
    seen: Observed,
    verdict: TrafficVerdict,
    listed: readonly Violation[],
  ): Partial<CaseResult> & { violations: ReportedViolation[] } {
    const { secrets } = this.options;
    const shown = this.evidence.show(seen, verdict, listed);
    const isWrongError = !verdict.response.hasExpectedStatus && seen.response!.status >= 400;
    const said = isWrongError ? serverMessage(verdict.response.bytes) : undefined;
    return {
      violations: listed.map((found) => reportViolation(found, secrets)),
      serverMessage: said && secrets.maskDocument(said),
      ...shown,
    };
  }

  private refusedIn({ wasAccepted, request }: TrafficVerdict): readonly Violation[] {
    return wasAccepted ? [] : request.violations.slice(0, MOST_WARNED);
  }

  private ofRefused(found: Violation): CaseResult['warnings'][number] {
    const { place, message, at } = reportInRequest(found, this.options.secrets);
    return { message: `the client is at fault, and got no success: ${place}: ${message}`, at };
  }

  private warn(finding: Finding, verdict: TrafficVerdict): void {
    const { notes = [], drift = [] } = verdict.response;
    const keyOf = (found: Violation): string => keysOf(found, String).plain;
    for (const found of this.refusedIn(verdict)) finding.warn(`request ${keyOf(found)}`, () => this.ofRefused(found));
    for (const message of notes) {
      finding.warn(message.replace(/\d+/g, ''), () => ({ message, at: verdict.operation.at }));
    }
    for (const found of drift.slice(0, MOST_WARNED)) {
      finding.warn(keyOf(found), () => {
        const { place, message, at } = reportViolation(found, this.options.secrets);
        return { message: `${place}: ${message}`, at };
      });
    }
  }
}
