import type { Operation } from '../contract/contract.js';
import { valuesEqual, type Value } from '../contract/value.js';
import { acceptHeader, fillPath } from '../plan/address.js';
import type { BodyInput, PlannedRequest } from '../plan/case.js';
import { encodeBody, type EncodedBody } from '../wire/body.js';
import { setHeader } from '../wire/http.js';
import { toHeaderText } from '../wire/parameters.js';

/** A request in the terms of an axios config. A `before` hook may change any part of it. */
export interface HookRequest {
  /** In lower case. */
  method: string;
  /** The path below the base URL, its parameters filled in. */
  url: string;
  params: Record<string, Value | undefined>;
  headers: Record<string, string>;
  /** The body as data. Text or bytes put here in place of data are sent as they are. */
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

/** The bytes for `data`, which hooks and interceptors may have changed since the body was planned. */
export function encodeData(
  data: unknown,
  planned: BodyInput | undefined,
  fallback: Pick<BodyInput, 'shape' | 'mediaType'>,
): Partial<EncodedBody> {
  if (planned && valuesEqual(data as Value, planned.value)) return encodeBody(planned);
  if (data === undefined || data === null) return {};
  if (data instanceof Uint8Array) return { bytes: Buffer.from(data) };
  if (data instanceof URLSearchParams)
    return { contentType: 'application/x-www-form-urlencoded', bytes: Buffer.from(data.toString()) };
  if (typeof data === 'string' && typeof planned?.value !== 'string') return { bytes: Buffer.from(data) };
  return encodeBody({ ...(planned ?? fallback), value: data as Value, example: undefined });
}
