// One request on the wire. axios's own adapter times only the wait for headers and idle gaps, so a dripping body
// never ends; this one bounds the whole exchange, and costs a fraction of the time.
import type http from 'node:http';
import { LIMITS } from '../../base/data/limits.js';
import { formatOf, framingOf } from '../../contract/model/media-type.js';
import { codeOf } from '../../base/data/problem.js';
import { repeatedHeaders, type ReceivedResponse } from '../../contract/wire/http.js';
import { decompress } from './compression.js';
import { bodyLimitError, interruption, NetworkError, proxyRefusal, toNetworkError } from './network-error.js';
import { isJsonStream, type StreamForecast } from './open-body.js';
import type { Routes } from './routes.js';

export interface OutgoingRequest {
  readonly method: string;
  readonly origin: string;
  /** With the query. It goes out exactly as it is. */
  readonly path: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: Buffer;
  /** What a hook set on axios. */
  readonly agent?: http.Agent;
  readonly proxy?: string | false;
  readonly timeout?: number;
}

export interface IncomingResponse extends ReceivedResponse {
  readonly statusText: string;
  readonly durationMs: number;
}

const maxHeaderSize = LIMITS.headerBytes;

export class Transport {
  private readonly inFlight = new Map<http.ClientRequest, (error: NetworkError) => void>();

  constructor(
    private readonly routes: Routes,
    private readonly limits: { readonly timeout: number; readonly maxBody: number },
  ) {}

  /** Ends the requests in flight that `ends` picks by their method. */
  abort(ends: (method: string) => boolean): void {
    for (const [request, fail] of this.inFlight) if (ends(request.method)) fail(interruption());
  }

  send(outgoing: OutgoingRequest, timeout = this.limits.timeout, forecast?: StreamForecast): Promise<IncomingResponse> {
    return new Promise((resolve, reject) => {
      const { request: open, options, peer, proxied } = this.routes.to(outgoing.origin, outgoing.proxy);
      const { method, body, agent = options.agent } = outgoing;
      const { maxBody } = this.limits;
      const started = performance.now();
      // Node.js would send the body of a GET or DELETE with neither a length nor chunks.
      const headers =
        body || proxied
          ? { ...proxied?.headers, ...outgoing.headers, ...(body && { 'Content-Length': body.length }) }
          : outgoing.headers;
      const path = (proxied?.prefix ?? '') + outgoing.path;
      // A spread that gains keys gives each object a layout of its own in V8, which slows all that reads it.
      const request = open(Object.assign({}, options, { agent, method, path, headers, maxHeaderSize }));
      request.maxHeadersCount = 0;
      let hasResponse = false;
      /** Set for a body of unknown length. Where it is a stream, ends it with what has arrived and gives true. */
      let cutStream: ((isOutOfTime: boolean) => boolean) | undefined;
      let window: NodeJS.Timeout | undefined;

      const end = (): boolean => (clearTimeout(timer), clearTimeout(window), this.inFlight.delete(request));
      const fail = (cause: unknown): void => {
        if (!end()) return;
        const error = toNetworkError(cause, peer, hasResponse);
        error.code = codeOf(cause);
        error.wasStale = request.reusedSocket && !hasResponse && /^(ECONNRESET|EPIPE)$/.test(codeOf(cause) ?? '');
        error.wasUnsent = !request.socket && codeOf(cause) === 'ECONNRESET';
        request.destroy();
        reject(error);
      };
      const timer = setTimeout(() => {
        if (cutStream?.(true)) return;
        const limit = `the time-out of ${timeout} ms; raise it ${timeout === this.limits.timeout ? 'with --timeout' : 'in the hook that set it'}`;
        if (!request.socket || request.socket.connecting) {
          fail(new NetworkError('unreachable', `cannot reach ${peer} within ${limit}`));
        } else {
          fail(
            new NetworkError(
              'timeout',
              `${hasResponse ? 'the response did not end' : 'no response came'} within ${limit}`,
            ),
          );
        }
      }, timeout);
      this.inFlight.set(request, fail);

      // https-proxy-agent would pass a refused tunnel off as the target's response.
      request.on('proxyConnect', ({ statusCode }: { statusCode: number }) => {
        if (statusCode !== 200) fail(proxyRefusal(peer, statusCode));
      });
      request.on('upgrade', (_, socket) => {
        socket.destroy();
        fail(new NetworkError('connection', 'the server left HTTP for another protocol (101)'));
      });
      request.on('error', fail).on('response', (response) => {
        if (proxied && response.statusCode === 407) return fail(proxyRefusal(peer, 407));
        hasResponse = true;
        const chunks: Buffer[] = [];
        let size = 0;
        const finish = (isCut: boolean): void => {
          if (!end()) return;
          const { statusMessage: statusText = '', headers } = response;
          const repeated = repeatedHeaders(response);
          const deliver = (body: Buffer): void =>
            resolve({ status, statusText, headers, body, repeated, isCut, durationMs: performance.now() - started });
          const bytes = chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks.splice(0));
          if (isCut) request.destroy();
          if (encoding === undefined) deliver(bytes);
          else decompress(bytes, encoding, maxBody, isCut).then(deliver, reject);
        };
        const { 'content-type': type = '', 'content-length': length, 'content-encoding': encoding } = response.headers;
        const status = response.statusCode ?? 0;
        if (length === undefined && framingOf(type)) {
          const checksRecords = forecast?.checksRecords(status, type) ?? true;
          cutStream = () => (finish(true), true);
          window = setTimeout(cutStream, checksRecords ? LIMITS.streamWindowMs : LIMITS.streamGlanceMs, false);
        } else if (length === undefined && forecast && formatOf(type) === 'json') {
          cutStream = (isOutOfTime) =>
            isJsonStream({ status, chunks, size, encoding }, forecast, isOutOfTime) && (finish(true), true);
          window = setInterval(cutStream, LIMITS.streamGlanceMs, false);
        }
        response.on('error', fail).on('end', () => finish(false));
        response.on('data', (chunk: Buffer) => {
          if (size + chunk.length <= maxBody) {
            chunks.push(chunk);
            size += chunk.length;
          } else if (chunks.length === 0 || !cutStream?.(false)) fail(bodyLimitError(maxBody));
        });
      });
      request.end(body);
    });
  }
}
