// An id stays the run's own only while its item lives: a server may give a freed id to somebody else's new item.
import type { Mark } from './mark.js';
import type { Lookups } from '../items/lookups.js';
import { namesOf, type Hold, type Write } from './write.js';
import { getOwn, textsIn, type ValueObject } from '../../base/data/value.js';
import { isSuccessStatus } from '../../contract/model/operation.js';
import { isSecretName } from '../../inference/names/secrets.js';
import { recordsIn, itemInBody } from '../../inference/records/records.js';
import { creationTimeOf } from '../../inference/records/times.js';
import { isGone } from '../items/answer.js';
import { meansTheSame, holdsWhatWasSent } from '../items/compare.js';
import { isOwnItem, type OwnItem, keyText, anchorsOf } from '../items/known-items.js';

type Sighting = 'same' | 'other' | 'absent' | undefined;

const LOST = {
  other: 'its address now shows another record',
  unseen: 'it may be gone already, and no GET shows whose item has its id now',
};

/** Reads again each item of a write that something may have ended. */
export async function confirmStillOwn({ ids }: Write, lookups: Lookups, mark: Mark): Promise<Hold | undefined> {
  for (const item of new Set(ids.map((id) => id.item).filter(isOwnItem))) {
    if (item.lost === undefined && (item.doubt || item.state === 'deleted')) await recheck(item, lookups, mark);
    if (item.lost === undefined) continue;
    const names = namesOf(ids.filter((id) => id.item === item));
    return { reason: `${names} may no longer name the run's own item: ${item.lost}`, liftedBy: 'all' };
  }
  return undefined;
}

async function recheck(item: OwnItem, lookups: Lookups, mark: Mark): Promise<void> {
  const sighting = await look(item, lookups, mark);
  // An empty address harms nobody, and an archived item may still be there to restore or delete.
  if (sighting === 'absent') return;
  const hasOnlyChanged = sighting === undefined && item.doubt === 'changed' && item.state !== 'deleted';
  if (sighting === 'same' || (hasOnlyChanged && (await hasItsAnchors(item, lookups, mark)))) {
    return void (item.doubt = undefined);
  }
  item.lost = sighting === 'other' ? LOST.other : LOST.unseen;
  if (item.state === 'fresh') item.state = 'spent';
}

/** An item that cannot be read has gone with what it was created under, if that has. */
async function hasItsAnchors(item: OwnItem, lookups: Lookups, mark: Mark): Promise<boolean> {
  for (const anchor of [...anchorsOf(item)].filter(isOwnItem).filter(({ wasActedOn }) => wasActedOn)) {
    if (((await look(anchor, lookups, mark)) ?? 'same') !== 'same') return false;
  }
  return true;
}

async function look(item: OwnItem, lookups: Lookups, mark: Mark): Promise<Sighting> {
  const { collection } = item;
  const answer = await lookups.read(collection.read, item);
  if (answer?.isCanned) return 'same';
  if (isGone(answer)) return 'absent';
  if (answer && isSuccessStatus(answer.status)) {
    const records = [...recordsIn(answer.value, collection)].map(({ record }) => record);
    return compare(item, mark, itemInBody(answer.value, collection)?.record ?? records.at(-1));
  }
  const listing = await lookups.list(collection, item);
  const entry = listing?.items.find(({ keys }) => keyText(keys) === keyText(item.keys.values()));
  // A list that lacks the item may only be cut short, so it does not show the address to be empty.
  return entry && compare(item, mark, entry.record);
}

function compare({ keys, sent, record: known = {} }: OwnItem, mark: Mark, record: ValueObject | undefined): Sighting {
  if ([...keys.values()].some((key) => mark.isOn(key))) return 'same';
  if (!record) return undefined;
  const [was, is] = [known, record].map((each) => creationTimeOf(each)?.text);
  if (was !== undefined && is !== undefined && !meansTheSame(was, is)) return 'other';
  if (Object.values(record).some((value) => mark.isOn(value))) return 'same';
  const marked = Object.keys(sent).filter((name) => mark.isOn(sent[name]) && textsIn(getOwn(record, name)).length > 0);
  if (marked.length > 0) return 'other';
  const holds =
    holdsWhatWasSent({ ...sent, ...known }, record, isSecretName) || holdsWhatWasSent(sent, record, isSecretName);
  if (holds === undefined) return was !== undefined && is !== undefined ? 'same' : undefined;
  return holds ? 'same' : 'other';
}
