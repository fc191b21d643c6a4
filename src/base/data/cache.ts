interface Cache<Key, Item> {
  has(key: Key): boolean;
  get(key: Key): Item | undefined;
  set(key: Key, item: Item): unknown;
}

/** What a Map or a WeakMap holds under `key`, which `create` makes on first use. */
export function cached<Key, Item>(cache: Cache<Key, Item>, key: Key, create: () => NoInfer<Item>): Item {
  if (!cache.has(key)) cache.set(key, create());
  return cache.get(key)!;
}
