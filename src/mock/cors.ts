import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { isLoopback } from '../environment/net/proxy.js';

export function isPreflight({ method, headers }: IncomingMessage): boolean {
  return method === 'OPTIONS' && headers['access-control-request-method'] !== undefined;
}

/** Lets the page read every header. They are known only when the head is written, by us or by a controller. */
function exposeHeaders(res: ServerResponse): void {
  const writeHead = res.writeHead.bind(res);
  res.writeHead = (status: number, ...rest: unknown[]) => {
    const given = (rest.find((part) => typeof part === 'object') ?? {}) as OutgoingHttpHeaders;
    for (const [name, value] of Object.entries(given)) if (value !== undefined) res.setHeader(name, value);
    const names = res.getHeaderNames().filter((name) => !/^access-control-/i.test(name));
    res.setHeader('Access-Control-Expose-Headers', names.join(', ')).appendHeader('Vary', 'Origin');
    return writeHead(status);
  };
}

/** Sets the CORS headers where the request's origin is local or among `allowed`, and says whether it is. */
export function grantCors(req: IncomingMessage, res: ServerResponse, allowed: readonly string[]): boolean {
  const {
    origin = '',
    'access-control-request-method': method = '',
    'access-control-request-headers': names = '',
  } = req.headers;
  const isLocal = /^https?:/.test(origin) && URL.canParse(origin) && isLoopback(new URL(origin).hostname);
  if (!isLocal && !allowed.some((entry) => entry === '*' || entry.replace(/\/$/, '') === origin)) return false;
  res.setHeader('Access-Control-Allow-Origin', origin).setHeader('Access-Control-Allow-Credentials', 'true');
  if (isPreflight(req)) {
    res.setHeader('Access-Control-Allow-Methods', method).setHeader('Access-Control-Allow-Headers', names);
    res.setHeader('Access-Control-Max-Age', '600');
  }
  exposeHeaders(res);
  return true;
}
