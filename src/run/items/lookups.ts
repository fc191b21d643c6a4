// The requests that a run makes for its own information. They are no cases, and get no verdict.
import type { Operation } from '../../contract/model/contract.js';
import { isSuccessStatus } from '../../contract/model/operation.js';
import { type Value } from '../../base/data/value.js';
import { fillPath } from '../../contract/wire/address.js';
import { bind } from '../cases/binding.js';
import type { Input, PlannedRequest } from '../cases/case.js';
import { idsAfterChange, itemInPath, lineageOf, type Id, type Item } from '../cases/ids.js';
import type { Collection } from '../../inference/resources/collections.js';
import {
  isUsableId,
  itemInBody,
  itemOfEntry,
  listIn,
  otherKeyProperties,
  type FoundItem,
} from '../../inference/records/records.js';
import type { Draft, Drafter } from '../session/drafter.js';
import type { OpenTarget } from '../open-target.js';
import { answerOf, type Answer } from './answer.js';
import { keyText, type ItemStore } from './known-items.js';
import { hasMorePages } from '../../inference/records/pages.js';
import type { Gate } from '../safety/gate.js';
import { withoutForbiddenReferences } from '../safety/references.js';
import type { Write } from '../safety/write.js';
import { withInput } from '../cases/inputs.js';
import type { Pool } from '../learning/pool.js';

export interface Listing {
  readonly entries: readonly Value[];
  readonly items: readonly FoundItem[];
  /** Something suggests a further page. */
  readonly hasMore: boolean;
  /** It has every item, each with its id. */
  readonly isWhole: boolean;
}

function listingOf(answer: Answer | undefined, collection: Collection): Listing | undefined {
  const entries = answer && isSuccessStatus(answer.status) ? listIn(answer.value, collection) : undefined;
  if (!entries) return undefined;
  const items = entries.flatMap((entry) => itemOfEntry(entry, collection) ?? []);
  const hasMore = hasMorePages(answer!, entries.length, collection.list!);
  // Entries that cannot be told apart show nothing about which items exist.
  return { entries, items, hasMore, isWhole: items.length === entries.length && !hasMore };
}

/** A longer list is noted only so far, since a read must stay cheap. */
const MOST_NOTED = 1000;

export interface AnchoredDraft {
  readonly draft: Draft;
  readonly write: Write;
  /** Whatever the request addresses is the anchor, and nothing else. */
  readonly isAnchored: boolean;
}

export class Lookups {
  /** The property by which a read has found a collection's item, where its path left that open. Empty for the id. */
  private readonly keyProperties = new Map<Collection, string>();

  constructor(
    private readonly target: OpenTarget,
    private readonly drafter: Drafter,
    private readonly store: ItemStore,
    private readonly gate: Gate,
    private readonly pool: Pool,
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
      const bound = withoutForbiddenReferences(
        main,
        bind(main.role, model.linksOf(operation, request), request, this.store, anchor),
      );
      ids = bound.ids;
      return finish(bound.request);
    });
    const hooked = draft.hooked && { ...draft.hooked, uri: draft.planned.uri };
    const final = hooked ? idsAfterChange(ids, model.linksOf(operation, hooked), hooked, 'values') : ids;
    const subjects = final.filter(({ link }) => link.kind === 'subject' && link.collection);
    const url = anchor ? fillPath(operation.template, draft.planned.uri) : draft.request.url;
    const isAnchored = subjects.length > 0 && subjects.every(({ item }) => item === anchor);
    const write = { testCase: main, request: hooked ?? draft.planned, ids: final };
    return { draft: { ...draft, request: { ...draft.request, url } }, write, isAnchored };
  }

  /** Gives the gate's reason where it holds the request. */
  async send({ draft, write }: AnchoredDraft): Promise<Answer | string> {
    const passed = await this.gate.pass(write, draft);
    if (typeof passed === 'string') return passed;
    const answer = answerOf(await this.target.session.send(passed));
    this.target.secrets.addNamed(Array.isArray(answer.value) ? undefined : answer.value, 'seen');
    return answer;
  }

  /** Undefined where no answer came: the case that wanted it will meet that fault itself. */
  async read(
    operation: Operation | undefined,
    anchor?: Item,
    filter: readonly Input[] = [],
  ): Promise<Answer | undefined> {
    if (!operation || this.target.plan.model.roleOf(operation).effect !== 'read') return undefined;
    try {
      const filtered = (request: PlannedRequest): PlannedRequest =>
        filter.reduce(
          (result, { name, value, source }) => withInput(result, { part: 'query', path: [name] }, value, source),
          request,
        );
      const draft = await this.draft(operation, anchor, filtered);
      const isAstray = operation === anchor?.collection.read && !draft.isAnchored;
      const answer = isAstray ? undefined : await this.send(draft);
      if (typeof answer !== 'object') return undefined;
      this.noteShown(draft.write, answer);
      return answer;
    } catch {
      return undefined;
    }
  }

  /** What a read has shown may fill a later request, and cannot be what a later write creates. */
  noteShown({ testCase: { role, operation }, ids }: Write, { status, value, isCanned, bytes }: Answer): void {
    const { collection } = role;
    if (!isSuccessStatus(status) || isCanned || value === undefined) return;
    this.pool.add(operation.template, value, bytes);
    if (!collection?.remove || role.effect !== 'read' || this.target.plan.isReadOnly) return;
    const inPath = itemInPath(role, ids);
    const entries = operation === collection.list ? (listIn(value, collection) ?? []).slice(0, MOST_NOTED) : [];
    const found = role.isAtItem
      ? [itemInBody(value, collection)]
      : entries.map((entry) => itemOfEntry(entry, collection));
    for (const each of found) if (each) this.store.noteShown(this.addressFor(each, collection, inPath, 'listed'));
  }

  /** As it is under the part of `near` that the collection lies under. */
  async list(collection: Collection, near: Item | undefined, filter?: readonly Input[]): Promise<Listing | undefined> {
    const parent = lineageOf(near).find((each) => each.collection === collection.parent);
    return listingOf(await this.read(collection.list, parent, filter), collection);
  }

  /** Where an item's path may want its id or its name, a write under the wrong one could reach another item. */
  async findKeyProperty(found: FoundItem, collection: Collection, near: Item | undefined): Promise<void> {
    const others = collection.read && !this.keyProperties.has(collection) ? otherKeyProperties(found, collection) : [];
    for (const property of others.length > 0 ? ['', ...others] : []) {
      const keys = property === '' ? found.keys : [found.record![property]!];
      const answer = await this.read(collection.read, this.addressFor({ keys }, collection, near, 'found'));
      const isThere = answer !== undefined && isSuccessStatus(answer.status);
      const shown = isThere ? itemInBody(answer.value, collection) : undefined;
      const isIt = isThere && keyText(shown?.keys ?? found.keys) === keyText(found.keys);
      if (isIt) return void this.keyProperties.set(collection, property);
    }
  }

  /** How long to wait for what a 202 has promised. */
  readonly patience = (): number => (this.hasStopped() ? 0 : this.target.session.client.timeout);

  /** The item that `found` stands for, under the part of `near` that its collection lies under. */
  itemFor(found: FoundItem, collection: Collection, near: Item | undefined, source: Item['source']): Item {
    const item = this.addressFor(found, collection, near, source);
    return { ...item, url: this.urlOf(item) };
  }

  private addressFor(
    { keys, record }: FoundItem,
    collection: Collection,
    near: Item | undefined,
    source: Item['source'],
  ): Item {
    const { form = '{}', parameters = [{ name: 'id' }] } = collection.address ?? {};
    const parent = lineageOf(near).find((each) => each.collection === collection.parent);
    const byProperty = record?.[this.keyProperties.get(collection) ?? ''];
    const named = new Map(
      parameters.map(({ name }, index) => [name, isUsableId(byProperty) ? byProperty : keys[index]!]),
    );
    return { collection, form, parent, source, record, keys: named };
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
