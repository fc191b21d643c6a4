// All that the requests of one run share: the target, its credentials and cookies, and the axios instance.
import type { AxiosResponse } from 'axios';
import type { NetworkSettings } from '../config/settings.js';
import type { Target, Variables } from '../config/target.js';
import type { Contract, Operation } from '../contract/contract.js';
import { isSuccessStatus } from '../contract/operation.js';
import { Client, type Exchange } from '../net/client.js';
import { compress, isCoding } from '../net/compression.js';
import { Cookies } from '../net/cookies.js';
import { NetworkError } from '../net/network-error.js';
import type { OutgoingRequest } from '../net/transport.js';
import { basePathsUnder, withQuery } from '../plan/address.js';
import type { Case, PlannedRequest } from '../plan/case.js';
import { MAY_HOLD_SECRETS } from '../secrets/names.js';
import type { Secrets } from '../secrets/secrets.js';
import { deleteHeader, headerKey, setHeader } from '../wire/http.js';
import { toHeaderText } from '../wire/parameters.js';
import type { AxiosBridge, MergedRequest } from './axios-bridge.js';
import { Credentials, type Credential } from './credentials.js';
import { encodeData, safeForAxios, type HookRequest } from './hook-request.js';
import { HookError, withinTime } from './hook-timing.js';
import { applyPrecedence } from './precedence.js';
import { tamper } from './tampering.js';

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

export interface Sending extends Partial<Pick<Case, 'expect' | 'isValid' | 'probe' | 'change'>> {
  readonly operation: Operation;
  readonly planned: PlannedRequest;
  /** `planned` as a `before` hook left it. */
  readonly request: HookRequest;
  /** Called with each request as it goes on the wire. */
  readonly onSend?: (request: OutgoingRequest) => void;
}

export class Session {
  readonly client: Client;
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

  async useAxios(basePath: string): Promise<AxiosBridge> {
    const { AxiosBridge } = await import('./axios-bridge.js');
    const { origin, target } = this.options;
    return (this.bridge ??= new AxiosBridge({
      origin,
      basePath,
      headers: target.headers,
      client: this.client,
      cookies: this.cookies,
    }));
  }

  /** The last exchange on the wire, whatever interceptors made of it. */
  async send(sending: Sending): Promise<Exchange> {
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
    const withCredentials = this.withCredentials(sending, credential ?? (await this.credentials.for(operation)));
    const request = safeForAxios(withCredentials, (data) => encodeData(data, planned.body, operation).bytes);
    return bridge.request(request, this.basePathOf(operation, planned), sending.isValid === false, (merged) => {
      const pending = this.deliver(sending, merged);
      watch(pending);
      return pending;
    });
  }

  private async attempt(sending: Sending, credential: Credential | undefined): Promise<Exchange> {
    const { bridge, options } = this;
    if (!bridge) {
      const { method, url, params, headers, data } = this.withCredentials(sending, credential);
      const address =
        options.origin + this.basePathOf(sending.operation, sending.planned) + withQuery(url, Object.entries(params));
      return this.deliver(sending, {
        method: method.toUpperCase(),
        url: address,
        headers: { ...options.target.headers, ...headers },
        data,
      });
    }
    let last: Exchange | undefined;
    let isOnTheWire = false;
    try {
      const watch = (pending: Promise<Exchange>): void => {
        isOnTheWire = true;
        void pending
          .then(
            (exchange) => (last = exchange),
            () => undefined,
          )
          .finally(() => (isOnTheWire = false));
      };
      await withinTime(
        this.sendThroughAxios(sending, bridge, watch, credential),
        this.client.timeout,
        'an interceptor',
        () => isOnTheWire,
      );
    } catch (error) {
      if (error instanceof NetworkError || error instanceof HookError) throw error;
      // axios rejects for any status outside 2xx, and interceptors often reword that.
      if (!last || isSuccessStatus(last.response.status)) throw HookError.of('an interceptor', error);
    }
    if (!last) throw new HookError('an interceptor answered in place of the server, so nothing was checked');
    return last;
  }

  private withCredentials(sending: Sending, credential: Credential | undefined): HookRequest {
    const headers = this.bridge?.defaultHeaders(sending.request.method) ?? this.options.target.headers;
    return applyPrecedence(sending, credential, { headers, parameters: this.bridge?.defaultParameters() ?? {} });
  }

  private async deliver(
    sending: Sending,
    { method, url, headers: merged, data, agents, proxy }: MergedRequest,
  ): Promise<Exchange> {
    const { operation, planned, probe, change, expect, isValid = true } = sending;
    const { secrets, target } = this.options;
    const [, origin = '', path = ''] = /^(https?:\/\/[^/?]*)(.*)$/is.exec(url) ?? [];
    const headers: Record<string, string> = { ...STANDARD_HEADERS };
    for (const [name, value] of Object.entries(merged)) setHeader(headers, name, value);
    const { contentType, bytes } = encodeData(data, planned.body, operation);
    if (contentType !== undefined && (!planned.body || !headerKey(headers, 'content-type'))) {
      setHeader(headers, 'Content-Type', contentType);
    }
    const ownCookie = planned.headers.find(({ name }) => /^cookie$/i.test(name));
    const isExample =
      ownCookie !== undefined &&
      !ownCookie.isPinned &&
      ownCookie.source !== 'values' &&
      toHeaderText(ownCookie.value) === headers[ownCookie.name];
    const cookie = this.cookies.header(url, isExample ? undefined : headers[headerKey(headers, 'cookie') ?? '']);
    if (cookie !== undefined) setHeader(headers, 'Cookie', cookie);
    if (change?.part === 'headers' && change.value === undefined) deleteHeader(headers, change.name);

    // Bytes that a hook supplies are sent as they are.
    const coding = (bytes && headers[headerKey(headers, 'content-encoding') ?? '']) ?? '';
    let request: OutgoingRequest = {
      method,
      origin,
      path: path.startsWith('/') ? path : `/${path}`,
      headers,
      body: bytes && isCoding(coding) && !(data instanceof Uint8Array) ? compress(bytes, coding) : bytes,
      proxy,
      agent: agents?.[origin.startsWith('https') ? 'https:' : 'http:'],
    };
    if (MAY_HOLD_SECRETS.test(`${Object.keys(headers).join()} ${path}`)) {
      secrets.addNamed([headers, Object.fromEntries(new URLSearchParams(path.split('?')[1]))], 'seen');
    }
    if (data !== undefined && !probe) secrets.addNamed(data, 'seen');
    const isTampered = probe === 'no-credentials' || probe === 'wrong-credentials';
    if (isTampered && !change) {
      request = tamper(request, operation, probe, {
        credential: await this.credentials.for(operation),
        configured: target.headers,
      });
    }
    sending.onSend?.(request);

    const exchange = await this.client.send(request, !(typeof expect === 'object' && expect.includes(429)));
    const received = exchange.response.headers;
    if (MAY_HOLD_SECRETS.test(Object.keys(received).join())) secrets.addNamed(received, 'seen');
    // The answer to wrong credentials may clear the session's cookie, which the valid cases still need.
    const isTurnedAway = isTampered || (!isValid && [401, 403].includes(exchange.response.status));
    if (received['set-cookie'] !== undefined && !isTurnedAway) await this.cookies.store(url, received);
    return exchange;
  }
}
