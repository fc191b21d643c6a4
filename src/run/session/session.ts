// All that the requests of one run share: the target, its credentials and cookies, and the axios instance.
import type { AxiosResponse } from 'axios';
import type { NetworkSettings } from '../../environment/config/settings.js';
import type { Target, Variables } from '../../environment/config/target.js';
import type { Contract, Operation } from '../../contract/model/contract.js';
import { isSuccessStatus } from '../../contract/model/operation.js';
import { Client, type Exchange } from '../../environment/net/client.js';
import { Cookies } from '../../environment/net/cookies.js';
import { NetworkError } from '../../environment/net/network-error.js';
import type { OutgoingRequest } from '../../environment/net/transport.js';
import { basePathsUnder, querySuffix } from '../../contract/wire/address.js';
import type { Case, PlannedRequest } from '../cases/case.js';
import type { Secrets } from '../../environment/secrets/secrets.js';
import type { EncodedBody } from '../../contract/wire/encode-body.js';
import { deleteHeader, headerKey, setHeader } from '../../contract/wire/http.js';
import { toHeaderText } from '../../contract/wire/parameters.js';
import type { AxiosBridge } from './axios-bridge.js';
import { leanAxios, wholeAxios } from './axios-library.js';
import { Credentials, type Credential } from './credentials.js';
import { asPlainData } from './hook-data.js';
import type { HookRequest } from './hook-request.js';
import { HookError, withinTime } from './hook-timing.js';
import { applyPrecedence, type Defaults } from './precedence.js';
import { Streams } from './streams.js';
import { tamper } from './tampering.js';
import { BodyEncoder, toWireRequest, type WireRequest } from './wire-request.js';

const STANDARD_HEADERS = { 'User-Agent': 'raml-runner', 'Accept-Encoding': 'gzip, deflate, br' };

export interface SessionOptions {
  readonly contracts: readonly Contract[];
  readonly target: Target;
  /** The target's, or that of the built-in mock. */
  readonly origin: string;
  readonly network: NetworkSettings;
  readonly variables: Variables;
  readonly secrets: Secrets;
}

export interface Sending extends Partial<Pick<Case, 'expect' | 'isValid' | 'probe' | 'change' | 'credentials'>> {
  readonly operation: Operation;
  readonly planned: PlannedRequest;
  /** `planned` as a `before` hook left it. */
  readonly request: HookRequest;
  /** Called with each request as it goes on the wire. */
  readonly onSend?: (request: OutgoingRequest) => void;
}

declare const passed: unique symbol;

/** A request that has passed the gate, which alone gives this type. */
export type Passed = Sending & { readonly [passed]: true };

const ownParametersOf =
  ({ operation, planned }: Sending) =>
  (name: string): boolean =>
    [...operation.queryParameters, ...planned.query].some((each) => each.name === name);

export class Session {
  readonly client: Client;
  readonly streams = new Streams();
  /** Exists once there are hooks. Without them nothing could have changed axios, so it is not even loaded. */
  bridge?: AxiosBridge;
  private readonly cookies = new Cookies();
  private readonly credentials: Credentials;
  private readonly basePaths: ReturnType<typeof basePathsUnder>;

  constructor(private readonly options: SessionOptions) {
    const { contracts, target, origin, network, variables, secrets } = options;
    this.basePaths = basePathsUnder(
      target.address?.path,
      contracts.flatMap(({ operations }) => operations),
    );
    this.client = new Client(network, variables);
    this.client.routes.to(origin);
    this.credentials = new Credentials(
      target.auth,
      contracts.flatMap((contract) => contract.securitySchemes),
      { origin, client: this.client, secrets },
    );
  }

  /** The path that comes before a resource's own. */
  basePathOf(operation: Operation, { uri }: PlannedRequest): string {
    return this.basePaths(operation, uri);
  }

  /** With `isWhole`, errors are those of the axios that a program imports itself. */
  async useAxios(basePath: string, isWhole = false): Promise<AxiosBridge> {
    const { AxiosBridge } = await import('./axios-bridge.js');
    const { origin, target } = this.options;
    const { client, cookies } = this;
    return (this.bridge ??= new AxiosBridge(isWhole ? wholeAxios() : leanAxios(), {
      origin,
      basePath,
      headers: target.headers,
      client,
      cookies,
    }));
  }

  /** The last exchange on the wire, whatever interceptors made of it. */
  send(sending: Passed): Promise<Exchange> {
    return this.sendForUser(sending);
  }

  /** As `send`, for a request that a person has written and so answers for. A run never calls it. */
  async sendForUser(sending: Sending): Promise<Exchange> {
    const credential = await this.credentials.for(sending.operation);
    const exchange = await this.attempt(sending, credential);
    if (exchange.response.status !== 401 || !credential?.renew || sending.isValid === false) return exchange;
    return { ...(await this.attempt(sending, await credential.renew())), retries: exchange.retries + 1 };
  }

  /** As `send`, but the result is what axios resolves or rejects with. `watch` sees each exchange. */
  async sendThroughAxios(
    sending: Sending,
    bridge: AxiosBridge,
    watch: (pending: Promise<Exchange>) => void,
    credential?: Credential,
  ): Promise<AxiosResponse> {
    const { operation, planned } = sending;
    return bridge.request({
      request: this.withCredentials(sending, credential ?? (await this.credentials.for(operation))),
      basePath: this.basePathOf(operation, planned),
      encoder: new BodyEncoder(planned.body, operation),
      isOwnParameter: ownParametersOf(sending),
      acceptsAnyStatus: sending.isValid === false,
      deliver: (request) => {
        const pending = this.deliver(sending, request);
        watch(pending);
        return pending;
      },
    });
  }

  /** Without axios, where it has nothing to add or only its defaults. Undefined where it has more to do. */
  private directRequest(sending: Sending, credential: Credential | undefined): WireRequest | undefined {
    const { bridge, options } = this;
    const { operation, planned, request } = sending;
    const basePath = this.basePathOf(operation, planned);
    const settings = bridge ? bridge.shortcutFor({ request, basePath }) : { baseURL: options.origin + basePath };
    if (!settings) return undefined;
    const defaults = this.defaultsFor(request);
    const { method, url, params, headers: own, data } = applyPrecedence(sending, credential, defaults);
    const headers = Object.assign({}, defaults.headers, own);
    const encoded =
      data instanceof Uint8Array
        ? undefined
        : (new BodyEncoder(planned.body, operation).encode(data, headers) as EncodedBody | undefined);
    if (encoded && (!headerKey(headers, 'content-type') || encoded.contentType.startsWith('multipart/'))) {
      setHeader(headers, 'Content-Type', encoded.contentType);
    }
    const body =
      encoded?.bytes ?? (typeof data === 'string' || data instanceof Uint8Array ? Buffer.from(data) : undefined);
    const query = bridge
      ? bridge.queryOf({ ...defaults.parameters, ...params }, ownParametersOf(sending))
      : querySuffix(Object.entries(params)).slice(1);
    return toWireRequest(Object.assign(settings, { method, url }), Object.entries(headers), query, body);
  }

  private async attempt(sending: Sending, credential: Credential | undefined): Promise<Exchange> {
    const direct = this.directRequest(sending, credential);
    if (direct) return this.deliver(sending, direct);
    let fault: unknown;
    let last: Exchange | undefined;
    let isOnTheWire = false;
    try {
      const watch = (pending: Promise<Exchange>): void => {
        isOnTheWire = true;
        void pending
          .then(
            (exchange) => ([last, fault] = [exchange, undefined]),
            (error: unknown) => ([last, fault] = [undefined, error]),
          )
          .finally(() => (isOnTheWire = false));
      };
      await withinTime(
        this.sendThroughAxios(sending, this.bridge!, watch, credential),
        this.client.timeout,
        'an interceptor',
        () => isOnTheWire,
      );
    } catch (error) {
      if (error instanceof NetworkError || error instanceof HookError) throw error;
      if (fault instanceof NetworkError) throw fault;
      // axios rejects for any status outside 2xx, and interceptors often reword that.
      if (!last || isSuccessStatus(last.response.status)) {
        throw HookError.of(last ? 'an interceptor' : 'an interceptor or the request that a hook made', error);
      }
    }
    if (fault instanceof NetworkError) throw fault;
    if (!last) throw new HookError('an interceptor answered in place of the server, so nothing was checked');
    return last;
  }

  private defaultsFor({ method }: HookRequest): Defaults {
    const { bridge, options } = this;
    return {
      headers: bridge?.defaultHeaders(method) ?? options.target.headers,
      parameters: bridge?.defaultParameters() ?? {},
    };
  }

  private withCredentials(sending: Sending, credential: Credential | undefined): HookRequest {
    return applyPrecedence(sending, credential, this.defaultsFor(sending.request));
  }

  private async deliver(
    sending: Sending,
    { method, url, headers: merged, body, agent, proxy, timeout }: WireRequest,
  ): Promise<Exchange> {
    const { operation, planned, probe, change, credentials, expect, isValid = true } = sending;
    const { secrets, target } = this.options;
    const [, origin = '', path = ''] = /^(https?:\/\/[^/?]*)(.*)$/is.exec(url) ?? [];
    const headers: Record<string, string> = { ...STANDARD_HEADERS };
    for (const [name, value] of Object.entries(merged)) setHeader(headers, name, value);
    const ownCookie = planned.headers.find(({ name }) => /^cookie$/i.test(name));
    const isExample =
      ownCookie !== undefined &&
      !ownCookie.isPinned &&
      ownCookie.source !== 'values' &&
      toHeaderText(ownCookie.value) === headers[ownCookie.name];
    const cookie = this.cookies.header(url, isExample ? undefined : headers[headerKey(headers, 'cookie') ?? '']);
    if (cookie !== undefined) setHeader(headers, 'Cookie', cookie);
    if (change?.part === 'headers' && change.value === undefined) deleteHeader(headers, change.name);

    let request: OutgoingRequest = {
      method,
      origin,
      path: path.startsWith('/') ? path : `/${path}`,
      headers,
      body,
      proxy,
      agent,
      timeout,
    };
    if (secrets.mayBeIn(`${Object.keys(headers).join()} ${path}`)) {
      secrets.addNamed([headers, Object.fromEntries(new URLSearchParams(path.split('?')[1]))], 'seen');
    }
    if (body && !probe) secrets.addNamed(asPlainData(sending.request.data), 'seen');
    if (credentials && !change) {
      request = tamper(request, operation, credentials, {
        credential: await this.credentials.for(operation),
        configured: target.headers,
      });
    }
    sending.onSend?.(request);

    const waitsOut429 = !(typeof expect === 'object' && expect.includes(429));
    const exchange = await this.streams.watch(operation, request.path, (forecast) =>
      this.client.send(request, waitsOut429, forecast),
    );
    const received = exchange.response.headers;
    if (secrets.mayBeIn(Object.keys(received).join())) secrets.addNamed(received, 'seen');
    if (received.location !== undefined) secrets.addRedirect(String(received.location));
    // The answer to wrong credentials may clear the session's cookie, which the valid cases still need.
    const isTurnedAway = credentials !== undefined || (!isValid && [401, 403].includes(exchange.response.status));
    if (received['set-cookie'] !== undefined && !isTurnedAway) this.cookies.store(url, received);
    return exchange;
  }
}
