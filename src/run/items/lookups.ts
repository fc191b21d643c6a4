// The requests that a run makes for its own information. They are no cases, and get no verdict.
import type { Operation } from '../../contract/model/contract.js';
import { isSuccessStatus } from '../../contract/model/operation.js';
import { type Value } from '../../base/data/value.js';
import { fillPath } from '../../contract/wire/address.js';
import { bind } from '../cases/binding.js';
import type { PlannedRequest } from '../cases/case.js';
import { idsAfterChange, lineageOf, type Id, type Item } from '../cases/ids.js';
import type { Collection } from '../../inference/resources/collections.js';
import { itemOfEntry, listIn, type FoundItem } from '../../inference/records/records.js';
import type { Draft, Drafter } from '../session/drafter.js';
import type { OpenTarget } from '../open-target.js';
import { answerOf, type Answer } from './answer.js';
import type { ItemStore } from './known-items.js';
import { hasMorePages } from '../../inference/records/pages.js';

export interface Listing {
  readonly entries: readonly Value[];
  readonly items: readonly FoundItem[];
  /** Nothing suggests a further page. */
  readonly isWhole: boolean;
}

function listingOf(answer: Answer | undefined, collection: Collection): Listing | undefined {
  const entries = answer && isSuccessStatus(answer.status) ? listIn(answer.value, collection) : undefined;
  if (!entries) return undefined;
  const items = entries.flatMap((entry) => itemOfEntry(entry, collection) ?? []);
  // Entries that cannot be told apart show nothing about which items exist.
  const isWhole = items.length === entries.length && !hasMorePages(answer!, entries.length, collection.list!);
  return { entries, items, isWhole };
}

export interface AnchoredDraft extends Draft {
  /** Whatever the request addresses is the anchor, and nothing else. */
  readonly isAnchored: boolean;
}

export class Lookups {
  constructor(
    private readonly target: OpenTarget,
    private readonly drafter: Drafter,
    private readonly store: ItemStore,
    private readonly hasStopped: () => boolean,
  ) {}

  /** The main case of an operation, addressed to `anchor` whatever `values` or a hook say. */
  async draft(
    operation: Operation,
    anchor?: Item,
    finish = (request: PlannedRequest): PlannedRequest => request,
  ): Promise<AnchoredDraft> {
    const { model, mainCases } = this.target.plan;
    const main = mainCases.get(operation)!;
    let ids: readonly Id[] = [];
    const draft = await this.drafter.draft(main, (request) => {
      const bound = bind(main.role, model.linksOf(operation, request), request, this.store, anchor);
      ids = bound.ids;
      return finish(bound.request);
    });
    const hooked = draft.hooked && { ...draft.hooked, uri: draft.planned.uri };
    const final = hooked ? idsAfterChange(ids, model.linksOf(operation, hooked), hooked, 'values') : ids;
    const subjects = final.filter(({ link }) => link.kind === 'subject' && link.collection);
    const url = anchor ? fillPath(operation.template, draft.planned.uri) : draft.request.url;
    const isAnchored = subjects.length > 0 && subjects.every(({ item }) => item === anchor);
    return { ...draft, request: { ...draft.request, url }, isAnchored };
  }

  async send(operation: Operation, draft: Draft): Promise<Answer> {
    const answer = answerOf(await this.target.session.send({ operation, ...draft }));
    this.target.secrets.addNamed(Array.isArray(answer.value) ? undefined : answer.value, 'seen');
    return answer;
  }

  /** Undefined where no answer came: the case that wanted it will meet that fault itself. */
  async read(operation: Operation | undefined, anchor?: Item): Promise<Answer | undefined> {
    try {
      const draft = operation && (await this.draft(operation, anchor));
      const isAstray = operation !== undefined && operation === anchor?.collection.read && !draft!.isAnchored;
      return draft && !isAstray ? await this.send(operation, draft) : undefined;
    } catch {
      return undefined;
    }
  }

  /** As it is under the part of `near` that the collection lies under. */
  async list(collection: Collection, near: Item | undefined): Promise<Listing | undefined> {
    const parent = lineageOf(near).find((each) => each.collection === collection.parent);
    return listingOf(await this.read(collection.list, parent), collection);
  }

  /** How long to wait for what a 202 has promised. */
  readonly patience = (): number => (this.hasStopped() ? 0 : this.target.session.client.timeout);

  /** The item that `found` stands for, under the part of `near` that its collection lies under. */
  itemFor({ keys, record }: FoundItem, collection: Collection, near: Item | undefined, source: Item['source']): Item {
    const { form = '{}', parameters = [{ name: 'id' }] } = collection.address ?? {};
    const parent = lineageOf(near).find((each) => each.collection === collection.parent);
    const item = {
      collection,
      form,
      parent,
      source,
      record,
      keys: new Map(parameters.map(({ name }, index) => [name, keys[index]!])),
    };
    return { ...item, url: this.urlOf(item) };
  }

  private urlOf(item: Item): string | undefined {
    const { plan, origin, session } = this.target;
    const { collection } = item;
    const main = plan.mainCases.get(
      [collection.read, collection.remove].find((each) => each && plan.model.roleOf(each).isAtItem)!,
    );
    const outer = main ?? plan.mainCases.get((collection.list ?? collection.creates[0])!);
    if (!outer) return undefined;
    const { operation, role, links } = outer;
    const { request } = bind(role, links, this.drafter.withValues(outer), this.store, item);
    const keys = [...item.keys].map(([name, value]) => ({ name, value, source: item.source }));
    const path = main
      ? fillPath(operation.template, request.uri)
      : fillPath(`${collection.path}/${keys.map(({ name }) => `{${name}}`).join('/')}`, [...request.uri, ...keys]);
    return origin + session.basePathOf(operation, request) + path;
  }
}
