// The run's axios instance. Hooks use it as they would any other. Cases go through it too, so that its defaults
// and interceptors hold, but with an adapter of ours, which keeps the bytes of the response for the checks.
import type http from 'node:http';
import type {
  AxiosAdapter,
  AxiosInstance,
  AxiosProxyConfig,
  AxiosResponse,
  AxiosStatic,
  InternalAxiosRequestConfig,
} from 'axios';
import { basicAuthorization } from '../config/target.js';
import { formatOf } from '../contract/media-type.js';
import { percentDecode } from '../contract/path-template.js';
import type { Value } from '../contract/value.js';
import type { Client, Exchange } from '../net/client.js';
import type { Cookies } from '../net/cookies.js';
import { withoutBrackets } from '../net/proxy.js';
import { querySuffix } from '../plan/address.js';
import type { Secrets } from '../secrets/secrets.js';
import { requireLibrary } from '../system/libraries.js';
import { tryParseJson } from '../text/json.js';
import { decodeText } from '../wire/charset.js';
import { headerText, setHeader } from '../wire/http.js';
import { toHeaderText } from '../wire/parameters.js';
import type { HookRequest } from './hook-request.js';

const BUCKETS = ['common', 'get', 'head', 'post', 'put', 'patch', 'delete', 'options', 'query'];
const ORDINARY_HEADER = /^(accept|content-|user-agent$)/i;

/** A request after axios has applied its defaults and interceptors. */
export interface MergedRequest {
  readonly method: string;
  /** Absolute, with its query. */
  readonly url: string;
  readonly headers: Record<string, string>;
  readonly data: unknown;
  readonly agents?: { readonly 'http:'?: http.Agent; readonly 'https:'?: http.Agent };
  readonly proxy?: string | false;
}

export interface BridgeOptions {
  readonly origin: string;
  readonly basePath: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly client: Client;
  readonly cookies: Cookies;
}

/** As axios gives it: JSON parsed, whatever the media type says, and anything else as text. */
function parsedData({ body, headers }: Exchange['response']): unknown {
  const contentType = headerText(headers, 'content-type') ?? '';
  try {
    const text = decodeText(body, contentType);
    const value = formatOf(contentType) === 'json' || /^\s*[[{]/.test(text) ? tryParseJson(text) : undefined;
    return value === undefined ? text : value;
  } catch {
    return body;
  }
}

function toAxiosProxy({ protocol, hostname, port, username, password }: URL): AxiosProxyConfig {
  const auth = { username: percentDecode(username) ?? '', password: percentDecode(password) ?? '' };
  const defaultPort = protocol === 'https:' ? 443 : 80;
  return { protocol, host: withoutBrackets(hostname), port: Number(port || defaultPort), ...(username && { auth }) };
}

export class AxiosBridge {
  readonly instance: AxiosInstance;
  private readonly axios = requireLibrary('axios') as AxiosStatic;

  constructor(private readonly options: BridgeOptions) {
    this.instance = this.axios.create({
      baseURL: options.origin + options.basePath,
      timeout: options.client.timeout,
      maxContentLength: options.client.maxBody,
      adapter: (config) => this.sendForHook(config),
    });
    Object.assign(this.instance.defaults.headers.common, options.headers);
    // Only axios's default export has these, and hooks are often written against that.
    const { isAxiosError, isCancel, AxiosError, AxiosHeaders, CancelToken, toFormData, all, spread } = this.axios;
    Object.assign(this.instance, {
      isAxiosError,
      isCancel,
      AxiosError,
      AxiosHeaders,
      CancelToken,
      toFormData,
      all,
      spread,
    });
  }

  /** The default headers for a method, but for the Accept that axios brings along. */
  defaultHeaders(method: string): Record<string, string> {
    const { headers } = this.instance.defaults;
    const topLevel = Object.entries(headers).filter(([name]) => !BUCKETS.includes(name));
    const entries = [
      ...Object.entries(headers.common ?? {}),
      ...Object.entries((headers[method] as object | undefined) ?? {}),
      ...topLevel,
    ];
    const isOwn = ([name, value]: [string, unknown]): boolean =>
      value !== undefined && value !== null && value !== this.axios.defaults.headers.common[name];
    return Object.fromEntries(entries.filter(isOwn).map(([name, value]) => [name, String(value)]));
  }

  defaultParameters(): Record<string, unknown> {
    const params = this.instance.defaults.params as unknown;
    return params instanceof URLSearchParams ? Object.fromEntries(params) : { ...(params as object) };
  }

  /** Whatever a hook has put among the defaults counts as a secret. */
  collectSecrets(secrets: Secrets): void {
    for (const [name, value] of BUCKETS.flatMap((method) => Object.entries(this.defaultHeaders(method)))) {
      if (!ORDINARY_HEADER.test(name) && this.options.headers[name] !== value) secrets.addHeader(name, value);
    }
    for (const value of [...Object.values(this.defaultParameters()), this.instance.defaults.auth?.password]) {
      secrets.add(value);
    }
  }

  toResponse({ request, response }: Exchange, config?: InternalAxiosRequestConfig): AxiosResponse {
    const { status, statusText } = response;
    const headers = new this.axios.AxiosHeaders(response.headers as Record<string, string>);
    const sent = {
      method: request.method.toLowerCase(),
      url: request.path,
      baseURL: request.origin,
      headers: new this.axios.AxiosHeaders(request.headers),
    };
    return {
      status,
      statusText,
      headers,
      data: parsedData(response),
      config: config ?? sent,
      request: { method: request.method, path: request.path },
    };
  }

  /** An interceptor may send again, as after a new token; `deliver` then runs again. */
  request(
    request: HookRequest,
    basePath: string,
    acceptsAnyStatus: boolean,
    deliver: (merged: MergedRequest) => Promise<Exchange>,
  ): Promise<AxiosResponse> {
    const adapter: AxiosAdapter = async (config) => {
      const response = this.toResponse(await deliver(this.merged(config)), config);
      if (!config.validateStatus || config.validateStatus(response.status)) return response;
      const { AxiosError } = this.axios;
      const code = response.status < 500 ? AxiosError.ERR_BAD_REQUEST : AxiosError.ERR_BAD_RESPONSE;
      throw new AxiosError(
        `Request failed with status code ${response.status}`,
        code,
        config,
        response.request,
        response,
      );
    };
    const isStock = (key: 'transformRequest' | 'transformResponse'): boolean =>
      [this.instance.defaults[key]].flat().every((step) => [this.axios.defaults[key]].flat().includes(step));
    return this.instance.request({
      ...request,
      // Without this, axios calls a POST that has no body a form.
      headers: request.data === undefined ? { 'Content-Type': false, ...request.headers } : request.headers,
      adapter,
      ...(basePath !== this.options.basePath && { baseURL: this.options.origin + basePath }),
      ...(isStock('transformRequest') && { transformRequest: [] }),
      ...(isStock('transformResponse') && { transformResponse: [] }),
      // An expected refusal must not set off an interceptor that signs in again.
      ...(acceptsAnyStatus && { validateStatus: null }),
    });
  }

  private merged(config: InternalAxiosRequestConfig): MergedRequest {
    const { url = '', baseURL = '', paramsSerializer, auth, proxy } = config;
    const params = config.params as Record<string, Value> | URLSearchParams | undefined;
    const query = paramsSerializer
      ? new this.axios.Axios({}).getUri({ url: '/', params, paramsSerializer }).slice(1)
      : querySuffix(
          params instanceof URLSearchParams
            ? params
            : Object.entries(params ?? {}).filter(([, value]) => value !== null),
        );
    const headers: Record<string, string> = {};
    for (const [name, value] of Object.entries(config.headers.toJSON(true))) {
      setHeader(headers, name, toHeaderText(String(value)));
    }
    if (auth) setHeader(headers, 'Authorization', basicAuthorization(auth.username, auth.password));
    const address = /^https?:\/\//i.test(url)
      ? url
      : baseURL.replace(/\/+$/, '') + (url.startsWith('/') ? url : `/${url}`);
    const proxyUser =
      proxy && proxy.auth
        ? `${encodeURIComponent(proxy.auth.username)}:${encodeURIComponent(proxy.auth.password)}@`
        : '';
    return {
      method: (config.method ?? 'get').toUpperCase(),
      url: address + (address.includes('?') ? query.replace('?', '&') : query),
      headers,
      data: config.data,
      agents: {
        'http:': config.httpAgent as http.Agent | undefined,
        'https:': config.httpsAgent as http.Agent | undefined,
      },
      proxy: proxy ? `${(proxy.protocol ?? 'http').replace(':', '')}://${proxyUser}${proxy.host}:${proxy.port}` : proxy,
    };
  }

  /** A hook's own call takes axios's usual adapter, with the run's cookies, certificates and proxy rules. */
  private async sendForHook(given: InternalAxiosRequestConfig): Promise<AxiosResponse> {
    const { origin, basePath, client, cookies } = this.options;
    // Hooks written for @xbl/raml-mocker spell out the base path.
    const repeatsBase = basePath !== '' && given.baseURL === origin + basePath && given.url?.startsWith(`${basePath}/`);
    const config = { ...given, ...(repeatsBase && { baseURL: origin }) };
    const url = this.instance.getUri(config);
    const { options, proxied } = client.routes.to(new URL(url).origin);
    // axios would read only the proxy variables, and leave their password percent-encoded.
    config.proxy ??= proxied ? toAxiosProxy(proxied.proxy) : false;
    if (url.startsWith('https:')) config.httpsAgent ??= options.agent;
    const cookie = cookies.header(url, config.headers.get('Cookie')?.toString());
    if (cookie !== undefined) config.headers.set('Cookie', cookie);

    const keepCookies = async (response?: AxiosResponse): Promise<void> => {
      const lines = response?.headers['set-cookie'];
      if (lines) await cookies.store(url, { 'set-cookie': lines });
    };
    try {
      const response = await this.axios.getAdapter('http')(config);
      await keepCookies(response);
      return response;
    } catch (error) {
      await keepCookies(this.axios.isAxiosError(error) ? error.response : undefined);
      throw error;
    }
  }
}
