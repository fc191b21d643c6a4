import assert from 'node:assert/strict';
import { startStaging } from '../../staging/server.js';
import { assertExit, runCommand } from '../support/command.js';
import { createProject, raml10, repository } from '../support/project.js';
import { json, reply, startServer } from '../support/server.js';

const library = `require(${JSON.stringify(`${repository}/dist/index.js`)})`;

/** Mocha runs without --exit, so anything left open would hang these tests. */
async function runMocha(spec, { cwd = repository, args = [], env } = {}) {
  const file = createProject({
    'spec.cjs': `const assert = require('node:assert/strict');\nconst { describeContract, initProject, loadApi } = ${library};\n${spec}`,
  }).path('spec.cjs');
  const result = await runCommand(['--no-config', '--reporter', 'json', '--timeout', '30000', file, ...args], {
    cwd,
    env,
    script: `${repository}/node_modules/mocha/bin/mocha.js`,
  });
  return { ...result, ...JSON.parse(result.stdout) };
}

describe('describeContract', () => {
  it('registers each case in order', async () => {
    const result = await runMocha('describeContract();');
    assertExit(result, 0);
    assert.deepEqual(
      [result.passes[1].fullTitle, result.passes.at(-1).title],
      ['Tea Shop API POST /login [customer]', 'DELETE /products/{productId}'],
    );
  });

  it("logs in and cleans up under Mocha's --grep, and fails with the violation", async () => {
    const staging = await startStaging({ faults: ['price-as-text'] });
    const before = staging.snapshot();
    const { passes, failures } = await runMocha('describeContract();', {
      args: ['--grep', 'GET /me|POST /products$'],
      env: { NODE_ENV: 'dev', STAGING_URL: staging.url },
    });
    staging.close();
    assert.deepEqual(
      [passes.map(({ title }) => title), failures.map(({ title }) => title)],
      [['GET /me'], ['POST /products']],
    );
    assert.match(failures[0].err.message, /body \/price: expected number, got "12\.50" \(raml\/types\.raml:\d+/);
    assert.deepEqual(staging.snapshot(), before);
  });
});

describe('scenario tests', () => {
  it('log in through the hook, and call by description or by name', async () => {
    const result = await runMocha(`
      it('orders', async () => {
        await initProject();
        await assert.rejects(loadApi('GET /me')(), (error) => error.response.status === 401);
        await loadApi('Trades an email address and a password for a token.')({}, {}, { email: 'a@b', password: 'long enough' });
        await initProject();
        assert.equal((await loadApi('GET /orders/{orderId}')({ orderId: 5 })).data.quantity, 2);
        assert.throws(() => loadApi('Place an order'), /the nearest are "Places an order\\."/);
      });`);
    assertExit(result, 0);
    assert.equal(result.passes.length, 1);
  });

  it('upload a FormData, or bytes among the fields', async () => {
    const server = await startServer(reply(200));
    const { root: cwd } = createProject({
      'api.raml': raml10('/up: { post: { body: { multipart/form-data: { properties: { f: file } } } } }'),
    });
    const spec = `it('uploads', async () => {
      await initProject({ file: 'api.raml', url: '${server.url}' });
      const form = new FormData();
      form.set('f', new Blob([Buffer.of(255)]));
      for (const body of [form, { f: Buffer.of(255) }]) await loadApi('POST /up')({}, {}, body);
    });`;
    assertExit(await runMocha(spec, { cwd }), 0);
    const files = server.requests.map(async ({ bytes, headers }) =>
      (await new Response(bytes, { headers }).formData()).get('f').arrayBuffer(),
    );
    assert.deepEqual(
      (await Promise.all(files)).map((bytes) => [...new Uint8Array(bytes)]),
      [[255], [255]],
    );
  });

  it('send what they are given to the selected environment, and check the answer on request', async () => {
    const server = await startServer(({ method }) => (method === 'POST' ? reply(302) : json({ id: 'seven' })));
    const { root: cwd } = createProject({
      '.raml-config.json': { runner: { dev: server.url } },
      'api.raml': raml10(`
        baseUri: https://api.invalid/v1
        /a/{id}:
          put: { description: Change, body: { example: { unused: 1 } }, responses: { 200: { body: { properties: { id: integer } } } } }
          post: { responses: { 302: } }`),
    });
    const result = await runMocha(
      `it('unchecked', async () => {
        await initProject();
        assert.equal((await loadApi('Change')({ id: 'x/y' }, { q: [1, 2] }, { n: 0 })).data.id, 'seven');
        assert.equal((await loadApi('POST /a/{id}')({ id: 0 })).status, 302);
        await assert.rejects(loadApi('Change')(), /needs a value for \\{id\\}/);
      });
      it('checked', async () => {
        await initProject({ check: true });
        await assert.rejects(loadApi('Change')({ id: 1 }), /body \\/id: expected integer, got "seven"/);
      });`,
      { cwd, env: { NODE_ENV: 'dev' } },
    );
    assertExit(result, 0);
    assert.deepEqual(
      server.requests.map(({ line, body }) => `${line} ${body}`),
      ['PUT /v1/a/x%2Fy?q=1&q=2 {"n":0}', 'POST /v1/a/0 ', 'PUT /v1/a/1 {}'],
    );
  });
});
