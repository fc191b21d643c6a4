import type { IncomingHttpHeaders } from 'node:http';
import { isLoopback } from '../net/proxy.js';

/** The CORS headers for a request from `origin`; none unless it is local or among `allowed`. */
export function corsHeaders(
  method: string,
  headers: IncomingHttpHeaders,
  allowed: readonly string[],
): Record<string, string> {
  const { origin = '' } = headers;
  const isLocal = /^https?:/.test(origin) && URL.canParse(origin) && isLoopback(new URL(origin).hostname);
  if (!isLocal && !allowed.some((entry) => entry === '*' || entry.replace(/\/$/, '') === origin)) return {};
  const granted = { 'Access-Control-Allow-Origin': origin, 'Access-Control-Allow-Credentials': 'true', Vary: 'Origin' };
  if (!isPreflight(method, headers)) return granted;
  return {
    ...granted,
    'Access-Control-Allow-Methods': headers['access-control-request-method']!,
    'Access-Control-Allow-Headers': headers['access-control-request-headers'] ?? '',
    'Access-Control-Max-Age': '600',
  };
}

export function isPreflight(method: string, headers: IncomingHttpHeaders): boolean {
  return method === 'OPTIONS' && headers.origin !== undefined && headers['access-control-request-method'] !== undefined;
}
