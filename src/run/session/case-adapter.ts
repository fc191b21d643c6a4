// Carries one case through axios: its transforms, which know the contract, and an adapter that keeps the bytes of the
// response for the checks.
import { isUtf8 } from 'node:buffer';
import { Readable } from 'node:stream';
import type {
  AxiosAdapter,
  AxiosRequestTransformer,
  AxiosResponse,
  AxiosStatic,
  InternalAxiosRequestConfig,
} from 'axios';
import type { Exchange } from '../../environment/net/client.js';
import { NetworkError } from '../../environment/net/network-error.js';
import { tryParseJson } from '../../base/text/json.js';
import { decodeText } from '../../contract/wire/charset.js';
import { headerText } from '../../contract/wire/http.js';
import { isForm, isRawBody, readRawBody } from '../../contract/wire/raw-body.js';
import { settle } from '../../contract/wire/settle.js';
import { toWireRequest, type BodyEncoder, type WireRequest } from './wire-request.js';

type Config = InternalAxiosRequestConfig;

/** In place of axios's own step. `plannedType` is the Content-Type that the contract gave the request. */
export function requestTransformer(
  stock: AxiosRequestTransformer,
  encoder: BodyEncoder,
  plannedType: string | undefined,
): AxiosRequestTransformer {
  let last: unknown;
  return function (data: unknown, headers) {
    // An interceptor that sends again hands back what this made.
    if (data === last) return data;
    const bringsItsType = isForm(data) || data instanceof URLSearchParams;
    const type: unknown = headers.get('Content-Type');
    if (type === false || (bringsItsType && type === plannedType)) headers.delete('Content-Type');
    // axios would send the whole buffer behind a view.
    if (ArrayBuffer.isView(data)) return Buffer.from(data.buffer, data.byteOffset, data.byteLength);
    if (isRawBody(data)) return stock.call(this, data, headers) as unknown;
    const encoded = encoder.encode(data, headers);
    if (!encoded) return data;
    if (encoded instanceof Promise) return Readable.from([encoded.then(({ bytes }) => bytes)]);
    const { contentType, bytes } = encoded;
    headers.set('Content-Type', contentType, contentType.startsWith('multipart/') || !headers.has('Content-Type'));
    return (last = isUtf8(bytes) ? bytes.toString() : bytes);
  };
}

/** In place of axios's own step, which would round an integer beyond 2^53. */
export function parseResponse(this: Pick<Config, 'responseType'> | undefined, data: unknown): unknown {
  const parsed = typeof data === 'string' && (this?.responseType ?? 'json') === 'json' ? tryParseJson(data) : undefined;
  return parsed === undefined ? data : parsed;
}

/** Text is read in its charset, and what is no text stays bytes. */
function dataOf({ body, headers }: Exchange['response'], { responseType, responseEncoding }: Partial<Config>): unknown {
  if (responseType === 'arraybuffer') return body;
  if (responseType === 'stream') return Readable.from([body], { objectMode: false });
  if (responseEncoding) return body.toString(responseEncoding as BufferEncoding);
  try {
    return decodeText(body, headerText(headers, 'content-type') ?? '');
  } catch {
    return responseType ? body.toString() : body;
  }
}

/** Before any `transformResponse`. */
export function toResponse(axios: AxiosStatic, { request, response }: Exchange, config: Config): AxiosResponse {
  const { status, statusText } = response;
  const headers = new axios.AxiosHeaders(response.headers as Record<string, string>);
  return {
    status,
    statusText,
    headers,
    data: dataOf(response, config),
    config,
    request: { method: request.method, path: request.path },
  };
}

async function bodyOf({ data, headers }: Config): Promise<Buffer | undefined> {
  if (data === undefined || data === null) return undefined;
  if (typeof data === 'string') return Buffer.from(data);
  const raw = await readRawBody(data);
  if (!raw) throw new Error('after transformRequest, the data must be a string, bytes, a stream or a form');
  if (raw.contentType) headers.set('Content-Type', raw.contentType, true);
  return raw.bytes;
}

function unlessCanceled<T>(axios: AxiosStatic, config: Config, work: Promise<T>): Promise<T> {
  const { signal, cancelToken } = config;
  if (!signal && !cancelToken) return work;
  return new Promise((resolve, reject) => {
    const cancel = (): void => reject(new axios.CanceledError(undefined, config));
    signal?.addEventListener?.('abort', cancel);
    void cancelToken?.promise.then(cancel);
    void work.then(resolve, reject).finally(() => void signal?.removeEventListener?.('abort', cancel));
  });
}

/** An interceptor may send again, as after a new token; `deliver` then runs again. */
export function caseAdapter(
  axios: AxiosStatic,
  deliver: (request: WireRequest, config: Config) => Promise<Exchange>,
  onResponse: (exchange: Exchange, response: AxiosResponse) => void,
): AxiosAdapter {
  const { AxiosError } = axios;
  return async (config) => {
    const { paramsSerializer, maxBodyLength = -1, headers } = config;
    const params = config.params as object | undefined;
    const body = await bodyOf(config);
    if (body && maxBodyLength > -1 && body.length > maxBodyLength) {
      throw new AxiosError('Request body larger than maxBodyLength limit', AxiosError.ERR_BAD_REQUEST, config);
    }
    // axios calls a POST that has no body a form.
    if (!body && headers.get('Content-Type') === 'application/x-www-form-urlencoded') headers.delete('Content-Type');
    const query = new axios.Axios({}).getUri({ url: '/', params, paramsSerializer }).slice(2);
    const sending = deliver(toWireRequest(config, Object.entries(headers.toJSON(true)), query, body), config);
    const exchange = await unlessCanceled(axios, config, sending).catch((error: unknown) => {
      if (!(error instanceof NetworkError)) throw error;
      const timedOut = config.transitional?.clarifyTimeoutError ? AxiosError.ETIMEDOUT : AxiosError.ECONNABORTED;
      const code =
        error.fault === 'timeout' ? timedOut : error.fault === 'interrupted' ? AxiosError.ERR_CANCELED : error.code;
      throw Object.assign(AxiosError.from(error, code ?? AxiosError.ERR_BAD_RESPONSE, config, {}), {
        name: 'AxiosError',
      });
    });
    const response = toResponse(axios, exchange, config);
    onResponse(exchange, response);
    return settle(axios, response);
  };
}
