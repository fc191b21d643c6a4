// Learns ids from responses and puts them into later requests.
import type { Operation } from '../contract/contract.js';
import { isSafeMethod } from '../contract/operation.js';
import { isObject, type Value } from '../contract/value.js';
import type { Case, PlannedRequest } from '../plan/case.js';
import { placeOf, type ResourceTree } from '../plan/resource-tree.js';
import { fitsAsId, idInBody, idInList, isUsableId, namedId, type FoundId, type IdSearch } from './id-finder.js';
import { addressTo, itemAddressed, type Item } from './item.js';
import { idInLocation, itemInLocation } from './location.js';

export interface Answer {
  readonly status: number;
  readonly location?: string;
  /** The absolute URL that was requested, without its query. */
  readonly url: string;
  readonly value?: Value;
  /** What the method's `capture` names; undefined where it found nothing. */
  readonly captured: ReadonlyMap<string, Value | undefined>;
}

export const keyOfItem = (item: Item): string => [...item.keys()].at(-1)!;

/** Where a POST declares both, 200 says that the item was already there. */
export function foundExisting({ responses }: Operation, status: number): boolean {
  return status === 200 && [200, 201].every((code) => responses.some((response) => response.status === code));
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
      ([, { source, isPinned }]) => !['values', 'created', 'captured'].includes(source) && !isPinned,
    );
    return addressed.map(([key]) => this.failedCreates.get(key)).find(Boolean);
  }

  noteFailedCreate({ operation, id, isMain }: Case): void {
    if (isMain && operation.method === 'POST') this.failedCreates.set(`${placeOf(operation).key}/{}`, id);
  }

  /** The item that a successful POST made, where it can be told. */
  learnCreated(testCase: Case, request: PlannedRequest, answer: Answer): Item | undefined {
    const { operation, isMain } = testCase;
    const { status, location, url, captured } = answer;
    const search = this.searchFor(operation);
    const found = search && this.findCreatedId(search, request, answer);
    const isExisting = !this.isMock && foundExisting(operation, status);
    if (isExisting || (search && !found && captured.has(search.parameter.name))) {
      this.noteFailedCreate(testCase);
      if (found && isMain) remember(this.listed, childOf(operation, request, search, found, 'listed'));
      return undefined;
    }
    const elsewhere = (): Item | undefined =>
      status === 201 && location !== undefined && !this.isMock ? itemInLocation(location, url, this.tree) : undefined;
    const item = found ? childOf(operation, request, search, found, 'created') : elsewhere();
    if (item && isMain) remember(this.created, item);
    return item;
  }

  learnListed({ operation }: Case, request: PlannedRequest, value: Value | undefined): void {
    const search = this.searchFor(operation);
    const found = search && idInList(value, search);
    if (found) remember(this.listed, childOf(operation, request, search, found, 'listed'));
  }

  private findCreatedId(
    search: IdSearch,
    { body }: PlannedRequest,
    { status, location, url, value, captured }: Answer,
  ): FoundId | undefined {
    const { parameter } = search;
    // A capture says where the id is, so nothing else may be taken for it.
    if (captured.has(parameter.name)) {
      const id = captured.get(parameter.name);
      return isUsableId(id) ? { value: id, property: parameter.name } : undefined;
    }
    const sent = isObject(body?.value) ? body.value : {};
    const inBody = idInBody(value, search, sent);
    const id = location === undefined ? undefined : idInLocation(location, url);
    // The mock's Location is an example, which may not be a valid id.
    if (id !== undefined && (!this.isMock || fitsAsId(id, parameter))) return { ...inBody, value: id };
    // The body of a 202 that points elsewhere describes a job, not the item.
    if (status === 202 && location !== undefined) return undefined;
    return inBody ?? (status === 201 ? namedId(sent, parameter) : undefined);
  }

  private searchFor(operation: Operation): IdSearch | undefined {
    const parameter = this.tree.itemParameter(operation);
    return parameter && { parameter, collection: placeOf(operation).key.split('/').at(-1)! };
  }
}

function childOf(
  collection: Operation,
  request: PlannedRequest,
  { parameter }: IdSearch,
  found: FoundId,
  source: 'created' | 'listed',
): Item {
  return new Map([
    ...itemAddressed(collection, request),
    [`${placeOf(collection).key}/{}`, { name: parameter.name, ...found, source }],
  ]);
}

function remember(memory: Map<string, Item>, item: Item): void {
  if (!memory.has(keyOfItem(item))) memory.set(keyOfItem(item), item);
}
