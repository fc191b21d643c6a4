// From a request's path to the items that it passes through, and back.
import type { ReceivedRequest } from '../../contract/check/request.js';
import { getOwn, isObject, type Value, type ValueObject } from '../../base/data/value.js';
import { fillPath, fillBasePath } from '../../contract/wire/address.js';
import type { Collection, Slot } from '../../inference/resources/collections.js';
import type { Model } from '../../inference/resources/model.js';
import { namedKey, parentKeyName } from '../../inference/records/records.js';
import type { Role } from '../../inference/resources/role.js';
import { fits } from '../../contract/schema/validate.js';
import { fromText, parseFields, toText } from '../../contract/wire/parameters.js';
import type { ItemKind } from './item-kind.js';
import { keyText, type Item, type ItemTable } from './store.js';

/** An item on a path, and the table that holds it. */
export interface PathItem {
  readonly collection: Collection;
  readonly table: ItemTable;
  readonly keys: readonly string[];
  readonly item?: Item;
}

/** A second address, such as `key={key}`, goes by the property of that name. */
export function findIn(
  table: ItemTable,
  { collection, form, parameters }: Slot,
  keys: readonly string[],
): Item | undefined {
  if (form === collection.address?.form) return table.get(keyText(keys));
  const has = ({ record }: Item): boolean =>
    parameters.every((name, index) => toText(namedKey(record, name, collection) ?? '') === keys[index]);
  return [...table.values()].find(has);
}

/** Where the path does not say which item is meant: the id that the query or the body names. */
export function selectedKey(
  { selectors }: Role,
  { query }: ReceivedRequest,
  body: Value | undefined,
): Value | undefined {
  const { part, name = '' } = selectors.find(({ isId }) => isId) ?? {};
  return part === 'query'
    ? parseFields(query).get(name)?.[0]
    : part === 'body' && isObject(body)
      ? getOwn(body, name)
      : undefined;
}

/** A create may name its item in the query, as `POST /files?id=a`. */
export function keyInQuery(
  { query }: ReceivedRequest,
  { collection, keyNames }: ItemKind,
  index: number,
): Value | undefined {
  const parameter = collection.address?.parameters[index];
  const fields = parseFields(query);
  const text = [keyNames[index], parameter?.name, 'id'].map((name) => fields.get(name ?? '')?.[0]).find(Boolean);
  const key = text === undefined || !parameter ? undefined : fromText(parameter.shape, text);
  return key !== undefined && fits(parameter!.shape, key) ? key : undefined;
}

/** Whether the path of an item could hold this key. */
export function canAddress({ collection }: ItemKind, index: number, key: Value): boolean {
  const shape = collection.address?.parameters[index]?.shape;
  return shape !== undefined && fits(shape, fromText(shape, toText(key)));
}

export function parentKeys(pathItems: readonly PathItem[], names: ReadonlySet<string>): ValueObject {
  const entries = pathItems.flatMap(({ collection, item, keys }) => {
    const name = keys.length === 1 ? parentKeyName(collection, names) : undefined;
    return name === undefined ? [] : [[name, item?.keys[0] ?? keys[0]!] as const];
  });
  return Object.fromEntries(entries);
}

/** The path at which a new item can be read or deleted. */
export function pathOf(
  item: Item,
  collection: Collection,
  pathItems: readonly PathItem[],
  uri: ReceivedRequest['uri'],
  model: Model,
): string | undefined {
  const operation = collection.read ?? collection.remove;
  if (!operation) return undefined;
  const inputs = model.roleOf(operation).slots.flatMap((slot) => {
    const keys =
      slot.collection === collection ? item.keys : pathItems.find((each) => each.collection === slot.collection)?.keys;
    return slot.parameters.map((name, index) => ({ name, value: keys?.[index] ?? '' }));
  });
  const all = [...Array.from(uri, ([name, value]) => ({ name, value })), ...inputs];
  return fillBasePath(operation.basePath, all) + fillPath(operation.template, all);
}
