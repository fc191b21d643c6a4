// The API's resources: its collections, and the effect and links of each operation. It is derived once, before
// anything is sent, and the planner and the run both go by it.
import type { Correction, Operation } from '../../contract/model/contract.js';
import { SetupError } from '../../base/data/problem.js';
import { didYouMean } from '../../base/text/suggest.js';
import { Collections, type Collection } from './collections.js';
import { inferCreate, inferEffect, Site, type Inference } from './effects.js';
import { findLinks, type Link, type RequestValues } from './links.js';
import { placeOf, PlaceIndex } from './places.js';
import { isOnItem, type Role } from './role.js';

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
    const sites = operations.map((operation) => new Site(operation, places, this.found));
    for (const site of sites.filter(({ operation, isListed }) => operation.method === 'GET' && isListed)) {
      const collection = site.declareHere();
      if (this.isUsable(site.operation) && inferEffect(site).effect === 'read') collection.list ??= site.operation;
    }
    const creates = this.noteCreates(sites);
    for (const site of sites) {
      const collection = creates.get(site);
      const role = this.describe(site, collection ? { effect: 'create', collection } : this.effectOf(site));
      this.roles.set(site.operation, role);
      if (role.effect === 'delete' && role.collection && this.isUsable(site.operation)) {
        role.collection.remove ??= site.operation;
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
      for (const { collection, form, parameters, depth } of this.found.slotsOf(operation)) {
        const isAtItem = depth === placeOf(operation).segments.length;
        const isDirect = placeOf(operation).ancestry[depth] === `${collection.key}/{}`;
        const rank = (isAtItem ? 2 * (['GET', 'DELETE'].indexOf(operation.method) + 2) : 0) + Number(isDirect);
        if (rank <= (ranks.get(collection) ?? -1)) continue;
        ranks.set(collection, rank);
        const declared = parameters.map((name) => operation.uriParameters.find((each) => each.name === name)!);
        collection.address = { form, parameters: declared };
      }
    }
    for (const operation of this.operations.filter((each) => this.isUsable(each))) {
      const slot = this.found.slotsOf(operation).at(-1);
      if (slot?.depth !== placeOf(operation).segments.length || slot.form !== slot.collection.address?.form) continue;
      const { collection } = slot;
      const isDirect = placeOf(operation).key === `${collection.key}/{}`;
      const effect = this.correctionOf(operation)?.effect;
      if (operation.method === 'GET' && (isDirect || !collection.read)) collection.read = operation;
      if (operation.method === 'DELETE' && (effect ?? 'delete') === 'delete' && (isDirect || !collection.remove)) {
        collection.remove = operation;
      }
    }
  }

  /** A PUT or POST at an item's own path creates only where nothing else does, so those come last. */
  private noteCreates(sites: readonly Site[]): Map<Site, Collection> {
    const creates = new Map<Site, Collection>();
    for (const site of sites.toSorted((a, b) => Number(a.isAtItem) - Number(b.isAtItem))) {
      const { effect, collection: path } = this.correctionOf(site.operation) ?? {};
      if (effect !== undefined && effect !== 'create') continue;
      const inferred = inferCreate(site);
      if (!inferred && !effect) continue;
      const collection =
        path === undefined
          ? (inferred ?? (site.isAtItem ? site.enclosing! : (site.beside ?? site.declareHere())))
          : this.collectionAt(path, site.operation);
      collection.creates.push(site.operation);
      creates.set(site, collection);
    }
    return creates;
  }

  private effectOf(site: Site): Inference {
    const { effect, collection: path } = this.correctionOf(site.operation) ?? {};
    const inferred = inferEffect(site);
    const stated = path === undefined ? undefined : this.collectionAt(path, site.operation);
    const fallback = effect && isOnItem(effect) ? (site.here ?? site.beside ?? site.enclosing) : undefined;
    return { effect: effect ?? inferred.effect, collection: stated ?? inferred.collection ?? fallback };
  }

  private describe(site: Site, { effect, collection }: Inference): Role {
    const { operation, isAtItem, verb, here } = site;
    const slots = this.found.slotsOf(operation);
    const isInPath = collection !== undefined && slots.at(-1)?.collection === collection;
    const selects =
      effect === 'bulk' || effect === 'unknown' || (isOnItem(effect) && (!isInPath || here !== undefined));
    const anyQuery = effect !== 'unknown' && (operation.method !== 'POST' || verb === 'delete');
    const sibling = site.sibling('GET');
    const reader = isOnItem(effect)
      ? collection?.read
      : effect === 'setting' && sibling !== operation
        ? sibling
        : undefined;
    const restorer = operation.bodies.length > 0 && operation.method !== 'DELETE' ? operation : site.sibling('PUT');
    return {
      operation,
      effect,
      collection,
      slots,
      isAtItem,
      verb,
      selectors: selects ? site.selectors(here ?? collection, anyQuery, effect === 'unknown') : [],
      reader: this.isUsable(reader) ? reader : undefined,
      restorer:
        effect === 'setting' && this.isUsable(reader) && this.isUsable(restorer) && restorer.bodies[0]
          ? restorer
          : undefined,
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
