// What the contract says of each collection, worked out when it is first asked for.
import { cached } from '../../base/data/cache.js';
import { getOwn, type Value } from '../../base/data/value.js';
import type { Collection } from '../../inference/resources/collections.js';
import type { Model } from '../../inference/resources/model.js';
import { placeOf } from '../../inference/resources/places.js';
import { isUsableId, parentKeyName } from '../../inference/records/records.js';
import { isSameNoun } from '../../inference/names/nouns.js';
import { toText } from '../../contract/wire/parameters.js';
import { firstData } from './first-data.js';
import { ItemKind } from './item-kind.js';
import { NewKeys } from './new-keys.js';
import { keyText, type Item, type Seed } from './store.js';

export class Catalogue {
  private readonly kinds = new Map<Collection, ItemKind>();
  private readonly seeds = new Map<Collection, readonly Seed[]>();
  private readonly keys = new Map<string, NewKeys>();

  constructor(private readonly model: Model) {}

  kindOf(collection: Collection): ItemKind {
    return cached(this.kinds, collection, () => new ItemKind(collection));
  }

  /** An example child can be read under every example parent. It is listed only under the one that it names. */
  seedsUnder(owner: Item, collection: Collection): readonly Seed[] {
    const { parent } = collection;
    const name = parent && owner.keys.length === 1 ? parentKeyName(parent, this.kindOf(collection).names) : undefined;
    return this.seedsOf(collection).map((seed) => {
      const named = name === undefined ? undefined : getOwn(seed.record, name);
      if (!isUsableId(named) || toText(named) === keyText(owner.keys)) return seed;
      const isAnothers = this.seedsOf(parent!).some(({ keys }) => keyText(keys) === toText(named));
      return { ...seed, record: { ...seed.record, [name!]: owner.keys[0]! }, isListed: seed.isListed && !isAnothers };
    });
  }

  /** `GET /posts/{id}/comments` lists the items of `/comments`, where those are created there or name their post. */
  homeOf(collection: Collection): Collection {
    const { parent } = collection;
    if (!parent || (collection.address ?? collection.creates[0])) return collection;
    const isHome = (other: Collection): boolean =>
      isSameNoun(other.name, collection.name) &&
      (other.creates.some((create) => placeOf(create).key === collection.key) ||
        (!other.parent && other.creates.length > 0 && parentKeyName(parent, this.kindOf(other).names) !== undefined));
    return this.model.collections.find(isHome) ?? collection;
  }

  /** `which` is the index of a parameter of the address, or the name of another property. */
  nextKey(kind: ItemKind, which: number | string, isTaken: (key: Value) => boolean = () => false): Value | undefined {
    const { collection, keyNames } = kind;
    const label = `${collection.key} ${which}`;
    if (!this.keys.has(label)) {
      const [name, parameter] =
        typeof which === 'string' ? [which] : [keyNames[which], collection.address?.parameters[which]];
      const known = this.seedsOf(collection).map(({ keys, record }) =>
        typeof which === 'string' ? getOwn(record, which) : keys[which],
      );
      this.keys.set(label, new NewKeys(kind, name, parameter, known.filter(isUsableId)));
    }
    return this.keys.get(label)!.next(isTaken);
  }

  restartKeys(): void {
    this.keys.clear();
  }

  private seedsOf(collection: Collection): readonly Seed[] {
    const kind = this.kindOf(collection);
    return cached(this.seeds, collection, () => (kind.isKept ? firstData(kind, this.model) : []));
  }
}
