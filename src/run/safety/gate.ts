// The one way to the wire for a run: cases, probes, further tries, look-ups, supplies, put-backs and the clean-up.
import { isSafeMethod } from '../../contract/model/operation.js';
import type { OpenTarget } from '../open-target.js';
import type { Draft } from '../session/drafter.js';
import type { Passed, Sending } from '../session/session.js';
import { holdOf } from './holds.js';
import type { Hold, Write } from './write.js';
import { reasonToHold } from './write-policy.js';

/** A hook may set any method, and nothing is known of the request that results. */
function changesMethod({ testCase: { operation } }: Write, { request }: Draft): Hold | undefined {
  const method = String(request.method).toUpperCase();
  const isHarmless = method === operation.method || isSafeMethod(method);
  return isHarmless ? undefined : { reason: `a hook has changed its method to ${method}`, liftedBy: 'all' };
}

export class Gate {
  /** `confirmOwn` reads again those items of a write that may no longer be the run's, and tells of any that is not. */
  constructor(
    private readonly target: OpenTarget,
    private readonly confirmOwn: (write: Write) => Promise<Hold | undefined>,
  ) {}

  /** By what is known so far. It spares a held write its look-ups, and lets nothing through. */
  reasonToHold(write: Write): string | undefined {
    return this.target.abilities.hasDataAtStake ? this.unlessLifted(holdOf(write, this.target), write) : undefined;
  }

  /** Gives what the session will send, or the reason why it may not. `draft` is `write` in the session's terms. */
  async pass(write: Write, draft: Draft, onSend?: Sending['onSend']): Promise<Passed | string> {
    const { operation, role, expect, isValid, probe, change, credentials } = write.testCase;
    const { abilities } = this.target;
    let reason = this.reasonToHold(write);
    if (abilities.hasDataAtStake) {
      reason ??= this.unlessLifted(changesMethod(write, draft), write);
      if (role.effect !== 'read') reason ??= this.unlessLifted(await this.confirmOwn(write), write);
    }
    return reason ?? ({ operation, expect, isValid, probe, change, credentials, onSend, ...draft } as Passed);
  }

  private unlessLifted(hold: Hold | undefined, { testCase }: Write): string | undefined {
    return reasonToHold(hold, this.target.policy, testCase.operation);
  }
}
