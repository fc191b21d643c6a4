// A hook's own call takes axios's usual adapter, with the run's cookies, certificates, proxy rules and patience.
import type { AxiosError, AxiosProxyConfig, AxiosResponse, AxiosStatic, InternalAxiosRequestConfig } from 'axios';
import { basicAuthorization } from '../../environment/config/target.js';
import { percentDecode } from '../../contract/model/path-template.js';
import type { Client, Exchange } from '../../environment/net/client.js';
import type { Cookies } from '../../environment/net/cookies.js';
import { NetworkError, toNetworkError } from '../../environment/net/network-error.js';
import { withoutBrackets } from '../../environment/net/proxy.js';
import { deleteHeader, headerKey, type ReceivedHeaders } from '../../contract/wire/http.js';
import { isStream } from '../../contract/wire/raw-body.js';
import { settle } from '../../contract/wire/settle.js';
import { wholeAxios } from './axios-library.js';

type Config = InternalAxiosRequestConfig;

export interface HookCallOptions {
  readonly origin: string;
  readonly basePath: string;
  readonly client: Client;
  readonly cookies: Cookies;
}

function toAxiosProxy({ protocol, hostname, port, username, password }: URL): AxiosProxyConfig {
  const auth = { username: percentDecode(username) ?? '', password: percentDecode(password) ?? '' };
  const defaultPort = protocol === 'https:' ? 443 : 80;
  return { protocol, host: withoutBrackets(hostname), port: Number(port || defaultPort), ...(username && { auth }) };
}

/** One try. Cookies are kept from every answer on the way, and sent on to the next URL. */
async function sendOnce(config: Config, firstUrl: string, cookies: Cookies): Promise<AxiosResponse> {
  let url = firstUrl;
  const own = config.headers.get('Cookie')?.toString();
  const cookie = cookies.header(url, own);
  const headers = config.headers.concat(cookie === undefined ? {} : { Cookie: cookie }) as Config['headers'];
  const beforeRedirect: Config['beforeRedirect'] = (next, answer, ...rest) => {
    cookies.store(url, answer.headers);
    url = String(next.href);
    const nextHeaders = next.headers as Record<string, string>;
    // A redirect to another host has lost the header already, and the hook's own cookies must not follow it there.
    const stored = cookies.header(url, headerKey(nextHeaders, 'cookie') ? own : undefined);
    deleteHeader(nextHeaders, 'cookie');
    if (stored !== undefined) nextHeaders.Cookie = stored;
    config.beforeRedirect?.(next, answer, ...rest);
  };
  const response = await wholeAxios().getAdapter('http')({ ...config, headers, beforeRedirect, validateStatus: null });
  cookies.store(url, response.headers as ReceivedHeaders);
  return response;
}

/** For `verbose`. A stream is left unread, so it shows as no body. */
function asExchange(
  axios: AxiosStatic,
  config: Config,
  response: AxiosResponse,
  durationMs: number,
): Omit<Exchange, 'retries'> {
  const { origin, pathname, search } = new URL(new axios.Axios({}).getUri(config));
  const bytesOf = (data: unknown): Buffer | undefined =>
    typeof data === 'string' || data instanceof Uint8Array ? Buffer.from(data) : undefined;
  const { status, statusText } = response;
  return {
    request: {
      method: config.method!.toUpperCase(),
      origin,
      path: pathname + search,
      headers: {
        ...config.headers.toJSON(true),
        ...(config.auth && { Authorization: basicAuthorization(config.auth.username, config.auth.password) }),
      },
      body: bytesOf(config.data),
    },
    response: {
      status,
      statusText,
      headers: { ...response.headers } as ReceivedHeaders,
      body: bytesOf(response.data) ?? Buffer.alloc(0),
      durationMs,
    },
  };
}

/** `axios` may be another copy than the adapter's, so errors are made its own. */
export async function sendForHook(
  axios: AxiosStatic,
  given: Config,
  { origin, basePath, client, cookies }: HookCallOptions,
): Promise<AxiosResponse> {
  // Hooks written for @xbl/raml-mocker spell out the base path.
  const repeatsBase = basePath !== '' && given.baseURL === origin + basePath && given.url?.startsWith(`${basePath}/`);
  const config = { ...given, ...(repeatsBase && { baseURL: origin }) };
  const url = new axios.Axios({}).getUri({
    url: config.url,
    baseURL: config.baseURL,
    allowAbsoluteUrls: config.allowAbsoluteUrls,
  });
  if (/^https?:/i.test(url)) {
    const { options, proxied } = client.routes.to(new URL(url).origin);
    // axios would read only the proxy variables, and leave their password percent-encoded.
    config.proxy ??= proxied ? toAxiosProxy(proxied.proxy) : false;
    if (url.startsWith('https:')) config.httpsAgent ??= options.agent;
  }

  let fault: AxiosError | undefined;
  const attempt = (): Promise<AxiosResponse> =>
    sendOnce(config, url, cookies).catch((error: AxiosError) => {
      fault = error;
      const isOfConnection = /^E(?!RR_)/.test(error.code ?? '') && !isStream(config.data);
      throw isOfConnection ? toNetworkError(error, url, false) : error;
    });
  const started = performance.now();
  const { response, retries } = await client
    .patiently(config.method!.toUpperCase(), attempt, !isStream(config.data))
    .catch((error: unknown) => {
      const thrown = (error instanceof NetworkError && error.fault !== 'interrupted' ? fault : error) as AxiosError;
      if (thrown !== fault || !axios.isAxiosError(thrown)) throw thrown;
      const { prototype } = axios.isCancel(thrown) ? axios.CanceledError : axios.AxiosError;
      throw Object.assign(Object.setPrototypeOf(thrown, prototype) as AxiosError, { config: given });
    });
  client.onExchange?.({ ...asExchange(axios, config, response, performance.now() - started), retries });
  response.config = given;
  return settle(axios, response);
}
