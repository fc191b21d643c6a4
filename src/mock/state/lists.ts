// A list of stored items: its filters and its page.
import type { Operation, Parameter } from '../../contract/model/contract.js';
import { isNumeric, type Value } from '../../base/data/value.js';
import { isOneOf, plain, type WordList } from '../../inference/names/words.js';
import { fieldsAround } from '../../inference/records/envelopes.js';
import { toText, toTexts, type Fields } from '../../contract/wire/parameters.js';
import { isAnyValue, PAGE_FIELDS, PAGE_INPUTS, SPRING_PAGE_FIELDS } from '../../inference/names/paging.js';
import type { ItemKind } from './item-kind.js';
import { successBodies } from './layouts.js';
import { keyText, type Item } from './store.js';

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
  const { size, offset, page } = PAGE_INPUTS;
  return queryParameters.reduce((rest, { name, shape }) => {
    const property = [...kind.names].find((each) => plain(each) === plain(name));
    const isPaging = [size, offset, page].some((list) => isOneOf(name, list)) && /^(integer|number)$/.test(shape.kind);
    const wanted = fields.get(name);
    if (property === undefined || !wanted || isPaging) return rest;
    // An empty search box, or `state=all` where no item can be in that state.
    const isAny = (text: string): boolean =>
      text === '' ||
      (isAnyValue(text) &&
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
function pagingDefaultsOf(
  operation: Operation,
  pageBy: Parameter | undefined,
  kind: ItemKind,
): { first: number; size: number } {
  const layout = successBodies(operation).flatMap((body) => kind.listLayout(body) ?? [])[0];
  const around = fieldsAround(layout?.template);
  const shown = (list: WordList): Value | undefined =>
    layout?.isExample ? around.find(([name, value]) => isOneOf(name, list) && isNumeric(value))?.[1] : undefined;
  const { minimum, default: fallback, examples = [] } = pageBy?.shape ?? {};
  const isSpring = SPRING_PAGE_FIELDS.every((word) => around.some(([name]) => plain(name) === word));
  const shownPage = shown(PAGE_INPUTS.page) ?? shown(PAGE_FIELDS.page);
  const lowest = minimum ?? fallback ?? shownPage ?? examples[0]?.value ?? (isSpring ? 0 : 1);
  return { first: lowest === 0 ? 0 : 1, size: Number(shown(PAGE_FIELDS.size)) || USUAL_SIZE };
}

/** A cursor is the key of the last item that the client has. */
export function pageOf(
  items: readonly Item[],
  operation: Operation,
  fields: Fields,
  url: string,
  kind: ItemKind,
): Page {
  const [sizeBy, offsetBy, pageBy, cursorBy] = (['size', 'offset', 'page', 'cursor'] as const).map((input) =>
    operation.queryParameters.find(({ name, shape }) => isOneOf(name, PAGE_INPUTS[input]) && shape.kind !== 'boolean'),
  );
  const read = (parameter: Parameter | undefined): number | undefined => {
    const text = parameter && (fields.get(parameter.name)?.[0] ?? toText(parameter.shape.default ?? ''));
    return text && /^\d+$/.test(text) ? Number(text) : undefined;
  };
  const { first, size: usualSize } = pagingDefaultsOf(operation, pageBy, kind);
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
