// The items that the answer to a write names. Whether the run made them is another question.
import { isObject, type Value, type ValueObject } from '../../base/data/value.js';
import type { Collection } from '../../inference/resources/collections.js';
import { keysInLocation, selfLinkOf } from '../../inference/resources/locations.js';
import {
  fitsAsId,
  isUsableId,
  itemInBody,
  itemOfEntry,
  listIn,
  namedKey,
  recordsIn,
  type FoundItem,
} from '../../inference/records/records.js';
import { isIdName, slugOf } from '../../inference/names/words.js';
import type { Sent } from '../attempt.js';
import type { Answer } from './answer.js';
import { keyText } from './known-items.js';
import { namedItems } from '../safety/free-names.js';
import { recordSent } from '../../inference/records/envelopes.js';
import { propertyFor } from '../../inference/names/lifecycle.js';

export interface Candidate extends FoundItem {
  /** `header` is a URL in a header or a self link; `list` is one entry of several. */
  readonly from: 'request' | 'capture' | 'header' | 'body' | 'list';
  /** The other id, where `Location` and the body do not agree. */
  readonly rival?: readonly Value[];
}

/** What the method's `capture` names; undefined where it found nothing. */
type Captured = ReadonlyMap<string, Value | undefined>;

/** What an update sets: the fields of its record, where `newName` sets `name`, or the values of a JSON Patch. */
export function changesIn(body: Value | undefined, collection: Pick<Collection, 'name'>): ValueObject | undefined {
  if (isObject(body)) {
    const fields = Object.entries(recordSent(body, collection));
    return Object.fromEntries(fields.map(([name, value]) => [propertyFor(name), value]));
  }
  const steps = Array.isArray(body) ? body.filter(isObject) : [];
  const isSet = ({ op, path, value }: ValueObject): boolean =>
    (op === 'replace' || op === 'add') && typeof path === 'string' && /^\/[^/~]+$/.test(path) && value !== undefined;
  return steps.length > 0 && steps.every(isSet)
    ? Object.fromEntries(steps.map(({ path, value }) => [(path as string).slice(1), value!]))
    : undefined;
}

function inUrls(
  answer: Answer,
  collection: Collection,
  inBody: FoundItem | undefined,
  sent: ValueObject,
): Candidate | undefined {
  const record = inBody?.record ?? [...recordsIn(answer.value, collection, sent)].at(-1)?.record;
  const urls = [
    answer.header('location'),
    answer.header('content-location'),
    inBody && !inBody.isGuess ? undefined : (selfLinkOf(record) ?? selfLinkOf(answer.value)),
  ];
  const keys = urls
    .map((url) => (url === undefined ? undefined : keysInLocation(url, answer.url, collection)))
    .find(Boolean);
  if (!keys) return undefined;
  // A body with another id is the record of something else, such as a job.
  const { name = 'id' } = collection.address?.parameters[0] ?? {};
  const hasAddress =
    isIdName(name) || (inBody?.record !== undefined && namedKey(inBody.record, name, collection) !== undefined);
  const isAnother = inBody && !inBody.isGuess && hasAddress && slugOf(keyText(inBody.keys)) !== slugOf(keyText(keys));
  return {
    from: 'header',
    keys: inBody && keyText(inBody.keys) === keyText(keys) ? inBody.keys : keys,
    record: isAnother ? undefined : record,
    rival: isAnother ? inBody.keys : undefined,
  };
}

function inAnswer(
  answer: Answer,
  collection: Collection,
  sent: ValueObject,
  captured: Captured,
  trustsUrls: boolean,
): Candidate[] {
  const { status, value, header } = answer;
  const parameters = collection.address?.parameters ?? [];
  const inBody = itemInBody(value, collection, sent);
  // A capture says where the id is, so nothing else may be taken for it.
  if (parameters.some(({ name }) => captured.has(name))) {
    const keys = parameters.map(({ name }, index) => (captured.has(name) ? captured.get(name) : inBody?.keys[index]));
    const record =
      inBody && keyText(inBody.keys) !== keyText(keys.map((key) => key ?? null)) ? undefined : inBody?.record;
    return keys.every(isUsableId) ? [{ from: 'capture', keys, record }] : [];
  }
  const located = inUrls(answer, collection, inBody, sent);
  const entries = inBody && !inBody.isGuess ? [] : (listIn(value, collection) ?? []);
  const listed = entries
    .flatMap((entry) => itemOfEntry(entry, collection) ?? [])
    .map((found): Candidate => ({ ...found, from: 'list' }));
  if (located && (trustsUrls || located.keys.every((key, index) => fitsAsId(key, parameters[index]?.shape)))) {
    if (located.rival && status !== 202) return [located, { ...inBody!, from: 'body', rival: located.keys }];
    return [located, ...listed.filter(({ keys }) => keyText(keys) !== keyText(located.keys))];
  }
  // The body of a 202 that points elsewhere describes a job, not the item.
  if (status === 202 && header('location') !== undefined) return [];
  return listed.length > 0 ? listed : inBody ? [{ ...inBody, from: 'body' }] : [];
}

/** Without `trustsUrls`, a Location may be an example, which need not hold a valid id. */
export function candidatesOf(
  write: Sent,
  answer: Answer,
  collection: Collection,
  captured: Captured,
  trustsUrls: boolean,
): Candidate[] {
  const { effect, isAtItem } = write.testCase.role;
  const found = inAnswer(answer, collection, recordSent(write.request.body?.value, collection), captured, trustsUrls);
  const isCaptured = collection.address?.parameters.some(({ name }) => captured.has(name)) === true;
  const isUnnamed = !isCaptured && found.every(({ isGuess }) => isGuess) && answer.status < 300;
  const named = effect === 'create' && (isAtItem || isUnnamed) ? namedItems(write, collection) : [];
  const record = named.length === 1 ? found[0]?.record : undefined;
  return named.length > 0 ? named.map((item) => ({ ...item, record, from: 'request' })) : found;
}
