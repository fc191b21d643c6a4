import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { assertExit, runCommand } from '../../support/command.js';
import { createProject, raml10, repository } from '../../support/project.js';
import { json, reply, startServer } from '../../support/server.js';
import { convert, entry, FORM, startReplay } from './kit.js';

const headers = { Authorization: 'Bearer tok-4f9a77c1' };
const SESSION = [
  entry('POST /api/login', 401, { message: 'no' }, { body: { user: 'ada', password: 'mistyped1' } }),
  entry('POST /api/login', 200, { token: 'tok-4f9a77c1' }, { body: { user: 'ada', password: 'hunter2!' } }),
  entry('POST /api/orders', 201, { id: 7 }, { headers, body: '{"tea":9223372036854775807,"a b":"it\'s `${x}`"}' }),
  entry('GET /api/orders/7?with=a&with=b', 200, { id: 7 }, { headers }),
  entry('POST /api/payments', 303, undefined, { headers, body: 'orderId=7', bodyType: FORM }),
  entry('DELETE /api/orders/7', 204, undefined, { headers }),
  entry('GET /api/orders/7', 404, { message: 'no' }, { headers }),
];
const PASSWORDS = { API_PASSWORD: 'hunter2!', API_PASSWORD_2: 'mistyped1' };

function projectWith(name, manifest, files) {
  const project = createProject({
    'package.json': { devDependencies: { [name]: name === 'raml-runner' ? '1' : 'npm:raml-runner@1' }, ...manifest },
    '.raml-config.json': { main: 'api.raml', runner: { dev: '${STAGING_URL}' } },
    ...files,
  });
  const link = project.path(`node_modules/${name}`);
  fs.mkdirSync(path.dirname(link), { recursive: true });
  fs.symlinkSync(repository, link, 'junction');
  return project;
}

async function generate(entries, project = projectWith('raml-runner'), output = 'test/order.spec.js') {
  if (!project.has('api.raml')) await convert(entries, { project });
  return convert(entries, { project, output });
}

async function runMocha(project, server, env) {
  const script = path.join(repository, 'node_modules/mocha/bin/mocha.js');
  const target = server && { NODE_ENV: 'dev', STAGING_URL: server.url };
  const result = await runCommand([], { script, cwd: project.root, env: { ...target, ...env } });
  server?.close();
  return result;
}

describe('har: the scenario', () => {
  for (const [name, manifest, output] of [
    ['raml-runner', {}, 'test/order.spec.js'],
    ['raml-runner', { type: 'module' }, 'test/order.spec.js'],
    ['@xbl/raml-mocker', {}, 'test/order.spec.mjs'],
    ['contracts', { type: 'module' }, 'test/order.spec.cjs'],
  ]) {
    it(`repeats the recording as ${output}, with ${name} in a ${manifest.type ?? 'commonjs'} project`, async () => {
      const { project, stderr } = await generate(SESSION, projectWith(name, manifest), output);
      assert.equal(stderr, 'note: the scenario reads its secrets from API_PASSWORD, API_PASSWORD_2\n');
      const server = await startReplay(SESSION);
      assertExit(await runMocha(project, server, PASSWORDS), 0);
      assert.equal(server.requests.length, SESSION.length);
      assert.equal(server.requests[2].body, SESSION[2].request.postData.text);
    });
  }

  it('follows the token and the id that the server gives, and fails at a status that differs', async () => {
    const answers = [
      json({}, 401),
      json({ token: 'fresh' }),
      json({ id: 55 }, 201),
      json({}),
      reply(303),
      reply(204),
      json({}),
    ];
    const server = await startServer(() => answers.shift());
    const result = await runMocha((await generate(SESSION)).project, server);
    assertExit(result, 1);
    assert.match(result.output, /200 !== 404/);
    const [read, payment] = server.requests.slice(3);
    assert.deepEqual(
      [read.line, read.headers.authorization, payment.body],
      ['GET /api/orders/55?with=a&with=b', 'Bearer fresh', 'orderId=55'],
    );
  });

  it('passes against the mock with no variables set', async () => {
    const result = await runMocha((await generate(SESSION.slice(1, -1))).project);
    assertExit(result, 0);
    assert.match(result.output, /1 passing/);
  });

  it('takes credentials that no call issued from the environment', async () => {
    const { project } = await generate([
      entry(
        'POST /verify/Zq8kW3vT5xLp9sNd2?api_key=k-123456',
        200,
        {},
        { headers, body: { pin: 4711, query: 'login(password: "hunter2!")' } },
      ),
    ]);
    const server = await startServer(json({}));
    const env = { API_AUTHORIZATION: 'Bearer a', API_TOKEN: 'b', API_KEY: 'c', API_PIN: '12', API_QUERY_SECRET: '$&' };
    assertExit(await runMocha(project, server, env), 0);
    const [{ line, headers: sent, body }] = server.requests;
    assert.deepEqual(
      [line, sent.authorization, JSON.parse(body)],
      ['POST /verify/b?api_key=c', 'Bearer a', { pin: 12, query: 'login(password: "$&")' }],
    );
  });

  it("uses the names of the project's contract, and marks the calls that it lacks", async () => {
    const raml = raml10(`
      /orders/{number}:
        get:
          description: Ada's order
        delete:`);
    const entries = [SESSION[3], SESSION[3], SESSION[4], SESSION[5]];
    const { project, text, stderr } = await generate(entries, projectWith('raml-runner', {}, { 'api.raml': raml }));
    assert.ok(text.includes("loadApi('Ada\\'s order')({ number: 7 }"), text);
    assert.match(text, /\/\/ The contract has no POST \/api\/payments\./);
    assert.match(stderr, /the contract has no operation for 1 call/);
    const server = await startReplay(entries);
    assertExit(await runMocha(project, { ...server, url: `${server.url}/api` }), 0);
    assert.deepEqual(
      server.requests.map(({ line }) => line),
      ['GET /api/orders/7?with=a&with=b', 'DELETE /api/orders/7'],
    );
  });

  it('works with a contract that is generated after it', async () => {
    const project = projectWith('raml-runner');
    const { stderr } = await convert(SESSION, { project, output: 'test/order.spec.js' });
    assert.match(stderr, /no contract of the project has these calls/);
    await convert(SESSION, { project });
    assertExit(await runMocha(project, await startReplay(SESSION), PASSWORDS), 0);
  });

  it('orders calls by their start', async () => {
    const at = (line, second) => ({
      ...entry(line, 200, {}),
      startedDateTime: `2024-05-06T07:08:0${second}.000+02:00`,
    });
    assert.match((await generate([at('GET /late', 2), at('GET /early', 1)])).text, /GET \/early[^]*GET \/late/);
  });
});
