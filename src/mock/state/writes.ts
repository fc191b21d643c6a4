// Creates and updates, from the request to the answer.
import { responseFor, successResponses } from '../../contract/model/operation.js';
import { messageOf } from '../../base/data/problem.js';
import { getOwn, isObject, type Value, type ValueObject } from '../../base/data/value.js';
import { bodyFields } from '../../inference/resources/declared.js';
import type { Model } from '../../inference/resources/model.js';
import { isUsableId } from '../../inference/records/records.js';
import { fits } from '../../contract/schema/validate.js';
import { plain } from '../../inference/names/words.js';
import { toText } from '../../contract/wire/parameters.js';
import { isIssuedId } from '../../inference/names/record-parts.js';
import type { MockResponse } from '../messages.js';
import { canAddress, keyInQuery, parentKeys, pathOf, type PathItem } from './addresses.js';
import { originOf, type Call, type Outcome } from './call.js';
import type { Catalogue } from './catalogue.js';
import type { ItemKind } from './item-kind.js';
import { successBodies } from './layouts.js';
import { pageOf } from './lists.js';
import { createdRecord, holdsAll, patchedRecord, replacedRecord } from './records.js';
import type { Reply } from './replies.js';
import { createItem, keyText, type Item, type ItemTable, type Store } from './store.js';

export class Writes {
  constructor(
    private readonly model: Model,
    private readonly catalogue: Catalogue,
    private readonly store: Store,
  ) {}

  createEach(call: Call, bodies: readonly Value[], kind: ItemKind, table: ItemTable): Outcome {
    const before = table.size;
    const last = bodies.map((body) => this.create({ ...call, body }, kind, table, undefined)).at(-1);
    const isList = successBodies(call.role.operation).some((body) => Array.isArray(kind.itemLayout(body).template));
    const made = pageOf([...table.values()].slice(before), call.role.operation, new Map(), call.path, kind);
    return isList && !Array.isArray(last) ? call.reply(201).withPage(made, kind) : last;
  }

  create(call: Call, kind: ItemKind, table: ItemTable, named: PathItem | undefined): Outcome {
    const { role, request, body, pathItems, reply } = call;
    const { collection, keyNames, hasServerKey } = kind;
    // Of a file or a text, only the id is kept.
    const given = kind.recordIn(body);
    const above = pathItems.filter((each) => each !== named);
    const sent = { ...parentKeys(above, kind.names), ...given };
    const chosen = keyNames.map(
      (name, index) =>
        named?.keys[index] ?? (name === undefined ? undefined : getOwn(sent, name)) ?? keyInQuery(request, kind, index),
    );
    const isTaken = chosen.every(isUsableId) && table.has(keyText(chosen));
    // A request type that has the id lets the client choose it.
    const isChosen =
      named !== undefined ||
      !hasServerKey ||
      bodyFields(role.operation).some(({ name, shape }) => name === keyNames[0] && !shape?.readOnly);
    if (isTaken && isChosen && role.operation.method === 'POST' && responseFor(role.operation, 409)) {
      return [409, 'it exists already'];
    }
    if (isTaken && (named ?? !hasServerKey)) return this.update(call, kind, table, table.get(keyText(chosen))!);
    const keys = chosen.map((key, index) =>
      isUsableId(key) && !isTaken ? key : this.catalogue.nextKey(kind, index, (each) => table.has(toText(each))),
    );
    // An enum, say, may have no value left.
    if (!keys.every(isUsableId)) return undefined;
    const record = createdRecord(sent, keys, role.operation, kind, this.secondIds(kind));
    const item = createItem(
      { keys, record, isListed: true },
      false,
      collection.parent ? undefined : above.at(-1)?.item,
    );
    this.store.put(table, item);
    const [answer, location] = [reply(201), pathOf(item, collection, above, request.uri, this.model)];
    const isCreated = successResponses(role.operation).some(({ status }) => status === 201);
    if (location !== undefined) answer.setHeader('Location', [location, originOf(request) + location], isCreated);
    return this.written(answer, call, kind, table, item, sent);
  }

  /** An item that goes by its slug still needs an `id` of its own. */
  private secondIds(kind: ItemKind): ValueObject {
    const names = [...kind.names].filter(
      (name) => isIssuedId(name) && !kind.keyNames.includes(name) && isUsableId(kind.sampleOf(name)),
    );
    return Object.fromEntries(names.map((name) => [name, this.catalogue.nextKey(kind, name) ?? kind.sampleOf(name)!]));
  }

  /** `PUT /items/{id}/status` sets the item's properties that it sends, or the one that its path names. */
  atPart({ role, path, body, reply }: Call, kind: ItemKind, table: ItemTable, item: Item): Outcome {
    const property = [...kind.names].find((name) => plain(name) === plain(path.split('/').findLast(Boolean)!));
    const answer = reply(200, 204);
    if (role.effect === 'update' && body !== undefined) {
      const isOfPart = property !== undefined && !(isObject(body) && Object.hasOwn(body, property));
      const own = Object.entries(isObject(body) ? body : {}).filter(([name]) => kind.names.has(name));
      const change = isOfPart ? { [property]: body } : Object.fromEntries(own);
      const fitting = Object.entries(change).filter(([name, value]) =>
        kind.shapesOf(name).every((shape) => fits(shape, value)),
      );
      if (fitting.length === 0) return undefined;
      this.store.put(table, item, patchedRecord(item.record, Object.fromEntries(fitting), item.keys, kind));
    } else if (role.effect !== 'read' || property === undefined) return undefined;
    return answer.isPartOf(kind) ? answer.withItem(item, kind) : undefined;
  }

  update(call: Call, kind: ItemKind, table: ItemTable, item: Item): Outcome {
    const {
      role: { operation },
      body,
      reply,
    } = call;
    const isPatch = operation.method === 'PATCH';
    const sent =
      isPatch && Array.isArray(body) && body.every((each) => isObject(each) && 'op' in each)
        ? body
        : kind.recordIn(body);
    if (!sent) return undefined;
    // Where a name is the key, another name moves the item.
    const keys = item.keys.map((key, index) => {
      const given = kind.hasServerKey || Array.isArray(sent) ? undefined : getOwn(sent, kind.keyNames[index] ?? '');
      return isUsableId(given) && canAddress(kind, index, given) ? given : key;
    });
    const isMoved = keyText(keys) !== keyText(item.keys);
    if (isMoved && table.has(keyText(keys))) {
      return [responseFor(operation, 409) ? 409 : 400, `${keyText(keys)} exists already`];
    }
    let record;
    try {
      record =
        isPatch || Array.isArray(sent)
          ? patchedRecord(item.record, sent, keys, kind)
          : replacedRecord(item.record, sent, keys, operation, kind);
    } catch (error) {
      if (!Array.isArray(sent)) throw error;
      return [
        responseFor(operation, 422) ? 422 : 400,
        `the patch cannot be applied: ${messageOf(error).split('\n')[0]}`,
      ];
    }
    this.store.put(table, item, record);
    if (isMoved) this.store.move(table, item, keys);
    return this.written(reply(200, 204), call, kind, table, item, Array.isArray(sent) ? {} : sent);
  }

  written(
    reply: Reply,
    { pathItems }: Call,
    kind: ItemKind,
    table: ItemTable,
    item: Item,
    sent: ValueObject = {},
  ): MockResponse {
    if (!holdsAll(item, sent, kind)) reply.asPartlyStored();
    const parent = pathItems.findLast(({ collection }) => collection === kind.collection.parent);
    return (
      (parent && reply.withSiblings(table, kind, parent.item, this.catalogue.kindOf(parent.collection))) ??
      reply.withItem(item, kind)
    );
  }
}
