import assert from 'node:assert/strict';
import fc from 'fast-check';
import { run, startMock, stubApi } from '../../../dist/index.js';
import { anyTypes, toRaml } from '../../support/arbitraries.js';
import { startMockCommand } from '../../support/command.js';
import { createProject, raml10 } from '../../support/project.js';
import { holds } from '../../support/properties.js';

const raml = raml10(`
  baseUri: https://shop.example/v1
  annotationTypes: { controller: string }
  types:
    NewTea:
      properties: { name: string, kind: { enum: [black, green] }, "note?": string, "password?": string }
    Tea:
      properties:
        id: integer
        name: string
        kind: { enum: [black, green] }
        note?: string
        stock: { type: integer, default: 0 }
        createdAt: datetime
    Review:
      properties: { id: { pattern: '^r-\\d+$' }, teaId: integer, stars: integer }
  /teas:
    get:
      queryParameters: { "kind?": string, "limit?": integer, "offset?": integer }
      responses:
        200:
          headers: { X-Total-Count: integer }
          body:
            properties: { items: "Tea[]", total: integer, next: string | nil }
            example:
              total: 2
              next: null
              items:
                - { id: 1, name: Assam, kind: black, stock: 4, createdAt: "2020-01-01T00:00:00Z" }
                - { id: 2, name: Sencha, kind: green, stock: 9, createdAt: "2020-01-02T00:00:00Z" }
    post:
      body: NewTea
      responses: { 201: { body: Tea } }
    /{teaId}:
      uriParameters: { teaId: integer }
      get:
        responses:
          200: { body: Tea }
          404: { body: { properties: { error: string }, example: { error: no such tea } } }
      put: { body: NewTea, responses: { 200: { body: Tea } } }
      patch:
        body: { application/json: object, application/json-patch+json: array }
        responses: { 200: { body: Tea } }
      delete: { responses: { 204: } }
      /reviews:
        get: { responses: { 200: { body: "Review[]" } } }
        post:
          body: { properties: { stars: integer } }
          responses: { 201: { body: Review } }
        /{reviewId}:
          get: { responses: { 200: { body: Review } } }
  /health:
    get: { responses: { 200: { body: { example: { ok: true } } } } }`);

const OOLONG = { name: 'Oolong', kind: 'green', note: 'floral' };

const clientOf =
  (base, send = fetch) =>
  async (method, path, data, headers) => {
    const response = await send(base + path, {
      method,
      headers: { ...(data && { 'Content-Type': 'application/json' }), ...headers },
      body: data && JSON.stringify(data),
    });
    const text = await response.text();
    return { status: response.status, headers: response.headers, body: text ? JSON.parse(text) : undefined };
  };

describe('the stateful mock', () => {
  const open = [];
  afterEach(() => Promise.all(open.splice(0).map((mock) => mock.close())));

  async function serve(files = {}, options = { stateful: true }) {
    const project = createProject({ 'api.raml': raml, ...files });
    const mock = await startMock({ cwd: project.root, file: 'api.raml', port: 0, ...options });
    open.push(mock);
    return clientOf(`${new URL(mock.url).origin}/v1`);
  }
  const namesIn = ({ body }) => body.items.map(({ name }) => name);

  it('starts with the examples of the contract', async () => {
    const call = await serve();
    assert.deepEqual(namesIn(await call('GET', '/teas')), ['Assam', 'Sencha']);
    assert.equal((await call('GET', '/teas/2')).body.name, 'Sencha');
  });

  it('gives a new item an id, a time, its defaults and a Location, and keeps a password out of sight', async () => {
    const call = await serve();
    const { status, headers, body } = await call('POST', '/teas', { ...OOLONG, password: 'opensesame' });
    const { createdAt, ...rest } = body;
    assert.deepEqual([status, headers.get('location'), rest], [201, '/v1/teas/3', { ...OOLONG, id: 3, stock: 0 }]);
    assert.ok(Date.parse(createdAt) > Date.parse('2024-01-01'));
    assert.deepEqual((await call('GET', '/teas/3')).body, body);
  });

  it('lists inside the envelope, with totals, pages and filters', async () => {
    const call = await serve();
    await call('POST', '/teas', OOLONG);
    const page = await call('GET', '/teas?limit=1&offset=1');
    assert.deepEqual([namesIn(page), page.body.total, page.headers.get('x-total-count')], [['Sencha'], 3, '3']);
    assert.match(page.body.next, /\/v1\/teas\?limit=1&offset=2$/);
    assert.equal((await call('GET', '/teas?limit=1&offset=2')).body.next, null);
    const green = await call('GET', '/teas?kind=green');
    assert.deepEqual([namesIn(green), green.body.total], [['Sencha', 'Oolong'], 2]);
  });

  it('replaces on PUT, apart from what only the server sets', async () => {
    const call = await serve();
    const { body: made } = await call('POST', '/teas', OOLONG);
    await call('PUT', '/teas/3', { name: 'Keemun', kind: 'black' });
    assert.deepEqual((await call('GET', '/teas/3')).body, {
      id: 3,
      name: 'Keemun',
      kind: 'black',
      stock: 0,
      createdAt: made.createdAt,
    });
  });

  it('merges on PATCH, applies a JSON Patch, and refuses one that does not apply', async () => {
    const call = await serve();
    const { body: made } = await call('POST', '/teas', OOLONG);
    const { note, ...plain } = made;
    assert.equal(note, 'floral');
    assert.deepEqual((await call('PATCH', '/teas/3', { stock: 5, note: null })).body, { ...plain, stock: 5 });
    const patch = (...steps) => call('PATCH', '/teas/3', steps, { 'Content-Type': 'application/json-patch+json' });
    assert.equal((await patch({ op: 'replace', path: '/name', value: 'Tieguanyin' })).body.name, 'Tieguanyin');
    assert.equal((await patch({ op: 'test', path: '/stock', value: 6 })).status, 400);
  });

  it('keeps children apart by parent, and deletes them with it', async () => {
    const call = await serve();
    await call('POST', '/teas', OOLONG);
    assert.deepEqual((await call('GET', '/teas/3/reviews')).body, []);
    const { body: review } = await call('POST', '/teas/3/reviews', { stars: 4 });
    assert.deepEqual([review.teaId, review.stars, /^r-\d+$/.test(review.id)], [3, 4, true]);
    assert.deepEqual((await call('GET', '/teas/3/reviews')).body, [review]);
    assert.equal((await call('GET', `/teas/1/reviews/${review.id}`)).status, 404);
    await call('DELETE', '/teas/3');
    assert.equal((await call('GET', `/teas/3/reviews/${review.id}`)).status, 404);
  });

  it('answers an unknown id with the declared 404, and never gives an id out twice', async () => {
    const call = await serve();
    await call('POST', '/teas', OOLONG);
    await call('DELETE', '/teas/3');
    const { status, body } = await call('GET', '/teas/3');
    assert.deepEqual([status, body], [404, { error: 'no such tea' }]);
    assert.equal((await call('POST', '/teas', OOLONG)).body.id, 4);
  });

  it('stores nothing for an invalid request or for one that asks for an example', async () => {
    const call = await serve();
    assert.equal((await call('POST', '/teas', { name: 7 })).status, 400);
    assert.equal((await call('POST', '/teas', OOLONG, { Prefer: 'code=201' })).status, 201);
    assert.equal((await call('GET', '/teas/1', undefined, { Prefer: 'code=404' })).status, 404);
    assert.equal((await call('GET', '/teas')).body.total, 2);
    assert.deepEqual((await call('GET', '/health')).body, { ok: true });
  });

  it('lets a handler win', async () => {
    const call = await serve({
      '.raml-config.json': { handlers: './handlers.cjs' },
      'handlers.cjs': 'exports.getTeas = (req, res) => res.json({ mine: true });',
    });
    assert.deepEqual((await call('GET', '/teas')).body, { mine: true });
  });

  it('lets a controller win', async () => {
    const call = await serve({
      '.raml-config.json': { controller: './controllers' },
      'api.raml': raml.replace('    delete: {', '    delete: { (controller): "teas#keep",'),
      'controllers/teas.js': 'exports.keep = (req, res) => res.status(204).end();',
    });
    assert.equal((await call('DELETE', '/teas/1')).status, 204);
    assert.equal((await call('GET', '/teas/1')).status, 200);
  });

  it('gives an id that fits a format which only the JSON Schema knows', async () => {
    const schema = {
      $schema: 'http://json-schema.org/draft-07/schema#',
      type: 'object',
      properties: { id: { type: 'string', format: 'uuid' } },
      required: ['id'],
    };
    const call = await serve({
      'picture.json': schema,
      'api.raml': raml10(`
        baseUri: /v1
        types: { Picture: !include picture.json }
        /pictures:
          post: { responses: { 201: { body: Picture } } }
          /{id}:
            get: { responses: { 200: { body: Picture } } }`),
    });
    const [first, second] = [await call('POST', '/pictures'), await call('POST', '/pictures')];
    assert.notEqual(first.body.id, second.body.id);
    assert.deepEqual((await call('GET', `/pictures/${second.body.id}`)).body, second.body);
  });

  it('remembers nothing unless it is asked to', async () => {
    const call = await serve({}, {});
    await call('POST', '/teas', OOLONG);
    assert.equal((await call('GET', '/teas')).body.total, 2);
    assert.equal((await call('POST', '/__reset')).status, 404);
  });

  it('is started by a flag, and goes back to its first data on POST /__reset', async () => {
    const mock = await startMockCommand(createProject({ 'api.raml': raml }).root, ['api.raml', '--stateful']);
    open.push({ close: mock.stop });
    const call = clientOf(mock.url);
    await call('DELETE', '/v1/teas/1');
    await call('POST', '/v1/teas', OOLONG);
    assert.deepEqual(namesIn(await call('GET', '/v1/teas')), ['Sencha', 'Oolong']);
    assert.equal((await call('POST', '/__reset')).status, 204);
    assert.deepEqual(namesIn(await call('GET', '/v1/teas')), ['Assam', 'Sencha']);
  });

  it('serves the stubs, up to its limit of 10,000 items', async () => {
    const stubs = stubApi(createProject({ 'api.raml': raml }).path('api.raml'), { stateful: true });
    stubs.stubAll();
    const call = clientOf('/v1', stubs.fetch);
    for (let count = 0; count < 10_000; count++) await call('POST', '/teas', OOLONG);
    const { status, body } = await call('POST', '/teas', OOLONG);
    assert.deepEqual([status, /at most 10,000 items/.test(body.detail)], [507, true]);
    await call('DELETE', '/teas/3');
    assert.equal((await call('POST', '/teas', OOLONG)).status, 201);
  });

  it('is read back by a run, which also finds a deleted item gone', async () => {
    const project = createProject({ 'api.raml': raml, '.raml-config.json': { mock: { stateful: true } } });
    const report = await run({ cwd: project.root, file: 'api.raml', variables: {}, probe: true });
    assert.equal(report.exitCode, 0);
    assert.deepEqual(
      report.cases.filter(({ probe }) => probe === 'gone').map(({ outcome, status }) => [outcome, status]),
      [['passed', 404]],
    );
  });

  it('gives only answers that fit, whatever types the request, the read and the list have', () => {
    const project = createProject({ '.raml-config.json': { mock: { stateful: true } } });
    const ids = fc.constantFrom(
      { type: 'integer', minimum: 500 },
      { type: 'string' },
      { type: 'string', pattern: String.raw`^[A-Z]{2}-\d{5}$` },
      { type: 'date-only' },
    );
    const contracts = fc
      .tuple(ids, fc.array(anyTypes, { minLength: 1, maxLength: 3 }), fc.boolean(), fc.boolean())
      .map(([id, [sent, read = sent, listed = read], additionalProperties, hasEnvelope]) => {
        const json = (type) => ({ 'application/json': type });
        const item = (value) => ({ properties: { id, value }, additionalProperties });
        const list = { type: 'array', items: item(listed) };
        const write = (status) => ({
          body: json({ properties: { value: sent } }),
          responses: { [status]: { body: json(item(read)) } },
        });
        const answering = (type) => ({ responses: { 200: { body: json(type) }, 404: null } });
        return toRaml({
          '/things': {
            get: answering(hasEnvelope ? { properties: { data: list, total: 'integer' } } : list),
            post: write(201),
            '/{id}': {
              uriParameters: { id },
              get: answering(item(read)),
              put: write(200),
              patch: write(200),
              delete: null,
            },
          },
        });
      });
    return holds(
      fc.asyncProperty(contracts, fc.nat(), async (text, seed) => {
        project.write('api.raml', text);
        const { cases, coverage } = await run({
          cwd: project.root,
          file: 'api.raml',
          variables: {},
          probe: true,
          seed,
        });
        const bad = cases.filter(({ outcome }) => outcome === 'failed' || outcome === 'errored');
        assert.deepEqual(
          bad.map(({ id, reason, violations }) => [id, reason ?? violations[0].message]),
          [],
        );
        assert.equal(coverage.operations.covered, 6);
      }),
      30,
    );
  });
});
