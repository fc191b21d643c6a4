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
  /** Since it was last seen, something may have `changed` it, or `ended` it and so freed its id. */
  doubt?: 'changed' | 'ended';
  /** Why its id can no longer be taken for the run's own. */
  lost?: string;
  /** All that the run has written to it. */
  sent: ValueObject;
  /** What was last written to it, while nothing else can have changed that. */
  written?: ValueObject;
  etag?: string;
}

export const isOwnItem = (item: Item | undefined): item is OwnItem => item?.source === 'created' && 'createdBy' in item;

export const keyText = (keys: Iterable<Value>): string => [...keys].map(toText).join('\n');

const isFit = (item: Item): boolean => lineageOf(item).every((each) => !isOwnItem(each) || each.state === 'fresh');

export const isLive = (item: OwnItem | undefined): boolean =>
  item !== undefined && item.state !== 'deleted' && item.lost === undefined;

const addressOf = (item: Item): string =>
  `${item.collection.key}\n${keyText(lineageOf(item).flatMap(({ keys }) => [...keys.values()]))}`;

/** What the item lies under, was created under or refers to, at any remove. A server may end it with any of these. */
export function anchorsOf(item: Item): Set<Item> {
  const found = new Set([item]);
  for (const each of found) for (const other of [...lineageOf(each.parent), ...(each.refersTo ?? [])]) found.add(other);
  found.delete(item);
  return found;
}

export class ItemStore implements KnownItems {
  /** Oldest first. */
  readonly owned: OwnItem[] = [];
  private readonly shared = new Map<Collection, OwnItem[]>();
  private readonly byAddress = new Map<string, OwnItem>();
  /** When an answer first showed each item of somebody else's. */
  private readonly shown = new Map<string, number>();
  /** It counts the items shown, and so orders them against the writes. */
  clock = 0;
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
  ownAs(item: Item): OwnItem | undefined {
    return this.byAddress.get(addressOf(item));
  }

  noteShown(item: Item): void {
    const address = addressOf(item);
    if (!this.shown.has(address) && !this.byAddress.has(address)) this.shown.set(address, ++this.clock);
  }

  /** An answer that came later than `moment` may have shown what a write made. */
  wasShown(item: Item, moment: number): boolean {
    return (this.shown.get(addressOf(item)) ?? Infinity) <= moment;
  }

  /** Once an item is deleted, the next one may get its id. */
  forget(item: Item): void {
    this.shown.delete(addressOf(item));
  }

  /** `items`, and whatever depends on them, must be read again before the next write. */
  doubt(items: readonly Item[], doubt: OwnItem['doubt']): void {
    for (const item of new Set(items.flatMap((each) => [each, ...this.dependentsOf(each)]))) {
      if (isOwnItem(item) && item.doubt !== 'ended') item.doubt = doubt;
    }
  }

  move(item: OwnItem, { keys, url, record = item.record }: Item): void {
    this.byAddress.delete(addressOf(item));
    Object.assign(item, { keys, url, record });
    this.byAddress.set(addressOf(item), item);
  }

  addOwn(item: OwnItem): void {
    this.owned.push(item);
    this.byAddress.set(addressOf(item), item);
    this.forget(item);
    if (item.isShared) this.shared.set(item.collection, [...(this.shared.get(item.collection) ?? []), item]);
  }

  addFound(item: Item): void {
    if (!this.found.has(item.collection)) this.found.set(item.collection, item);
  }

  addListed(collection: Collection, items: readonly Item[]): void {
    this.listed.set(collection, items);
  }

  /** The live items that have `item` among their anchors, the newest first. */
  dependentsOf(item: Item): OwnItem[] {
    return this.owned.filter((other) => other.state !== 'deleted' && anchorsOf(other).has(item)).reverse();
  }
}
