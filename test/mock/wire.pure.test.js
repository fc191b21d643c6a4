import assert from 'node:assert/strict';
import zlib from 'node:zlib';
import { raml10 } from '../support/project.js';
import { mockFetch } from './kit.js';

/** The answers of a contract's mock to requests, each a URL or a URL with the options of fetch. */
async function answersOf(body, requests) {
  const fetch = mockFetch(body.startsWith('#%') ? body : raml10(body));
  const answers = [];
  for (const [url, options] of requests.map((request) => [request].flat())) {
    const response = await fetch(url, options);
    answers.push({ status: response.status, type: response.headers.get('content-type'), text: await response.text() });
  }
  return answers;
}
const statusesOf = async (...given) => (await answersOf(...given)).map(({ status }) => status);
const takes = (mediaType, type) => `/in: { post: { body: { ${mediaType}: ${type} }, responses: { 204: } } }`;
const post = (body, headers) => ['/in', { method: 'POST', body, headers }];
const parts = (kind, ...all) =>
  post(`preamble\r\n${all.map((part) => `--cut\r\n${part.replaceAll('\n', '\r\n')}\r\n`).join('')}--cut--`, {
    'content-type': `multipart/${kind}; boundary="cut"`,
  });
const field = (parameters, content, type) =>
  `content-disposition: form-data; ${parameters}\n${type ? `Content-Type: ${type}\n` : ''}\n${content}`;
const form = (...fields) => parts('form-data', ...fields.map((each) => field(...each)));

describe("the mock's reading of parts", () => {
  it('takes every spelling of a name, and leaves out an empty file input', async () => {
    const spellings = [
      'name=scan; filename=a',
      `filename*=utf-8''%C3%A9; NAME="scan"`,
      'filename="a;name=b"; name="scan"',
    ];
    const requests = [...spellings.map((each) => form([each, 'x'])), form(['name="scan"; filename=""', ''])];
    assert.deepEqual(
      await statusesOf(takes('multipart/form-data', '{ properties: { scan: file } }'), requests),
      [204, 204, 204, 400],
    );
  });

  it('holds every file to fileTypes: in a list, a union and under a pattern', async () => {
    const types = 'types: { Png: { type: file, fileTypes: [image/png] } }\n';
    const raml =
      types + takes('multipart/form-data', '{ properties: { "all?": "Png[]", "one?": Png | nil, /^x/: Png } }');
    const file = (name, type) => [`name=${name}; filename=a`, 'x', type];
    const requests = ['all', 'one', 'x1'].flatMap((name) => [
      form(file(name, 'image/png')),
      form(file(name, 'text/html')),
    ]);
    assert.deepEqual(
      await statusesOf(raml, [...requests, form(['name=x1', 'x'])]),
      [204, 400, 204, 400, 204, 400, 400],
    );
  });

  it('takes a list as repeated parts, with brackets, or as one part of JSON', async () => {
    const requests = [
      form(['name=n', 1], ['name=n', 2]),
      form(['name="n[]"', 1]),
      form(['name=n', '[1,2]', 'application/json']),
      form(['name=n', 'x']),
    ];
    assert.deepEqual(
      await statusesOf(takes('multipart/form-data', '{ properties: { n: "integer[]" } }'), requests),
      [204, 204, 204, 400],
    );
  });

  it('takes parts with no names in the order of the properties', async () => {
    const raml = takes(
      'multipart/related',
      '{ properties: { note: { properties: { town: { enum: [Malmö] } } }, scan: file } }',
    );
    const related = (town) => parts('related', `Content-Type: application/json\n\n{"town":"${town}"}`, '\nx');
    assert.deepEqual(await statusesOf(raml, [related('Malmö'), related('Rome')]), [204, 400]);
  });
});

describe('the mock', () => {
  it('unpacks a request, within its limit', async () => {
    const packed = (bytes, coding = 'gzip') =>
      post(bytes, { 'content-type': 'application/json', 'content-encoding': coding });
    const requests = [
      ...['{"n":1}', '{"n":"x"}', ' '.repeat(11 * 2 ** 20)].map((text) => packed(zlib.gzipSync(text))),
      packed('{}'),
      packed('{}', 'lzma'),
    ];
    assert.deepEqual(
      await statusesOf(takes('application/json', '{ properties: { n: integer } }'), requests),
      [204, 400, 413, 400, 415],
    );
  });

  const asking = (...accepts) => accepts.map((accept) => ['/it', { headers: { accept } }]);
  const gives = (bodies) => `/it: { get: { responses: { 200: { body: ${bodies} } } } }`;

  it('chooses a body by the parameters in Accept', async () => {
    const raml = gives('{ "a/b+json; v=1": { example: 1 }, "a/b+json; v=2": { example: 2 } }');
    const answers = await answersOf(
      raml,
      asking('a/b+json;v=2', 'a/b+json', 'a/b+json; v=1; q=0.1, a/b+json; v=2', 'a/b+json;v=3'),
    );
    assert.deepEqual(
      answers.map(({ status, text }) => (status === 200 ? text : status)),
      ['2', '1', '2', 406],
    );
  });

  it('honours Accept under a wildcard, where the type can be sent so', async () => {
    const typesOf = async (...given) =>
      (await answersOf(...given)).map(({ status, type }) => (status === 200 ? type : status));
    assert.deepEqual(
      await typesOf(
        gives('{ "*/*": { properties: { a: integer } } }'),
        asking('application/xml', '*/*', 'text/html, */*;q=0.1', 'image/png', 'application/json;q=0, */*'),
      ),
      ['application/xml', 'application/json', 'application/json', 406, 406],
    );
    assert.deepEqual(await typesOf(gives('{ image/*: file }'), asking('image/gif', 'image/*')), [
      'image/gif',
      'image/png',
    ]);
  });

  it('splits a segment where the types fit, and matches encoded punctuation', async () => {
    const raml = `"/{name}.{kind}": { uriParameters: { kind: { enum: [txt] } }, get: }\n"/staff('{id}')": { get: }`;
    assert.deepEqual(await statusesOf(raml, ['/a.b.txt', '/a.b.doc', '/staff%28%27a%27%29']), [200, 400, 200]);
  });

  it('tells apart sibling templates, and resources that hold a query', async () => {
    const raml = `
      /{a}: { uriParameters: { a: { example: in } }, get: { responses: { 201: } }, post: { body: { properties: { a: } }, responses: { 201: } } }
      /{b}: { uriParameters: { b: { example: out } }, get: { responses: { 202: } }, post: { body: { properties: { b: } }, responses: { 202: } } }
      /v/v?view=short: { get: { responses: { 201: } } }
      /v/v?view=long: { get: { responses: { 202: } } }`;
    const byBody = post('{"b":""}', { 'content-type': 'application/json' });
    assert.deepEqual(
      await statusesOf(raml, ['/in', '/out', byBody, '/v/v?x=1&view=long', '/v/v?view=short', '/v/v']),
      [201, 202, 202, 202, 201, 404],
    );
  });

  it('serves under a base parameter that holds a path', async () => {
    const raml =
      '#%RAML 1.0\ntitle: T\nbaseUri: http://localhost/{root}\nbaseUriParameters: { root: { default: shop/v2 } }\n/it: { get: }';
    assert.deepEqual(await statusesOf(raml, ['/shop/v2/it']), [200]);
  });

  it("lets a default and a scheme's parameter through a closed queryString", async () => {
    const raml = `
      securitySchemes: { key: { type: Pass Through, describedBy: { queryParameters: { key: } } } }
      /it: { get: { securedBy: key, queryString: { additionalProperties: false, properties: { page: { type: integer, default: 1 } } } } }`;
    assert.deepEqual(await statusesOf(raml, ['/it', '/it?key=a', '/it?page=x', '/it?other=1']), [200, 200, 400, 400]);
  });
});
