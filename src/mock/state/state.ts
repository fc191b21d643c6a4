// The mock that remembers: it stores by the resource model, and leaves to the plain mock what is no collection.
import type { ReceivedRequest } from '../../contract/check/request.js';
import type { Operation } from '../../contract/model/contract.js';
import { responseFor } from '../../contract/model/operation.js';
import { getOwn, type Value } from '../../base/data/value.js';
import type { Collection } from '../../inference/resources/collections.js';
import type { Model } from '../../inference/resources/model.js';
import { placeOf } from '../../inference/resources/places.js';
import { isUsableId } from '../../inference/records/records.js';
import { onlyAsks, type Role } from '../../inference/resources/role.js';
import { tryParseJson } from '../../base/text/json.js';
import { STORING_SERVER_NAME } from '../../contract/wire/http.js';
import { parseFields, toText } from '../../contract/wire/parameters.js';
import { AnswerChooser } from '../answer-chooser.js';
import { problem, type MockResponse } from '../messages.js';
import { findIn, parentKeys, selectedKey, type PathItem } from './addresses.js';
import { originOf, type Call, type Outcome } from './call.js';
import { Catalogue } from './catalogue.js';
import type { ItemKind } from './item-kind.js';
import { filtered, pageOf } from './lists.js';
import { Reply } from './replies.js';
import { createItem, keyText, Store, StoreFull, type Item, type ItemTable } from './store.js';
import { Writes } from './writes.js';

export class MockState {
  private readonly answers: AnswerChooser;
  private readonly catalogue: Catalogue;
  private store!: Store;
  private writes!: Writes;

  constructor(
    private readonly model: Model,
    validate?: boolean,
  ) {
    this.answers = new AnswerChooser({ validate });
    this.catalogue = new Catalogue(model);
    this.reset();
  }

  reset(): void {
    this.store = new Store((owner, collection) => this.catalogue.seedsUnder(owner, collection));
    this.writes = new Writes(this.model, this.catalogue, this.store);
    this.catalogue.restartKeys();
  }

  /** For a request that is routed and valid. Undefined where the plain mock answers. */
  answer(
    operation: Operation,
    request: ReceivedRequest,
    path: string,
    value: Value | undefined,
  ): MockResponse | undefined {
    const role = this.model.roleOf(operation);
    if (operation.faults.length > 0 || role.effect === 'login' || role.effect === 'logout') return undefined;
    const plain = (status?: number): MockResponse =>
      this.answers.answer(operation, request, { status: status?.toString() }) as MockResponse;
    const declared = (statuses: number[]): number | undefined =>
      statuses.find((status) => responseFor(operation, status));
    // Nothing is stored for a request that gets no answer.
    if (plain().status >= 400) return undefined;
    const refuse = (status: number, detail: string): MockResponse =>
      new Reply(operation, declared([status]) ? plain(status) : problem(status, detail)).asItIs();
    try {
      const pathItems = this.itemsOnPath(role, request);
      const isNamedHere =
        role.isAtItem && (role.effect === 'create' || (operation.method === 'PUT' && declared([201]) !== undefined));
      const missing = pathItems.find(({ item }, index) => !item && !(isNamedHere && index === role.slots.length - 1));
      if (missing) return refuse(404, `${missing.collection.path} has no item ${keyText(missing.keys)}`);
      const body =
        value ??
        (request.body.length > 0 ? (tryParseJson(request.body.toString()) ?? request.body.toString()) : undefined);
      const reply = (...statuses: number[]): Reply => new Reply(operation, plain(declared(statuses)));
      const outcome = this.carryOut({ role, request, path, body, pathItems, reply });
      return Array.isArray(outcome) ? refuse(...outcome) : outcome;
    } catch (error) {
      if (error instanceof StoreFull) return problem(507, error.message, { Server: STORING_SERVER_NAME });
      throw error;
    }
  }

  private tableOf(collection: Collection, pathItems: readonly PathItem[]): ItemTable {
    const owner = pathItems.findLast((each) => each.collection === collection.parent)?.item;
    return this.store.table(owner ?? this.store.root, collection);
  }

  /** Ends at the first item that is not there. A key that names no stored item, such as a tenant, only keeps data apart. */
  private itemsOnPath({ slots, effect, collection: own }: Role, { uri }: ReceivedRequest): PathItem[] {
    const pathItems: PathItem[] = [];
    for (const slot of slots) {
      const { collection, parameters } = slot;
      const [table, keys] = [this.tableOf(collection, pathItems), parameters.map((name) => uri.get(name) ?? '')];
      let item = this.catalogue.kindOf(collection).isKept ? findIn(table, slot, keys) : table.get(keyText(keys));
      // A client that was not told of a rename may go on writing to the old address.
      if (effect === 'update' || effect === 'delete') {
        item ??= [...table.values()].find(({ formerKey }) => formerKey === keyText(keys));
      }
      if (!item && !this.catalogue.kindOf(collection).isKept) {
        item = createItem({ keys, record: {}, isListed: false }, true);
        if (!onlyAsks(effect) && own && this.catalogue.kindOf(own).isKept) this.store.put(table, item);
      }
      if (pathItems.push({ collection, table, keys, item }) && !item) break;
    }
    return pathItems;
  }

  private carryOut(call: Call): Outcome {
    const { role, request, body, pathItems, reply } = call;
    const { effect, operation, isAtItem } = role;
    const collection = role.collection && this.catalogue.homeOf(role.collection);
    if (!collection || !this.catalogue.kindOf(collection).isKept) return undefined;
    const kind = this.catalogue.kindOf(collection);
    const last = pathItems.at(-1)?.collection === collection ? pathItems.at(-1) : undefined;
    const table = last?.table ?? this.tableOf(collection, pathItems);
    if (effect === 'create' && !last && Array.isArray(body)) return this.writes.createEach(call, body, kind, table);
    if (effect === 'create' || (last && !last.item)) return this.writes.create(call, kind, table, last);
    if (operation === role.collection.list) return this.list(call, kind, table);
    if (effect === 'bulk' && operation.method === 'DELETE' && placeOf(operation).key === collection.key) {
      for (const item of filtered([...table.values()], operation, parseFields(request.query), kind)) {
        this.store.remove(table, item);
      }
      return reply().asItIs();
    }
    const key = last || onlyAsks(effect) ? undefined : selectedKey(role, request, body);
    const item = last?.item ?? (isUsableId(key) ? table.get(toText(key)) : undefined);
    if (!item) return isUsableId(key) ? [404, `${collection.path} has no item ${toText(key)}`] : undefined;
    if (effect === 'delete') {
      this.store.remove(table, item);
      return this.writes.written(reply(), call, kind, table, item);
    }
    if (last && !isAtItem) return this.writes.atPart(call, kind, table, item);
    if (effect === 'update') return this.writes.update(call, kind, table, item);
    return operation.method === 'GET' ? reply().withItem(item, kind) : undefined;
  }

  private list({ role, request, path, pathItems, reply }: Call, kind: ItemKind, table: ItemTable): MockResponse {
    const parent = role.collection === kind.collection ? undefined : pathItems.at(-1)!;
    const [name, key] = Object.entries(parentKeys(parent ? [parent] : [], kind.names))[0] ?? [];
    const isBelow = ({ madeUnder, record }: Item): boolean =>
      !parent ||
      madeUnder === parent.item ||
      (name !== undefined && toText(getOwn(record, name) ?? '') === toText(key!));
    const fields = parseFields(request.query);
    const items = filtered(
      [...table.values()].filter((item) => item.isListed && isBelow(item)),
      role.operation,
      fields,
      kind,
    );
    return reply().withPage(pageOf(items, role.operation, fields, originOf(request) + path, kind), kind);
  }
}
