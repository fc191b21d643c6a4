// What a run knows of the items on its target, and which of them are its own.
import type { Value, ValueObject } from '../../base/data/value.js';
import type { KnownItems } from '../cases/binding.js';
import type { Case } from '../cases/case.js';
import { lineageOf, type Item } from '../cases/ids.js';
import type { Collection } from '../../inference/resources/collections.js';
import { toText } from '../../contract/wire/parameters.js';

/** An item that the run has proved to be its own. */
export interface OwnItem extends Item {
  readonly source: 'created';
  /** An update can move it. */
  keys: Item['keys'];
  url?: string;
  readonly createdBy: Case;
  /** Later cases may use it. What a probe creates is only deleted again. */
  readonly isShared: boolean;
  /** A session that only a logout case ends. */
  readonly mayStay?: boolean;
  /** `spent` is still there, but an action has ended it or it is in the way of a case. */
  state: 'fresh' | 'spent' | 'deleted';
  /** An action has been sent to it, which may have changed anything. */
  wasActedOn?: boolean;
  /** The clean-up has taken it in hand. */
  isBeingRemoved?: boolean;
  readonly refersTo: Set<Item>;
  /** What was last written to it, while nothing else can have changed that. */
  written?: ValueObject;
  etag?: string;
}

export const isOwnItem = (item: Item | undefined): item is OwnItem => item?.source === 'created' && 'createdBy' in item;

export const keyText = (keys: Iterable<Value>): string => [...keys].map(toText).join('\n');

const isFit = (item: Item): boolean => lineageOf(item).every((each) => !isOwnItem(each) || each.state === 'fresh');

export class ItemStore implements KnownItems {
  /** Oldest first. */
  readonly owned: OwnItem[] = [];
  private readonly shared = new Map<Collection, OwnItem[]>();
  private readonly found = new Map<Collection, Item>();
  private readonly listed = new Map<Collection, readonly Item[]>();

  own(collection: Collection, besides: readonly Item[] = []): OwnItem | undefined {
    return this.shared.get(collection)?.find((item) => isFit(item) && !besides.includes(item));
  }

  /** The last item that cases could use, whatever has become of it. */
  lastOwn(collection: Collection): OwnItem | undefined {
    return this.shared.get(collection)?.at(-1);
  }

  other(collection: Collection): Item | undefined {
    return this.othersIn(collection).find((item) => isFit(item) && !this.ownAs(item));
  }

  othersIn(collection: Collection): Item[] {
    return [this.found.get(collection) ?? [], this.listed.get(collection) ?? []].flat();
  }

  wasListed(collection: Collection): boolean {
    return this.listed.has(collection);
  }

  /** The run's own item that has the same address, if any. */
  ownAs({ collection, keys, parent }: Item): OwnItem | undefined {
    const pathOf = (item: Item | undefined): string =>
      keyText(lineageOf(item).flatMap((each) => [...each.keys.values()]));
    return this.owned.findLast(
      (item) =>
        item.collection === collection &&
        keyText(item.keys.values()) === keyText(keys.values()) &&
        pathOf(item.parent) === pathOf(parent),
    );
  }

  addOwn(item: OwnItem): void {
    this.owned.push(item);
    if (item.isShared) this.shared.set(item.collection, [...(this.shared.get(item.collection) ?? []), item]);
  }

  addFound(item: Item): void {
    if (!this.found.has(item.collection)) this.found.set(item.collection, item);
  }

  addListed(collection: Collection, items: readonly Item[]): void {
    this.listed.set(collection, items);
  }

  /** The live items that lie under `item` or refer to it, the newest first. */
  dependentsOf(item: Item): OwnItem[] {
    return this.owned
      .filter(
        (other) =>
          other !== item && other.state !== 'deleted' && (lineageOf(other).includes(item) || other.refersTo.has(item)),
      )
      .reverse();
  }
}
