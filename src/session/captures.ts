import type { Operation } from '../contract/contract.js';
import { valueAt } from '../contract/pointer.js';
import type { Value } from '../contract/value.js';
import { headerText, type ReceivedResponse } from '../wire/http.js';

/** The value of each name in the method's `capture`; undefined where the response has none. */
export function capturesIn(
  { runner }: Operation,
  { headers }: ReceivedResponse,
  body: Value | undefined,
): Map<string, Value | undefined> {
  const find = (source: string): Value | undefined =>
    /^#?\//.test(source)
      ? valueAt(body, source)
      : headerText(headers, source.replace(/^headers?[.: ]\s*/i, '').toLowerCase());
  return new Map(Object.entries(runner?.capture ?? {}).map(([name, source]) => [name, find(source) ?? undefined]));
}
