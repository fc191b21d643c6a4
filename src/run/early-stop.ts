import { NetworkError } from '../environment/net/network-error.js';
import type { Case } from './cases/case.js';
import { HookError } from './session/hook-timing.js';
import { TokenError } from './session/oauth.js';
import type { CaseResult } from '../results/results.js';

/** A target that has answered before counts as down after this many refusals in a row. */
const REFUSALS_IN_A_ROW = 3;

/** Decides when there is no point in going on. */
export class EarlyStop {
  /** Once set, the remaining cases are skipped with this reason. */
  reason?: string;
  private refusalsLeft = 1;

  constructor(private readonly bails: boolean) {}

  stop(reason: string): void {
    this.reason ??= reason;
  }

  noteAnswer(): void {
    this.refusalsLeft = REFUSALS_IN_A_ROW;
  }

  noteResult(
    { id, step, isValid, role }: Case,
    { outcome, status, violations, known }: CaseResult,
    wasUnsent: boolean,
  ): void {
    const gotItsStatus =
      status !== undefined && !violations.some(({ part }) => part === 'status') && (outcome !== 'skipped' || known);
    // A (runner) write that was held back is a skip like any other. Without a login, nothing else can work.
    const isExcused = wasUnsent && role.effect !== 'login';
    if (step === 'login' && isValid && !gotItsStatus && !isExcused) this.stop(`blocked: ${id} did not succeed`);
    if (this.bails && (outcome === 'failed' || outcome === 'errored')) this.stop(`not run: --bail stopped at ${id}`);
  }

  /** Where the error only repeats one that has already stopped the run, returns the reason to skip the case with. */
  noteError({ id }: Case, error: unknown): string | undefined {
    if (error instanceof HookError) this.stop(`blocked: a hook failed at ${id}`);
    const isDown = error instanceof NetworkError && error.fault === 'unreachable' && --this.refusalsLeft <= 0;
    if (!isDown && !(error instanceof TokenError)) return undefined;
    const earlier = this.reason;
    this.stop(isDown ? 'not run: the target is down' : 'blocked: there is no OAuth token');
    return earlier;
  }
}
