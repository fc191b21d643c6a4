// Keeps account of what a run created on a real host, until it is deleted again.
import type { Operation } from '../contract/contract.js';
import { fillPath } from '../plan/address.js';
import type { Case, PlannedRequest } from '../plan/case.js';
import type { Plan } from '../plan/plan.js';
import { placeOf } from '../plan/resource-tree.js';
import { addressTo, itemAddressed, type Item } from './item.js';
import { foundExisting, keyOfItem, type Answer } from './lifecycle.js';
import type { Leftover } from '../results/results.js';

export interface Creation {
  readonly createdBy: Case;
  readonly deleter: Operation;
  readonly request: PlannedRequest;
  readonly path: string;
}

const pathOf = (operation: Operation, { uri }: PlannedRequest): string =>
  fillPath(operation.basePath + operation.template, uri).replace(/\/$/, '');

export class Ledger {
  private readonly open = new Map<string, Creation>();
  private readonly deletedPaths = new Set<string>();
  private undeletable: (Leftover & { path: string })[] = [];

  constructor(private readonly plan: Plan) {}

  /** After a successful POST or PUT. `item` is what a POST is known to have made. */
  noteWrite(createdBy: Case, request: PlannedRequest, answer: Answer, item: Item | undefined): void {
    const { operation } = createdBy;
    const { tree, mainCases, isReadOnly } = this.plan;
    const isCreated = answer.status === 201;
    const createsItself = !item && isCreated && (operation.method === 'PUT' || placeOf(operation).item !== undefined);
    const made = createsItself ? itemAddressed(operation, request) : item;
    const deleter = made
      ? tree.at('DELETE', createsItself ? placeOf(operation).key : keyOfItem(made))
      : tree.deleterOfItems(operation);
    if (made && deleter && !isReadOnly) {
      const deletion = addressTo(made, deleter, mainCases.get(deleter)!.request, true);
      const path = pathOf(deleter, deletion);
      this.deletedPaths.delete(path);
      // A second write to the same item must not hand it to an earlier clean-up.
      if (!this.open.has(path)) this.open.set(path, { createdBy, deleter, request: deletion, path });
      return;
    }
    const mayHaveCreated =
      isCreated || made !== undefined || (deleter !== undefined && !foundExisting(operation, answer.status));
    if (!mayHaveCreated || (createdBy.step === 'login' && !(made && deleter))) return;
    const id = [...(item?.values() ?? [])].slice(-1).map((input) => ({ ...input, name: 'id' }));
    const suffix = id.length > 0 ? fillPath('/{id}', id) : '';
    const reason = !deleter
      ? 'the contract has no DELETE for it'
      : made
        ? 'the run is --read-only'
        : 'its id is neither in Location nor in the body';
    this.undeletable.push({
      url: answer.url.replace(/\/$/, '') + suffix,
      path: pathOf(operation, request) + suffix,
      createdBy: createdBy.id,
      reason,
    });
  }

  /** A write whose answer never came may still have created something. */
  noteUnanswered(createdBy: Case, request: PlannedRequest, url: string): void {
    const { operation, id } = createdBy;
    if (!this.plan.tree.deleterOfItems(operation)) return;
    this.undeletable.push({
      url,
      path: pathOf(operation, request),
      createdBy: id,
      reason: 'no answer came, so it may or may not exist',
    });
  }

  noteDeleted(operation: Operation, request: PlannedRequest): void {
    const path = pathOf(operation, request);
    this.open.delete(path);
    this.deletedPaths.add(path);
    if (placeOf(operation).item) {
      this.undeletable = this.undeletable.filter((leftover) => !leftover.path.startsWith(`${path}/`));
    }
  }

  wasDeleted(operation: Operation, request: PlannedRequest): boolean {
    return this.deletedPaths.has(pathOf(operation, request));
  }

  /** Whether a DELETE of a parent or of the whole collection has taken the item with it. */
  wentWithParent({ path }: Creation): boolean {
    return [...this.deletedPaths].some((deleted) => path.startsWith(`${deleted}/`));
  }

  /** Hands over the chosen creations for deleting, the newest first, which puts children before their parents. */
  take(isChosen: (creation: Creation) => boolean): Creation[] {
    const chosen = [...this.open.values()].filter(isChosen).reverse();
    for (const { path } of chosen) this.open.delete(path);
    return chosen;
  }

  noteLeftover({ createdBy, path }: Creation, url: string, reason: string): void {
    this.undeletable.push({ url, path, createdBy: createdBy.id, reason });
  }

  leftovers(): Leftover[] {
    return this.undeletable.map(({ url, createdBy, reason }) => ({ url, createdBy, reason }));
  }
}
