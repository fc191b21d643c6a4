// When a record says that it was created.
import { isNumeric, isObject, type Value, type ValueObject } from '../../base/data/value.js';
import type { Shape } from '../../contract/model/shape.js';
import { METADATA_NAMES } from '../names/lifecycle.js';
import { isBareId, tellsCreation } from '../names/record-parts.js';
import { isOneOf } from '../names/words.js';
import { objectsIn } from './envelopes.js';

const HOUR_MS = 3_600_000;
/** The clocks of a server and of its database may be this far apart. */
const CLOCK_SLACK_MS = 300_000;
/** In seconds or in milliseconds, a count below this would lie before 2001, and is likelier no time at all. */
const FIRST_EPOCH = 1e9;

export interface CreationTime {
  readonly name: string;
  readonly text: string;
  /** The latest moment that it can mean: it may lack its zone, or its time of day. */
  readonly latest: number;
}

function latestMoment(text: string): number {
  if (/^[\d.]+$/.test(text)) {
    const count = Number(text);
    return count < FIRST_EPOCH ? NaN : count < FIRST_EPOCH * 100 ? count * 1000 : count;
  }
  const [, day, time, zone] = /^(\d{4}-\d\d-\d\d)(?:[Tt ]([\d:.]+) ?([Zz]|[-+]\d\d:?\d\d)?)?$/.exec(text) ?? [];
  if (day === undefined) return text.endsWith(' GMT') ? Date.parse(text) : NaN;
  const moment = Date.parse(`${day}T${time ?? '23:59:59'}${zone?.toUpperCase() ?? 'Z'}`);
  // Year 1 and 1970 are what languages write for a time that was never set.
  if (moment < FIRST_EPOCH * 100) return NaN;
  return zone === undefined ? moment + 12 * HOUR_MS : moment;
}

/** From the record itself or its metadata. That of a nested record, such as its owner, is another item's. */
export function creationTimeOf(record: ValueObject): CreationTime | undefined {
  const metadata = Object.entries(record).flatMap(([name, part]) =>
    isOneOf(name, METADATA_NAMES) && isObject(part) ? [part] : [],
  );
  return [record, ...metadata]
    .flatMap((each) => Object.entries(each))
    .flatMap(([name, value]) =>
      tellsCreation(name) && (typeof value === 'string' || isNumeric(value))
        ? { name, text: String(value), latest: latestMoment(String(value)) }
        : [],
    )
    .find(({ latest }) => !Number.isNaN(latest));
}

/** Well before `date`, the header of the answer to a write. A time that the write has `sent` itself says nothing. */
export function wasCreatedEarlier(record: ValueObject, sent: Value | undefined, date: string | undefined): boolean {
  const created = creationTimeOf(record);
  if (!created || objectsIn(sent, 3, true).flatMap(Object.keys).includes(created.name)) return false;
  return created.latest < (Date.parse(date ?? '') || Date.now()) - CLOCK_SLACK_MS;
}

/** A record's type that lists its properties, and none that could hold such a time, spares a read. */
export function mayShowCreationTime(shape: Shape | undefined): boolean {
  const names = shape?.properties?.map(({ name }) => name) ?? [];
  return !names.some(isBareId) || names.some((name) => tellsCreation(name) || isOneOf(name, METADATA_NAMES));
}
