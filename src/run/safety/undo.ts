// Sees to it that, however a write ends, a setting is put back and nothing created goes unrecorded.
import { fillPath } from '../../contract/wire/address.js';
import { NetworkError } from '../../environment/net/network-error.js';
import { wasRefused, type Answered, type Sent } from '../attempt.js';
import type { Lookups } from '../items/lookups.js';
import type { OpenTarget } from '../open-target.js';
import type { Prepared } from '../prepare.js';
import type { Creations } from './creations.js';
import type { Leftovers } from './leftovers.js';
import { putBack } from './settings.js';

type Send = () => Promise<Answered>;

const neverLeft = (error: unknown): boolean =>
  error instanceof NetworkError && (error.fault === 'unreachable' || error.fault === 'tls');

export class Undo {
  private readonly atTheEnd: (() => Promise<void>)[] = [];

  constructor(
    private readonly target: OpenTarget,
    private readonly lookups: Lookups,
    private readonly creations: Creations,
    private readonly leftovers: Leftovers,
  ) {}

  around({ draft: { planned }, oldValue }: Prepared, sent: Sent, send: Send): Promise<Answered> {
    const { role, operation } = sent.testCase;
    if (role.effect !== 'create' && role.effect !== 'setting') return send();
    const { origin, session } = this.target;
    const url = origin + session.basePathOf(operation, planned) + fillPath(operation.template, planned.uri);
    return role.effect === 'create' ? this.create(sent, url, send) : this.setting(sent, url, oldValue, send);
  }

  /** Puts back what the `(runner)` calls have set up, the last first. */
  async endSetUp(): Promise<void> {
    for (const restore of this.atTheEnd.splice(0).reverse()) await restore();
  }

  private async create(sent: Sent, url: string, send: Send): Promise<Answered> {
    const reason = 'no answer had come, so it may or may not exist';
    const done = this.leftovers.meanwhile({ url, createdBy: sent.testCase.id, reason });
    try {
      return await send();
    } catch (error) {
      if (error instanceof NetworkError && !neverLeft(error)) await this.creations.noteUnanswered(sent, url);
      throw error;
    } finally {
      done();
    }
  }

  private async setting(sent: Sent, url: string, oldValue: Prepared['oldValue'], send: Send): Promise<Answered> {
    const { role, operation, isValid, probe, id: createdBy } = sent.testCase;
    const { abilities, plan } = this.target;
    const list = (why: string): void =>
      this.leftovers.add({ url, createdBy, reason: `a setting that was not put back: ${why}` });
    const done = this.leftovers.meanwhile({ url, createdBy, reason: 'it had not put this setting back' });
    let mayHaveChanged = true;
    try {
      const attempt = await send();
      mayHaveChanged = !wasRefused(attempt) || attempt.answer.status >= 500;
      const isStored = attempt.answer.status < 400 && !attempt.answer.isCanned && abilities.keepsState;
      const why = role.restorer
        ? 'its GET did not show all the old values'
        : 'the contract has no GET and PUT for that';
      if (isStored && !sent.isRestorable) list(why);
      return attempt;
    } catch (error) {
      mayHaveChanged = !neverLeft(error);
      throw error;
    } finally {
      const restore = async (): Promise<void> => {
        const fault =
          oldValue !== undefined && mayHaveChanged ? await putBack(sent, oldValue, plan, this.lookups) : undefined;
        if (fault !== undefined) list(fault);
        done();
      };
      if (operation.runner?.first && isValid && !probe) this.atTheEnd.push(restore);
      else await restore();
    }
  }
}
