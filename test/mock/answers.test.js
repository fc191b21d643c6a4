import assert from 'node:assert/strict';
import http from 'node:http';
import net from 'node:net';
import Ajv from 'ajv/dist/2020.js';
import { startMockCommand } from '../support/command.js';
import { createProject, raml10 } from '../support/project.js';

const text = (value) => `responses: { 200: { body: { text/plain: { example: ${value} } } } }`;
const raml = raml10(`
  baseUri: https://api.invalid/v1
  securitySchemes:
    basic: { type: Basic Authentication }
    key: { type: Pass Through, describedBy: { queryParameters: { key: string } } }
  types:
    User: { properties: { id: { type: integer, format: int64, example: 9223372036854775807 }, "friends?": "User[]" } }
  /users:
    get:
      queryParameters: { "limit?": { type: integer, maximum: 9 } }
      headers: { "X-Mode?": { enum: [a] } }
      responses:
        404: { body: { example: { gone: true } } }
        202:
        200:
          headers: { X-Total: { type: integer, example: 1 } }
          body:
            application/json: User[]
            application/xml: { example: <users/> }
    post:
      body:
        application/json: { properties: { name: string, age: integer }, examples: { taken: { name: root, age: 1 } } }
        application/x-www-form-urlencoded: { properties: { age: integer } }
        multipart/form-data: { properties: { photo: { type: file, fileTypes: [image/*] } } }
      responses:
        201: { body: { examples: { first: { n: 1 }, second: { n: 2 } } } }
        409: { body: { examples: { taken: { error: taken } } } }
    /{id}:
      uriParameters: { id: integer }
      get: { ${text('by id')} }
      delete: { responses: { 204: } }
    /{name}:
      get: { ${text('by name')} }
    /5:
      put: { ${text('literal')} }
  /files/{+path}: { get: { ${text('deep')} } }
  /report{ext}: { get: { responses: { 200: { body: { application/json: { example: {} }, text/xml: { example: <r/> } } } } } }
  /old: { get: { responses: { 302: { headers: { Location: { type: /v1/users } } } } } }
  /bare: { get: }
  /broken: { get: { responses: { 200: { body: Nope } } } }
  /private: { get: { securedBy: [basic, key] } }`);

describe('the mock', () => {
  let mock;
  const project = createProject({ 'api.raml': raml, '.raml-config.json': { main: 'api.raml' } });
  before(
    async () => (mock = await startMockCommand(project.root, ['--require-auth', '--cors', 'https://app.example.com'])),
  );
  after(() => mock.stop());

  async function ask(path, { base = `${mock.url}/v1`, ...init } = {}) {
    const response = await fetch(base + path, { redirect: 'manual', ...init });
    const body = await response.text();
    return {
      status: response.status,
      headers: Object.fromEntries(response.headers),
      body,
      json: () => JSON.parse(body),
    };
  }
  const get = (path, headers) => ask(path, { headers });
  const post = (body, headers = { 'content-type': 'application/json' }) =>
    ask('/users', { method: 'POST', body, headers });

  it('answers the lowest 2xx with its headers, and a body built from its type with all its digits', async () => {
    const { status, headers, body } = await get('/users');
    assert.deepEqual([status, headers['x-total'], headers['content-type']], [200, '1', 'application/json']);
    assert.equal(body, '[{"id":9223372036854775807,"friends":[]}]');
  });

  it('redirects, answers where little is declared, and names a fault', async () => {
    assert.equal((await get('/old')).headers.location, '/v1/users');
    assert.equal((await get('/bare')).status, 200);
    assert.match((await get('/broken')).json().detail, /api\.raml:\d+:\d+: unknown type "Nope"/);
  });

  it('negotiates by quality, specificity and extension', async () => {
    const typeFor = async (accept, path = '/users') => (await get(path, { accept })).headers['content-type'];
    assert.equal(await typeFor('application/json;q=0.5, application/*'), 'application/xml');
    assert.equal(await typeFor('*/*, application/xml'), 'application/xml');
    assert.equal(await typeFor('application/json;q=0, */*'), 'application/xml');
    assert.equal(await typeFor('*/*', '/report.xml'), 'text/xml');
    assert.equal((await get('/users', { accept: 'text/csv' })).status, 406);
  });

  it('routes by method, literal segments and the types of parameters', async () => {
    const bodies = await Promise.all([
      get('/users/5'),
      get('/users/kim'),
      ask('/users/5', { method: 'PUT' }),
      get('/files/a/b.txt'),
      get('/users/5/'),
    ]);
    assert.deepEqual(
      bodies.map(({ body }) => body),
      ['by id', 'by name', 'literal', 'deep', 'by id'],
    );
  });

  it('answers HEAD, OPTIONS, 404 and 405', async () => {
    const head = await ask('/users/5', { method: 'HEAD' });
    assert.deepEqual([head.status, head.headers['content-length'], head.body], [200, '5', '']);
    assert.equal((await ask('/users/5', { method: 'OPTIONS' })).headers.allow, 'PUT, GET, DELETE, HEAD, OPTIONS');
    const refused = await ask('/users', { method: 'PATCH' });
    assert.deepEqual([refused.status, refused.headers.allow], [405, 'GET, POST, HEAD, OPTIONS']);
    assert.match((await ask('/users', { base: mock.url })).json().detail, /did you mean "\/v1\/users"/);
  });

  it('lets the client choose an answer', async () => {
    const valid = '{"name":"a","age":1}';
    const wishing = (prefer) => post(valid, { 'content-type': 'application/json', prefer });
    assert.equal((await wishing('example="second"')).body, '{"n":2}');
    assert.equal((await wishing('code=409, example=taken')).status, 409);
    assert.match((await wishing('code=418')).json().detail, /declares no status 418; it has 201, 409/);
    assert.equal((await get('/users?limit=x', { prefer: 'code=404' })).status, 400);
    assert.equal((await get('/users?limit=x', { 'x-http-example': '404' })).body, '{"gone":true}');
    assert.equal((await post('{"age":1,"name":"root"}')).status, 409);
  });

  it('gives a JSON Schema that Ajv can use', async () => {
    const schema = (await get('/users', { 'x-http-example': '200', 'x-http-schema': '1' })).json();
    const accepts = new Ajv().compile(schema);
    assert.deepEqual([accepts([{ id: 1, friends: [{ id: 2 }] }]), accepts([{ id: 1, friends: [{}] }])], [true, false]);
  });

  it('names each cause of a 400', async () => {
    const causes = ({ status, headers, json }) => [
      status,
      headers['content-type'],
      ...json().errors.map(({ detail }) => detail),
    ];
    const refusal = (...details) => [400, 'application/problem+json', ...details];
    const upload = new FormData();
    upload.set('photo', new Blob(['x'], { type: 'text/plain' }));
    assert.deepEqual(
      causes(await get('/users?limit=10', { 'x-mode': 'b' })),
      refusal('query limit: expected at most 9, got 10', 'header X-Mode: expected "a", got "b"'),
    );
    assert.deepEqual(causes(await ask('/users/x', { method: 'DELETE' })), refusal('uri id: expected integer, got "x"'));
    assert.deepEqual(
      causes(await post('{"age":"1"}')),
      refusal('body /name: missing required property "name"', 'body /age: expected integer, got "1"'),
    );
    assert.deepEqual(
      causes(await post(new URLSearchParams('age=x'), {})),
      refusal('body /age: expected integer, got "x"'),
    );
    assert.deepEqual(
      causes(await post(upload, {})),
      refusal('body /photo: expected a file of type "image/*", got "text/plain"'),
    );
  });

  it('refuses other media types and large bodies', async () => {
    assert.equal((await post('a', { 'content-type': 'text/csv' })).status, 415);
    assert.equal((await post(Buffer.alloc(10 * 2 ** 20 + 1))).status, 413);
  });

  it('asks a secured method for credentials', async () => {
    const refused = await get('/private');
    assert.deepEqual([refused.status, refused.headers['www-authenticate']], [401, 'Basic realm="mock"']);
    assert.deepEqual(
      [(await get('/private', { authorization: 'Basic eDp5' })).status, (await get('/private?key=1')).status],
      [200, 200],
    );
  });

  it('allows local and listed origins only', async () => {
    const granted = async (origin) => (await get('/users', { origin })).headers['access-control-allow-origin'];
    for (const origin of ['http://localhost:5173', 'http://[::1]:1', 'https://app.example.com']) {
      assert.equal(await granted(origin), origin);
    }
    for (const origin of ['https://localhost.example.com', 'null']) assert.equal(await granted(origin), undefined);
    assert.match(
      (await get('/users', { origin: 'http://localhost' })).headers['access-control-expose-headers'],
      /x-total/,
    );
  });

  it('lives through malformed requests, and logs one line for each', async () => {
    const { port } = new URL(mock.url);
    const status = (path) =>
      new Promise((resolve) => http.get({ host: '127.0.0.1', port, path }, (res) => resolve(res.resume().statusCode)));
    assert.deepEqual(
      await Promise.all(['/v1/users/%E0%A4%A', '//', '/v1/users?limit=%', '*'].map(status)),
      [400, 404, 400, 404],
    );
    assert.equal((await post('['.repeat(100_000))).status, 400);
    assert.equal((await post('--', { 'content-type': 'multipart/form-data; boundary=x' })).status, 400);
    await net
      .connect(port, '127.0.0.1')
      .end('POST /v1/users HTTP/1.1\r\nHost: x\r\nContent-Length: 50\r\n\r\n{')
      .toArray();
    assert.equal((await get('/bare?last')).status, 200);
    await mock.prints(/^GET \/v1\/bare\?last 200$/m);
    assert.doesNotMatch(mock.seen.output, /\n\s+at /);
  });

  it('accepts anything under --no-validate, and logs nothing under --quiet', async () => {
    const lenient = await startMockCommand(project.root, ['--no-validate', '--quiet']);
    assert.equal((await ask('/users?limit=x', { base: `${lenient.url}/v1` })).status, 200);
    const { code, stdout } = await lenient.stop();
    assert.deepEqual([code, stdout.includes('GET /v1/users')], [0, false]);
  });
});
