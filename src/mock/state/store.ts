// The items, as a tree: each holds the tables of its children, so those go when it does.
import { cached } from '../../base/data/cache.js';
import { LIMITS } from '../../base/data/limits.js';
import type { Value, ValueObject } from '../../base/data/value.js';
import type { Collection } from '../../inference/resources/collections.js';
import { stringifyJson } from '../../base/text/json.js';
import { toText } from '../../contract/wire/parameters.js';

export interface Seed {
  readonly keys: readonly Value[];
  readonly record: ValueObject;
  readonly isListed: boolean;
  /** How a list of ids writes it. */
  readonly entry?: Value;
}

export interface Item extends Seed {
  keys: readonly Value[];
  /** Its address before it was first renamed. */
  formerKey?: string;
  record: ValueObject;
  /** It comes from the contract, so its children start as their examples. A new item has only those that nothing creates. */
  readonly isExample: boolean;
  readonly tables: Map<Collection, ItemTable>;
  /** The item that it was created under, where it lives in a collection of the top. */
  readonly madeUnder?: Item;
  /** What it counts against the limit; 0 for an example that nobody has changed. */
  bytes: number;
}

export type ItemTable = Map<string, Item>;

export class StoreFull extends Error {}

export const keyText = (keys: readonly Value[]): string => keys.map(toText).join('/');

export const createItem = (seed: Seed, isExample: boolean, madeUnder?: Item): Item => ({
  ...seed,
  isExample,
  madeUnder,
  tables: new Map(),
  bytes: 0,
});

export class Store {
  readonly root = createItem({ keys: [], record: {}, isListed: false }, true);
  private count = 0;
  private bytes = 0;

  constructor(private readonly seedsOf: (owner: Item, collection: Collection) => readonly Seed[]) {}

  table(owner: Item, collection: Collection): ItemTable {
    return cached(owner.tables, collection, () => {
      const seeds = owner.isExample || collection.creates.length === 0 ? this.seedsOf(owner, collection) : [];
      return new Map(seeds.map((seed) => [keyText(seed.keys), createItem(seed, true)]));
    });
  }

  /** Adds an item, or gives one that is there a new record. */
  put(table: ItemTable, item: Item, record = item.record): void {
    const bytes = stringifyJson(record).length;
    const [count, total] = [this.count + Number(item.bytes === 0), this.bytes + bytes - item.bytes];
    if (count > LIMITS.storedItems || total > LIMITS.storedBytes) {
      throw new StoreFull('the mock keeps at most 10,000 items and 100 MiB; delete some, or POST /__reset');
    }
    [this.count, this.bytes] = [count, total];
    table.set(keyText(item.keys), Object.assign(item, { record, bytes }));
  }

  /** It keeps its place in the list. */
  move(table: ItemTable, item: Item, keys: readonly Value[]): void {
    const entries = [...table].map(([key, each]) => [each === item ? keyText(keys) : key, each] as const);
    item.formerKey ??= keyText(item.keys);
    item.keys = keys;
    table.clear();
    for (const [key, each] of entries) table.set(key, each);
  }

  remove(table: ItemTable, item: Item): void {
    if (!table.delete(keyText(item.keys))) return;
    this.count -= Number(item.bytes > 0);
    this.bytes -= item.bytes;
    for (const inner of item.tables.values()) for (const child of inner.values()) this.remove(inner, child);
    for (const top of this.root.tables.values()) {
      for (const other of top.values()) if (other.madeUnder === item) this.remove(top, other);
    }
  }
}
