// Follows a `Location` that leads out of the write's own collection: to another kind of item, or to a job.
import { type Value } from '../../base/data/value.js';
import { itemInPath, lineageOf, type Item } from '../cases/ids.js';
import type { Collection } from '../../inference/resources/collections.js';
import { keysInLocation, locate } from '../../inference/resources/locations.js';
import type { Model } from '../../inference/resources/model.js';
import { isUsableId } from '../../inference/records/records.js';
import { isShortFor } from '../../inference/names/nouns.js';
import { isOneOf } from '../../inference/names/words.js';
import type { Sent } from '../attempt.js';
import type { Answer } from './answer.js';
import type { Candidate } from './candidates.js';
import { keyText, type ItemStore } from './known-items.js';
import type { Lookups } from './lookups.js';
import { JOB_RESULT_IDS } from '../../inference/names/lifecycle.js';
import { fieldsAround } from '../../inference/records/envelopes.js';

/** An item that the request itself named, such as its parent, is nothing new. Nor is one that a list has shown. */
export function itemInLocation(
  answer: Answer,
  { testCase, ids }: Sent,
  model: Model,
  lookups: Lookups,
  store: ItemStore,
): Item | undefined {
  const location = answer.header('location');
  const { role, values } = (location === undefined ? undefined : locate(location, answer.url, model)) ?? {};
  const slot = role?.slots.at(-1);
  // A job's state may lie below it, as in `/jobs/7/status`.
  if (!role || slot?.form !== slot?.collection.address?.form || (!role.isAtItem && answer.status !== 202)) {
    return undefined;
  }
  const item = role.slots.reduce<Item | undefined>((parent, { collection, parameters }) => {
    const found = lookups.itemFor(
      { keys: parameters.map((name) => values!.get(name) ?? '') },
      collection,
      parent,
      'found',
    );
    return store.ownAs(found) ?? found;
  }, undefined)!;
  const key = keyText(item.keys.values());
  const isIt = (other: Item): boolean => other.collection === item.collection && keyText(other.keys.values()) === key;
  const wasNamed =
    lineageOf(itemInPath(testCase.role, ids)).some(isIt) ||
    ids.some(
      ({ link, value = null }) =>
        !link.slot && (link.collection ?? item.collection) === item.collection && keyText([value]) === key,
    );
  return wasNamed || item.source === 'created' || store.othersIn(item.collection).some(isIt) ? undefined : item;
}

/** The item that a job's last answer names: by a redirect, a link or an id. */
export function resultOfJob(done: Answer | undefined, accepted: Answer, collection: Collection): Candidate[] {
  if (!collection.address) return [];
  const fields = [done?.value, accepted.value].flatMap((body) => fieldsAround(body, 2));
  const inUrl = (url: Value | undefined): Value[] | undefined =>
    typeof url === 'string' && url.includes('/') ? keysInLocation(url, accepted.url, collection) : undefined;
  const isItsId = (name: string): boolean => isShortFor('id', name, collection) || isOneOf(name, JOB_RESULT_IDS);
  const id =
    collection.address.parameters.length === 1
      ? fields.find(([name, value]) => isItsId(name) && isUsableId(value))?.[1]
      : undefined;
  const keys =
    [done?.header('location'), ...fields.map(([, value]) => value)].map(inUrl).find(Boolean) ??
    (id === undefined ? undefined : [id]);
  return keys ? [{ keys, from: 'header' }] : [];
}
