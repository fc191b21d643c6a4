// Finds the inputs of a request that name items: in its path, query, headers and body.
import { toPointer, type PathSegment } from '../../base/data/pointer.js';
import { alternativesOf, propertyNamed, type Shape } from '../../contract/model/shape.js';
import { isNumeric, isObject, type Value } from '../../base/data/value.js';
import { selectedVariants } from '../../contract/schema/variants.js';
import type { Collection, Slot } from './collections.js';
import { meaningOf, type CollectionFinder, type Meaning } from './link-names.js';
import { isOnItem, onlyAsks, type Role } from './role.js';
import { withoutHeaderPrefix } from '../names/inputs.js';
import { endsWhatItNames } from '../names/verbs.js';

/** The parts of a request that the model looks at. */
export interface RequestValues {
  readonly query: readonly { readonly name: string; readonly value: Value }[];
  readonly headers: readonly { readonly name: string; readonly value: Value }[];
  readonly body?: { readonly value: Value; readonly shape: Shape };
}

/**
 * - `subject`: what the request reads or changes. A filter counts as one.
 * - `parent`: an item that the path only passes through.
 * - `name`: what a create calls its new item.
 * - `reference`: another item, as in a foreign key.
 */
export type LinkKind = 'subject' | 'parent' | 'name' | 'reference';

export interface Link extends Omit<Meaning, 'isOwn'> {
  readonly part: 'uri' | 'query' | 'headers' | 'body';
  /** The parameter's name and then any position in its list, or the way into the body. */
  readonly path: readonly PathSegment[];
  readonly kind: LinkKind;
  readonly shape?: Shape;
  /** For a URI parameter. */
  readonly slot?: Slot;
  /** How much of `path` leads to the innermost part around it that may be left out. */
  readonly optionalDepth?: number;
}

const DEEPEST = 8;

/** Such as `{orderId}`, `query authorId` or `body /author/id`. */
export function describeLink({ part, path }: Pick<Link, 'part' | 'path'>): string {
  if (part === 'body') return `body ${toPointer(path)}`;
  return part === 'uri' ? `{${path[0]}}` : `${part === 'headers' ? 'header' : part} ${path[0]}`;
}

function pathLinks(role: Role, finder: CollectionFinder): Link[] {
  const { operation, slots, effect, collection, isAtItem } = role;
  const lastKind = (slot: Slot): LinkKind => {
    if (slot.group && effect !== 'create') return 'subject';
    if (effect === 'create') return isAtItem && slot.collection === collection ? 'name' : 'parent';
    const isAboutItem = isOnItem(effect) || onlyAsks(effect) || effect === 'logout';
    return isAboutItem && slot.collection === collection ? 'subject' : 'parent';
  };
  return slots.flatMap((slot) =>
    slot.parameters.map((name): Link => {
      const shape = operation.uriParameters.find((parameter) => parameter.name === name)?.shape;
      const kind = slot === slots.at(-1) ? lastKind(slot) : 'parent';
      // `/groups/{id}/members/{userId}` picks a member by the id of a user.
      const meant = slot.group && finder.corrected(name) === undefined ? `${slot.group.by}-id` : name;
      const named =
        slot.parameters.length === 1 ? meaningOf({ name: meant, shape, value: '' }, undefined, finder) : undefined;
      const borrows = named?.collection !== slot.collection ? named?.collection : undefined;
      return { part: 'uri', path: [name], kind, shape, slot, collection: slot.collection, borrows };
    }),
  );
}

interface Input {
  readonly part: 'query' | 'headers' | 'body';
  readonly path: readonly PathSegment[];
  readonly value: Value;
  readonly shape?: Shape;
  readonly optionalDepth?: number;
  /** The names in the object that holds it. */
  readonly siblings?: readonly string[];
}

function* scalarsIn(input: Input): Generator<Input, void, void> {
  const { path, value, shape } = input;
  if (typeof value === 'string' || isNumeric(value)) return yield input;
  if (path.length >= DEEPEST) return;
  const ownersIn = (each: Shape): readonly Shape[] => {
    const selected = isObject(value) ? selectedVariants(each, value) : [];
    return selected.length > 0 ? [...selected, each] : (each.variants ?? [each]);
  };
  const owners = shape ? alternativesOf(shape).flatMap(ownersIn) : [];
  if (Array.isArray(value)) {
    const items = owners.find((owner) => owner.items)?.items;
    for (const [index, item] of value.entries()) {
      yield* scalarsIn({ ...input, path: [...path, index], value: item, shape: items });
    }
  } else if (isObject(value)) {
    const siblings = input.part === 'body' ? Object.keys(value) : undefined;
    for (const [name, inner] of Object.entries<Value>(value)) {
      if (owners.some(({ discriminator }) => discriminator === name)) continue;
      const property = owners.map((owner) => propertyNamed(owner, name)).find(Boolean);
      const optionalDepth = property?.required === false ? path.length + 1 : input.optionalDepth;
      yield* scalarsIn({
        ...input,
        path: [...path, name],
        value: inner,
        shape: property?.shape,
        optionalDepth,
        siblings,
      });
    }
  }
}

function* inputsOf({ operation }: Role, request: RequestValues): Generator<Input> {
  const declared = { query: operation.queryParameters, headers: operation.headers };
  for (const part of ['query', 'headers'] as const) {
    for (const { name, value } of request[part]) {
      // What only a security scheme declares is a credential.
      const parameter = declared[part].find((each) => each.name === name);
      if (!parameter && (part === 'headers' || !operation.queryString)) continue;
      const optionalDepth = parameter?.required === false ? 1 : undefined;
      yield* scalarsIn({ part, path: [name], value, shape: parameter?.shape, optionalDepth });
    }
  }
  if (request.body) yield* scalarsIn({ part: 'body', path: [], ...request.body });
}

function linkOf(role: Role, input: Input, finder: CollectionFinder): Link | undefined {
  const { part, path, value, shape, optionalDepth } = input;
  const { effect, selectors } = role;
  const names = path.filter((segment) => typeof segment === 'string');
  const name = part === 'headers' ? withoutHeaderPrefix(names[0]!) : names.at(-1);
  const selector = selectors.find((each) => each.part === part && each.name === names[0]);
  // A bare list sent to a collection holds its ids.
  const holdsIds = path.length > 0 && ['bulk', 'unknown', 'action'].includes(effect);
  const named = { name: name ?? (holdsIds ? 'id' : ''), holders: names.slice(0, -1), isHeader: part === 'headers' };
  const position = { isInList: typeof path.at(-1) === 'number', isBelowList: names.length < path.length };
  const meaning = meaningOf({ ...named, ...position, shape, value, siblings: input.siblings }, role, finder);
  if (!meaning) return selector && { part, path, kind: 'subject', shape, optionalDepth };
  const { isOwn, ...rest } = meaning;
  const isSubject = selector !== undefined || (effect === 'create' && endsWhatItNames(named.name));
  const kind = isOwn ? (effect === 'create' ? 'name' : 'subject') : isSubject ? 'subject' : 'reference';
  return { part, path, kind, shape, optionalDepth, ...rest };
}

export function findLinks(role: Role, request: RequestValues, finder: CollectionFinder): Link[] {
  const links = pathLinks(role, finder);
  if (role.effect === 'login') return links;
  for (const input of inputsOf(role, request)) {
    const link = linkOf(role, input, finder);
    if (link) links.push(link);
  }
  return links;
}

/** The collections that can give a link its value, the likelier first. A new item's own collection cannot name it. */
export function sourcesOf({ kind, collection, borrows }: Link): Collection[] {
  return [kind === 'name' ? undefined : collection, borrows].filter((each) => each !== undefined);
}
