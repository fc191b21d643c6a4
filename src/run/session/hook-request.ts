import type { Operation } from '../../contract/model/contract.js';
import { templateMatcher } from '../../contract/model/path-template.js';
import { valuesEqual, type Value } from '../../base/data/value.js';
import { acceptHeader, fillPath, withQuery } from '../../contract/wire/address.js';
import type { Input, PlannedRequest } from '../cases/case.js';
import { encodeBody } from '../../contract/wire/encode-body.js';
import { setHeader } from '../../contract/wire/http.js';
import { toHeaderText, toText } from '../../contract/wire/parameters.js';
import { asPlainData, isPlainObject } from './hook-data.js';

/** A request in the terms of an axios config. A `before` hook may change any part of it. */
export interface HookRequest {
  /** In lower case. */
  method: string;
  /** The path below the base URL, its parameters filled in. */
  url: string;
  params: Record<string, Value | undefined>;
  headers: Record<string, string>;
  /** The body as data. Text, bytes, a stream or a form in place of data are sent as they are. */
  data?: unknown;
}

export function toHookRequest(
  operation: Operation,
  { uri, query, headers: declared, body }: PlannedRequest,
): HookRequest {
  const headers: Record<string, string> = { Accept: acceptHeader(operation) };
  if (body) headers['Content-Type'] = encodeBody(body).contentType;
  for (const { name, value } of declared) setHeader(headers, name, toHeaderText(value));
  return {
    method: operation.method.toLowerCase(),
    url: fillPath(operation.template, uri),
    // axios drops a null parameter.
    params: Object.fromEntries(query.map(({ name, value }) => [name, value ?? 'nil'])),
    headers,
    data: body && structuredClone(body.value),
  };
}

/** `planned`, which became `before`, with the values that a hook left in `after`. */
export function fromHookRequest(
  { template }: Operation,
  planned: PlannedRequest,
  before: HookRequest,
  after: HookRequest,
): PlannedRequest {
  const inputsOf = (part: 'query' | 'headers', values: object, unchanged: Record<string, unknown>): Input[] =>
    Object.entries(values).flatMap(([name, value]: [string, Value | undefined]) => {
      const input = planned[part].find((each) => each.name === name);
      if (valuesEqual(value, unchanged[name] as Value)) return input ?? [];
      return value === undefined ? [] : { name, value: asPlainData(value), source: 'values' };
    });
  const inUrl = new Map(templateMatcher(template)(String(after.url)));
  // In a URL that no longer fits the template, every id is the hook's.
  const uri = planned.uri.map((input): Input => {
    const value = inUrl.get(input.name) ?? String(after.url);
    const isKept = after.url === before.url || !template.includes(`${input.name}}`) || value === toText(input.value);
    return isKept ? input : { name: input.name, value, source: 'values' };
  });
  return {
    uri,
    query: inputsOf('query', after.params ?? {}, before.params),
    headers: inputsOf('headers', after.headers ?? {}, before.headers),
    body: planned.body && { ...planned.body, value: asPlainData(after.data) },
  };
}

const DROPPED_BY_AXIOS = new Set(['__proto__', 'constructor', 'prototype']);

function hasDroppedKey(value: unknown): boolean {
  if (!Array.isArray(value) && !isPlainObject(value)) return false;
  return Object.entries(value).some(([key, item]) => DROPPED_BY_AXIOS.has(key) || hasDroppedKey(item));
}

/** axios leaves some keys out when it merges a config, so what has them goes to it already encoded. */
export function safeForAxios(request: HookRequest, encode: (data: unknown) => unknown): HookRequest {
  const { url, params, data } = request;
  const [dropped = [], kept = []] = [true, false].map((isDropped) =>
    Object.entries(params).filter(([name]) => DROPPED_BY_AXIOS.has(name) === isDropped),
  );
  return {
    ...request,
    url: withQuery(url, dropped),
    params: Object.fromEntries(kept),
    data: hasDroppedKey(data) ? encode(data) : data,
  };
}

/** Parameters that a hook gave as URLSearchParams become a record. A name that repeats goes into the URL. */
export function withPlainParams(request: HookRequest): HookRequest {
  const params: unknown = request.params;
  if (!(params instanceof URLSearchParams)) return params ? request : { ...request, params: {} };
  const pairs = [...params];
  const repeats = ([name]: [string, string]): boolean => params.getAll(name).length > 1;
  return {
    ...request,
    url: withQuery(request.url, pairs.filter(repeats)),
    params: Object.fromEntries(pairs.filter((pair) => !repeats(pair))),
  };
}
