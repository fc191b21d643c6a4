import type { Operation } from '../../contract/model/contract.js';
import { valueAt } from '../../base/data/pointer.js';
import type { Value } from '../../base/data/value.js';
import { headerText, type ReceivedResponse } from '../../contract/wire/http.js';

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
