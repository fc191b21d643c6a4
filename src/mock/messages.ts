import type { Operation } from '../contract/model/contract.js';
import type { Value, ValueObject } from '../base/data/value.js';
import { stringifyJson } from '../base/text/json.js';
import type { ReceivedMessage } from '../contract/wire/http.js';

export interface MockRequest extends ReceivedMessage {
  readonly method: string;
  /** The path and query. */
  readonly url: string;
}

export interface MockResponse {
  readonly status: number;
  readonly headers: Readonly<Record<string, string | string[]>>;
  readonly body: Buffer;
}

/** A request that is routed and valid, and that users' code answers. */
export interface Handover {
  readonly operation: Operation;
  readonly uri: ReadonlyMap<string, string>;
  /** The parsed body, where the contract declares one. */
  readonly value?: Value;
  /** The body without any Content-Encoding. */
  readonly bytes: Buffer;
}

export const NO_BODY: Buffer = Buffer.alloc(0);

const TITLES: Record<number, string> = {
  400: 'Bad Request',
  401: 'Unauthorized',
  404: 'Not Found',
  405: 'Method Not Allowed',
  406: 'Not Acceptable',
  413: 'Content Too Large',
  415: 'Unsupported Media Type',
  409: 'Conflict',
  500: 'Internal Server Error',
  502: 'Bad Gateway',
  507: 'Insufficient Storage',
};

export function createResponse(status: number, headers: MockResponse['headers'], body = NO_BODY): MockResponse {
  const hasLength = status >= 200 && status !== 204 && status !== 304;
  return { status, headers: hasLength ? { ...headers, 'Content-Length': String(body.length) } : headers, body };
}

/** The mock's own refusal, as in RFC 9457. */
export function problem(
  status: number,
  detail: string,
  headers?: MockResponse['headers'],
  members?: ValueObject,
): MockResponse {
  const body = stringifyJson({ type: 'about:blank', title: TITLES[status] ?? 'Error', status, detail, ...members }, 2);
  return createResponse(status, { 'Content-Type': 'application/problem+json', ...headers }, Buffer.from(`${body}\n`));
}

export function tooLarge(): MockResponse {
  return problem(413, 'the request body passes the limit of 10 MiB');
}
