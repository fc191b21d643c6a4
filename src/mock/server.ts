// The HTTP adapter of the mock.
import http, { type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { cached } from '../base/data/cache.js';
import { LIMITS } from '../base/data/limits.js';
import { messageOf } from '../base/data/problem.js';
import { compress, isCoding } from '../environment/net/compression.js';
import { listen } from '../environment/net/listen.js';
import { headerKey, MOCK_SERVER_NAME, repeatedHeaders } from '../contract/wire/http.js';
import { grantCors, isPreflight } from './cors.js';
import { createResponse, NO_BODY, problem, tooLarge, type MockRequest, type MockResponse } from './messages.js';
import type { LoadedMock } from './loaded-mock.js';

export interface ServerOptions {
  readonly host?: string;
  /** 0, the default, takes a free one. */
  readonly port?: number;
  /** `cause` is set where users' code failed. */
  readonly log?: (method: string, url: string, status: number, cause?: string) => void;
  /** Takes the requests below a path away from the contract. */
  readonly mount?: {
    readonly path: string;
    readonly handle: (req: IncomingMessage, res: ServerResponse, body: Buffer) => Promise<void>;
  };
}

/** A client that is still sending when the connection closes may never see the answer, so it gets this long to finish. */
const DRAIN_MS = 1000;

/** Undefined for a body past the limit. */
function readBody(req: IncomingMessage): Promise<Buffer | undefined> {
  return new Promise((resolve, reject) => {
    let chunks: Buffer[] | undefined = [];
    let size = 0;
    const refuseIfPast = (bytes: number): void => {
      if (!chunks || bytes <= LIMITS.mockRequestBytes) return;
      chunks = undefined;
      setTimeout(() => resolve(undefined), DRAIN_MS).unref();
    };
    refuseIfPast(Number(req.headers['content-length'] ?? 0));
    req.on('data', (chunk: Buffer) => {
      refuseIfPast((size += chunk.length));
      chunks?.push(chunk);
    });
    req.on('end', () => resolve(chunks && Buffer.concat(chunks))).on('error', reject);
  });
}

export class MockServer {
  private readonly server = http.createServer(
    { maxHeaderSize: LIMITS.headerBytes },
    (req, res) => void this.handle(req, res),
  );

  private constructor(
    public loaded: LoadedMock,
    private readonly options: ServerOptions,
  ) {}

  static async start(loaded: LoadedMock, options: ServerOptions = {}): Promise<MockServer> {
    const { host = '127.0.0.1', port = 0 } = options;
    const mock = new MockServer(loaded, options);
    await listen(mock.server, host, port);
    return mock;
  }

  /** The address that it is bound to. */
  get address(): AddressInfo {
    return this.server.address() as AddressInfo;
  }

  get url(): string {
    const { address, port } = this.address;
    return `http://${address.includes(':') ? `[${address}]` : address}:${port}`;
  }

  /** Lets the process end while the server still listens. */
  unref(): void {
    this.server.on('connection', (socket) => socket.unref()).unref();
  }

  close(): Promise<void> {
    return new Promise((resolve) => this.server.close(() => resolve()).closeAllConnections());
  }

  private async handle(req: IncomingMessage, res: ServerResponse): Promise<void> {
    const { log, mount } = this.options;
    const { method = 'GET', headers } = req;
    const url = req.url?.startsWith('/') ? req.url : (req.url ?? '').replace(/^\w+:\/\/[^/]*/, '');
    try {
      const hasBody = headers['content-length'] !== undefined || headers['transfer-encoding'] !== undefined;
      const body = hasBody ? await readBody(req) : NO_BODY;
      const isMounted = mount && url.startsWith(mount.path) && /^($|[/?])/.test(url.slice(mount.path.length));
      if (body && isMounted) return await mount.handle(req, res, body);

      const isGranted = headers.origin !== undefined && grantCors(req, res, this.loaded.settings.cors ?? []);
      if (this.loaded.settings.delay) await sleep(this.loaded.settings.delay);
      if (!body) write(res, tooLarge());
      else if (isGranted && isPreflight(req)) write(res, createResponse(204, {}));
      else await this.answer(req, res, { method, url, headers, repeated: repeatedHeaders(req), body });
      log?.(method, url, res.statusCode);
    } catch (error) {
      if (!res.headersSent) {
        for (const name of res.getHeaderNames()) if (!name.startsWith('access-control-')) res.removeHeader(name);
        write(res, problem(500, messageOf(error)));
      } else if (!res.writableEnded) res.destroy();
      log?.(method, url, 500, messageOf(error));
    }
  }

  private async answer(req: IncomingMessage, res: ServerResponse, request: MockRequest): Promise<void> {
    const { responder, contracts, code } = this.loaded;
    const outcome = await responder.respond(request);
    if ('status' in outcome) return write(res, forTheWire(outcome));
    const { operation } = outcome;
    const contract = contracts.find(({ operations }) => operations.includes(operation))!;
    const { callUserCode } = await import('./express-bridge.js');
    await callUserCode(req, res, { answerer: code.answerers.get(operation)!, handover: outcome, contract });
  }
}

/** Answers are kept and given again, so each is prepared once. */
const prepared = new WeakMap<MockResponse, MockResponse>();

/** Signs an answer, and frames its body as its headers say. Stubs do neither, as no wire lies between. */
function forTheWire(answer: MockResponse): MockResponse {
  return cached(prepared, answer, () => {
    const headers = {
      ...answer.headers,
      ...(!headerKey(answer.headers, 'server') && { Server: MOCK_SERVER_NAME }),
    } as Record<string, string | string[]>;
    const coding = String(headers[headerKey(headers, 'content-encoding') ?? ''] ?? '');
    const body = isCoding(coding) && answer.body.length > 0 ? compress(answer.body, coding) : answer.body;
    if (headerKey(headers, 'transfer-encoding')) delete headers['Content-Length'];
    else if (body !== answer.body) headers['Content-Length'] = String(body.length);
    return { status: answer.status, headers, body };
  });
}

function write(res: ServerResponse, { status, headers, body }: MockResponse): void {
  res.writeHead(status, headers).end(body);
}
