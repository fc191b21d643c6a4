// Sees to it that the items which a case needs are known: it looks at lists, and replaces items that are used up.
import { isSuccessStatus } from '../../contract/model/operation.js';
import { bind } from '../cases/binding.js';
import type { Case } from '../cases/case.js';
import { idsAsPlanned, isChosen, itemInPath, takesOthersItems, type Item } from '../cases/ids.js';
import { ofOtherKinds, withOtherValues } from '../cases/other-values.js';
import type { Plan } from '../plan/plan.js';
import type { Collection } from '../../inference/resources/collections.js';
import { sourcesOf } from '../../inference/resources/links.js';
import { itemOfEntry, listIn } from '../../inference/records/records.js';
import { onlyAsks } from '../../inference/resources/role.js';
import { stepNumberOf } from '../../inference/names/verbs.js';
import { createRandom } from '../../inference/values/random.js';
import type { Answer } from './answer.js';
import type { ItemStore, OwnItem } from './known-items.js';
import type { Lookups } from './lookups.js';
import { sharedFilters } from '../safety/own-filter.js';

/** Lists hold the run's own items too, so more than one is kept. */
const MOST_LISTED = 20;

/** The case that made the item can make another like it, which a copy or a login cannot. */
const isRepeatable = ({ createdBy: { role }, collection }: OwnItem): boolean =>
  role.effect === 'create' && role.collection === collection;

export class Supply {
  private readonly listings = new Map<Collection, Promise<void>>();
  /** The collections that some link draws on. The lists of the others are not worth reading. */
  private readonly wanted: ReadonlySet<Collection>;

  /** `create` sends a create that is no case of its own, and learns from its answer. */
  constructor(
    private readonly plan: Plan,
    private readonly store: ItemStore,
    private readonly lookups: Lookups,
    private readonly create: (testCase: Case, trail: readonly Collection[]) => Promise<unknown>,
  ) {
    this.wanted = new Set([...plan.cases, ...plan.mainCases.values()].flatMap(({ links }) => links.flatMap(sourcesOf)));
  }

  /** `trail` holds the collections that are waiting for this, which ends any circle of links. */
  async provideFor({ role, links, request, step, probe }: Case, trail: readonly Collection[] = []): Promise<void> {
    if (links.length + role.selectors.length === 0) return;
    const needs = idsAsPlanned(links, request).filter((id) => !isChosen(id));
    const isPickedById = role.selectors.length > 0 && role.selectors.every(({ isId }) => isId);
    const written = role.collection && this.store.lastOwn(role.collection);
    const isFiltered = written && sharedFilters(role, Object.keys({ ...written.sent, ...written.record })).length > 0;
    const wanted = (isPickedById || (isFiltered && !probe)) && role.collection;
    if (wanted && !trail.includes(wanted)) await this.replace(wanted, trail);
    for (const { link } of needs) {
      for (const collection of sourcesOf(link).filter((each) => !trail.includes(each))) {
        const isItself = collection === role.collection && link.kind === 'reference' && role.effect !== 'read';
        if (!onlyAsks(role.effect) && !isItself) await this.replace(collection, trail);
        if (this.store.own(collection) && !isItself) break;
        // A list may need the login, and the `order` of a read is there to keep learned ids from it.
        if (takesOthersItems(role, link) && step !== 'login') await this.list(collection);
      }
    }
  }

  /** The items that a list has shown, which is looked at now if it has not been. */
  async othersOf(collection: Collection): Promise<Item[]> {
    await this.list(collection);
    return this.store.othersIn(collection);
  }

  /** The first child that the list under `parent` shows. Later cases get it too. */
  async childUnder(collection: Collection, parent: Item): Promise<Item | undefined> {
    const found = (await this.lookups.list(collection, parent))?.items.find(({ isGuess }) => !isGuess);
    const child = found && this.lookups.itemFor(found, collection, parent, 'listed');
    if (child) this.store.addFound(child);
    return child;
  }

  /** Items like `item` but of its other kinds, as a folder is to a file. Each is created when it is asked for. */
  async *otherKindsOf(item: OwnItem): AsyncGenerator<OwnItem> {
    const { createdBy, collection } = item;
    if (!isRepeatable(item) || !collection.remove) return;
    for (const request of ofOtherKinds(createdBy, createRandom(Math.random(), ''))) {
      const known = this.store.owned.length;
      await this.create({ ...createdBy, request, isMain: false }, [collection]);
      yield* this.store.owned
        .slice(known)
        .filter((each) => each.createdBy.id === createdBy.id)
        .slice(0, 1);
    }
  }

  /** One more item like `item`, for a request that names two. */
  async addSecond(item: OwnItem): Promise<void> {
    const { createdBy, collection } = item;
    if (!isRepeatable(item) || !collection.remove) return;
    const request = withOtherValues(createdBy.request, createRandom(Math.random(), ''));
    await this.create({ ...createdBy, request, isMain: true }, [collection]);
  }

  /** The run's actions that usually come before this one on the same item, in their order. */
  stepsBefore({ role, operation }: Case): Case[] {
    const numberOf = ({ template }: Case['operation']): number =>
      stepNumberOf(template.slice(template.lastIndexOf('/')));
    const own = numberOf(operation);
    const isSent = ({ isMain, skip, operation: { faults } }: Case): boolean =>
      isMain && skip === undefined && faults.length === 0;
    const comesEarlier = (other: number): boolean => other >= 0 && (own < 0 || other < own);
    return this.plan.cases
      .filter((each) => each.role.effect === 'action' && each.role.collection === role.collection)
      .filter((each) => isSent(each) && comesEarlier(numberOf(each.operation)))
      .sort((a, b) => numberOf(a.operation) - numberOf(b.operation));
  }

  noteListing(collection: Collection, answer: Answer | undefined, parent: Item | undefined): void {
    if (!this.wanted.has(collection) && !this.listings.has(collection)) return;
    const entries = answer && isSuccessStatus(answer.status) ? (listIn(answer.value, collection) ?? []) : [];
    const found = entries.slice(0, MOST_LISTED).flatMap((entry) => itemOfEntry(entry, collection) ?? []);
    const sure = found.filter(({ isGuess }) => !isGuess || !collection.address);
    this.store.addListed(
      collection,
      sure.map((each) => this.lookups.itemFor(each, collection, parent, 'listed')),
    );
  }

  /** Only a create that has worked in this run is repeated, so a filter or a skip is never undone. */
  private async replace(collection: Collection, trail: readonly Collection[]): Promise<void> {
    const last = this.store.lastOwn(collection);
    if (!last || !isRepeatable(last) || this.store.own(collection)) return;
    const { createdBy } = last;
    // While the old item is there, its unique values are taken.
    const request =
      last.state === 'deleted'
        ? createdBy.request
        : withOtherValues(createdBy.request, createRandom(Math.random(), ''));
    await this.create({ ...createdBy, request }, [...trail, collection]);
  }

  private async list(collection: Collection): Promise<void> {
    const main = collection.list && this.plan.mainCases.get(collection.list);
    if (!main || this.store.wasListed(collection)) return;
    const look = async (): Promise<void> => {
      // Only the path's parents are provided for: they form no circle.
      await this.provideFor({
        ...main,
        links: main.links.filter(({ slot }) => slot && slot.collection !== collection),
      });
      const parent = itemInPath(main.role, bind(main.role, main.links, main.request, this.store).ids);
      this.noteListing(collection, await this.lookups.read(collection.list, parent), parent);
    };
    await (this.listings.get(collection) ?? this.listings.set(collection, look()).get(collection));
  }
}
