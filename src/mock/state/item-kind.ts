// What the contract says of one collection's items: their types, their examples, and the properties that name them.
import { cached } from '../../base/data/cache.js';
import type { Body, Operation } from '../../contract/model/contract.js';
import { formatOf } from '../../contract/model/media-type.js';
import { successResponses } from '../../contract/model/operation.js';
import { alternativesOf, createShape, type Shape } from '../../contract/model/shape.js';
import { getOwn, isObject, setOwn, type Value, type ValueObject } from '../../base/data/value.js';
import type { Collection } from '../../inference/resources/collections.js';
import { bodyFields } from '../../inference/resources/declared.js';
import { unwrapped } from '../../inference/records/envelopes.js';
import { itemOf } from '../../inference/records/records.js';
import { isIdName, isPasswordName } from '../../inference/names/words.js';
import { shapeOfField } from '../../contract/wire/parameters.js';
import { mended, objectTypeOf } from './fitting.js';
import {
  holderLayout,
  holdsData,
  itemLayout,
  listLayout,
  successBodies,
  type Layout,
  type ListLayout,
  type View,
} from './layouts.js';
import type { Seed } from './store.js';

const namesIn = ({ shape, sample }: View): string[] => [
  ...Object.keys(sample),
  ...alternativesOf(shape).flatMap((each) =>
    (each.variants ?? [each]).flatMap(({ properties = [] }) => properties.map(({ name }) => name)),
  ),
];

/** `/weather/{city}` and `/{tenant}` have an address and no items to keep. */
function hasItems({ creates, list, address, read, remove }: Collection): boolean {
  return creates.length > 0 ? (list ?? address) !== undefined : list !== undefined && (read ?? remove) !== undefined;
}

const isScalar = (shape: Shape): boolean =>
  alternativesOf(shape).every(({ kind }) => kind !== 'array' && kind !== 'object');

/** An example that cannot be rewritten would name ids that were never stored. A mere message or a file names none. */
function canShowItems(operation: Operation): boolean {
  const bodies = successResponses(operation).flatMap((response) => response.bodies);
  const namesNone = ({ mediaType, shape }: Body): boolean =>
    ['text', 'binary'].includes(formatOf(mediaType)) && !shape.jsonSchema && isScalar(shape);
  return bodies.some(holdsData) || bodies.every(namesNone);
}

export class ItemKind {
  /** The fullest first: that of the read, of the list, and of a create that answers with the item. */
  readonly views: readonly View[];
  /** Every property that a request or an answer gives an item. */
  readonly names: ReadonlySet<string>;
  /** For each parameter of the address, the property that holds it, if one does. */
  readonly keyNames: readonly (string | undefined)[];
  /** The key is an id that the server hands out, and no name that a client chooses. */
  readonly hasServerKey: boolean;
  /** Else its operations answer as in the plain mock. */
  readonly isKept: boolean;
  private readonly items = new Map<Body, Layout>();
  private readonly holders = new Map<Body, Layout | undefined>();
  private readonly lists = new Map<Body, ListLayout | undefined>();

  constructor(readonly collection: Collection) {
    const { read, list, creates } = collection;
    const viewOf = (operation: Operation | undefined, layoutOf: (body: Body) => Layout | undefined): View[] =>
      successBodies(operation)
        .slice(0, 1)
        .flatMap((body) => layoutOf(body)?.view ?? []);
    const shown = [...viewOf(read, (body) => this.itemLayout(body)), ...viewOf(list, (body) => this.listLayout(body))];
    const sent = creates.flatMap(bodyFields).map(({ name }) => name);
    const known = new Set([...shown.flatMap(namesIn), ...sent]);
    // `{ "message": "created" }` is no item.
    const isItem = (view: View): boolean =>
      namesIn(view).filter((name) => known.has(name) || isIdName(name)).length * 2 >= namesIn(view).length ||
      shown.length === 0;
    this.views = [
      ...shown,
      ...creates
        .flatMap((create) => viewOf(create, (body) => this.holderLayout(body) ?? this.itemLayout(body)))
        .filter(isItem),
    ];
    this.names = new Set([...this.views.flatMap(namesIn), ...sent]);

    this.keyNames = this.keyNamesAmong(this.names);
    this.hasServerKey = this.keyNames.length === 1 && (this.keyNames[0] === undefined || isIdName(this.keyNames[0]));

    this.isKept =
      hasItems(collection) &&
      [...creates, ...(list ? [list] : [])].every(canShowItems) &&
      this.keyNames.flatMap((name) => this.shapesOf(name)).every(isScalar);
  }

  private keyNamesAmong(names: Iterable<string>): (string | undefined)[] {
    const { name, address, creates } = this.collection;
    // Each property holds its own name, so the keys that are found are the names. Those need not fit the id's type.
    const record = Object.fromEntries([...names].map((each) => [each, each]));
    const parameters = address?.parameters.map((each) => ({ ...each, shape: createShape('any', each.at) })) ?? [];
    const found = itemOf({ record, path: [] }, { name, address: address && { ...address, parameters } });
    // A `name` beside `/{id}` is the key only where the contract shows no other way to learn one.
    const keys = found?.isGuess && (creates.length > 0 || !address) ? [] : (found?.keys as string[] | undefined);
    return Array.from({ length: Math.max(1, parameters.length) }, (_, index) => keys?.[index]);
  }

  holderLayout(body: Body): Layout | undefined {
    return cached(this.holders, body, () => holderLayout(body, this.collection));
  }

  itemLayout(body: Body): Layout {
    return cached(this.items, body, () => itemLayout(body, this.collection));
  }

  listLayout(body: Body): ListLayout | undefined {
    return cached(this.lists, body, () => listLayout(body, this.collection));
  }

  /** The types that a value of this property must fit. */
  shapesOf(name: string | undefined): Shape[] {
    return name === undefined
      ? []
      : this.views.flatMap(({ shape, sample }) => shapeOfField(objectTypeOf(shape, sample), name) ?? []);
  }

  sampleOf(name: string | undefined): Value | undefined {
    return name === undefined
      ? undefined
      : this.views.map(({ sample }) => getOwn(sample, name)).find((value) => value !== undefined);
  }

  /** An item as one answer shows it. What only other types declare, such as a password, stays out. */
  show({ record: stored, keys }: Seed, { shape, sample }: View): Value | undefined {
    // One answer may call the key `_id` where the others say `id`.
    const ownKeys = this.keyNamesAmong(Object.keys(sample)).flatMap((name, index) =>
      name === undefined || keys[index] === undefined ? [] : [[name, keys[index]] as const],
    );
    const record = { ...stored, ...Object.fromEntries(ownKeys.filter(([name]) => !this.keyNames.includes(name))) };
    const owner = objectTypeOf(shape, record);
    const isShown = (name: string): boolean =>
      shapeOfField(owner, name) !== undefined ||
      Object.hasOwn(sample, name) ||
      (!isPasswordName(name) && (!this.names.has(name) || !owner.properties));
    const shown: ValueObject = {};
    for (const name of new Set([...Object.keys(sample), ...Object.keys(record)])) {
      // What no item has belongs to the answer itself, as a `message` does.
      const value = Object.hasOwn(record, name) ? record[name] : this.names.has(name) ? undefined : sample[name];
      if (value !== undefined && isShown(name)) setOwn(shown, name, value);
    }
    return mended(shape, shown, sample);
  }

  /** The item in a request body, which may wrap it as an answer does. */
  recordIn(body: Value | undefined): ValueObject | undefined {
    if (!isObject(body)) return body === undefined ? {} : undefined;
    const shown = this.views.flatMap(namesIn);
    return unwrapped(body, (name, inner) => !shown.includes(name) && shown.some((each) => Object.hasOwn(inner, each)));
  }
}
