// A list of stored items: its filters and its page.
import type { Operation, Parameter } from '../../contract/model/contract.js';
import { isNumeric, type Value } from '../../base/data/value.js';
import { plain } from '../../inference/names/words.js';
import { fieldsAround } from '../../inference/records/envelopes.js';
import { toText, toTexts, type Fields } from '../../contract/wire/parameters.js';
import type { ItemKind } from './item-kind.js';
import { successBodies } from './layouts.js';
import { keyText, type Item } from './store.js';

export const SIZE = /^(limit|perpage|pagesize|pagelimit|size|count|top|take|rows|max|maxresults|itemsperpage)$/;
export const OFFSET = /^(offset|pageoffset|skip|start|startat|startindex)$/;
export const PAGE = /^(page|pagenumber|pageno|pagenum|pageindex|currentpage)$/;
const CURSOR = /^(cursor|after|startingafter|marker|(next|page|nextpage|continuation)(token|cursor)|pageafter)$/;
/** Where a request names a page, and the contract no size. */
const USUAL_SIZE = 20;

export interface Page {
  readonly items: readonly Item[];
  readonly total: number;
  readonly offset: number;
  readonly size?: number;
  /** The number of the first page. */
  readonly first: number;
  /** The URL of the page that starts at this offset, if there is one. */
  readonly linkAt: (start: number) => string | undefined;
}

/** The items that fit each declared query parameter which is named like one of their properties. */
export function filtered(
  items: readonly Item[],
  { queryParameters }: Operation,
  fields: Fields,
  kind: ItemKind,
): readonly Item[] {
  return queryParameters.reduce((rest, { name, shape }) => {
    const property = [...kind.names].find((each) => plain(each) === plain(name));
    const isPaging =
      [SIZE, OFFSET, PAGE].some((pattern) => pattern.test(plain(name))) && /^(integer|number)$/.test(shape.kind);
    const wanted = fields.get(name);
    if (property === undefined || !wanted || isPaging) return rest;
    // An empty search box, or `state=all` where no item can be in that state.
    const isAny = (text: string): boolean =>
      text === '' ||
      (/^(all|any|\*)$/i.test(text) &&
        shape.enum !== undefined &&
        !kind.shapesOf(property).some((own) => own.enum?.includes(text)));
    if (wanted.every(isAny)) return rest;
    const texts = shape.kind === 'array' ? wanted.flatMap((text) => [text, ...text.split(',')]) : wanted;
    return rest.filter(
      ({ record }) =>
        Object.hasOwn(record, property) && toTexts(record[property]!).some((text) => texts.includes(text)),
    );
  }, items);
}

/** Where the parameters do not say how pages are numbered or how long they are, the envelope may. */
function habitsOf(
  operation: Operation,
  pageBy: Parameter | undefined,
  kind: ItemKind,
): { first: number; size: number } {
  const layout = successBodies(operation).flatMap((body) => kind.listLayout(body) ?? [])[0];
  const around = fieldsAround(layout?.template);
  const shown = (test: RegExp): Value | undefined =>
    layout?.isExample ? around.find(([name, value]) => test.test(plain(name)) && isNumeric(value))?.[1] : undefined;
  const { minimum, default: fallback, examples = [] } = pageBy?.shape ?? {};
  // Spring Data counts from 0.
  const isSpring = ['number', 'totalelements'].every((word) => around.some(([name]) => plain(name) === word));
  const lowest = minimum ?? fallback ?? shown(PAGE) ?? shown(/^number$/) ?? examples[0]?.value ?? (isSpring ? 0 : 1);
  return { first: lowest === 0 ? 0 : 1, size: Number(shown(/^(perpage|pagesize|size|limit)$/)) || USUAL_SIZE };
}

/** A cursor is the key of the last item that the client has. */
export function pageOf(
  items: readonly Item[],
  operation: Operation,
  fields: Fields,
  url: string,
  kind: ItemKind,
): Page {
  const [sizeBy, offsetBy, pageBy, cursorBy] = [SIZE, OFFSET, PAGE, CURSOR].map((pattern) =>
    operation.queryParameters.find(({ name, shape }) => pattern.test(plain(name)) && shape.kind !== 'boolean'),
  );
  const read = (parameter: Parameter | undefined): number | undefined => {
    const text = parameter && (fields.get(parameter.name)?.[0] ?? toText(parameter.shape.default ?? ''));
    return text && /^\d+$/.test(text) ? Number(text) : undefined;
  };
  const { first, size: usualSize } = habitsOf(operation, pageBy, kind);
  const page = offsetBy && fields.has(offsetBy.name) ? undefined : read(pageBy);
  const size = read(sizeBy) ?? (page === undefined ? undefined : usualSize);
  const cursor = cursorBy && fields.get(cursorBy.name)?.[0];
  const offset = cursor
    ? items.findIndex(({ keys }) => keyText(keys) === cursor) + 1
    : page === undefined
      ? (read(offsetBy) ?? 0)
      : Math.max(0, page - first) * size!;
  const linkAt = (start: number): string | undefined => {
    const parameter = (page === undefined ? offsetBy : undefined) ?? pageBy ?? cursorBy;
    if (start > 0 && (!size || !parameter || start >= items.length)) return undefined;
    const query = new URLSearchParams(
      [...fields].flatMap(([name, texts]) => texts.map((text): [string, string] => [name, text])),
    );
    if (parameter && parameter === cursorBy && start === 0) query.delete(parameter.name);
    else if (parameter && parameter === cursorBy) query.set(parameter.name, keyText(items[start - 1]!.keys));
    else if (parameter && size) {
      query.set(parameter.name, String(parameter === pageBy ? first + Math.floor(start / size) : start));
    }
    return query.size > 0 ? `${url}?${query.toString()}` : url;
  };
  return {
    items: items.slice(offset, size === undefined ? undefined : offset + size),
    total: items.length,
    offset,
    size,
    first,
    linkAt,
  };
}
