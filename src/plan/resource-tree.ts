// How operations relate: which collection an item belongs to, and what creates, lists and deletes it.
import type { Operation, Parameter } from '../contract/contract.js';
import { fillTemplate, isExtensionParameter, templateParameters } from '../contract/path-template.js';

/** A place in the tree of paths that holds an item's id, such as the last segment of `/orders/{orderId}`. */
export interface Slot {
  /** The path up to there, parameter names left out: `/orders/{}`. */
  readonly key: string;
  /** The name that one operation gives the parameter. */
  readonly parameter: string;
  /** The path of its collection, in the form of `key`. */
  readonly collection: string;
}

export interface Place {
  /** The operation's own path, in the form of a slot's key. */
  readonly key: string;
  /** The keys from the root down to and including `key`. */
  readonly ancestry: readonly string[];
  /** Outermost first. */
  readonly slots: readonly Slot[];
  /** The last slot, where the path ends in it. */
  readonly item?: Slot;
}

const places = new WeakMap<Operation, Place>();

export function placeOf(operation: Operation): Place {
  let place = places.get(operation);
  if (place) return place;
  const ancestry = [operation.basePath];
  const slots: Slot[] = [];
  for (const segment of operation.template.split('/').filter(Boolean)) {
    const collection = ancestry.at(-1)!;
    const [parameter, second] = templateParameters(segment).filter((name) => !isExtensionParameter(name));
    const anonymous = fillTemplate(segment, (name) => (isExtensionParameter(name) ? '' : '{}')).replace(
      /\.(json|xml)?$/,
      '',
    );
    const key = `${collection}/${anonymous}`;
    ancestry.push(key);
    if (parameter !== undefined && second === undefined && anonymous === '{}') {
      slots.push({ key, parameter, collection });
    }
  }
  const key = ancestry.at(-1)!;
  place = { key, ancestry, slots, item: slots.find((slot) => slot.key === key) };
  places.set(operation, place);
  return place;
}

export class ResourceTree {
  private readonly byPlace = new Map<string, Operation>();
  private readonly itemUsers = new Map<string, Operation[]>();

  constructor(readonly operations: readonly Operation[]) {
    for (const operation of operations) {
      const { key, slots } = placeOf(operation);
      const isUsable = operation.runner?.skip === undefined && operation.faults.length === 0;
      if (isUsable && !this.at(operation.method, key)) this.byPlace.set(`${operation.method} ${key}`, operation);
      for (const { collection } of slots) {
        if (!this.itemUsers.has(collection)) this.itemUsers.set(collection, []);
        this.itemUsers.get(collection)!.push(operation);
      }
    }
  }

  /** The operation at a place, unless it is skipped or has faults. */
  at(method: string, key: string): Operation | undefined {
    return this.byPlace.get(`${method} ${key}`);
  }

  /** The parameter that stands for an item of the collection at which `operation` stands; that of the item's own methods first. */
  itemParameter(operation: Operation): Parameter | undefined {
    const { key } = placeOf(operation);
    const users = this.itemUsers.get(key) ?? [];
    const user =
      this.at('DELETE', `${key}/{}`) ?? users.find((each) => placeOf(each).item?.collection === key) ?? users[0];
    const name = user && placeOf(user).slots.find(({ collection }) => collection === key)?.parameter;
    return user?.uriParameters.find((parameter) => parameter.name === name);
  }

  /** What deletes the items that a POST on a collection creates. */
  deleterOfItems(operation: Operation): Operation | undefined {
    return operation.method === 'POST' ? this.at('DELETE', `${placeOf(operation).key}/{}`) : undefined;
  }
}
