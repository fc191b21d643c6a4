// Dates that a server will take: a period ends after it starts, and an expiry lies ahead.
import { isDateKind, type Shape } from '../../contract/model/shape.js';
import { sampleDate } from '../../contract/schema/dates.js';
import { dateFormatNamed, isBirthDateName, momentOf, NUMERIC_TIMES, type Moment } from '../names/values.js';
import { lastWordOf } from '../names/words.js';

export const DAY_MS = 86_400_000;
/** Stands for today where output must not change from day to day, as in the documentation. */
const FIXED_DAY = Date.UTC(2030, 0, 1);

export interface Calendar {
  /** Midnight of the current day, in milliseconds. */
  readonly today?: number;
  /** A read asks about a period that has been; a write plans one. */
  readonly looksBack?: boolean;
}

export type DateForm = Pick<Shape, 'kind' | 'format'>;

const FORMS: Readonly<Record<string, DateForm['kind']>> = { date: 'date-only', 'date-time': 'datetime' };

/** The kind of date that a type asks for or, where it is plain text, that the name suggests. */
export function dateFormOf(shape: Shape, name: string): DateForm | undefined {
  if (isDateKind(shape.kind)) return shape;
  if (shape.kind !== 'string') return undefined;
  const format = shape.format ?? dateFormatNamed(name) ?? '';
  return Object.hasOwn(FORMS, format) ? { kind: FORMS[format]! } : undefined;
}

export function writeDate({ kind, format }: DateForm, ms: number): string {
  const date = new Date(ms);
  if (format === 'rfc2616') return date.toUTCString();
  const text = date.toISOString();
  if (kind === 'date-only') return text.slice(0, 10);
  return kind === 'time-only' ? text.slice(11, 19) : text.slice(0, 19) + (kind === 'datetime' ? 'Z' : '');
}

function timeOf(moment: Moment, { today = FIXED_DAY, looksBack }: Calendar): number {
  const days = moment === 'expiry' ? 14 : (looksBack ? -8 : 7) + Number(moment === 'end');
  return today + days * DAY_MS + (moment === 'start' ? 9 : 10) * 3_600_000;
}

export function dateFor(form: DateForm, name: string, calendar: Calendar): string {
  if (isBirthDateName(name)) return writeDate(form, Date.UTC(1990, 4, 6));
  const moment = momentOf(name);
  return moment ? writeDate(form, timeOf(moment, calendar)) : sampleDate(form);
}

/** An expiry that is a number: a year, or seconds since 1970. */
export function numberFor(name: string, calendar: Calendar): number | undefined {
  const [moment, last] = [momentOf(name), lastWordOf(name)];
  if (!moment || !NUMERIC_TIMES.has(last)) return undefined;
  const time = timeOf(moment, calendar);
  return last === 'year' ? new Date(time).getUTCFullYear() + Number(moment !== 'start') : time / 1000;
}
