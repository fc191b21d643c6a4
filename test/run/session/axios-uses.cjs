// Ordinary uses of axios. Each changes the instance, or the request `POST /it` with the JSON body { text: 'hello' }.
const fs = require('node:fs');
const { Readable } = require('node:stream');

const untyped = (request) => delete request.headers['Content-Type'];

module.exports = {
  nothing: () => {},
  'a default header': (axios) => (axios.defaults.headers.common['X-A'] = 'one'),
  'default headers by method': (axios) =>
    Object.assign(axios.defaults.headers, { post: { 'X-A': 1 }, get: { 'X-B': 2 }, 'X-C': ['a', 'b'] }),
  'a default header taken away': (axios) =>
    Object.assign(axios.defaults.headers, { common: { 'X-A': 'one' }, post: { 'x-a': null } }),
  'default parameters': (axios) =>
    (axios.defaults.params = { key: 'a b:c', list: [1, 2], nested: { a: 1 }, none: null }),
  'default auth': (axios) => (axios.defaults.auth = { username: 'ann', password: 'p:w' }),
  'a longer baseURL': (axios) => (axios.defaults.baseURL += '/v2/'),
  'a user in the baseURL': (axios) => (axios.defaults.baseURL = axios.defaults.baseURL.replace('//', '//ann:p%40w@')),
  'a paramsSerializer': (axios, request) => (
    (axios.defaults.paramsSerializer = { indexes: true }),
    (request.params.list = [1, 2])
  ),
  'a Date among the parameters': (_, request) => (request.params.since = new Date(0)),
  'parameters as URLSearchParams': (_, request) => (request.params = new URLSearchParams('a=1&a=2&b=x')),
  'a URL with a space, a query and a fragment': (_, request) => (
    (request.url = '/it/é b?a=1#top'),
    (request.params.b = 2)
  ),
  'auth on the request': (_, request) => (request.auth = { username: 'ann', password: 'pw' }),
  'a Date, an instance and undefined in the body': (_, request) =>
    Object.assign(request.data, { at: new Date(0), url: new URL('http://a/b'), no: undefined }),
  'another Content-Type': (_, request) => (request.headers['Content-Type'] = 'application/x-www-form-urlencoded'),
  'JSON text': (_, request) => (request.data = '{"a": 1}'),
  'a Buffer': (_, request) => (request.data = Buffer.from([0, 255])),
  'an ArrayBuffer': (_, request) => (request.data = new Uint8Array([1, 2]).buffer),
  'a Blob': (_, request) => (request.data = new Blob(['x'], { type: 'image/png' })),
  'a stream': (_, request) => (request.data = Readable.from([Buffer.from('a'), Buffer.from('b')])),
  URLSearchParams: (_, request) => (untyped(request), (request.data = new URLSearchParams({ a: 'b c' }))),
  FormData: (_, request) => {
    untyped(request);
    request.data = new FormData();
    request.data.append('a', 'é');
    request.data.append('scan', new Blob(['x'], { type: 'image/png' }), 'a.png');
  },
  'the form-data package with a file': (axios, request) => (
    untyped(request),
    (request.data = axios.toFormData({ a: 1, file: fs.createReadStream(__filename) }))
  ),
  'a transformRequest in place of the usual': (axios) => (axios.defaults.transformRequest = [(data) => data.text]),
  'a transformRequest before the usual': (axios) =>
    axios.defaults.transformRequest.unshift((data) => ({ wrapped: data })),
  'a transformRequest after the usual': (axios) =>
    axios.defaults.transformRequest.push((text, headers) => (headers.set('X-Length', text.length), text)),
  'a transformResponse': (axios) => axios.defaults.transformResponse.push((data) => data.ok),
  'a responseType of text': (axios) => (axios.defaults.responseType = 'text'),
  'a responseType of arraybuffer': (axios) => (axios.defaults.responseType = 'arraybuffer'),
  'an interceptor that changes the body': (axios) =>
    axios.interceptors.request.use((config) => ({ ...config, data: { ...config.data, more: 1 } })),
  'an interceptor that signs the URL': (axios, request) => {
    request.params.q = 'a b,c';
    axios.interceptors.request.use((config) => (config.headers.set('X-Url', axios.getUri(config)), config));
  },
  'an interceptor that changes the response': (axios) =>
    axios.interceptors.response.use((response) => Object.assign(response, { data: [response.data] })),
  'aws4-axios': (axios, request) => {
    Object.assign(request.params, { b: 'x y', a: 1 });
    request.headers['X-Amz-Date'] = '20300101T000000Z';
    const credentials = { accessKeyId: 'id', secretAccessKey: 'secret' };
    axios.interceptors.request.use(
      require('aws4-axios').aws4Interceptor({
        instance: axios,
        options: { region: 'eu-west-1', service: 'execute-api' },
        credentials,
      }),
    );
  },
  'axios-retry after a reset': (axios, request) => {
    request.headers['X-Fault'] = 'reset';
    require('axios-retry').default(axios, { retries: 1 });
  },
  'axios-retry after a 503': (axios, request) => {
    request.headers['X-Fault'] = '503';
    require('axios-retry').default(axios, { retries: 1, retryCondition: ({ response }) => response.status === 503 });
  },
  'a timeout': (axios, request) => {
    Object.assign(request.headers, { 'X-Fault': 'silence' });
    axios.defaults.timeout = 300;
    axios.interceptors.response.use(null, (error) => {
      const isKnown = error instanceof axios.AxiosError && error.code === 'ECONNABORTED';
      return isKnown ? axios({ ...error.config, timeout: 0 }) : Promise.reject(error);
    });
  },
};
