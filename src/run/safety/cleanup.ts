// Deletes what the run created and no case deleted.
import { isSuccessStatus } from '../../contract/model/operation.js';
import { messageOf } from '../../base/data/problem.js';
import { lineageOf, type Item } from '../cases/ids.js';
import type { Plan } from '../plan/plan.js';
import { isGone, type Answer } from '../items/answer.js';
import { anchorsOf, isOwnItem, type ItemStore, type OwnItem } from '../items/known-items.js';
import type { Leftovers } from './leftovers.js';
import type { Lookups } from '../items/lookups.js';
import { needsVersion, versionIn, withVersion } from '../items/versions.js';

const mayHaveEnded = (item: Item): boolean =>
  isOwnItem(item) && (item.state === 'deleted' || item.wasActedOn === true || item.doubt !== undefined);

export class Cleanup {
  /** After a second interrupt, what remains is only listed. */
  isAbandoned = false;
  private readonly children: OwnItem[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly store: ItemStore,
    private readonly lookups: Lookups,
    private readonly leftovers: Leftovers,
  ) {}

  /** The newest first, and each after what depends on it. */
  async remove(isChosen: (item: OwnItem) => boolean): Promise<void> {
    for (const item of this.store.owned.filter(isChosen).reverse()) await this.removeOne(item);
  }

  /** Lists each child with no DELETE that its GET still shows, though its parent has been deleted. */
  async noteOrphans(): Promise<void> {
    for (const item of this.isAbandoned ? [] : this.children.splice(0)) {
      if (!lineageOf(item.parent).some((each) => isOwnItem(each) && each.state === 'deleted')) continue;
      const answer = await this.lookups.read(item.collection.read, item);
      if (!answer || !isSuccessStatus(answer.status) || answer.isCanned) continue;
      const reason = 'the contract has no DELETE for it, and it has outlived its parent';
      this.leftovers.add({ url: answer.url, createdBy: item.createdBy.id, reason });
    }
  }

  /** Clears the way for a case that deletes `item`. */
  async removeDependentsOf(item: Item): Promise<void> {
    for (const dependent of this.store.dependentsOf(item)) {
      if (dependent.collection.remove) await this.removeOne(dependent, item);
    }
  }

  private async removeOne(item: OwnItem, spared?: Item): Promise<void> {
    if (item.state === 'deleted' || item.mayStay || item === spared || item.isBeingRemoved) return;
    item.isBeingRemoved = true;
    for (const dependent of this.store.dependentsOf(item)) await this.removeOne(dependent, spared);
    const reason = await this.delete(item).catch(messageOf);
    if (item.collection.remove) this.store.doubt([item], 'ended');
    if (reason === undefined) return this.leftovers.noteDeleted(item);
    item.state = 'spent';
    // What the contract cannot delete is taken to go with its parent.
    if (!item.collection.remove) this.children.push(item);
    this.leftovers.add(
      { url: item.url ?? item.collection.path, createdBy: item.createdBy.id, reason },
      item.collection.remove ? undefined : item.parent,
    );
  }

  /** Returns why the item is still there. */
  private async delete(item: OwnItem): Promise<string | undefined> {
    const { remove } = item.collection;
    if (!remove) return 'the contract has no DELETE for it';
    if (this.plan.isReadOnly) return 'the run is --read-only';
    if (this.isAbandoned) return 'the clean-up was interrupted';
    let answer = await this.send(item, false);
    if (typeof answer === 'object' && [412, 428].includes(answer.status)) answer = await this.send(item, true);
    if (typeof answer === 'string') return item.lost ?? answer;
    const { status } = answer;
    if (isSuccessStatus(status) || status === 302 || status === 303 || status === 410) return undefined;
    if (!isGone(answer)) return `its DELETE answered ${status}`;
    const mayBeGone = [item, ...anchorsOf(item)].some(mayHaveEnded);
    return mayBeGone ? undefined : 'its DELETE answered 404: it is gone, or lives under another id';
  }

  private async send(item: OwnItem, insists: boolean): Promise<Answer | string> {
    const { remove: operation, read } = item.collection;
    const role = this.plan.model.roleOf(operation!);
    const version = (insists || needsVersion(role)) && versionIn(await this.lookups.read(read, item), item);
    const draft = await this.lookups.draft(operation!, item, (request) =>
      version ? withVersion(role, request, version, insists) : request,
    );
    return draft.isAnchored ? this.lookups.send(draft) : `${operation!.key} cannot be addressed to it alone`;
  }
}
