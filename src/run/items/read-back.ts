// Holds what the server shows of an item against what the run knows of it.
import { meansTheSame, readBack } from './compare.js';
import type { Verdict } from '../../contract/check/response.js';
import type { Violation } from '../../contract/check/violation.js';
import type { Operation } from '../../contract/model/contract.js';
import { isSuccessStatus } from '../../contract/model/operation.js';
import { toPointer } from '../../base/data/pointer.js';
import type { Value, ValueObject } from '../../base/data/value.js';
import type { Item } from '../cases/ids.js';
import { answerShape } from '../../inference/resources/declared.js';
import { idOf, isUsableId, recordsIn, type Kind, type PlacedRecord } from '../../inference/records/records.js';
import { previewValue } from '../../contract/schema/mismatch.js';
import { isSecretName } from '../../inference/names/secrets.js';
import { isShortFor } from '../../inference/names/nouns.js';
import { isIdName, plain } from '../../inference/names/words.js';
import { toText } from '../../contract/wire/parameters.js';
import type { Answer } from './answer.js';
import { shapeAlong } from '../cases/inputs.js';

const isDigits = (value: Value = null): boolean => /^\d+$/.test(toText(value));

/** The property that shows which item a record is, where the item's own record showed its key there. */
function keyPropertyOf({ keys, record: known, collection }: Item, { record }: PlacedRecord): string | undefined {
  const [[name, key] = [], second] = keys;
  if (name === undefined || second) return undefined;
  const isKey = (property: string): boolean =>
    plain(property) === plain(name) ||
    isShortFor(property, name, collection) ||
    (isIdName(name) && plain(property) === 'id');
  const candidates = Object.keys(record).filter((property) => isKey(property) && isUsableId(record[property]));
  // An address need not be the record's id: `Location` may give a slug.
  const wasOther = (property: string): boolean =>
    known?.[property] !== undefined && !meansTheSame(known[property], key!);
  const isComparable = (property: string): boolean =>
    known?.[property] !== undefined || isDigits(key) === isDigits(record[property]);
  return candidates.some((property) => meansTheSame(record[property]!, key!))
    ? undefined
    : candidates.find((property) => !wasOther(property) && isComparable(property));
}

/** A read of one item that answers with another. */
export function otherIdIn(answer: Answer, item: Item, operation: Operation): Violation[] {
  const records = [...recordsIn(answer.value, item.collection)];
  const [key] = item.keys.values();
  const showsIt = ({ record }: PlacedRecord): boolean => meansTheSame(idOf(record, item.collection) ?? null, key ?? '');
  const placed = records.some(showsIt)
    ? undefined
    : records.findLast((each) => keyPropertyOf(item, each) !== undefined);
  if (!placed) return [];
  const path = [...placed.path, keyPropertyOf(item, placed)!];
  const { at } = shapeAlong(answerShape(operation), path) ?? operation;
  const actual = placed.record[path.at(-1)!];
  return [
    {
      part: 'body',
      pointer: toPointer(path),
      rule: 'identity',
      expected: `${previewValue(key!)}, the item that was asked for`,
      actual,
      at,
    },
  ];
}

/** What comes back other than it was written. `operation` is the one that gave the answer. */
export function driftIn(
  answer: Answer | undefined,
  written: ValueObject,
  item: Pick<Item, 'keys'> & { readonly collection: Kind },
  operation: Operation,
): ReturnType<typeof readBack> {
  const all = answer && isSuccessStatus(answer.status) ? [...recordsIn(answer.value, item.collection, written)] : [];
  // In a tree, an only child looks like the item inside an envelope. But it lies in what was written to the item.
  const [key] = item.keys.values();
  const own = all.find(({ record }) => key !== undefined && meansTheSame(idOf(record, item.collection) ?? '', key));
  const records = all.filter(({ path }) => !own || !Object.hasOwn(written, path[own.path.length] ?? ''));
  const placed =
    records.findLast(({ record }) => Object.keys(written).some((name) => Object.hasOwn(record, name))) ?? records[0];
  const shape = placed && shapeAlong(answerShape(operation), placed.path);
  if (!placed || !shape) return { changed: [], missing: [] };
  const { changed, missing } = readBack(written, placed.record, placed.path, { shape, ignores: isSecretName });
  // A server may fill a property in from the item's address.
  const isKey = ({ actual = null }: Violation): boolean =>
    [...item.keys.values()].some((key) => typeof key === 'string' && key === actual);
  return { changed: changed.filter((each) => !isKey(each)), missing };
}

/** A value that already breaks its type is not told of twice. */
export function addFindings({ violations, drift }: Verdict, found: readonly Violation[], fails: boolean): void {
  const isTold = ({ pointer }: Violation): boolean =>
    [...violations, ...drift].some((other) => other.part === 'body' && `${pointer}/`.startsWith(`${other.pointer}/`));
  (fails ? violations : drift).push(...found.filter((each) => !isTold(each)));
}
