// One exchange through the proxy: the request to the target, and its answer back.
import type { ClientRequest, IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { LIMITS } from '../../../base/data/limits.js';
import { isIdempotentMethod } from '../../../contract/model/operation.js';
import { codeOf } from '../../../base/data/problem.js';
import { NO_BODY, problem } from '../../../mock/messages.js';
import { proxyRefusal, toNetworkError, type NetworkError } from '../../../environment/net/network-error.js';
import type { Route } from '../../../environment/net/routes.js';
import { headerText } from '../../../contract/wire/http.js';
import type { Observed, ObservedResponse } from '../observed.js';
import { endToEnd, pairsOf, rawHead, withLengthLast } from './headers.js';
import { closeIdle, isFirstOn, keepReading } from './sockets.js';
import { hasBody, Tap } from './tap.js';

export interface Destination {
  readonly origin: string;
  /** The value of `Host`. */
  readonly host: string;
  readonly route: Route;
  readonly maxBody: number;
}

/** Whatever host a request names, only its path counts. */
function pathOf(url: string): string {
  if (url.startsWith('/')) return url;
  const path = url.replace(/^\w+:\/\/[^/?#]*/, '');
  return path.startsWith('/') ? path : `/${path}`;
}

const inSafeOrder = ({ headers }: IncomingMessage, list: string[]): string[] =>
  /[^\0-\x7f]/.test(headers['content-disposition'] ?? '') ? withLengthLast(list) : list;

export class Relay {
  private readonly started = performance.now();
  private readonly path: string;
  private readonly sent: Tap;
  private upstream?: ClientRequest;
  private answer?: { readonly status: number; readonly tap: Tap };
  private isOver = false;

  /** `tunnel` is the client's socket, where it asks to leave HTTP. `onEnd` is called once. */
  constructor(
    private readonly destination: Destination,
    private readonly req: IncomingMessage,
    private readonly res: ServerResponse,
    private readonly onEnd: (seen: Observed) => void,
    private readonly tunnel?: Duplex,
  ) {
    this.path = pathOf(req.url!);
    this.sent = new Tap(req, destination.maxBody);
  }

  start(): void {
    this.res.on('close', () => this.res.writableFinished || this.abandon());
    this.send(true);
  }

  isOn(socket: Duplex): boolean {
    return this.req.socket === socket;
  }

  /** The client has left, or the proxy is closing. */
  abandon(): void {
    if (this.isOver) return;
    this.end();
    this.upstream?.destroy();
  }

  private open(): ClientRequest {
    const { req, destination, tunnel } = this;
    const { request, options, proxied } = destination.route;
    const list = ['Host', destination.host, ...inSafeOrder(req, endToEnd(req, 'host'))];
    const credentials = proxied?.headers['Proxy-Authorization'];
    if (credentials !== undefined) list.push('Proxy-Authorization', credentials);
    if (tunnel) list.push('Connection', 'Upgrade', 'Upgrade', req.headers.upgrade!);
    const path = proxied ? proxied.prefix + this.path : req.url === '*' ? '*' : this.path;
    const isUnframed = req.method !== 'GET' && !hasBody(req) && req.headers['content-length'] === undefined;
    const own = {
      method: req.method,
      path,
      maxHeaderSize: LIMITS.headerBytes,
      setHost: false,
      headers: isUnframed ? undefined : list,
    };
    const upstream = request(Object.assign({}, options, own));
    upstream.maxHeadersCount = 0;
    if (!isUnframed) return upstream;
    // Given the list, Node.js would frame a body that is not there.
    upstream.useChunkedEncodingByDefault = false;
    for (const [name, value] of pairsOf(list)) upstream.appendHeader(name, value);
    return upstream;
  }

  private send(mayRepeat: boolean): void {
    const { req, res, destination, tunnel } = this;
    const isRepeatable = !hasBody(req) && isIdempotentMethod(req.method!);
    // An idle connection may close under a request. A client that has just connected would not run that risk.
    if (!isRepeatable && isFirstOn(req.socket)) closeIdle(destination.route.options.agent);
    let upstream: ClientRequest;
    try {
      upstream = this.upstream = this.open();
    } catch (error) {
      return this.fail(error);
    }
    upstream.on('response', (response) => this.passOn(response));
    upstream.on('error', (error) => {
      // The target had just closed an idle connection, and never saw the request.
      const wasStale = upstream.reusedSocket && !this.answer && /^(ECONNRESET|EPIPE)$/.test(codeOf(error) ?? '');
      if (wasStale && mayRepeat && !this.isOver && isRepeatable) this.send(false);
      // A target may answer an upload early and hang up. Its answer then ends on its own.
      else if (!this.answer) this.fail(error);
    });
    if (destination.route.peer !== destination.origin) {
      upstream.on('proxyConnect', ({ statusCode }: { statusCode: number }) => {
        if (statusCode !== 200) this.fail(proxyRefusal(destination.route.peer, statusCode));
      });
    }
    if (req.headers.expect !== undefined) upstream.on('continue', () => res.writeContinue());
    if (tunnel) upstream.on('upgrade', (response, socket, rest) => this.join(tunnel, response, socket, rest));
    if (hasBody(req) && !tunnel) this.sent.pipeTo(upstream.once('socket', keepReading));
    else upstream.end();
  }

  private passOn(response: IncomingMessage): void {
    const { res, destination } = this;
    const status = response.statusCode!;
    if (this.isOver) return void response.resume();
    if (status === 407 && destination.route.proxied) return this.fail(proxyRefusal(destination.route.peer, status));
    // Node.js frames the body anew, as this client can take it.
    const isChunked = response.headers['transfer-encoding']?.toLowerCase() === 'chunked' && this.req.method !== 'HEAD';
    try {
      res.sendDate = false;
      res.writeHead(
        status,
        response.statusMessage,
        inSafeOrder(response, endToEnd(response, isChunked ? 'transfer-encoding' : undefined)),
      );
    } catch (error) {
      return this.fail(error);
    }
    this.answer = { status, tap: new Tap(response, destination.maxBody) };
    this.answer.tap.pipeTo(res);
    response.on('end', () => this.endAfterRequest()).on('error', (error) => this.fail(error));
  }

  /** A target may answer before it has read the whole request. */
  private endAfterRequest(): void {
    const { req, sent, tunnel } = this;
    if (sent.hasEnded || !hasBody(req) || tunnel) return this.end();
    const { socket } = req;
    const abandon = (): void => this.abandon();
    if (socket.destroyed) return abandon();
    socket.once('close', abandon);
    req.once('end', () => (socket.off('close', abandon), this.end()));
  }

  private join(client: Duplex, response: IncomingMessage, target: Duplex, rest: Buffer): void {
    const { statusCode: status = 101, statusMessage, rawHeaders, headers } = response;
    this.res.detachSocket(this.req.socket);
    client.write(Buffer.concat([rawHead(`HTTP/1.1 ${status} ${statusMessage}`, rawHeaders), rest]));
    for (const [from, to] of [
      [client, target],
      [target, client],
    ] as const) {
      from
        .on('error', () => to.destroy())
        .on('close', () => to.end())
        .pipe(to);
    }
    this.end(undefined, { status, headers, body: NO_BODY });
  }

  private fail(error: unknown): void {
    if (this.isOver) return;
    const { res, req, destination } = this;
    const fault = toNetworkError(error, destination.route.peer, this.answer !== undefined);
    this.end(fault);
    this.upstream?.destroy();
    // A client must not take half a body for the whole.
    if (res.headersSent) return void res.destroy();
    const { status, headers, body } = problem(502, `raml-runner proxy: ${fault.message}`);
    req.resume();
    res.writeHead(status, 'Bad Gateway', headers).end(body);
  }

  private end(fault?: NetworkError, response?: ObservedResponse): void {
    if (this.isOver) return;
    this.isOver = true;
    const { req, answer } = this;
    this.onEnd({
      method: req.method!,
      origin: this.destination.origin,
      path: this.path,
      request: this.sent.observed(),
      response: response ?? (answer && Object.assign(answer.tap.observed(), { status: answer.status })),
      durationMs: performance.now() - this.started,
      purpose: headerText(req.headers, 'sec-fetch-dest') ?? '',
      fault,
    });
  }
}
