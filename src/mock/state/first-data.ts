// The items that a collection starts with: those of the contract's examples.
import { isObject, setOwn, type Value, type ValueObject } from '../../base/data/value.js';
import type { Model } from '../../inference/resources/model.js';
import { isUsableId, itemOfEntry } from '../../inference/records/records.js';
import { plain } from '../../inference/names/words.js';
import { pairsWithError } from '../../contract/model/example-names.js';
import { toText } from '../../contract/wire/parameters.js';
import type { ItemKind } from './item-kind.js';
import { successBodies } from './layouts.js';
import { withKeys } from './records.js';
import { keyText, type Seed } from './store.js';

function keysOf(entry: Value, kind: ItemKind): Value[] | undefined {
  const keys =
    isObject(entry) && kind.keyNames.every(Boolean)
      ? kind.keyNames.map((name) => entry[name!])
      : itemOfEntry(entry, kind.collection)?.keys;
  return keys?.every(isUsableId) ? [...keys] : undefined;
}

/** Each address of an item that some operation gives as its example, by the names of its parameters. */
function exampleAddresses({ collection }: ItemKind, model: Model): { isMain: boolean; values: [string, Value][] }[] {
  return model.operations.flatMap((operation) =>
    model
      .roleOf(operation)
      .slots.filter((slot) => slot.collection === collection)
      .flatMap(({ parameters, form }) => {
        const lists = parameters.map((name) => {
          const {
            examples,
            default: fallback,
            enum: entries = [],
          } = operation.uriParameters.find((each) => each.name === name)!.shape;
          const valid = examples.filter(
            (example) => example.name === undefined || !pairsWithError(operation, example.name),
          );
          return [operation.uriValues[name], ...valid.map(({ value }) => value), fallback, ...entries].filter(
            isUsableId,
          );
        });
        const count = lists.every((list) => list.length > 0) ? Math.max(...lists.map((list) => list.length)) : 0;
        return Array.from({ length: count }, (_, index) => ({
          isMain: form === collection.address?.form,
          values: parameters.map((name, at): [string, Value] => [name, lists[at]![index] ?? lists[at]![0]!]),
        }));
      }),
  );
}

/**
 * A list shows what its example shows. Other example items and example ids can be read and changed too.
 * Where there is no example and no create, the items are made up, since the collection could never have any.
 */
export function firstData(kind: ItemKind, model: Model): Seed[] {
  const { list, read, creates } = kind.collection;
  const listed = successBodies(list).flatMap((body) => kind.listLayout(body) ?? [])[0];
  const one = successBodies(read).map((body) => kind.itemLayout(body))[0];
  const seeds = new Map<string, Seed>();
  const add = (keys: readonly Value[], record: ValueObject, isListed: boolean, entry?: Value): void => {
    const known = seeds.get(keyText(keys));
    seeds.set(
      keyText(keys),
      known
        ? { ...known, record: { ...record, ...known.record } }
        : { keys, record: withKeys(record, keys, kind), isListed, entry },
    );
  };
  const addresses = exampleAddresses(kind, model);
  const exampleKeys = addresses.filter(({ isMain }) => isMain).map(({ values }) => values.map(([, value]) => value));
  const entries = listed && (listed.isExample || (creates.length === 0 && !one?.isExample)) ? listed.entries : [];
  for (const [index, entry] of entries.entries()) {
    const keys = keysOf(entry, kind) ?? exampleKeys[index] ?? [index + 1];
    add(
      seeds.has(keyText(keys)) ? [`${toText(keys[0]!)}-${index}`] : keys,
      isObject(entry) ? entry : (one?.view?.sample ?? {}),
      true,
      isObject(entry) ? undefined : entry,
    );
  }
  const sample = one?.view?.sample ?? kind.views[0]?.sample ?? {};
  if (one?.isExample && one.view) add(keysOf(sample, kind) ?? exampleKeys[0] ?? [1], sample, !listed?.isExample);
  // A create that the store cannot answer, such as one of several items, answers with its example.
  for (const body of creates.flatMap(successBodies)) {
    const { isExample, view } = kind.itemLayout(body);
    const keys = isExample && view && !kind.holderLayout(body) ? keysOf(view.sample, kind) : undefined;
    if (keys && !seeds.has(keyText(keys))) add(keys, { ...sample, ...view!.sample }, false);
  }
  for (const keys of exampleKeys) if (!seeds.has(keyText(keys))) add(keys, sample, false);
  for (const { values } of addresses.filter(({ isMain }) => !isMain)) {
    const record = { ...sample };
    for (const [name, value] of values) {
      setOwn(record, [...kind.names].find((each) => plain(each) === plain(name)) ?? name, value);
    }
    const key = `~${keyText(values.map(([, value]) => value))}`;
    seeds.set(key, { keys: [key], record, isListed: false });
  }
  return [...seeds.values()];
}
