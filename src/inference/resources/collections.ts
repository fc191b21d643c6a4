// Finds the collections of an API, and the URI parameters that pick their items.
import { groupBy } from '../../base/data/group.js';
import type { Operation } from '../../contract/model/contract.js';
import type { Kind } from '../records/records.js';
import { Groups } from './groups.js';
import { placeOf, type PlaceIndex, type Segment } from './places.js';
import { isSameNoun, nounKeyOf } from '../names/nouns.js';
import { plain, wordsOf } from '../names/words.js';

export interface Collection extends Kind {
  /** The place where its items are listed and created. */
  readonly key: string;
  /** That place as the contract writes it. */
  readonly path: string;
  /** The collection whose item it lies under. */
  readonly parent?: Collection;
  /** Whatever makes an item, also where it is skipped: nothing may fall back from it to an example. */
  readonly creates: Operation[];
  /** These three are never skipped or faulty. */
  list?: Operation;
  read?: Operation;
  remove?: Operation;
}

/** The URI parameters of one operation that pick an item: one, or several where an address has parts. */
export interface Slot {
  readonly collection: Collection;
  /** `{}`, `{}/{}`, `key={}` or `by-name/{}`. */
  readonly form: string;
  readonly parameters: readonly string[];
  /** The number of segments up to its end. */
  readonly depth: number;
  /**
   * Where it picks all the items `of` a collection that share something, as `/orders/by-customer/{id}` does. Its own
   * `collection` then only stands for that place, and has no items.
   */
  readonly group?: { readonly of: Collection; readonly by: string };
}

const isSlot = (segment: Segment | undefined): boolean => (segment?.parameters.length ?? 0) > 0;

function writtenPath(segments: readonly Segment[]): string {
  const write = ({ form, parameters }: Segment): string =>
    parameters.reduce((text, name) => text.replace('{}', () => `{${name}}`), form);
  return `/${segments.map(write).join('/')}`;
}

export class Collections {
  private readonly byKey = new Map<string, Collection>();
  private readonly slots = new Map<Operation, readonly Slot[]>();
  /** The fixed segments that follow each place. */
  private readonly children = new Map<string, Set<string>>();
  private readonly groups: Groups;
  private readonly groupPlaces = new Set<Collection>();
  private byNoun?: Map<string, Collection[]>;

  constructor(
    operations: readonly Operation[],
    private readonly places: PlaceIndex,
  ) {
    this.groups = new Groups(operations, places);
    for (const operation of operations) {
      const { segments, ancestry } = placeOf(operation);
      segments.forEach((segment, index) => {
        if (isSlot(segment)) return;
        this.children.set(ancestry[index]!, (this.children.get(ancestry[index]!) ?? new Set()).add(segment.form));
      });
    }
    for (const operation of operations) this.slots.set(operation, this.findSlots(operation));
  }

  get all(): Collection[] {
    return [...new Set(this.byKey.values())].filter((collection) => !this.groupPlaces.has(collection));
  }

  hasChildren(key: string): boolean {
    return this.children.has(key);
  }

  at(key: string): Collection | undefined {
    return this.byKey.get(key);
  }

  /** Outermost first. */
  slotsOf(operation: Operation): readonly Slot[] {
    return this.slots.get(operation) ?? [];
  }

  /** The collection at the first `depth` segments of an operation's path. One that no item path has shown is added. */
  declare(operation: Operation, depth: number, parent = this.parentWithin(operation, depth)): Collection {
    const { segments, ancestry } = placeOf(operation);
    const key = ancestry[depth]!;
    let collection = this.byKey.get(key);
    if (collection) return collection;
    const own = segments.slice(0, depth);
    collection = { key, path: writtenPath(own), name: own.at(-1)?.form ?? '', parent, creates: [] };
    this.byKey.set(key, collection);
    this.byNoun = undefined;
    return collection;
  }

  /** The collection of that noun that lies nearest to an operation. */
  named(noun: string, near: Operation, anywhere = false): Collection | undefined {
    this.byNoun ??= groupBy(this.all, ({ name }) => nounKeyOf(name));
    const candidates = (nounKeyOf(noun) && this.byNoun.get(nounKeyOf(noun))) || [];
    if (candidates.length === 0) return undefined;
    const { ancestry } = placeOf(near);
    const around = new Set(this.slotsOf(near).map(({ collection }) => collection));
    const isInReach = ({ parent }: Collection): boolean => !parent || around.has(parent);
    const rank = (collection: Collection, { key, creates, list } = collection): number =>
      (isInReach(collection) ? 1000 : 0) +
      ((creates[0] ?? list) ? 100 : 0) +
      (ancestry.includes(key.slice(0, key.lastIndexOf('/'))) ? 50 : 0) -
      key.split('/').length;
    const nearest = candidates.reduce((best, each) => (rank(each) > rank(best) ? each : best));
    return anywhere || isInReach(nearest) ? nearest : undefined;
  }

  /** The one top-level collection whose name starts with the noun, or ends in it as a word. */
  shortened(noun: string): Collection | undefined {
    const isLong = ({ name }: Collection): boolean =>
      wordsOf(name).length === 1 ? plain(name).startsWith(noun) : isSameNoun(wordsOf(name).at(-1) ?? '', noun);
    const [found, second] = noun.length < 3 ? [] : this.all.filter((each) => !each.parent && isLong(each));
    return second ? undefined : found;
  }

  private parentWithin(operation: Operation, depth: number): Collection | undefined {
    return this.slotsOf(operation).findLast((slot) => slot.depth <= depth)?.collection;
  }

  private findSlots(operation: Operation): Slot[] {
    const { segments } = placeOf(operation);
    const slots: Slot[] = [];
    for (let start = 0; start < segments.length; start++) {
      if (!isSlot(segments[start])) continue;
      let end = start + 1;
      while (isSlot(segments[end]) && this.isHalfAnAddress(operation, start, end)) end++;
      const own = segments.slice(start, end);
      const parent = slots.at(-1)?.collection;
      const by = this.groups.sharedBy(operation, start);
      const group = by === undefined ? undefined : { of: this.collectionBefore(operation, start - 1, parent), by };
      const collection = group
        ? this.declare(operation, start, parent)
        : this.collectionBefore(operation, start, parent);
      if (group) this.groupPlaces.add(collection);
      const isSecondAddress = collection.key === placeOf(operation).ancestry[start - 1];
      slots.push({
        collection,
        form: segments
          .slice(start - Number(isSecondAddress), end)
          .map(({ form }) => form)
          .join('/'),
        parameters: own.flatMap(({ parameters }) => parameters),
        depth: end,
        group,
      });
      start = end - 1;
    }
    return slots;
  }

  /** In `/repos/{owner}/{repo}`, the owner alone names no repository. */
  private isHalfAnAddress(operation: Operation, start: number, end: number): boolean {
    const { ancestry } = placeOf(operation);
    const here = this.places.at(ancestry[end]!);
    const isDeletedBelow =
      this.places.find('POST', ancestry[start]!) !== undefined &&
      this.places.find('DELETE', ancestry[end + 1]!) !== undefined;
    return (
      !this.children.has(ancestry[end]!) &&
      (here.length === 0 || (isDeletedBelow && here.every(({ method }) => method === 'GET')))
    );
  }

  /** `/plant/{id}` and `/plants/by-name/{name}` both pick an item of `/plants`. */
  private collectionBefore(operation: Operation, start: number, parent: Collection | undefined): Collection {
    const { segments, ancestry } = placeOf(operation);
    const [key, above, name] = [ancestry[start]!, ancestry[start - 1], segments[start - 1]?.form ?? ''];
    const known = this.byKey.get(key);
    if (known || above === undefined) return known ?? this.declare(operation, start, parent);
    const isUsed = (place: string): boolean => this.places.at(place).length > 0;
    const namesProperty = wordsOf(name)[0] === 'by' || plain(name) === plain(segments[start]!.parameters[0] ?? '');
    const isBelowCollection = start > 1 && !isSlot(segments[start - 2]) && isUsed(above);
    const isSecondAddress = !isUsed(key) && namesProperty && isBelowCollection;
    const twin = [...(this.children.get(above) ?? [])].find((other) => other !== name && isSameNoun(other, name));
    const twinKey = twin && `${above}/${twin}`;
    const atTwin = twinKey && !isUsed(key) ? this.places.at(twinKey)[0] : undefined;
    const collection = isSecondAddress
      ? this.declare(operation, start - 1, parent)
      : this.declare(atTwin ?? operation, start, parent);
    this.byKey.set(key, collection);
    // `POST /pet` with `GET /pets`: the list belongs to the same items, unless it has items of its own.
    if (twinKey && !this.byKey.has(twinKey) && !isUsed(`${twinKey}/{}`)) this.byKey.set(twinKey, collection);
    return collection;
  }
}
