import { LIMITS } from '../../base/data/limits.js';
import { codeOf, messageOf } from '../../base/data/problem.js';

export type NetworkFault = 'unreachable' | 'connection' | 'tls' | 'timeout' | 'limit' | 'encoding' | 'interrupted';

/** A request that got no complete, readable response. */
export class NetworkError extends Error {
  override readonly name = 'NetworkError';
  /** The connection was an idle one that the server had just closed, so it never saw the request. */
  wasStale = false;
  /** The connection broke before the request was given to it. Node.js 24 drops one that has unread bytes. */
  wasUnsent = false;
  retries = 0;
  /** That of the system's error, such as `ECONNRESET`. */
  code?: string;

  constructor(
    readonly fault: NetworkFault,
    message: string,
  ) {
    super(message);
  }
}

const UNREACHABLE: Record<string, string> = {
  ECONNREFUSED: 'the connection was refused',
  ENOTFOUND: 'the host name is unknown',
  EAI_AGAIN: 'the host name could not be looked up',
  EHOSTUNREACH: 'there is no route to the host',
  ENETUNREACH: 'there is no route to the network',
  EADDRNOTAVAIL: 'the address is not available',
};

export function toNetworkError(error: unknown, peer: string, hasResponse: boolean): NetworkError {
  if (error instanceof NetworkError) return error;
  const code = codeOf(error) ?? '';
  const message = messageOf(error).trim();
  if (UNREACHABLE[code]) return new NetworkError('unreachable', `cannot reach ${peer}: ${UNREACHABLE[code]} (${code})`);
  if (code === 'ECONNRESET' || code === 'EPIPE') {
    return new NetworkError(
      'connection',
      `the connection was ${hasResponse ? 'cut in the middle of the response' : 'closed with no response'} (${code})`,
    );
  }
  if (code === 'HPE_HEADER_OVERFLOW') {
    return new NetworkError('limit', `the headers of the response pass the limit of ${LIMITS.headerBytes / 1024} KiB`);
  }
  if (code.startsWith('HPE_')) {
    return new NetworkError(
      'connection',
      `the response is not valid HTTP: ${message.replace('Parse Error: ', '')} (${code})`,
    );
  }
  if (/CERT|UNABLE_TO|SELF_SIGNED/.test(code) && !code.startsWith('ERR_SSL')) {
    return new NetworkError(
      'tls',
      `the TLS certificate of ${peer} is not trusted: ${message} (${code}); name its authority with --ca, or use --insecure`,
    );
  }
  if (/^ERR_(SSL|TLS)|EPROTO/.test(code)) {
    const reason = /SSL routines:[^:]*:([^:]+)/.exec(message)?.[1] ?? message;
    const remedy = /wrong version/.test(reason)
      ? '; does it speak plain HTTP?'
      : /certificate/.test(reason)
        ? '; see --cert and --key'
        : '';
    return new NetworkError('tls', `TLS with ${peer} failed: ${reason} (${code})${remedy}`);
  }
  return new NetworkError('connection', code ? `${message} (${code})` : message);
}

export function bodyLimitError(maxBody: number): NetworkError {
  const size = maxBody % 2 ** 20 === 0 ? `${maxBody / 2 ** 20} MiB` : `${maxBody} bytes`;
  return new NetworkError('limit', `the response body passes the limit of ${size}; raise it with --max-body`);
}

export function interruption(): NetworkError {
  return new NetworkError('interrupted', 'the run was interrupted');
}

/** The proxy answered in place of the target, which the contract therefore cannot be held against. */
export function proxyRefusal(peer: string, status: number): NetworkError {
  const remedy = status === 407 ? '; put the credentials in its URL, as in http://user:password@host:port' : '';
  return new NetworkError('unreachable', `cannot reach ${peer}: the proxy answered ${status}${remedy}`);
}
