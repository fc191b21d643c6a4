import assert from 'node:assert/strict';
import zlib from 'node:zlib';
import fc from 'fast-check';
import { plan } from '../../../dist/index.js';
import { joinFrames, splitFrames } from '../../../dist/contract/wire/frames.js';
import { retryAfterMs } from '../../../dist/contract/wire/http.js';
import { readParts, writeParts } from '../../../dist/contract/wire/parts.js';
import { createProject, raml10 } from '../../support/project.js';
import { holds } from '../../support/properties.js';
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

  it('keeps apart the base paths of contracts that would have the same URLs', async () => {
    const { root } = createProject({
      '.raml-config.json': { raml: '.', main: ['a.raml', 'b.raml'] },
      'a.raml': based('http://localhost/api/v1'),
      'b.raml': based('http://localhost/api/v2'),
    });
    const cases = await plan({ cwd: root, variables: {}, url: 'http://localhost/staging' });
    assert.deepEqual(
      cases.map(({ path }) => path),
      ['/staging/v1/it', '/staging/v2/it'],
    );
  });
});

describe('the codecs', () => {
  it('read back any parts that they wrote', () => {
    const name = fc.string({ unit: fc.constantFrom(...'aé ";=\\\r\n-'), minLength: 1 });
    const content = fc
      .array(fc.constantFrom('--raml-runner-boundary', '-x', '\r\n', '\0', 'é', '--'))
      .map((pieces) => Buffer.from(pieces.join('')));
    const part = fc.record(
      {
        name,
        content,
        fileName: fc.option(name, { nil: undefined }),
        mediaType: fc.constantFrom(undefined, 'image/png'),
      },
      { noNullPrototype: true },
    );
    return holds(
      fc.property(fc.array(part), fc.constantFrom('form-data', 'mixed', 'related'), (parts, kind) => {
        const { bytes, contentType } = writeParts(parts, `multipart/${kind}`);
        assert.deepEqual(readParts(bytes, contentType), parts);
      }),
    );
  });

  it('read the start of a stream, wherever it is cut, as whole records', () => {
    const frames = fc.array(fc.json().map((data) => ({ data })));
    return holds(
      fc.property(frames, fc.constantFrom('lines', 'sequence', 'events'), fc.nat(), (written, framing, at) => {
        const text = joinFrames(written, framing);
        const dataOf = (all) => all.map(({ data }) => data.trim());
        assert.deepEqual(dataOf(splitFrames(text, framing)), dataOf(written));
        const start = splitFrames(text.slice(0, at % (text.length + 1)), framing, true);
        assert.deepEqual(dataOf(start), dataOf(written.slice(0, start.length)));
      }),
    );
  });

  it('read every form of an HTTP date as GMT', () => {
    const zone = process.env.TZ;
    process.env.TZ = 'Asia/Tokyo';
    const waits = [
      'Wed, 06 Nov 2047 08:49:37 GMT',
      'Wednesday, 06-Nov-47 08:49:37 GMT',
      'Wed Nov  6 08:49:37 2047',
    ].map((text) => retryAfterMs(text) + Date.now());
    if (zone === undefined) delete process.env.TZ;
    else process.env.TZ = zone;
    assert.deepEqual(
      waits.map((time) => Math.round(time / 60_000)),
      Array(3).fill(Math.round(Date.UTC(2047, 10, 6, 8, 49, 37) / 60_000)),
    );
  });
});
