// What stands around a page of items, in the body and in the headers: totals, numbers, links and cursors.
import type { PathSegment } from '../../base/data/pointer.js';
import type { Shape } from '../../contract/model/shape.js';
import { isNumeric, isObject, type Value, type ValueObject } from '../../base/data/value.js';
import { fits } from '../../contract/schema/validate.js';
import { isTotalName, isTotalOf, PAGE_FIELDS, PAGE_INPUTS, pageLinkIn } from '../../inference/names/paging.js';
import { plain } from '../../inference/names/words.js';
import { fieldsAround } from '../../inference/records/envelopes.js';
import { toText } from '../../contract/wire/parameters.js';
import { shapeAt } from './fitting.js';
import type { Page } from './lists.js';
import { keyText } from './store.js';

const isLast = ({ offset, items, total }: Page): boolean => offset + items.length >= total;
const pageCount = ({ size, total }: Page): number => (size ? Math.ceil(total / size) : 1);
const numberAt = ({ first, size }: Page, start: number): number => first + (size ? Math.floor(start / size) : 0);

/** Where the page of this relation starts; undefined where there is none. */
function startOf(relation: string, page: Page): number | undefined {
  const { offset, size = 0 } = page;
  if (relation === 'next') return isLast(page) ? undefined : offset + size;
  if (relation.startsWith('prev')) return offset === 0 ? undefined : Math.max(0, offset - size);
  return relation === 'self' ? offset : relation === 'last' ? Math.max(0, pageCount(page) - 1) * size : 0;
}

function linkTo(relation: string, page: Page): string | undefined {
  const start = startOf(relation, page);
  return start === undefined ? undefined : page.linkAt(start);
}

function flagOf(word: string, page: Page): boolean | undefined {
  if (PAGE_FIELDS.hasMore.has(word)) return !isLast(page);
  if (PAGE_FIELDS.isLast.has(word)) return isLast(page);
  if (PAGE_FIELDS.isFirst.has(word)) return page.offset === 0;
  return word === 'empty' ? page.items.length === 0 : word.startsWith('hasprev') ? page.offset > 0 : undefined;
}

function numberOf(word: string, old: number, page: Page, isTotal: boolean): number | undefined {
  const { items, total, offset, size } = page;
  if (isTotal) return total;
  if (PAGE_FIELDS.entryCount.has(word)) return items.length;
  if (PAGE_FIELDS.pageCount.has(word)) return pageCount(page);
  if (word === 'from' || word === 'to') return offset + (word === 'to' ? items.length : 1);
  if (PAGE_INPUTS.page.has(word) || PAGE_FIELDS.page.has(word)) return numberAt(page, offset);
  if (PAGE_INPUTS.offset.has(word)) return offset;
  return PAGE_INPUTS.size.has(word) ? (size ?? Math.max(old, items.length)) : undefined;
}

/** The values that a property may take, the likeliest first; none for "no such page". Undefined if it is not about paging. */
function readingsOf(word: string, old: Value, page: Page, isTotal: boolean): Value[] | undefined {
  const only = (value: Value | undefined): Value[] | undefined => (value === undefined ? undefined : [value]);
  if (typeof old === 'boolean') return only(flagOf(word, page));
  if (PAGE_FIELDS.nextCursor.has(word) && !isObject(old)) {
    const keys = isLast(page) ? undefined : page.items.at(-1)?.keys;
    return keys ? [keyText(keys), keys[0]!] : [];
  }
  const { relation, mayBeNumber } = pageLinkIn(word) ?? {};
  if (relation === undefined) return isNumeric(old) ? only(numberOf(word, Number(old), page, isTotal)) : undefined;
  const [start, link] = [startOf(relation, page), linkTo(relation, page)];
  if (start === undefined) return [];
  // HAL writes a link as an object.
  if (isObject(old)) {
    return typeof old.href !== 'string' ? undefined : link === undefined ? [] : [{ ...old, href: link }];
  }
  const isNumber = isNumeric(old) || (old === null && mayBeNumber);
  const readings = [link, numberAt(page, start)].filter((value) => value !== undefined);
  return isNumber ? readings.reverse() : readings;
}

/** The template with its totals and links brought up to date. A value that its type refuses is not put in. */
export function aroundList(template: Value, listPath: readonly PathSegment[], shape: Shape, page: Page): Value {
  const hasTotal = fieldsAround(template).some(([name]) => isTotalName(name));
  const isTotal = (name: string): boolean =>
    isTotalName(name) || (plain(name) === 'count' && !hasTotal) || isTotalOf(name, String(listPath.at(-1)));
  const update = (object: ValueObject, path: readonly PathSegment[]): ValueObject => {
    const entries = Object.entries(object).flatMap(([name, old]): [string, Value][] => {
      const here = [...path, name];
      if (here.join('/') === listPath.join('/')) return [[name, old]];
      const readings = readingsOf(plain(name), old, page, isTotal(name));
      if (!readings) return [[name, isObject(old) ? update(old, here) : old]];
      const own = shapeAt(shape, template, here);
      if (readings.length > 0) return [[name, readings.find((value) => fits(own, value)) ?? old]];
      if (fits(own, null) && !isObject(old)) return [[name, null]];
      const isRequired = !fits(
        shapeAt(shape, template, path),
        Object.fromEntries(Object.entries(object).filter(([key]) => key !== name)),
      );
      return isRequired && fits(own, '') ? [[name, '']] : [];
    });
    return Object.fromEntries(entries);
  };
  return isObject(template) && listPath.length > 0 ? update(template, []) : template;
}

/** The text of a declared header that tells of the page. `old` is that of the example. */
export function pagingHeader(name: string, old: string, page: Page): string | undefined {
  const { offset, items, total } = page;
  const word = plain(name);
  if (word === 'link') {
    const links = ['first', 'prev', 'next', 'last'].map((relation) => [linkTo(relation, page), relation]);
    return links.flatMap(([url, relation]) => (url === undefined ? [] : `<${url}>; rel="${relation}"`)).join(', ');
  }
  if (word === 'contentrange') {
    return `${/^\w+ /.exec(old)?.[0] ?? ''}${items.length > 0 ? `${offset}-${offset + items.length - 1}` : '*'}/${total}`;
  }
  const readings = readingsOf(
    word.replace(/^x(pagination)?/, ''),
    /^\d+$/.test(old) ? Number(old) : old,
    page,
    isTotalName(word),
  );
  return readings && (readings[0] === undefined ? '' : toText(readings[0]));
}
