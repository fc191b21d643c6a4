// A write can move an item of the run's own to another address, and so onto somebody else's item.
import type { Bound } from '../cases/binding.js';
import { subjectOf, type Id, type Item } from '../cases/ids.js';
import type { Answered } from '../attempt.js';
import type { Lookups } from '../items/lookups.js';
import { type Value, getOwn, isObject } from '../../base/data/value.js';
import { isSuccessStatus } from '../../contract/model/operation.js';
import type { Shape } from '../../contract/model/shape.js';
import { toText } from '../../contract/wire/parameters.js';
import { withoutNew } from '../../inference/names/lifecycle.js';
import { isShortFor } from '../../inference/names/nouns.js';
import { isSecretName } from '../../inference/names/secrets.js';
import { hasWord, plain, slugOf } from '../../inference/names/words.js';
import { pathOfRecordSent, recordSent } from '../../inference/records/envelopes.js';
import { isUsableId, type FoundItem } from '../../inference/records/keys.js';
import { itemInBody } from '../../inference/records/records.js';
import type { Collection } from '../../inference/resources/collections.js';
import type { Role } from '../../inference/resources/role.js';
import type { PlannedRequest } from '../cases/case.js';
import { type Spot, shapeAlong, isSameSpot, inputAt } from '../cases/inputs.js';
import { isGone } from '../items/answer.js';
import { changesIn } from '../items/candidates.js';
import { holdsWhatWasSent } from '../items/compare.js';
import { type OwnItem, isOwnItem, keyText } from '../items/known-items.js';
import { TWO_ITEM_ACTIONS } from '../../inference/names/verbs.js';

/** Its name says so, or the item's address has come from the text that it had there. */
function givesAddress(property: string, { collection, keys, record, sent }: OwnItem): boolean {
  const [parameter, key] = [...keys].at(-1) ?? [];
  if (parameter === undefined || typeof key !== 'string' || /^\d+$/.test(key)) return false;
  const isNamedSo = plain(property) === plain(parameter) || isShortFor(property, parameter, collection);
  const isSource = (text: Value | undefined): boolean =>
    typeof text === 'string' && (text === key || (text.length > 2 && slugOf(key).startsWith(slugOf(text))));
  return isNamedSo || isSource(getOwn(record ?? {}, property)) || isSource(getOwn(sent, property));
}

/** The texts that a request sets, each with the property that it is for. */
function* textsSet({ query, body }: PlannedRequest, collection: Collection): Generator<[string, Spot, Shape?]> {
  for (const { name } of query) yield [name, { part: 'query', path: [name] }];
  const value = body?.value;
  for (const [index, step] of (Array.isArray(value) ? value : []).entries()) {
    const pointer = isObject(step) && step.op !== 'test' ? step.path : undefined;
    if (typeof pointer === 'string') yield [pointer.slice(1), { part: 'body', path: [index, 'value'] }];
  }
  if (!body || !isObject(value)) return;
  const record = recordSent(value, collection);
  const envelope = pathOfRecordSent(value, collection);
  for (const name of Object.keys(record)) {
    const path = [...envelope, name];
    yield [name, { part: 'body', path }, shapeAlong(body.shape, path)];
  }
}

/** The inputs of an update or an action that give its item a new name. */
export function renamesIn(role: Role, { request, ids }: Bound): Id[] {
  const item = role.effect === 'update' || role.effect === 'action' ? subjectOf(role, ids) : undefined;
  if (!isOwnItem(item)) return [];
  const { collection } = item;
  const { template } = role.operation;
  const isAtWhole = role.isAtItem || role.slots.at(-1)?.collection !== collection;
  const mayRename = isAtWhole || hasWord(template.slice(template.lastIndexOf('}') + 1), TWO_ITEM_ACTIONS);
  return [...textsSet(request, collection)].flatMap(([name, spot, shape]): Id[] => {
    const input = ids.find(({ link }) => isSameSpot(link, spot)) ?? inputAt(request, spot);
    const property = withoutNew(name);
    const setsAddress =
      (mayRename || property !== name || template.endsWith(`/${name}`)) && givesAddress(property, item);
    if (!input || !setsAddress || input.source === 'created' || !isUsableId(input.value)) return [];
    const current = [...item.keys.values(), getOwn(item.record ?? item.sent, property)];
    return current.includes(input.value) ? [] : [{ ...input, link: { ...spot, kind: 'name', shape, collection } }];
  });
}

/**
 * Where an accepted write has put the item, if elsewhere than it was. The answer's word counts where the old address is
 * empty now, and a name that was free counts where the item is found under it.
 */
export async function newAddressOf(
  item: OwnItem,
  { sent, answer }: Answered,
  lookups: Lookups,
): Promise<Item | undefined> {
  const { collection, keys } = item;
  const [name] = sent.newName?.state === 'free' ? sent.newName.ids.map(({ value }) => toText(value!)) : [];
  const shown = itemInBody(answer.value, collection);
  const at = (found: FoundItem): Item => lookups.itemFor(found, collection, item, 'found');
  if (shown && !shown.isGuess) {
    const written = changesIn(sent.request.body?.value, collection) ?? {};
    const isMoved = keyText(shown.keys) !== keyText(keys.values());
    if (!isMoved || !(name !== undefined || holdsWhatWasSent(written, shown.record!, isSecretName))) return undefined;
    const isUnderNewName = name !== undefined && slugOf(keyText(shown.keys)).includes(slugOf(name));
    return isUnderNewName || isGone(await lookups.read(collection.read, item)) ? at(shown) : undefined;
  }
  for (const key of new Set(name === undefined ? [] : [name, slugOf(name)])) {
    const moved = at({ keys: [...keys.values()].with(-1, key) });
    const read = await lookups.read(collection.read, moved);
    if (!collection.read || (read && isSuccessStatus(read.status))) return moved;
  }
  return undefined;
}
