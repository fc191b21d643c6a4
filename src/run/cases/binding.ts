// Puts known items into a request, by its links.
import { propertyNamed } from '../../contract/model/shape.js';
import { isNumeric, isObject, narrowInteger, valuesEqual, type Value } from '../../base/data/value.js';
import type { Collection, Slot } from '../../inference/resources/collections.js';
import { sourcesOf, type Link } from '../../inference/resources/links.js';
import { selfLinkOf } from '../../inference/resources/locations.js';
import { idOf, namedKey } from '../../inference/records/records.js';
import type { Role } from '../../inference/resources/role.js';
import { fits } from '../../contract/schema/validate.js';
import { isIdName, plain } from '../../inference/names/words.js';
import { asTypeWants, toText } from '../../contract/wire/parameters.js';
import type { PlannedRequest } from './case.js';
import { idsAsPlanned, isChosen, itemInPath, lineageOf, takesOthersItems, type Id, type Item } from './ids.js';
import { inputAt, withInput } from './inputs.js';

export interface KnownItems {
  /** An item of the run's own that is fit for use. */
  own(collection: Collection, besides?: readonly Item[]): Item | undefined;
  /** One that an answer or a list has shown. */
  other(collection: Collection): Item | undefined;
}

export interface Bound {
  readonly request: PlannedRequest;
  readonly ids: readonly Id[];
}

function keyInPath(item: Item, { path, slot, shape }: Link): Value | undefined {
  const name = String(path[0]);
  const isItsForm = slot!.collection !== item.collection || slot!.form === item.form;
  // Another path may address the same item by another property, such as its username.
  const named =
    item.keys.has(name) && isItsForm
      ? item.keys.get(name)
      : item.record && namedKey(item.record, name, item.collection, shape);
  return named ?? (isItsForm ? [...item.keys.values()][slot!.parameters.indexOf(name)] : undefined);
}

/** What of an item an input may hold, the likeliest first. */
function keysFor({ collection, keys, record = {}, url }: Item, { path, holds, kind }: Link): (Value | undefined)[] {
  const name = String(path.findLast((step) => typeof step === 'string') ?? 'id');
  const [key, second] = keys.values();
  const fromAddress = namedKey(Object.fromEntries(keys), holds ?? name, collection);
  if (holds === 'url') return [selfLinkOf(record), url, url && new URL(url).pathname];
  const id = idOf(record, collection);
  if (holds !== undefined) return [fromAddress, namedKey(record, holds, collection), holds === 'ref' ? id : undefined];
  const own = kind === 'subject' ? namedKey(record, name, collection) : undefined;
  return [fromAddress, own, isIdName(name) ? id : undefined, second === undefined ? key : undefined, id];
}

function valueFor(item: Item, { link, value: planned }: Id): Value | undefined {
  if (link.slot) return keyInPath(item, link);
  const { shape } = link;
  // A Location gives every id as text, and with no type only the planned value shows what is wanted.
  const typed = (value: Value): Value =>
    !shape && isNumeric(planned) && typeof value === 'string' && /^[1-9]\d*$/.test(value)
      ? narrowInteger(BigInt(value))
      : asTypeWants(shape, value);
  return keysFor(item, link)
    .flatMap((value) => (value === undefined ? [] : [typed(value)]))
    .find((value) => !shape || fits(shape, value));
}

function withItem(id: Id, item: Item | undefined): Id | undefined {
  const value = item && valueFor(item, id);
  const isAmbiguous =
    id.link.kind !== 'reference' && item?.sharedTexts?.has(value ?? null) && ![...item.keys.values()].includes(value!);
  return item && value !== undefined && !isAmbiguous ? { link: id.link, value, source: item.source, item } : undefined;
}

/** A capture yields only to an item that the run created. */
const yieldsTo = (id: Id, item: Item): boolean =>
  !isChosen(id) && (id.source !== 'captured' || item.source === 'created');

/** An item of the run's own that is none of `taken` comes first. */
function candidates(role: Role, link: Link, known: KnownItems, taken: readonly Item[] = []): Item[] {
  const sources = sourcesOf(link);
  const others = takesOthersItems(role, link) ? sources.map((collection) => known.other(collection)) : [];
  const own = sources.flatMap((collection) => [known.own(collection, taken), known.own(collection)]);
  return [...own, ...others].filter((item) => item !== undefined);
}

/** The path's ids under `item`. Undefined where the user's choice of a parent would make its keys mean another item. */
function pathThrough(item: Item, ids: readonly Id[], isForced: boolean): Id[] | undefined {
  const lineage = lineageOf(item);
  const bound = ids.map((id) => {
    const above = lineage.find(({ collection }) => collection === id.link.slot?.collection);
    if (!above || (id.link.kind === 'name' && !isForced)) return id;
    const filled = withItem(id, above);
    if (isForced || yieldsTo(id, above)) return filled;
    return filled && toText(filled.value!) === toText(id.value ?? '')
      ? { ...filled, isPinned: id.isPinned }
      : undefined;
  });
  return bound.every((id) => id !== undefined) ? bound : undefined;
}

/** Uses the deepest item that is known, with the parents under which it was found. */
function bindPath(role: Role, ids: readonly Id[], known: KnownItems, anchor: Item | undefined): readonly Id[] {
  if (anchor) return pathThrough(anchor, ids, true) ?? ids;
  const idAt = (slot: Slot): Id | undefined => ids.find(({ link }) => link.slot === slot);
  const leads = [
    ...ids.filter(({ link }) => link.kind === 'subject' && !link.slot),
    ...role.slots.toReversed().flatMap((slot) => idAt(slot) ?? []),
  ];
  for (const lead of leads) {
    const items = candidates(role, { ...lead.link, borrows: undefined }, known).filter(
      (item) => lead.link.slot ?? yieldsTo(lead, item),
    );
    const bound = items.map((item) => pathThrough(item, ids, false)).find(Boolean);
    if (bound) return bound;
  }
  return ids;
}

/** An id that a write may leave out is the one thing that narrows it to an item of the run's own. */
export function withOptionalSubject(role: Role, request: PlannedRequest, known: KnownItems): PlannedRequest {
  const { selectors, collection, operation } = role;
  const [first] = selectors;
  const isUsable = first && collection && known.own(collection) && selectors.every(({ isId }) => isId);
  if (!isUsable || selectors.some(({ part, name }) => inputAt(request, { part, path: [name] }))) return request;
  const { part, name } = first;
  const declared =
    part === 'body'
      ? request.body && propertyNamed(request.body.shape, name)
      : [...operation.queryParameters, ...operation.headers].find((each) => plain(each.name) === plain(name));
  const value = declared?.shape.kind === 'array' ? [0] : 0;
  const added = withInput(request, { part, path: [name] }, value, 'generated');
  return Array.isArray(value) && part === 'body' ? withInput(added, { part, path: [name, 0] }, 0, 'generated') : added;
}

/** `anchor` is an item that the request must address, whatever the user chose. */
export function bind(
  role: Role,
  links: readonly Link[],
  planned: PlannedRequest,
  known: KnownItems,
  anchor?: Item,
): Bound {
  if (links.length === 0) return { request: planned, ids: [] };
  const before = idsAsPlanned(links, planned);
  const inPath = bindPath(role, before, known, anchor);
  const addressed = anchor ?? itemInPath(role, inPath);
  const subject = addressed?.collection === role.collection && role.effect !== 'read' ? addressed : undefined;

  // `fromAccount` and `toAccount` get two items where there are two.
  const taken: Item[] = [];
  // Two items that refer to each other may both be impossible to delete.
  const closesCircle = (item: Item, { optionalDepth }: Link): boolean =>
    optionalDepth !== undefined && subject !== undefined && item.refersTo?.has(subject) === true;
  const after = inPath.map((id): Id | undefined => {
    const { link } = id;
    if (id.item) return id;
    // A body that repeats the id must repeat the same one.
    const repeats =
      !link.slot &&
      subject &&
      link.collection === subject.collection &&
      (link.kind === 'subject' || link.kind === 'name');
    if (repeats && (anchor ?? !isChosen(id))) {
      const { isPinned } = inPath.find((other) => other.link.slot?.collection === subject.collection) ?? {};
      return { ...(withItem(id, subject) ?? id), isPinned: isPinned ?? id.isPinned };
    }
    const lineage = lineageOf(addressed).filter((item) => item !== subject && item.collection === link.collection);
    const items = link.slot
      ? candidates(role, link, known).filter(({ collection }) => collection === link.borrows)
      : [...lineage, ...candidates(role, link, known, taken)];
    const found = items
      .filter((item) => item !== subject && yieldsTo(id, item) && !closesCircle(item, link))
      .map((item) => withItem(id, item))
      .find(Boolean);
    if (found?.item) taken.push(found.item);
    return found ?? (isBetterLeftOut(role, id) ? undefined : id);
  });

  const filled = after.reduce(
    (request, id, index) => (id && id !== before[index] ? withInput(request, id.link, id.value, id.source) : request),
    planned,
  );
  const dropped = before.filter((_, index) => !after[index]);
  const trimmed = dropped.reduce(
    (request, { link }) =>
      withInput(request, { part: link.part, path: link.path.slice(0, link.optionalDepth) }, undefined, 'generated'),
    filled,
  );
  const kept = after.filter((id) => id !== undefined);
  const shortened = withoutRepeats(trimmed, kept);
  const request = kept.reduce(withRecordAround, shortened);
  return { request, ids: shortened === filled ? kept : kept.filter(({ link }) => inputAt(request, link)) };
}

/** A server may store a nested `{ id, name }` whole, so beside a listed item's id stand that item's own values. */
function withRecordAround(request: PlannedRequest, { link: { part, path, kind }, item, source }: Id): PlannedRequest {
  const isNested = part === 'body' && kind === 'reference' && path.length > 1 && path.at(-1) === 'id';
  const around =
    isNested && item?.record && source !== 'created' && inputAt(request, { part, path: path.slice(0, -1) });
  if (!around || !isObject(around.value)) return request;
  const changed = Object.keys(around.value)
    .filter((name) => name !== 'id' && Object.hasOwn(item.record!, name))
    .reduce(
      (result, name) => withInput(result, { part, path: [...path.slice(0, -1), name] }, item.record![name], source),
      request,
    );
  return changed === request || fits(changed.body!.shape, changed.body!.value) ? changed : request;
}

/** One item may have filled every place of a list of ids, which would then name it several times. */
function withoutRepeats(request: PlannedRequest, ids: readonly Id[]): PlannedRequest {
  const seconds = ids.filter(({ link, item }) => item && link.path.at(-1) === 1);
  return seconds.reduce((result, { link: { part, path }, value, source }) => {
    const spot = { part, path: path.slice(0, -1) };
    const list = inputAt(result, spot)?.value;
    const shorter =
      Array.isArray(list) && list.every((each) => valuesEqual(each, value))
        ? withInput(result, spot, [value!], source)
        : result;
    return !shorter.body || shorter === result || fits(shorter.body.shape, shorter.body.value) ? shorter : result;
  }, request);
}

/** An optional reference to nothing that is known would only get a write refused. */
export function isBetterLeftOut({ effect }: Role, { link, source, isPinned }: Id): boolean {
  const isForeign = link.kind === 'reference' || (link.kind === 'subject' && effect === 'create');
  if (!isForeign || link.optionalDepth === undefined || isPinned) return false;
  if (effect !== 'create' && effect !== 'update') return false;
  return source === 'generated' || (source === 'example' && (link.collection?.creates.length ?? 0) > 0);
}
