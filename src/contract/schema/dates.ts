// RFC 3339 and RFC 2616 dates, as RAML's four date types use them.
import type { Shape } from '../model/shape.js';

const DATE = String.raw`(\d{4})-(\d\d)-(\d\d)`;
const CLOCK = String.raw`(?:[01]\d|2[0-3]):[0-5]\d:(?:[0-5]\d|60)`;
const TIME = String.raw`${CLOCK}(?:\.\d+)?`;
const RFC_3339: Record<string, RegExp> = {
  'date-only': new RegExp(`^${DATE}$`),
  'time-only': new RegExp(`^${TIME}$`),
  'datetime-only': new RegExp(`^${DATE}[Tt]${TIME}$`),
  datetime: new RegExp(String.raw`^${DATE}[Tt]${TIME}(?:[Zz]|[+-](?:[01]\d|2[0-3]):[0-5]\d)$`),
};

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const MONTH = `(?<month>${MONTHS.join('|')})`;
const WEEKDAY = '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)';
const RFC_2616 = [
  String.raw`${WEEKDAY}, (?<day>\d\d) ${MONTH} (?<year>\d{4}) ${CLOCK} GMT`,
  String.raw`(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day, (?<day>\d\d)-${MONTH}-(?<year>\d\d) ${CLOCK} GMT`,
  String.raw`${WEEKDAY} ${MONTH} (?<day>[ \d]\d) ${CLOCK} (?<year>\d{4})`,
].map((source) => new RegExp(`^${source}$`));

const SAMPLES: Record<string, string> = {
  'date-only': '2024-05-06',
  'time-only': '07:08:09',
  'datetime-only': '2024-05-06T07:08:09',
  datetime: '2024-05-06T07:08:09Z',
};

type DateShape = Pick<Shape, 'kind' | 'format'>;

function dayExists(year: number, month: number, day: number): boolean {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = [31, isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0;
  return day >= 1 && day <= days;
}

export function isDateText({ kind, format }: DateShape, text: string): boolean {
  if (kind === 'datetime' && format === 'rfc2616') {
    const parts = RFC_2616.map((form) => form.exec(text)?.groups).find(Boolean);
    return parts !== undefined && dayExists(Number(parts.year), MONTHS.indexOf(parts.month!) + 1, Number(parts.day));
  }
  const match = RFC_3339[kind]?.exec(text);
  if (!match) return false;
  return kind === 'time-only' || dayExists(Number(match[1]), Number(match[2]), Number(match[3]));
}

export function sampleDate({ kind, format }: DateShape): string {
  return kind === 'datetime' && format === 'rfc2616' ? 'Mon, 06 May 2024 07:08:09 GMT' : SAMPLES[kind]!;
}
