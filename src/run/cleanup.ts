import { isSuccessStatus } from '../contract/operation.js';
import { messageOf } from '../contract/problem.js';
import { fillPath } from '../plan/address.js';
import type { Creation, Ledger } from './ledger.js';
import type { Leftover } from '../results/results.js';
import type { Drafter } from '../session/drafter.js';
import type { OpenTarget } from './open-target.js';

/** Deletes what the run created and no case deleted. */
export class Cleanup {
  /** After a second interrupt, what remains is only listed. */
  isAbandoned = false;

  constructor(
    private readonly stage: OpenTarget,
    private readonly drafter: Drafter,
    private readonly ledger: Ledger,
  ) {}

  async remove(isChosen: (creation: Creation) => boolean): Promise<void> {
    const { origin, session, secrets } = this.stage;
    for (const creation of this.ledger.take(isChosen)) {
      const { deleter, request } = creation;
      const reason = this.isAbandoned ? 'the clean-up was interrupted' : await this.delete(creation).catch(messageOf);
      const url = origin + session.basePathOf(deleter, request) + fillPath(deleter.template, request.uri);
      if (reason === undefined) this.ledger.noteDeleted(deleter, request);
      else this.ledger.noteLeftover(creation, url, secrets.maskDocument(reason));
    }
  }

  /** What is still there, once all that could be deleted is. */
  leftovers(): Leftover[] {
    return this.ledger.leftovers().map((leftover) => ({ ...leftover, url: this.stage.secrets.mask(leftover.url) }));
  }

  /** Returns why the item is still there. */
  private async delete(creation: Creation): Promise<string | undefined> {
    const { deleter: operation } = creation;
    const { uri } = creation.request;
    const draft = await this.drafter.draft(this.stage.plan.mainCases.get(operation)!, (request) => ({
      ...request,
      uri,
    }));
    // Neither `values` nor a hook may turn this DELETE on another item.
    const request = { ...draft.request, url: fillPath(operation.template, uri) };
    const { status } = (await this.stage.session.send({ operation, planned: draft.planned, request })).response;
    if (isSuccessStatus(status) || status === 303 || status === 410) return undefined;
    if (status !== 404) return `its DELETE answered ${status}`;
    return this.ledger.wentWithParent(creation)
      ? undefined
      : 'its DELETE answered 404: it is gone, or lives under another id';
  }
}
