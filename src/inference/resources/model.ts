// The API's resources: its collections, and the effect and links of each operation. It is derived once, before
// anything is sent, and the planner and the run both go by it.
import type { Correction, Operation } from '../../contract/model/contract.js';
import { SetupError } from '../../base/data/problem.js';
import { didYouMean } from '../../base/text/suggest.js';
import { Collections, type Collection } from './collections.js';
import { answersList } from './declared.js';
import { doubtOf } from './doubts.js';
import { inferCreate, inferEffect, type Inference } from './effects.js';
import { findLinks, type Link, type RequestValues } from './links.js';
import { PlacedOperation } from './placed-operation.js';
import { placeOf, PlaceIndex } from './places.js';
import { isOnItem, onlyAsks, type Role } from './role.js';

const withoutNames = (path: string): string => placeOf({ basePath: '', template: path }).key;

export class Model {
  private readonly found: Collections;
  private readonly roles = new Map<Operation, Role>();

  /** `correctionOf` gives what the user says of an operation, which stands in place of the inference. */
  constructor(
    readonly operations: readonly Operation[],
    private readonly correctionOf: (operation: Operation) => Correction | undefined = ({ runner }) => runner,
    private readonly isExcluded: (operation: Operation) => boolean = () => false,
  ) {
    const places = new PlaceIndex(operations);
    this.found = new Collections(operations, places);
    this.noteAddresses();
    const all = operations.map((operation) => new PlacedOperation(operation, places, this.found));
    for (const placed of all) this.noteItemOperation(placed);
    for (const placed of all.filter(({ operation, isListed }) => operation.method === 'GET' && isListed)) {
      const collection = placed.declareHere();
      const isList = this.isUsable(placed.operation) && this.onlyReads(placed);
      if (isList) collection.list ??= placed.operation;
    }
    const creates = this.noteCreates(all);
    for (const placed of all) {
      const collection = creates.get(placed);
      const role = this.describe(placed, collection ? { effect: 'create', collection } : this.effectOf(placed));
      this.roles.set(placed.operation, role);
      if (role.effect === 'delete' && role.collection && this.isUsable(placed.operation)) {
        role.collection.remove ??= placed.operation;
      }
    }
    for (const operation of operations) {
      for (const path of Object.values(correctionOf(operation)?.links ?? {})) {
        if (path) this.collectionAt(path, operation);
      }
    }
  }

  get collections(): Collection[] {
    return this.found.all;
  }

  roleOf(operation: Operation): Role {
    return this.roles.get(operation)!;
  }

  /** The inputs of a request that name items. */
  linksOf(operation: Operation, request: RequestValues): Link[] {
    const corrected = this.correctionOf(operation)?.links;
    return findLinks(this.roleOf(operation), request, {
      named: (noun, anywhere) => this.found.named(noun, operation, anywhere),
      shortened: (noun) => this.found.shortened(noun),
      corrected: (name) => {
        const path = corrected && Object.hasOwn(corrected, name) ? corrected[name] : undefined;
        return path && this.collectionAt(path, operation);
      },
    });
  }

  /** Whether the run may send it for ends of its own, such as a look at a list or the clean-up. */
  private isUsable(operation: Operation | undefined): operation is Operation {
    return (
      operation !== undefined &&
      operation.runner?.skip === undefined &&
      operation.faults.length === 0 &&
      !this.isExcluded(operation)
    );
  }

  /** An item's address is that of its DELETE, else of its GET, else of any path that leads through it. */
  private noteAddresses(): void {
    const ranks = new Map<Collection, number>();
    for (const operation of this.operations) {
      for (const { collection, form, parameters, depth, group } of this.found.slotsOf(operation)) {
        if (group) continue;
        const isAtItem = depth === placeOf(operation).segments.length;
        const isDirect = placeOf(operation).ancestry[depth] === `${collection.key}/{}`;
        const rank = (isAtItem ? 2 * (['GET', 'DELETE'].indexOf(operation.method) + 2) : 0) + Number(isDirect);
        if (rank <= (ranks.get(collection) ?? -1)) continue;
        ranks.set(collection, rank);
        const declared = parameters.map((name) => operation.uriParameters.find((each) => each.name === name)!);
        collection.address = { form, parameters: declared };
      }
    }
  }

  private onlyReads(placed: PlacedOperation): boolean {
    return onlyAsks(this.correctionOf(placed.operation)?.effect ?? inferEffect(placed).effect);
  }

  /** Notes the GET and the DELETE at an item's address. */
  private noteItemOperation(placed: PlacedOperation): void {
    const { operation, isAtItem } = placed;
    const slot = this.found.slotsOf(operation).at(-1);
    if (!slot || !isAtItem || !this.isUsable(operation) || slot.form !== slot.collection.address?.form) return;
    const { collection } = slot;
    const isDirect = placeOf(operation).key === `${collection.key}/{}`;
    const reads = operation.method === 'GET' && this.onlyReads(placed);
    const deletes = operation.method === 'DELETE' && (this.correctionOf(operation)?.effect ?? 'delete') === 'delete';
    if (reads && (isDirect || !collection.read)) collection.read = operation;
    if (deletes && (isDirect || !collection.remove)) collection.remove = operation;
  }

  /** A PUT or POST at an item's own path creates only where nothing else does, so those come last. */
  private noteCreates(all: readonly PlacedOperation[]): Map<PlacedOperation, Collection> {
    const creates = new Map<PlacedOperation, Collection>();
    for (const placed of all.toSorted((a, b) => Number(a.isAtItem) - Number(b.isAtItem))) {
      const { effect, collection: path } = this.correctionOf(placed.operation) ?? {};
      if (effect !== undefined && effect !== 'create') continue;
      const inferred = inferCreate(placed);
      if (!inferred && !effect) continue;
      const collection =
        path === undefined
          ? (inferred ?? (placed.isAtItem ? placed.enclosing! : (placed.beside ?? placed.declareHere())))
          : this.collectionAt(path, placed.operation);
      collection.creates.push(placed.operation);
      const isListInItem = collection.read && answersList(collection.read, collection.name);
      collection.isCreatedInList ||= answersList(placed.operation, collection.name) && !isListInItem;
      creates.set(placed, collection);
    }
    return creates;
  }

  private effectOf(placed: PlacedOperation): Inference {
    const { effect, collection: path } = this.correctionOf(placed.operation) ?? {};
    const inferred = inferEffect(placed);
    const stated = path === undefined ? undefined : this.collectionAt(path, placed.operation);
    const fallback = effect && isOnItem(effect) ? (placed.here ?? placed.beside ?? placed.enclosing) : undefined;
    return { effect: effect ?? inferred.effect, collection: stated ?? inferred.collection ?? fallback };
  }

  private describe(placed: PlacedOperation, { effect, collection }: Inference): Role {
    const { operation, verb, here, grouped } = placed;
    const slots = this.found.slotsOf(operation);
    const isInPath = collection !== undefined && slots.at(-1)?.collection === collection;
    const isItemOutsidePath = isOnItem(effect) && (!isInPath || here !== undefined);
    // The path of a group says which items are meant.
    const selects = (effect === 'bulk' && !grouped) || effect === 'unknown' || isItemOutsidePath;
    const anyQuery = effect !== 'unknown' && (operation.method !== 'POST' || verb === 'delete');
    const sibling = placed.sibling('GET');
    const settingReader = effect === 'setting' && sibling !== operation ? sibling : undefined;
    const reader = isOnItem(effect) ? collection?.read : settingReader;
    const writer = operation.bodies.length > 0 && operation.method !== 'DELETE' ? operation : placed.sibling('PUT');
    const canRestore = this.isUsable(settingReader) && this.isUsable(writer) && writer.bodies.length > 0;
    const isInferredCreate = effect === 'create' && this.correctionOf(operation)?.effect === undefined;
    return {
      operation,
      effect,
      collection,
      slots,
      isAtItem: placed.isAtItem && !grouped,
      verb,
      selectors: selects ? placed.selectors(here ?? collection, anyQuery, effect === 'unknown') : [],
      reader: this.isUsable(reader) ? reader : undefined,
      restorer: canRestore ? writer : undefined,
      doubt: isInferredCreate ? doubtOf(operation, collection!) : undefined,
    };
  }

  private collectionAt(path: string, operation: Operation): Collection {
    const collection = this.found.at(operation.basePath + withoutNames(path));
    if (collection) return collection;
    const paths = this.collections.map((each) => each.path);
    throw new SetupError(
      `the correction of ${operation.key} names "${path}", which is no collection of the contract${didYouMean(path, paths)}`,
      this.correctionOf(operation)?.at,
    );
  }
}
