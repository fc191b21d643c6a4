// Lets fetch and axios reach a function in place of a server.
import { STATUS_CODES } from 'node:http';
import { Readable } from 'node:stream';
import type { AxiosAdapter, AxiosResponse, AxiosStatic, InternalAxiosRequestConfig } from 'axios';
import { basicAuthorization } from '../../environment/config/target.js';
import { carriesNoBody } from '../../contract/model/operation.js';
import type { MockRequest, MockResponse } from '../messages.js';
import { requireLibrary } from '../../base/system/libraries.js';
import { lowerCaseHeaders } from '../../contract/wire/http.js';
import { readRawBody } from '../../contract/wire/raw-body.js';
import { settle } from '../../contract/wire/settle.js';

/** It takes the request before its body is read, so that it counts as pending from the start. */
type Respond = (request: Promise<MockRequest>) => Promise<MockResponse>;

/** Only there to make a relative URL parse. */
const ANY_ORIGIN = 'http://stub.invalid';

async function toMockRequest(request: Request): Promise<MockRequest> {
  const { method, url, headers } = request;
  return { method, url, headers: lowerCaseHeaders(headers), body: Buffer.from(await request.arrayBuffer()) };
}

export function fetchAdapter(respond: Respond): typeof fetch {
  return async (input, init) => {
    const request = new Request(input instanceof Request ? input : new URL(input, ANY_ORIGIN), init);
    request.signal.throwIfAborted();
    const { status, headers, body } = await respond(toMockRequest(request));
    const pairs = Object.entries(headers).flatMap(([name, value]) =>
      [value].flat().map((text): [string, string] => [name, text]),
    );
    const response = new Response(carriesNoBody(request.method, status) ? null : body, {
      status,
      statusText: STATUS_CODES[status],
      headers: pairs,
    });
    return Object.defineProperty(response, 'url', { value: request.url });
  };
}

async function fromAxios(config: InternalAxiosRequestConfig, axios: AxiosStatic): Promise<MockRequest> {
  const { url, baseURL, allowAbsoluteUrls, paramsSerializer, auth } = config;
  const headers = lowerCaseHeaders(Object.entries(config.headers.toJSON()));
  if (auth) headers.authorization = basicAuthorization(auth.username, auth.password);
  const raw = await readRawBody(config.data);
  if (raw?.contentType?.startsWith('multipart/')) headers['content-type'] = raw.contentType;
  const whole = new axios.Axios({}).getUri({
    url,
    baseURL,
    allowAbsoluteUrls,
    paramsSerializer,
    params: config.params as unknown,
  });
  return {
    method: (config.method ?? 'get').toUpperCase(),
    url: whole,
    headers,
    body: raw?.bytes ?? Buffer.from(String(config.data ?? '')),
  };
}

export function axiosAdapter(respond: Respond): AxiosAdapter {
  return async (config) => {
    const axios = requireLibrary('axios') as AxiosStatic;
    const arriving = fromAxios(config, axios);
    const { status, headers, body: whole } = await respond(arriving);
    const request = await arriving;
    const body = carriesNoBody(request.method, status) ? Buffer.alloc(0) : whole;
    const { responseType } = config;
    const data =
      responseType === 'arraybuffer'
        ? body
        : responseType === 'blob'
          ? new Blob([body])
          : responseType === 'stream'
            ? Readable.from([body])
            : body.toString();
    const response: AxiosResponse = {
      status,
      statusText: STATUS_CODES[status] ?? '',
      headers: lowerCaseHeaders(Object.entries(headers)),
      data,
      config,
      request,
    };
    return settle(axios, response);
  };
}
