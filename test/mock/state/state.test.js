import assert from 'node:assert/strict';
import fc from 'fast-check';
import { run, startMock, stubApi } from '../../../dist/index.js';
import { anyTypes, toRaml } from '../../support/arbitraries.js';
import { startMockCommand } from '../../support/command.js';
import { createProject } from '../../support/project.js';
import { holds } from '../../support/properties.js';
import { clientOf, OOLONG, raml } from './tea-shop.js';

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

  it('gives a new item an id, a time, its defaults and a Location, and keeps a password out of sight', async () => {
    const call = await serve();
    const { status, headers, body } = await call('POST', '/teas', { ...OOLONG, password: 'opensesame' });
    const { createdAt, ...rest } = body;
    assert.deepEqual([status, headers.get('location'), rest], [201, '/v1/teas/3', { ...OOLONG, id: 3, stock: 0 }]);
    assert.ok(Date.parse(createdAt) > Date.parse('2024-01-01'));
    assert.deepEqual((await call('GET', '/teas/3')).body, body);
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
