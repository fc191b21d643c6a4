// The last step before the wire, which is the same with axios and without it.
import type http from 'node:http';
import type { AxiosRequestConfig } from 'axios';
import { basicAuthorization } from '../../environment/config/target.js';
import type { Operation } from '../../contract/model/contract.js';
import { essenceOf, formatOf } from '../../contract/model/media-type.js';
import { percentDecode, percentEncode } from '../../contract/model/path-template.js';
import { createShape } from '../../contract/model/shape.js';
import { valuesEqual, type Value } from '../../base/data/value.js';
import { compress, isCoding } from '../../environment/net/compression.js';
import type { BodyInput } from '../cases/case.js';
import { encodeBody, type EncodedBody } from '../../contract/wire/encode-body.js';
import { headerKey, setHeader } from '../../contract/wire/http.js';
import { toHeaderText } from '../../contract/wire/parameters.js';
import { asPlainData, isPlainData, withUploads } from './hook-data.js';

export interface WireRequest {
  readonly method: string;
  /** Absolute, with its query. */
  readonly url: string;
  readonly headers: Record<string, string>;
  readonly body?: Buffer;
  readonly timeout?: number;
  readonly agent?: http.Agent;
  readonly proxy?: string | false;
}

type Settings = Pick<
  AxiosRequestConfig,
  'method' | 'url' | 'baseURL' | 'allowAbsoluteUrls' | 'auth' | 'proxy' | 'timeout' | 'httpAgent' | 'httpsAgent'
>;

function proxyUrl(proxy: Settings['proxy']): string | false | undefined {
  if (!proxy) return proxy;
  const user = proxy.auth ? `${percentEncode(proxy.auth.username)}:${percentEncode(proxy.auth.password)}@` : '';
  return `${(proxy.protocol ?? 'http').replace(':', '')}://${user}${proxy.host}:${proxy.port}`;
}

/** Unlike axios, it leaves dot segments alone: an id may be `..`. `query` has no question mark. */
export function toWireRequest(
  settings: Settings,
  given: Iterable<[string, unknown]>,
  query: string,
  body?: Buffer,
): WireRequest {
  const { method = 'get', url = '', baseURL = '', auth, timeout } = settings;
  const isAbsolute = /^https?:\/\//i.test(url) && settings.allowAbsoluteUrls !== false;
  const joined = isAbsolute ? url : baseURL.replace(/\/+$/, '') + (url.startsWith('/') || url === '' ? url : `/${url}`);
  const [, scheme = '', user, host = '', path = ''] = /^(https?:\/\/)?(?:([^/?#]*)@)?([^/?#]*)([^#]*)/i.exec(joined)!;
  const headers: Record<string, string> = {};
  for (const [name, value] of given) setHeader(headers, name, toHeaderText(String(value)));
  const [username = '', password = ''] = auth
    ? [auth.username, auth.password]
    : (user?.split(':').map(percentDecode) ?? []);
  if (auth ?? user) setHeader(headers, 'Authorization', basicAuthorization(username, password));
  return {
    method: method.toUpperCase(),
    url:
      scheme +
      host +
      path.replace(/[^!-~]|["<>]/gu, percentEncode) +
      (query && (path.includes('?') ? '&' : '?') + query),
    headers,
    body,
    timeout: Number(timeout) || undefined,
    agent: (/^https/i.test(scheme) ? settings.httpsAgent : settings.httpAgent) as http.Agent | undefined,
    proxy: proxyUrl(settings.proxy),
  };
}

/** Encodes the data of one request, which hooks and interceptors may have changed since its body was planned. */
export class BodyEncoder {
  constructor(
    private readonly planned: BodyInput | undefined,
    private readonly operation: Operation,
  ) {}

  /** `headers` may name another media type, and a compression. Undefined for what is sent as it is, or not at all. */
  encode(data: unknown, headers: Readonly<Record<string, unknown>>): EncodedBody | Promise<EncodedBody> | undefined {
    const { planned } = this;
    const header = (name: string): string | undefined => {
      const value = headers[headerKey(headers, name) ?? ''];
      return typeof value === 'string' ? value : undefined;
    };
    const pack = ({ contentType, bytes }: EncodedBody): EncodedBody => {
      const coding = header('content-encoding') ?? '';
      return { contentType, bytes: isCoding(coding) ? compress(bytes, coding) : bytes };
    };
    const stated = header('content-type');
    const isOther =
      stated !== undefined &&
      (!planned || (!planned.mediaType.includes('*') && essenceOf(stated) !== essenceOf(planned.mediaType)));
    const isRetyped = isOther && typeof data === 'object' && /^(json|form|multipart)$/.test(formatOf(stated));
    const isPlain = isPlainData(data);
    if (planned && isPlain && !isRetyped && valuesEqual(data as Value, planned.value)) return pack(encodeBody(planned));
    if (data === undefined || data === null || (typeof data === 'string' && typeof planned?.value !== 'string')) {
      return undefined;
    }

    const mediaType = isRetyped ? stated : (planned?.mediaType ?? 'application/json');
    const shape = planned?.shape ?? createShape('any', this.operation.at);
    const encoded = (value: Value): EncodedBody => pack(encodeBody({ mediaType, shape, value }));
    if (isPlain) return encoded(data as Value);
    if (formatOf(mediaType) !== 'multipart') {
      return encoded(asPlainData(data, (content) => refuseFile(content, mediaType)));
    }
    const { value, reading } = withUploads(data);
    return reading ? reading.then(() => encoded(value)) : encoded(value);
  }
}

function refuseFile(content: unknown, mediaType: string): unknown {
  if (Buffer.isBuffer(content)) return content.toJSON();
  throw new Error(`a body of ${essenceOf(mediaType)} cannot hold a file or a stream; only a multipart body can`);
}
