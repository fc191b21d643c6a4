// Tells a whole list from one page of it.
import { isNumeric, type Value } from '../../base/data/value.js';
import type { Operation, Parameter } from '../../contract/model/contract.js';
import { NEXT_PAGE_PARTS, PAGE_INPUTS, PAGING_PARTS } from '../names/paging.js';
import { contains, isOneOf, plain } from '../names/words.js';
import { fieldsAround } from './envelopes.js';

/** Below this, a list is taken for whole even where its operation has paging parameters. */
const SMALLEST_PAGE = 10;

export interface ListAnswer {
  readonly value?: Value;
  readonly header: (name: string) => string | undefined;
}

/** `count` is the number of entries in the answer. */
export function hasMorePages({ value, header }: ListAnswer, count: number, { queryParameters }: Operation): boolean {
  const fields = fieldsAround(value, 2);
  const inBody = fields.filter(([name]) => plain(name).includes('total') || plain(name) === 'count');
  const totals = [header('x-total-count'), header('x-total'), ...inBody.map(([, total]) => total)];
  const countsMore = totals.some((total) => (isNumeric(total) || typeof total === 'string') && Number(total) > count);
  const pointsOn =
    /rel="?next/.test(header('link') ?? '') ||
    fields.some(([name, next]) => contains(name, NEXT_PAGE_PARTS) && Boolean(next));
  const isPaged = queryParameters.some(({ name }) => contains(name, PAGING_PARTS));
  const fillsPage = ({ name, shape }: Parameter): boolean =>
    isOneOf(name, PAGE_INPUTS.size) && [shape.default, shape.examples[0]?.value].some((size) => Number(size) === count);
  const isFull = count > 0 && queryParameters.some(fillsPage);
  return countsMore || isFull || pointsOn || (isPaged && count >= SMALLEST_PAGE);
}
