/** Names are in lower case. */
export type ReceivedHeaders = Readonly<Record<string, string | readonly string[] | undefined>>;

export interface ReceivedResponse {
  readonly status: number;
  readonly headers: ReceivedHeaders;
  readonly body: Buffer;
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
