// The run's axios instance. Hooks use it as they would any other, and its defaults and interceptors hold for cases.
import type {
  AxiosInstance,
  AxiosRequestConfig,
  AxiosRequestTransformer,
  AxiosResponse,
  AxiosStatic,
  InternalAxiosRequestConfig,
} from 'axios';
import type { Exchange } from '../../environment/net/client.js';
import { querySuffix } from '../../contract/wire/address.js';
import type { Secrets } from '../../environment/secrets/secrets.js';
import { headerKey } from '../../contract/wire/http.js';
import { caseAdapter, parseResponse, requestTransformer, toResponse } from './case-adapter.js';
import { sendForHook, type HookCallOptions } from './hook-calls.js';
import { asPlainData, isPlainData, isPlainObject } from './hook-data.js';
import { safeForAxios, type HookRequest } from './hook-request.js';
import type { BodyEncoder, WireRequest } from './wire-request.js';

const BUCKETS = new Set([
  'common',
  'get',
  'head',
  'post',
  'put',
  'patch',
  'delete',
  'options',
  'query',
  'purge',
  'link',
  'unlink',
]);
/** The defaults that a request can take without passing through axios. */
const SIMPLE = /^(headers|params|baseURL|auth|timeout|proxy|https?Agent|withCredentials|validateStatus)$/;
/** What only axios's own adapter could do. */
const UNSUPPORTED = [
  'socketPath',
  'lookup',
  'family',
  'transport',
  'maxRate',
  'maxRedirects',
  'beforeRedirect',
  'onUploadProgress',
  'onDownloadProgress',
  'insecureHTTPParser',
] as const;
/** Only axios's default export has these, and hooks are often written against that. */
const STATICS = [
  'isAxiosError',
  'isCancel',
  'AxiosError',
  'AxiosHeaders',
  'CanceledError',
  'CancelToken',
  'HttpStatusCode',
  'toFormData',
  'formToJSON',
  'mergeConfig',
  'all',
  'spread',
] as const;

export interface BridgeOptions extends HookCallOptions {
  readonly headers: Readonly<Record<string, string>>;
}

/** One case on its way through axios. */
export interface Passage {
  readonly request: HookRequest;
  readonly basePath: string;
  readonly encoder: BodyEncoder;
  /** The query parameters that the contract or the plan has, which are written as RAML does. */
  readonly isOwnParameter: (name: string) => boolean;
  readonly acceptsAnyStatus: boolean;
  readonly deliver: (request: WireRequest) => Promise<Exchange>;
}

export class AxiosBridge {
  readonly instance: AxiosInstance;
  private readonly atFirst: Readonly<Record<string, unknown>>;
  private readonly responses = new WeakMap<Exchange, AxiosResponse>();
  private readonly ignored = new Set<string>();
  private readonly notes: string[] = [];

  constructor(
    private readonly axios: AxiosStatic,
    private readonly options: BridgeOptions,
  ) {
    this.instance = axios.create({
      baseURL: options.origin + options.basePath,
      timeout: options.client.timeout,
      maxContentLength: options.client.maxBody,
      adapter: (config) => sendForHook(axios, config, options),
    });
    Object.assign(this.instance.defaults.headers.common, options.headers);
    Object.assign(this.instance, Object.fromEntries(STATICS.map((name) => [name, axios[name]])));
    this.atFirst = { ...this.instance.defaults };
  }

  /** The default headers for a method, but for the Accept that axios brings along. */
  defaultHeaders(method: string): Record<string, string> {
    const { headers } = this.instance.defaults;
    const found: Record<string, string> = {};
    for (const bucket of [headers.common, headers[method], headers] as (Record<string, unknown> | undefined)[]) {
      for (const name in bucket) {
        const value = bucket[name] as string | string[] | number | boolean | null | undefined;
        if (value === undefined || BUCKETS.has(name) || value === this.axios.defaults.headers.common[name]) continue;
        delete found[headerKey(found, name) ?? name];
        if (value !== null && value !== false) found[name] = Array.isArray(value) ? value.join(', ') : String(value);
      }
    }
    return found;
  }

  defaultParameters(): Record<string, unknown> {
    const params = this.instance.defaults.params as unknown;
    return params instanceof URLSearchParams ? Object.fromEntries(params) : { ...(params as object) };
  }

  /** Whatever a hook has put among the defaults may be a secret. */
  collectSecrets(secrets: Secrets): void {
    const headers = [...BUCKETS].flatMap((method) => Object.entries(this.defaultHeaders(method)));
    for (const [name, value] of [...headers, ...Object.entries(this.defaultParameters())]) {
      if (this.options.headers[name] !== value) secrets.addDefault(name, value);
    }
    secrets.add(this.instance.defaults.auth?.password);
  }

  /** Each setting that a case could not follow, once. */
  takeNotes(): string[] {
    return this.notes.splice(0);
  }

  /** As axios gave it to the interceptors, or would have. */
  responseOf(exchange: Exchange): AxiosResponse {
    const { method, path, origin, headers } = exchange.request;
    const sent = {
      method: method.toLowerCase(),
      url: path,
      baseURL: origin,
      headers: new this.axios.AxiosHeaders(headers),
    };
    const known = this.responses.get(exchange);
    const response = known ?? toResponse(this.axios, exchange, sent);
    return known ?? { ...response, data: parseResponse.call(undefined, response.data) };
  }

  /** The settings for a request, where axios would only merge them in. Undefined where it has more to do. */
  shortcutFor({ request, basePath }: Pick<Passage, 'request' | 'basePath'>): AxiosRequestConfig | undefined {
    const { defaults, interceptors } = this.instance;
    const isIdle = (manager: object): boolean => !(manager as { handlers?: unknown[] | null }).handlers?.some(Boolean);
    if (!isIdle(interceptors.request) || !isIdle(interceptors.response)) return undefined;
    if (Object.keys(request).length > 5 || !isPlainData(request.data) || !isPlainObject(defaults.params ?? {})) {
      return undefined;
    }
    for (const key in defaults) {
      if (defaults[key as 'url'] !== this.atFirst[key] && !SIMPLE.test(key)) return undefined;
    }
    const isStock = (key: 'transformRequest' | 'transformResponse'): boolean =>
      (defaults[key] as unknown[]).length === 1 &&
      (defaults[key] as unknown[])[0] === (this.axios.defaults[key] as unknown[])[0];
    if (!isStock('transformRequest') || !isStock('transformResponse')) return undefined;
    const { auth, timeout, proxy } = defaults;
    const [httpAgent, httpsAgent] = [defaults.httpAgent, defaults.httpsAgent] as unknown[];
    return { baseURL: this.baseUrlFor(basePath), auth, timeout, proxy, httpAgent, httpsAgent };
  }

  /** Without a question mark. What neither the contract nor the plan has is written as axios writes it. */
  queryOf(params: object, isOwnParameter: Passage['isOwnParameter']): string {
    if (params instanceof URLSearchParams) return params.toString();
    const write = ([name, value]: [string, unknown]): string =>
      isOwnParameter(name)
        ? querySuffix([[name, asPlainData(value)]])
        : new this.axios.Axios({}).getUri({ url: '/', params: { [name]: value } }).slice(1);
    const present = Object.entries(params).filter(([, value]) => value !== undefined && value !== null);
    return present
      .map((entry) => write(entry).slice(1))
      .filter(Boolean)
      .join('&');
  }

  request({ request, basePath, encoder, isOwnParameter, acceptsAnyStatus, deliver }: Passage): Promise<AxiosResponse> {
    const { axios } = this;
    const given: AxiosRequestConfig = { ...this.instance.defaults, headers: undefined, ...(request as object) };
    const [stockRequest, stockResponse] = [axios.defaults.transformRequest, axios.defaults.transformResponse].flat();
    const plannedType = request.headers[headerKey(request.headers, 'content-type') ?? ''];
    const transform = requestTransformer(stockRequest as AxiosRequestTransformer, encoder, plannedType);
    if (given.adapter !== this.atFirst.adapter) this.noteIgnored('adapter');
    const send = (wire: WireRequest, config: InternalAxiosRequestConfig): Promise<Exchange> => {
      for (const name of UNSUPPORTED) if (config[name]) this.noteIgnored(name);
      if (config.decompress === false) this.noteIgnored('decompress');
      if (Number(config.httpVersion) === 2) this.noteIgnored('httpVersion');
      if (config.maxContentLength !== this.atFirst.maxContentLength) this.noteIgnored('maxContentLength');
      return deliver(wire);
    };
    const ownParams = this.instance.defaults.params instanceof URLSearchParams ? this.defaultParameters() : {};
    const safe = safeForAxios(
      { ...request, params: { ...ownParams, ...request.params } as HookRequest['params'] },
      (data) => transform.call({} as InternalAxiosRequestConfig, data, new axios.AxiosHeaders(request.headers)),
    );
    return this.instance.request({
      baseURL: this.baseUrlFor(basePath),
      ...safe,
      adapter: caseAdapter(axios, send, (exchange, response) => this.responses.set(exchange, response)),
      paramsSerializer: given.paramsSerializer ?? {
        serialize: (params: object) => this.queryOf(params, isOwnParameter),
      },
      transformRequest: [given.transformRequest ?? []].flat().map((step) => (step === stockRequest ? transform : step)),
      transformResponse: [given.transformResponse ?? []]
        .flat()
        .map((step) => (step === stockResponse && !given.parseReviver ? parseResponse : step)),
      // An expected refusal must not set off an interceptor that signs in again.
      ...(acceptsAnyStatus && { validateStatus: null }),
    });
  }

  private baseUrlFor(basePath: string): string | undefined {
    return basePath === this.options.basePath ? this.instance.defaults.baseURL : this.options.origin + basePath;
  }

  private noteIgnored(setting: string): void {
    if (!this.ignored.has(setting)) {
      this.notes.push(`axios's ${setting} holds for a hook's own calls, but not for cases`);
    }
    this.ignored.add(setting);
  }
}
