// The ids that a request carries, each with where it came from.
import { valuesEqual, type Value, type ValueObject } from '../../base/data/value.js';
import type { Collection } from '../../inference/resources/collections.js';
import type { Link } from '../../inference/resources/links.js';
import { onlyAsks, type Role } from '../../inference/resources/role.js';
import type { PlannedRequest, ValueSource } from './case.js';
import { inputAt, isSameSpot, type Sourced } from './inputs.js';

/** One item on the target. */
export interface Item {
  readonly collection: Collection;
  /** The values that pick it, by the names of their URI parameters, and the form that these have in the path. */
  readonly keys: ReadonlyMap<string, Value>;
  readonly form: string;
  /** How the run came by it. */
  readonly source: ValueSource;
  readonly parent?: Item;
  /** As the server last showed it. */
  record?: ValueObject;
  /** Absolute, where it has an address. */
  readonly url?: string;
  /** Its texts that a listed item has too. A path that goes by one of them would reach both. */
  readonly sharedTexts?: ReadonlySet<Value>;
  /** For an item of the run's own: the items that it refers to. */
  readonly refersTo?: ReadonlySet<Item>;
  /** For an item of the run's own: the ids in its create. */
  readonly createdWith?: readonly Id[];
}

export interface Id extends Omit<Sourced, 'value'> {
  readonly link: Link;
  /** Absent where a probe or a hook took it out of the request. */
  readonly value?: Value;
  readonly item?: Item;
}

export function idsAsPlanned(links: readonly Link[], request: PlannedRequest): Id[] {
  return links.flatMap((link) => {
    const input = inputAt(request, link);
    return input ? { link, ...input } : [];
  });
}

/** The ids once a probe or a hook, as `source` says, has had its way with the request. `links` are those of the result. */
export function idsAfterChange(
  before: readonly Id[],
  links: readonly Link[],
  request: PlannedRequest,
  source: ValueSource,
): Id[] {
  const added = links.filter((link) => !before.some((id) => isSameSpot(id.link, link)));
  return [...before, ...added.map((link): Id => ({ link, source }))].map((id) => {
    const value = inputAt(request, id.link)?.value;
    return valuesEqual(value, id.value) ? id : { link: id.link, value, source };
  });
}

/** The user's own choice, or the point of the case: no learned id replaces it. */
export const isChosen = ({ source, isPinned }: Pick<Id, 'source' | 'isPinned'>): boolean =>
  source === 'values' || isPinned === true;

/** Whether an item that the run did not create may fill a link. It may be read or pointed at, but never changed. */
export function takesOthersItems({ effect, collection }: Role, { kind }: Link): boolean {
  if (onlyAsks(effect)) return true;
  if (effect === 'create') return kind !== 'subject' && (kind !== 'parent' || collection?.remove !== undefined);
  return effect === 'update' && kind === 'reference';
}

/** The item that the path names last, with those above it. An id that was not learned stands for an item too. */
export function itemInPath({ slots }: Role, ids: readonly Id[]): Item | undefined {
  return slots.reduce<Item | undefined>((parent, slot) => {
    const own = ids.filter(({ link }) => link.slot === slot);
    const { collection, form } = slot;
    const learned = own[0]?.item;
    if (learned?.collection === collection && own.every(({ item }) => item === learned)) return learned;
    const keys = new Map(own.map(({ link, value }) => [String(link.path[0]), value ?? '']));
    return { collection, form, keys, parent, source: own[0]?.source ?? 'generated' };
  }, undefined);
}

/** The item and those above it, innermost first. */
export const lineageOf = (item: Item | undefined): Item[] => (item ? [item, ...lineageOf(item.parent)] : []);

/** The item that a request is about, if it is one that the run has learned of or that its path names. */
export function subjectOf(role: Role, ids: readonly Id[]): Item | undefined {
  const inPath = itemInPath(role, ids);
  const elsewhere = ids.find(({ link, item }) => link.kind === 'subject' && item?.collection === role.collection);
  return inPath?.collection === role.collection ? inPath : elsewhere?.item;
}
