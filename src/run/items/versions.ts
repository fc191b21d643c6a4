// Gives a write the current version of what it changes: in `If-Match`, or in a field such as `version`.
import { isSuccessStatus } from '../../contract/model/operation.js';
import { toPointer, valueAt } from '../../base/data/pointer.js';
import { isObject, type Value, type ValueObject } from '../../base/data/value.js';
import type { PlannedRequest } from '../cases/case.js';
import { isChosen, type Item } from '../cases/ids.js';
import { inputAt, withInput, type Spot } from '../cases/inputs.js';
import { bodyFields, declares } from '../../inference/resources/declared.js';
import { recordsIn } from '../../inference/records/records.js';
import { onlyAsks, type Role } from '../../inference/resources/role.js';
import { beginsWith, isOneOf, isVersionName, plain } from '../../inference/names/words.js';
import type { Answer } from './answer.js';
import { isOwnItem } from './known-items.js';
import { METADATA_NAMES, ANY_VERSION_WORDS } from '../../inference/names/lifecycle.js';

export interface Version {
  readonly etag?: string;
  readonly record?: ValueObject;
}

const ifMatchOf = ({ operation }: Role): string | undefined =>
  operation.headers.find(({ name }) => /^if-match$/i.test(name))?.name;

function versionSpots({ operation }: Role): Spot[] {
  return [
    ...operation.queryParameters.map(({ name }): Spot => ({ part: 'query', path: [name] })),
    ...bodyFields(operation).flatMap(({ name, shape }): Spot[] => {
      const inner = isOneOf(name, METADATA_NAMES) ? (shape?.properties ?? []) : [];
      return [[name], ...inner.map((property) => [name, property.name])].map((path) => ({ part: 'body', path }));
    }),
  ].filter(({ path }) => isVersionName(String(path.at(-1))));
}

export function needsVersion(role: Role): boolean {
  if (onlyAsks(role.effect) || role.effect === 'create' || role.effect === 'login') return false;
  return ifMatchOf(role) !== undefined || declares(role.operation, 428) || versionSpots(role).length > 0;
}

/** From a read made just now, else from the last answer about the item. */
export function versionIn(read: Answer | undefined, item: Item | undefined): Version {
  if (!read || !isSuccessStatus(read.status)) {
    return { etag: isOwnItem(item) ? item.etag : undefined, record: item?.record };
  }
  const records = [...recordsIn(read.value, item?.collection ?? { name: '' })].map(({ record }) => record);
  const record = records.find((each) => Object.keys(each).some(isVersionName)) ?? records[0];
  return { etag: read.header('etag') ?? (isOwnItem(item) ? item.etag : undefined), record };
}

function versionFor(name: string, record: ValueObject = {}): Value | undefined {
  const names = Object.keys(record).filter(
    (key) => isVersionName(key) && !isObject(record[key]) && record[key] !== null,
  );
  const match =
    names.find((key) => plain(key) === plain(name)) ?? (beginsWith(name, ANY_VERSION_WORDS) ? names[0] : undefined);
  return match === undefined ? undefined : record[match];
}

/** With `insists`, `If-Match` is sent even though the contract does not ask for it. */
export function withVersion(
  role: Role,
  request: PlannedRequest,
  { etag, record }: Version,
  insists = false,
): PlannedRequest {
  const header = ifMatchOf(role) ?? (insists || declares(role.operation, 428) ? 'If-Match' : undefined);
  const tagged = versionFor('etag', record) ?? versionFor('current', record);
  const holderOf = ({ path }: Spot): ValueObject | undefined =>
    [valueAt(record, toPointer(path.slice(0, -1)))].find(isObject);
  const spots: [Spot, Value | undefined][] = versionSpots(role).map((spot) => [
    spot,
    versionFor(String(spot.path.at(-1)), holderOf(spot)),
  ]);
  if (header !== undefined) {
    const spot: Spot = { part: 'headers', path: [header] };
    const fromRecord =
      tagged === undefined || typeof tagged === 'object'
        ? undefined
        : /^(W\/)?"/.test(String(tagged))
          ? tagged
          : `"${tagged}"`;
    const planned = inputAt(request, spot);
    // Any current version matches `*`, which beats one that is made up.
    spots.push([spot, etag ?? (planned && planned.source !== 'captured' ? (fromRecord ?? '*') : undefined)]);
  }
  return spots.reduce((result, [spot, value]) => {
    const planned = inputAt(result, spot);
    const isFixed =
      (planned && isChosen(planned)) ??
      (spot.part === 'body' && (result.body?.isPinned === true || !isObject(result.body?.value)));
    return value === undefined || isFixed ? result : withInput(result, spot, value, 'found');
  }, request);
}
