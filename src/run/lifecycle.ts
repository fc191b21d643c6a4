// Learns ids from responses and puts them into later requests.
import type { Operation } from '../contract/contract.js';
import { isSafeMethod } from '../contract/operation.js';
import { propertyNamed } from '../contract/shape.js';
import { isObject, type Value } from '../contract/value.js';
import type { Case, Input, PlannedRequest } from '../plan/case.js';
import { asTypeWants, withBodyValue } from '../plan/named-values.js';
import { placeOf, type ResourceTree } from '../plan/resource-tree.js';
import { fits } from '../schema/validate.js';
import { idInBody, idInList, idInLocation, isUsableId, ownId, type FoundId, type IdSearch } from './id-finder.js';

/** One item: the value of each slot on the way to it, by the slot's key. */
export type Item = ReadonlyMap<string, Input & { readonly property?: string }>;

export interface Answer {
  readonly status: number;
  readonly location?: string;
  /** The absolute URL that was requested, without its query. */
  readonly url: string;
  readonly value?: Value;
  /** What the method's `capture` names; undefined where it found nothing. */
  readonly captured: ReadonlyMap<string, Value | undefined>;
}

export function itemAddressed(operation: Operation, { uri }: PlannedRequest): Item {
  return new Map(
    placeOf(operation).slots.flatMap(({ key, parameter }) =>
      uri.filter(({ name }) => name === parameter).map((input) => [key, input] as const),
    ),
  );
}

/** The request, addressed to `item`. `force` also replaces what the user chose. */
export function addressTo(item: Item, operation: Operation, request: PlannedRequest, force = false): PlannedRequest {
  const { slots, item: own } = placeOf(operation);
  let { body } = request;
  const uri = request.uri.map((input): Input => {
    const slot = slots.find(({ parameter }) => parameter === input.name);
    const known = slot && item.get(slot.key);
    const isStronger =
      input.isPinned === true ||
      input.source === 'values' ||
      (input.source === 'captured' && known?.source !== 'created');
    if (!known || (isStronger && !force)) return input;
    // A body that repeats the id must repeat the same one.
    const repeats = slot === own ? [input.name, known.property ?? 'id'] : [input.name].filter((name) => name !== 'id');
    for (const name of known.source === 'created' ? repeats : []) {
      if (!body || body.isPinned || !isObject(body.value) || !Object.hasOwn(body.value, name)) continue;
      const shape = propertyNamed(body.shape, name)?.shape;
      const value = asTypeWants(shape, known.value);
      if (!shape || fits(shape, value)) body = withBodyValue(body, { ...body.value, [name]: value }, body.source);
    }
    return { name: input.name, value: known.value, source: known.source };
  });
  return { ...request, uri, body };
}

export class Lifecycle {
  private readonly created = new Map<string, Item>();
  private readonly listed = new Map<string, Item>();
  private readonly failedCreates = new Map<string, string>();

  constructor(
    private readonly tree: ResourceTree,
    private readonly isMock: boolean,
  ) {}

  /** Uses the deepest item that is known, with the parents under which it was found. */
  bind(operation: Operation, request: PlannedRequest): PlannedRequest {
    for (const { key } of placeOf(operation).slots.toReversed()) {
      const item = this.created.get(key) ?? (isSafeMethod(operation.method) ? this.listed.get(key) : undefined);
      if (item) return addressTo(item, operation, request);
    }
    return request;
  }

  /** The id of the case that should have created what a request addresses, and did not. */
  failedCreateFor(operation: Operation, request: PlannedRequest): string | undefined {
    const addressed = [...itemAddressed(operation, request)].filter(
      ([, { source, isPinned }]) => source !== 'values' && source !== 'created' && source !== 'captured' && !isPinned,
    );
    return addressed.map(([key]) => this.failedCreates.get(key)).find(Boolean);
  }

  noteFailedCreate({ operation, id, isMain }: Case): void {
    if (isMain && operation.method === 'POST') this.failedCreates.set(`${placeOf(operation).key}/{}`, id);
  }

  /** The item that a successful POST made, where its id can be told. */
  learnCreated(
    { operation, isMain }: Case,
    request: PlannedRequest,
    { status, location, url, value, captured }: Answer,
  ): Item | undefined {
    const search = this.searchFor(operation);
    if (!search) return undefined;
    const memory = isMain ? this.created : undefined;
    // A capture says where the id is, so nothing else may be taken for it.
    const named = search.parameters.find(({ name }) => captured.has(name));
    if (named) {
      const id = captured.get(named.name);
      return isUsableId(id)
        ? this.remember(memory, operation, request, { value: id, property: named.name }, 'created')
        : undefined;
    }
    const sent = request.body?.value;
    const inBody = idInBody(value, search);
    // The mock's Location is an example, which may not be a valid id.
    const inLocation = idInLocation(location, url);
    const usable = inLocation && (!this.isMock || ownId({ id: inLocation.value }, search)) ? inLocation : undefined;
    const found =
      (usable && { ...inBody, ...usable }) ??
      inBody ??
      (status === 201 && isObject(sent) ? ownId(sent, search, true) : undefined);
    return found && this.remember(memory, operation, request, found, 'created');
  }

  learnListed({ operation }: Case, request: PlannedRequest, value: Value | undefined): void {
    const search = this.searchFor(operation);
    const found = search && idInList(value, search);
    if (found) this.remember(this.listed, operation, request, found, 'listed');
  }

  private remember(
    memory: Map<string, Item> | undefined,
    operation: Operation,
    request: PlannedRequest,
    found: FoundId,
    source: 'created' | 'listed',
  ): Item {
    const key = `${placeOf(operation).key}/{}`;
    const item = new Map([...itemAddressed(operation, request), [key, { name: '', ...found, source }]]);
    if (!memory?.has(key)) memory?.set(key, item);
    return item;
  }

  private searchFor(operation: Operation): IdSearch | undefined {
    const users = this.tree.usersOfItems(operation);
    if (users.length === 0) return undefined;
    const { key } = placeOf(operation);
    const parameters = users.flatMap((user) => {
      const slot = placeOf(user).slots.find(({ collection }) => collection === key);
      return user.uriParameters.filter(({ name }) => name === slot?.parameter);
    });
    return { parameters, collection: key.slice(key.lastIndexOf('/') + 1) };
  }
}
