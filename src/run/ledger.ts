// Keeps account of what a run created on a real host, until it is deleted again.
import type { Operation } from '../contract/contract.js';
import { templateMatcher } from '../contract/path-template.js';
import { fillPath } from '../plan/address.js';
import type { Case, PlannedRequest } from '../plan/case.js';
import type { Plan } from '../plan/plan.js';
import { placeOf } from '../plan/resource-tree.js';
import { isUsableId } from './id-finder.js';
import { addressTo, itemAddressed, type Answer, type Item } from './lifecycle.js';
import type { Leftover } from './results.js';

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
    const { tree } = this.plan;
    const isCreated = answer.status === 201;
    if (createdBy.step === 'login' && !item) return;
    const [deleter, target] =
      operation.method === 'POST' && (item ?? tree.usersOfItems(operation).length > 0)
        ? [tree.deleterOfItems(operation), item]
        : isCreated && (operation.method === 'PUT' || placeOf(operation).item)
          ? [tree.at('DELETE', placeOf(operation).key), itemAddressed(operation, request)]
          : [];
    const [chosen, addressed] =
      deleter && target ? [deleter, target] : ((isCreated ? this.deleterAt(answer) : undefined) ?? []);
    if (chosen && addressed) {
      const deletion = addressTo(addressed, chosen, this.plan.mainCases.get(chosen)!.request, true);
      const path = pathOf(chosen, deletion);
      this.deletedPaths.delete(path);
      this.open.set(path, { createdBy, deleter: chosen, request: deletion, path });
    } else if (createdBy.step !== 'login' && (isCreated || item)) {
      const id = [...(item?.values() ?? [])].slice(-1).map((input) => ({ ...input, name: 'id' }));
      const suffix = id.length > 0 ? fillPath('/{id}', id) : '';
      const reason = deleter ? 'its id is neither in Location nor in the body' : 'the contract has no DELETE for it';
      this.undeletable.push({
        url: answer.url.replace(/\/$/, '') + suffix,
        path: pathOf(operation, request) + suffix,
        createdBy: createdBy.id,
        reason,
      });
    }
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
    if (placeOf(operation).item)
      this.undeletable = this.undeletable.filter((leftover) => !leftover.path.startsWith(`${path}/`));
  }

  wasDeleted(operation: Operation, request: PlannedRequest): boolean {
    return this.deletedPaths.has(pathOf(operation, request));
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

  /** The DELETE for a `Location` outside the collection, as where comments are posted to a post but live on their own. */
  private deleterAt({ location, url }: Answer): [Operation, Item] | undefined {
    if (location === undefined || !URL.canParse(location, url)) return undefined;
    const segments = new URL(location, url).pathname.split('/');
    for (const operation of this.plan.tree.operations) {
      const { key, item, slots } = placeOf(operation);
      if (!item || item.collection === operation.basePath || this.plan.tree.at('DELETE', key) !== operation) continue;
      const found = templateMatcher(operation.template)(
        `/${segments.slice(1 - operation.template.split('/').length).join('/')}`,
      );
      // A Location that names what the request itself addressed, such as the parent, is nothing new.
      if (
        !found?.every(([, value]) => isUsableId(value)) ||
        `${new URL(url).pathname}/`.includes(`/${segments.slice(-2).join('/')}/`)
      )
        continue;
      const values = new Map(found);
      return [
        operation,
        new Map(
          slots.map((slot) => [
            slot.key,
            { name: slot.parameter, value: values.get(slot.parameter) ?? '', source: 'created' },
          ]),
        ),
      ];
    }
    return undefined;
  }
}
