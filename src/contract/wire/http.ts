import type { IncomingMessage } from 'node:http';

/** Names are in lower case. */
export type ReceivedHeaders = Readonly<Record<string, string | readonly string[] | undefined>>;

export interface ReceivedMessage {
  readonly headers: ReceivedHeaders;
  readonly body: Buffer;
  readonly repeated?: RepeatedHeaders;
}

export interface ReceivedResponse extends ReceivedMessage {
  readonly status: number;
  /** A stream that was still open when the runner closed it. */
  readonly isCut?: boolean;
}

/** The lines of each header that came more than once. */
export type RepeatedHeaders = ReadonlyMap<string, readonly string[]>;

/** Node.js joins repeated headers, or keeps only the first. */
export function repeatedHeaders(
  message: Pick<IncomingMessage, 'rawHeaders' | 'headers' | 'headersDistinct'>,
): RepeatedHeaders | undefined {
  if (message.rawHeaders.length <= 2 * Object.keys(message.headers).length) return undefined;
  return new Map(
    Object.entries(message.headersDistinct).flatMap(([name, lines = []]) => (lines.length > 1 ? [[name, lines]] : [])),
  );
}

/** How long `Retry-After` says to wait, in milliseconds. A date in HTTP is GMT, also where it names no zone. */
export function retryAfterMs(header: string | undefined): number | undefined {
  const text = header?.trim() ?? '';
  const date = /\d:\d\d \d{4}$|[A-Za-z].* \d\d:\d\d:\d\d$/.test(text)
    ? `${text} GMT`
    : text.replace(/T[\d:.]+$/, '$&Z');
  const ms = /^\d+(\.\d+)?$/.test(text) ? Number(text) * 1000 : Date.parse(date) - Date.now();
  return Number.isNaN(ms) ? undefined : Math.max(0, ms);
}

export function headerText(headers: ReceivedHeaders, name: string): string | undefined {
  const value = Object.hasOwn(headers, name) ? headers[name] : undefined;
  return typeof value === 'object' ? value.join(', ') : value;
}

/** The key under which `headers` holds a header, in whatever letter case. */
export function headerKey(headers: object, name: string): string | undefined {
  const wanted = name.toLowerCase();
  return Object.keys(headers).find((key) => key.toLowerCase() === wanted);
}

export function deleteHeader(headers: Record<string, unknown>, name: string): void {
  const key = headerKey(headers, name);
  if (key !== undefined) delete headers[key];
}

export function setHeader(headers: Record<string, string>, name: string, value: string): void {
  deleteHeader(headers, name);
  headers[name] = value;
}

export function isHeaderName(name: string): boolean {
  return /^[\w!#$%&'*+.^`|~-]+$/.test(name);
}

export function lowerCaseHeaders(headers: Iterable<readonly [string, unknown]>): Record<string, string | string[]> {
  const present = [...headers].filter(([, value]) => value !== undefined && value !== null && value !== false);
  return Object.fromEntries(
    present.map(([name, value]) => [name.toLowerCase(), Array.isArray(value) ? value.map(String) : String(value)]),
  );
}

/** The `Server` header of an answer that the mock took from the contract. A run that meets it expects no state. */
export const MOCK_SERVER_NAME = 'raml-runner mock';
/** That of an answer from its store, under `--stateful`. */
export const STORING_SERVER_NAME = 'raml-runner stateful mock';
