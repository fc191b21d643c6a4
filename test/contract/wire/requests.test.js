import assert from 'node:assert/strict';
import zlib from 'node:zlib';
import { raml10 } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';
import { reply } from '../../support/server.js';

const posting = (body, more = '') => raml10(`/in: { post: { body: ${body}, responses: { 204: }, ${more} } }`);
const run = (raml, options) => runScenario({ raml, answer: () => reply(204), exit: 0, ...options });
const sentBy = async (raml, files) => (await run(raml, { files })).requests[0];
const PDF = Buffer.from('255044462d312e370d0a25e2e3cfd30d0a789c8bff0d0a', 'hex');

describe('a request body', () => {
  const table = [
    ['application/x-ndjson', '{ type: array, example: [a: 1, a: 2] }', '{"a":1}\n{"a":2}\n'],
    ['application/x-ndjson', String.raw`{ type: object, example: "{\"a\": 1}\n{\"a\": 2}" }`, '{"a": 1}\n{"a": 2}\n'],
    ['application/jsonl', String.raw`{ type: object, example: "{\n\"a\": 1\n}" }`, '{"a":1}\n'],
    ['application/json-seq', '{ example: [a: 1, 2] }', '\x1e{"a":1}\n\x1e2\n'],
    [
      'text/event-stream',
      '{ properties: { event: , data: object }, example: { event: up, data: { a: 1 } } }',
      'event: up\ndata: {"a":1}\n\n',
    ],
  ];
  for (const [mediaType, declaration, text] of table) {
    it(`goes out a record at a time as ${mediaType} ${declaration}`, async () => {
      const { requests, report } = await run(posting(`{ ${mediaType}: ${declaration} }`));
      assert.deepEqual([requests[0].body, report.warnings], [text, []]);
    });
  }

  it('is compressed where the contract requires that', async () => {
    const { bytes, headers } = await sentBy(posting('{ example: { a: 1 } }', 'headers: { Content-Encoding: string }'));
    assert.deepEqual([headers['content-encoding'], zlib.gunzipSync(bytes).toString()], ['gzip', '{"a":1}']);
  });

  it('keeps the bytes of an included file, whole or as a part, and the line ends of CSV', async () => {
    const files = { 'a.pdf': PDF, 'a.csv': Buffer.from('é,b\r\n1,2\r\n') };
    assert.deepEqual((await sentBy(posting('{ application/pdf: { example: !include a.pdf } }'), files)).bytes, PDF);
    assert.deepEqual((await sentBy(posting('{ text/csv: { example: !include a.csv } }'), files)).bytes, files['a.csv']);
    const form =
      '{ multipart/form-data: { properties: { a: file, b: { type: file, example: !include a.csv } }, example: { a: !include a.pdf, b: !include a.csv } } }';
    const { bytes, headers } = await sentBy(posting(form), files);
    const parts = await new Response(bytes, { headers }).formData();
    assert.deepEqual(
      await Promise.all([...parts.values()].map(async (file) => Buffer.from(await file.arrayBuffer()))),
      Object.values(files),
    );
  });

  it('that is written out in parts is sent with their boundary', async () => {
    const example = JSON.stringify('--cut\nContent-Disposition: form-data; name="title"\n\nSpring\n--cut--\n');
    const { bytes, headers } = await sentBy(posting(`{ multipart/form-data: { example: ${example} } }`));
    assert.deepEqual([...(await new Response(bytes, { headers }).formData())], [['title', 'Spring']]);
  });
});

describe('a request', () => {
  it("asks for a success's media types, with their parameters, above an error's", async () => {
    const responses = '{ 200: { body: { "a/b+json; charset=utf-8; version=2": } }, 404: { body: { text/plain: } } }';
    const { requests } = await runScenario({
      raml: raml10(`/it: { get: { responses: ${responses} } }`),
      answer: () => reply(204),
    });
    assert.equal(requests[0].headers.accept, 'a/b+json; version=2, text/plain;q=0.5');
  });

  const based = (baseUri, parameters = '') =>
    `#%RAML 1.0\ntitle: T\nbaseUri: "${baseUri}"\nbaseUriParameters: { ${parameters} }\n/it: { get: }`;
  const table = [
    [based('http://localhost/{root}', 'root: { default: shop/v2 }'), [], '/shop/v2/it'],
    [based('http://localhost{root}', 'root: { default: /shop/ }'), [], '/shop/it'],
    [based('{server}/v2', 'server: { example: "https://example.com/shop" }'), [], '/shop/v2/it'],
    [based('http://localhost/v2'), ['--base-path', '/'], '/it'],
    [based('http://localhost/v2'), ['--base-path', 'beta/'], '/beta/it'],
    [raml10('/it?view=short: { get: { queryParameters: { n: { example: "1" } } } }'), [], '/it?view=short&n=1'],
  ];
  for (const [raml, args, url] of table) {
    it(`goes to ${url} ${args.join(' ')}`, async () => assert.equal((await run(raml, { args })).requests[0].url, url));
  }

  it("takes the environment's basePath", async () => {
    assert.equal((await run(based('http://localhost/v2'), { environment: { basePath: '/' } })).requests[0].url, '/it');
  });
});
