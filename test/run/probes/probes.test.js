import assert from 'node:assert/strict';
import { once } from 'node:events';
import jsonServer from 'json-server';
import { assertExit, runCommand } from '../../support/command.js';
import { createProject, raml10 } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';
import { json, reply } from '../../support/server.js';

const OK = 'responses: { 200: }';

describe('probes', () => {
  it('prove nothing by a 404 for a made-up id, or by a 409', async () => {
    await runScenario({
      raml: raml10(`/r/{id}: { uriParameters: { id: integer }, get: { ${OK} } }`),
      answer: reply(404),
      args: ['--probe'],
      exit: 2,
    });
    const { report } = await runScenario({
      raml: raml10(`/r: { post: { queryParameters: { n: string }, ${OK} } }`),
      answer: ({ query }) => reply(query.size ? 200 : 409),
      args: ['--probe'],
      exit: 0,
    });
    assert.deepEqual(
      report.cases.map(({ outcome }) => outcome),
      ['passed', 'skipped'],
    );
  });

  it('get an idempotency key each', async () => {
    const raml = raml10(
      `/r: { post: { headers: { Idempotency-Key: string }, queryParameters: { n: integer }, ${OK} } }`,
    );
    const keys = (await runScenario({ raml, answer: reply(200), args: ['--probe'] })).requests.flatMap(
      ({ headers }) => headers['idempotency-key'] ?? [],
    );
    assert.ok(keys.length > 2 && new Set(keys).size === keys.length);
  });

  it('spoil only the credential that auth names, and never pair its user with a wrong password', async () => {
    const raml = raml10(
      `securitySchemes: { s: { type: Basic Authentication } }\n/me: { get: { securedBy: [s], ${OK} } }`,
    );
    const environment = { headers: { 'X-Api-Key': 'gateway' }, auth: { s: { username: 'ada', password: 'right' } } };
    const { requests } = await runScenario({
      raml,
      environment,
      answer: reply(200),
      args: ['--probe', '-c', '1'],
      exit: 1,
    });
    assert.deepEqual(
      requests.map(({ headers }) => [headers['x-api-key'], atob(headers.authorization?.slice(6) ?? '')]),
      [
        ['gateway', 'ada:right'],
        ['gateway', ''],
        ['gateway', 'raml-runner-wrong:raml-runner-wrong'],
      ],
    );
  });

  it('fail on a 5xx, and check a declared error body', async () => {
    const raml = raml10(
      '/x: { get: { queryParameters: { n: integer }, responses: { 200: , 400: { body: { properties: { error: string } } } } } }',
    );
    const answer = ({ query }) =>
      !query.has('n')
        ? reply(500)
        : /^\d+$/.test(query.get('n'))
          ? reply(200)
          : query.get('n').includes('.')
            ? reply(422)
            : json({}, 400);
    const { report } = await runScenario({ raml, answer, args: ['--probe'], exit: 1 });
    assert.deepEqual(
      report.cases.map(({ violations }) => violations[0]?.place),
      [undefined, 'status', 'body /error', undefined],
    );
  });

  it('take away or spoil credentials that an interceptor adds, and keep other headers', async () => {
    const raml = raml10(`
      securitySchemes: { key: { type: Pass Through, describedBy: { headers: { X-Badge: string } } } }
      /login: { get: { (runner): { after: hook.js }, ${OK} } }
      /open: { get: { securedBy: [null, key], ${OK} } }
      /me: { get: { securedBy: [key], ${OK} } }`);
    const files = {
      'hook.js':
        "module.exports = (axios) => axios.interceptors.request.use((config) => ((config.headers['X-Badge'] = 'right'), config));",
    };
    const answer = ({ path, headers }) =>
      path === '/login'
        ? reply(200, '', { 'set-cookie': 'sid=right' })
        : reply(headers['x-badge'] === 'right' ? 200 : 403);
    const { requests, lines } = await runScenario({
      raml,
      files,
      answer,
      args: ['--probe', '-c', '1', '-H', 'X-Tenant: qa'],
      exit: 0,
    });
    assert.deepEqual(lines, ['GET /login', 'GET /open', 'GET /me', 'GET /me', 'GET /me']);
    assert.deepEqual(
      requests.slice(2).map(({ headers }) => [headers['x-badge'], headers.cookie, headers['x-tenant']]),
      [
        ['right', 'sid=right', 'qa'],
        [undefined, undefined, 'qa'],
        ['raml-runner-wrong', 'sid=raml-runner-wrong', 'qa'],
      ],
    );
  });
});

describe('examples that share a name', () => {
  const raml = raml10(`
    /login:
      post:
        (runner): { after: hook.js }
        body: { examples: { wrong: { password: nope }, right: { password: sample } } }
        responses:
          200: { body: { examples: { right: { ok: true } } } }
          401: { body: { examples: { wrong: { ok: false } } } }`);
  const files = { 'hook.js': 'module.exports = (axios, { status }) => console.log("hook saw", status);' };

  it('expect that status, keep their own values and run no hook on an error', async () => {
    const answer = ({ body }) => (body.includes('real') ? json({ ok: true }) : json({ ok: false }, 401));
    const { outcomes, stdout } = await runScenario({
      raml,
      files,
      answer,
      environment: { values: { password: 'real' } },
      exit: 0,
    });
    assert.deepEqual(outcomes, { 'POST /login [wrong]': 'passed', 'POST /login [right]': 'passed' });
    assert.deepEqual(stdout.match(/hook saw \d+/g), ['hook saw 200']);
  });

  it('leave alone an example of the same name in another operation', async () => {
    const { outcomes } = await runScenario({
      raml: `${raml}/other: { post: { body: { examples: { wrong: {} } } } }`,
      files,
      exit: 0,
    });
    assert.equal(outcomes['POST /other [wrong]'], 'passed');
  });

  it('send a number where that is what makes the example of a 400 wrong', async () => {
    const raml = raml10(
      `/a: { post: { body: { properties: { zip: string }, examples: { good: { zip: 1 }, bad: { zip: 2 } } }, responses: { 200: , 400: { body: { examples: { bad: {} } } } } } }`,
    );
    const { requests } = await runScenario({
      raml,
      answer: ({ body }) => json({}, body.includes('"1"') ? 200 : 400),
      exit: 0,
    });
    assert.deepEqual(
      requests.map(({ body }) => body),
      ['{"zip":"1"}', '{"zip":2}'],
    );
    await runScenario({ raml, exit: 0 });
  });

  it('fail a server that accepts the wrong one', async () => {
    assert.equal(
      (await runScenario({ raml, files, answer: json({ ok: true }), exit: 1 })).outcomes['POST /login [wrong]'],
      'failed',
    );
  });
});

describe('json-server', () => {
  const raml = raml10(`
    types:
      NewPost:
        properties:
          title: { minLength: 1, maxLength: 30 }
          views: { type: integer, minimum: 0 }
        example: { title: Hello, views: 3 }
      Post: { type: NewPost, properties: { id: integer } }
    /posts:
      get: { responses: { 200: { body: "Post[]" } } }
      post: { body: NewPost, responses: { 201: { headers: { Location: string }, body: Post } } }
      /{id}:
        uriParameters: { id: integer }
        get: { responses: { 200: { body: Post }, 404: } }
        put: { body: NewPost, responses: { 200: { body: Post } } }
        patch: { body: { properties: { views: integer } }, responses: { 200: { body: Post } } }
        delete: { responses: { 200: } }`);
  const data = () => ({ posts: [{ id: 1, title: 'First', views: 10 }] });

  async function runAgainstIt(args) {
    const router = jsonServer.router(data());
    // The router would log each body that it cannot parse.
    const quietly = (error, req, res, next) => (error.status ? res.sendStatus(error.status) : next(error));
    const server = jsonServer.create().use(jsonServer.bodyParser, quietly, router).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const url = `http://127.0.0.1:${server.address().port}`;
    const result = await runCommand(['api.raml', '--url', url, '--reporter', 'json', ...args], {
      cwd: createProject({ 'api.raml': raml }).root,
    });
    server.close().closeAllConnections();
    assert.deepEqual(router.db.getState(), data());
    return { ...result, report: JSON.parse(result.stdout) };
  }

  it('passes with no hooks, and its data ends as it began', async () => {
    const result = await runAgainstIt([]);
    assertExit(result, 0);
    assert.deepEqual(result.report.summary, { passed: 6, failed: 0, errored: 0, skipped: 0 });
  });

  it('is found by --probe to validate nothing, and its data still ends as it began', async () => {
    const result = await runAgainstIt(['--probe']);
    assertExit(result, 1);
    const { cases, leftovers } = result.report;
    const onProperties = cases.filter(({ id, probe }) => probe === 'invalid' && id.includes('(body /'));
    assert.ok(onProperties.length > 10 && onProperties.every(({ outcome }) => outcome === 'failed'));
    assert.deepEqual(
      [leftovers, cases.filter(({ probe, outcome }) => probe !== 'invalid' && outcome !== 'passed')],
      [[], []],
    );
  });
});
