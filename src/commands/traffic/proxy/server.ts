// Listens on loopback, and relays every request to one target.
import http, { type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { LIMITS } from '../../../base/data/limits.js';
import { codeOf } from '../../../base/data/problem.js';
import { listen } from '../../../environment/net/listen.js';
import type { Observed } from '../observed.js';
import { Backlog } from './backlog.js';
import { pairsOf, rawHead } from './headers.js';
import { Relay, type Destination } from './relay.js';

/** How long exchanges that are under way get to end, once the command has. */
const GRACE_MS = 1000;
const POLL_MS = 10;

export class ProxyServer {
  /** Why requests could not be read, and so were not forwarded. */
  readonly refusals = new Set<string>();
  private readonly server = http.createServer({
    maxHeaderSize: LIMITS.headerBytes,
    requireHostHeader: false,
    requestTimeout: 0,
  });
  /** Not a Set: the tables that V8 discards as one changes would keep each finished relay alive for long. */
  private readonly relays: Relay[] = [];
  private readonly tunnels = new Set<Duplex>();

  private constructor(
    private readonly destination: Destination,
    private readonly backlog: Backlog,
  ) {
    const relay = (req: IncomingMessage, res: ServerResponse): void => this.relay(req, res);
    // Closing an idle connection would race with the client's next request.
    Object.assign(this.server, { keepAliveTimeout: 0, maxHeadersCount: 0 });
    this.server.on('request', relay).on('checkContinue', relay).on('checkExpectation', relay);
    this.server.on('clientError', (error, socket) => this.refuse(error, socket));
    this.server.on('upgrade', (req, socket, rest) => this.upgrade(req, socket, rest));
    this.server.on('connect', (_, socket: Duplex) =>
      socket.on('error', () => undefined).end(rawHead('HTTP/1.1 405 Method Not Allowed', ['Content-Length', '0'])),
    );
  }

  static async start(
    destination: Destination,
    judge: (seen: Observed) => Promise<void>,
    port = 0,
  ): Promise<ProxyServer> {
    const proxy = new ProxyServer(destination, new Backlog(judge));
    await listen(proxy.server, '127.0.0.1', port);
    return proxy;
  }

  get origin(): string {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  /** Resolves once every exchange has its verdict. */
  async close(): Promise<void> {
    this.server.close();
    for (const deadline = performance.now() + GRACE_MS; this.relays.length > 0 && performance.now() < deadline;) {
      await sleep(POLL_MS);
    }
    for (const relay of [...this.relays]) relay.abandon();
    for (const socket of this.tunnels) socket.destroy();
    this.server.closeAllConnections();
    await this.backlog.finish();
  }

  private relay(req: IncomingMessage, res: ServerResponse, tunnel?: Duplex): void {
    const { congestion } = this.backlog;
    if (congestion) return void congestion.then(() => this.relay(req, res, tunnel));
    if (res.destroyed) return;
    const relay: Relay = new Relay(
      this.destination,
      req,
      res,
      (seen) => (this.relays.splice(this.relays.indexOf(relay), 1), this.backlog.add(seen)),
      tunnel,
    );
    this.relays.push(relay);
    relay.start();
  }

  private refuse(error: Error, socket: Duplex): void {
    const isUnreadable = /^HPE_(?!INVALID_EOF)/.test(codeOf(error) ?? '');
    const cause = `a request was not forwarded, as it is not valid HTTP: ${error.message.replace('Parse Error: ', '')}`;
    if (isUnreadable) this.refusals.add(cause);
    if (!isUnreadable || !socket.writable || this.relays.some((relay) => relay.isOn(socket))) {
      return void socket.destroy();
    }
    socket.end(
      Buffer.concat([
        rawHead('HTTP/1.1 400 Bad Request', ['Connection', 'close']),
        Buffer.from(`raml-runner proxy: ${cause}\n`),
      ]),
    );
  }

  private upgrade(req: IncomingMessage, socket: Duplex, rest: Buffer): void {
    // Java's client offers HTTP/2 with every request. Taken up, that would hide all that follows from the judge.
    if (/^h2c$/i.test(req.headers.upgrade ?? '')) {
      const others = pairsOf(req.rawHeaders).filter(([name]) => name.toLowerCase() !== 'upgrade');
      socket.unshift(Buffer.concat([rawHead(`${req.method} ${req.url} HTTP/${req.httpVersion}`, others.flat()), rest]));
      return void this.server.emit('connection', socket);
    }
    this.tunnels.add(socket);
    socket.on('error', () => socket.destroy()).on('close', () => this.tunnels.delete(socket));
    if (rest.length > 0) socket.unshift(rest);
    // For a target that declines, and answers as usual.
    const res = new http.ServerResponse(req);
    res.shouldKeepAlive = false;
    res.assignSocket(socket as Socket);
    res.on('finish', () => socket.end());
    socket.on('drain', () => res.emit('drain'));
    this.relay(req, res, socket);
  }
}
