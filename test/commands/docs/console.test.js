import assert from 'node:assert/strict';
import { once } from 'node:events';
import http from 'node:http';
import { Console } from '../../../dist/commands/docs/console/console.js';
import { loadProject } from '../../../dist/environment/config/project.js';
import { MockServer } from '../../../dist/mock/server.js';
import { loadMock } from '../../../dist/mock/loaded-mock.js';
import { loadContracts } from '../../../dist/run/load-plan.js';
import { startMockCommand } from '../../support/command.js';
import { createProject, raml10 } from '../../support/project.js';
import { freePort, json, reply, startServer } from '../../support/server.js';

const RAML = raml10(`
  baseUri: https://api.example.com/v1
  documentation: [{ title: Tour, content: Hello }]
  securitySchemes:
    oauth: { type: OAuth 2.0 }
    client: { type: Pass Through, describedBy: { headers: { X-Client: } } }
  /login:
    post:
      body:
        example: { user: ann, password: from-the-contract }
      responses: { 200: { body: object } }
  /items/{id}:
    securedBy: oauth
    get:
      queryParameters:
        limit?: { type: integer, maximum: 5 }
      responses:
        200:
          headers: { X-Count?: integer }
          body: { properties: { price?: number } }
        404: { body: { properties: { code: string } } }
    delete:
      responses: { 204: }
  /files/{+path}:
    get:
  /photos:
    post:
      body:
        multipart/form-data:
          properties: { title: string, photo: file }
`);
const SECRETS = { token: 'configured/token+0001', password: 'pa"ss wörd-1', client: 'client-0002', pin: '731' };

const entry = (part, name, text, isEdited = true) => ({ part, name, texts: [text], isEdited });
const item = (id, ...entries) => ({ method: 'get-items-id', entries: [entry('uri', 'id', id), ...entries] });
const step = (text, original = '') => ({ guide: 'guide-tour', text, original });

/** fetch would not let a test choose Host. */
async function post(url, submission, headers = { origin: url }) {
  const request = http.request(`${url}/__docs/send`, { method: 'POST', headers }).end(JSON.stringify(submission));
  const [response] = await once(request, 'response');
  const text = Buffer.concat(await response.toArray()).toString();
  return { ...JSON.parse(text), code: response.statusCode, text, own: response.headers };
}

describe('console: the local server', () => {
  let answer, staging, project, mock;
  const send = (submission, headers) => post(mock.url, { target: 'dev', ...submission }, headers);

  before(async () => {
    staging = await startServer((request) => (typeof answer === 'function' ? answer(request) : answer));
    const dev = {
      url: staging.url,
      headers: { 'X-Client': SECRETS.client },
      values: { password: '${THE_PASSWORD}', pin: SECRETS.pin },
      auth: { oauth: { token: SECRETS.token } },
    };
    const granted = { url: staging.url, auth: { oauth: { tokenUrl: '/token', clientId: 'a' } } };
    const runner = { dev, granted, unset: '${NOT_SET}', down: `http://127.0.0.1:${await freePort()}` };
    project = createProject({ 'api.raml': RAML, '.raml-config.json': { runner } });
    mock = await startMockCommand(project.root, [], { THE_PASSWORD: SECRETS.password });
  });
  beforeEach(() => {
    answer = json({});
    staging.requests.length = 0;
  });
  after(() => (staging.close(), mock.stop()));

  async function assertRefused(submission, message, code = 400, headers = undefined) {
    const result = await send(submission, headers);
    assert.match(result.detail ?? result.text, message);
    assert.equal(result.code, code);
    assert.deepEqual(staging.requests, []);
  }

  it('prints its address, and serves a page that cannot be framed', async () => {
    const [, url] = await mock.prints(/documentation and console: (\S+)/);
    const response = await fetch(url);
    assert.equal(response.headers.get('content-security-policy'), "frame-ancestors 'none'");
    assert.match(await response.text(), /id="get-items-id"/);
  });

  it("forwards with the environment's credentials, which yield to what the user typed", async () => {
    const result = await send(
      item('a b', entry('query', 'limit', '2'), entry('headers', 'Authorization', 'example', false)),
    );
    await send(item('1', entry('headers', 'Authorization', 'Bearer mine')));
    assert.equal(result.outcome, 'passed');
    assert.deepEqual(result.notes, ['Set by dev, and not shown here: X-Client, Authorization.']);
    assert.deepEqual(
      staging.requests.map(({ line, headers }) => [line, headers.authorization]),
      [
        ['GET /v1/items/a%20b?limit=2', `Bearer ${SECRETS.token}`],
        ['GET /v1/items/1', 'Bearer mine'],
      ],
    );
  });

  it('puts values into a body that is untouched, and sends an edited one as typed', async () => {
    const login = (text, isEdited) =>
      send({ method: 'post-login', entries: [], body: { mediaType: 'application/json', text, isEdited } });
    await login('{"password":"from-the-contract"}', false);
    await login('{"password": broken', true);
    assert.deepEqual(
      staging.requests.map(({ body }) => body),
      [JSON.stringify({ password: SECRETS.password }), '{"password": broken'],
    );
  });

  it('uploads a file byte for byte', async () => {
    const upload = { name: 'a.bin', mediaType: 'image/png', base64: Buffer.from([255, 254, 1]).toString('base64') };
    const entries = [entry('body', 'title', 'Tea'), { ...entry('body', 'photo'), texts: [], upload }];
    const result = await send({
      method: 'post-photos',
      entries,
      body: { mediaType: 'multipart/form-data', isEdited: false },
    });
    assert.equal(result.outcome, 'passed');
    assert.ok(staging.requests[0].bytes.includes(Buffer.from([13, 10, 255, 254, 1, 13, 10])));
  });

  it('marks each violation in the response', async () => {
    answer = json({ tags: ['a'], price: '1' }, 200, { 'x-count': 'many' });
    const { outcome, violations, body, headers } = await send(item('1'));
    assert.equal(outcome, 'failed');
    assert.deepEqual(
      violations.map(({ place }) => place),
      ['header X-Count', 'body /price'],
    );
    assert.deepEqual(
      body.marks.map(({ line }) => body.text.split('\n')[line - 1]),
      ['  "price": "1"'],
    );
    assert.deepEqual(
      headers.filter(({ isWrong }) => isWrong).map(({ name }) => name),
      ['x-count'],
    );
  });

  const VERDICTS = [
    ['a declared refusal', '2', json({ code: 'gone' }, 404), 'refused', /as the contract declares/],
    ['a declared refusal with a wrong body', '2', json({}, 404), 'failed', /response breaks/],
    ['an undeclared refusal of a valid request', '2', json({}, 409), 'failed', /response breaks/],
    ['a refusal of an invalid request', '6', json({}, 400), 'refused', /request breaks/],
    ['an accepted invalid request', '6', json({}), 'failed', /invalid request was accepted/],
    [
      'a redirect, which is not followed',
      '2',
      reply(302, '', { location: '/v1/items/2' }),
      'failed',
      /response breaks/,
    ],
  ];
  for (const [name, limit, response, outcome, headline] of VERDICTS) {
    it(`judges ${name}`, async () => {
      answer = response;
      const result = await send(item('1', entry('query', 'limit', limit)));
      assert.equal(result.outcome, outcome);
      assert.match(result.headline, headline);
      assert.equal(staging.requests.length, 1);
    });
  }

  it('masks configured secrets that a server echoes, in any size and format', async () => {
    const all = Object.values(SECRETS);
    const echo = {
      price: SECRETS.token,
      [SECRETS.client]: all,
      pin: Number(SECRETS.pin),
      coded: all.map(encodeURIComponent),
    };
    const answers = [
      json(echo, 200, { 'x-count': SECRETS.client }),
      json({ ...echo, padding: 'x'.repeat(600_000) }),
      json(JSON.stringify(echo).slice(0, -1)),
      reply(500, all.join(' '), { 'content-type': 'text/plain' }),
    ];
    for (answer of answers) {
      const { text, body } = await send(item('1'));
      assert.match(body.text, /\[redacted\]/);
      assert.doesNotMatch(text.replace(/"durationMs":\d+/, ''), /0001|0002[^\d/]|rd-1|\b731\b/);
    }
    const served = await Promise.all(
      ['', '/form?method=post-login'].map(async (path) => (await fetch(`${mock.url}/__docs${path}`)).text()),
    );
    assert.doesNotMatch(served.join(), /token\+0001|client-0002|rd-1/);
  });

  it('masks a granted token, and asks again after a refused grant', async () => {
    answer = json({ error: 'later' }, 503);
    assert.match((await send({ ...item('1'), target: 'granted' })).detail, /no token for auth "oauth"/);
    answer = json({ access_token: 'granted-0003' });
    const { body, token } = await send({ ...item('1'), target: 'granted' });
    assert.deepEqual([JSON.parse(body.text), token], [{ access_token: '[redacted]' }, undefined]);
  });

  it("leaves the whole of a login's token usable, also after it was sent back", async () => {
    const token = 'jwt.'.repeat(100);
    answer = json({ token }, 200, { 'x-auth-token': token });
    await send(step(`GET /items/1\nAuthorization: Bearer ${token}`));
    const result = await send(step('POST /login\n\n{}'));
    assert.deepEqual([result.token, JSON.parse(result.body.text).token], [token, token]);
  });

  it("sends a step to the target, whatever host it names, and lets the guide's own credentials yield", async () => {
    const text =
      'GET https://api.example.com/v1/items/7?limit=1 HTTP/1.1\nHost: api.example.com\nAuthorization: Bearer TOKEN';
    await send(step(text, text));
    const [{ line, headers }] = staging.requests;
    assert.deepEqual(
      [line, headers.host, headers.authorization],
      ['GET /v1/items/7?limit=1', `127.0.0.1:${staging.port}`, `Bearer ${SECRETS.token}`],
    );
  });

  it('serves only its own page', async () => {
    const port = new URL(mock.url).port;
    await assertRefused(item('1'), /its own page/, 403, {});
    for (const origin of ['null', 'http://other.example', staging.url]) {
      await assertRefused(item('1'), /its own page/, 403, { origin });
    }
    await assertRefused(item('1'), /loopback/, 403, {
      host: `other.example:${port}`,
      origin: `http://other.example:${port}`,
    });
    assert.equal((await send(item('1'), { origin: staging.url })).own['access-control-allow-origin'], undefined);
  });

  it('forwards only declared operations', async () => {
    await assertRefused({ method: 'put-items-id', entries: [] }, /no such method/, 404);
    for (const line of ['PUT /items/1', 'HEAD /items/1', 'GET /admin', 'GET /items/../admin']) {
      await assertRefused(step(line), /declares no/);
    }
    await assertRefused(step('GET /items/1\nX-HTTP-Method-Override: PUT'), /another operation/);
    await assertRefused(step('GET /items/1?_method=PUT'), /another operation/);
    for (const id of ['..', '.', '%2e%2E', '..;x']) await assertRefused(item(id), /would leave/);
    for (const id of ['a/b', 'a%2Fb', 'a%252fb', 'a\\b', staging.url]) {
      await assertRefused(item(id), /cannot hold a slash/);
    }
    await assertRefused(item(''), /id needs a value/);
    await assertRefused({ method: 'get-items-id', entries: [] }, /would leave/);
    for (const path of ['a/../../admin', 'a/%2e%2e/b', '/a', staging.url]) {
      await assertRefused({ method: 'get-files-path', entries: [entry('uri', 'path', path)] }, /would leave/);
    }
    await send(step('GET /files/a/b.txt'));
    assert.equal(staging.requests[0].line, 'GET /v1/files/a/b.txt');
  });

  it('writes under a made-up id to the mock only', async () => {
    const { fields } = await (await fetch(`${mock.url}/__docs/form?method=delete-items-id`)).json();
    const submission = { method: 'delete-items-id', entries: [entry('uri', 'id', fields[0].text, false)] };
    await assertRefused(submission, /id is made up/);
    assert.equal((await send({ ...submission, target: 'mock' })).status, 204);
  });

  it('says why it cannot send', async () => {
    await assertRefused({ ...item('1'), target: staging.url }, /unknown environment/);
    await assertRefused({ ...item('1'), target: 'unset' }, /NOT_SET is not set/);
    await assertRefused({ ...item('1'), target: 'down' }, /127\.0\.0\.1/, 502);
    await assertRefused({ ...item('1'), entries: 1 }, /\/entries: expected array/);
    await assertRefused(step('POST /login\n{}'), /leave an empty line before the body/);
  });

  it('offers only the mock where the server is not bound to loopback', async () => {
    const loaded = loadProject({ cwd: project.root });
    const loadedMock = await loadMock(loaded, await loadContracts(loaded));
    const server = await MockServer.start(loadedMock, {
      mount: { path: '/__docs', handle: (...request) => exposed.handle(...request) },
    });
    // It is only told so: a test must not listen on the network.
    const exposed = new Console({ loaded: loadedMock, url: server.url, address: { address: '0.0.0.0' } }, {});
    try {
      assert.match(await (await fetch(`${server.url}/__docs`)).text(), /targets&quot;:\[&quot;mock&quot;\]/);
      assert.equal((await post(server.url, { ...item('1'), target: 'dev' })).code, 403);
      assert.equal((await post(server.url, { ...item('1'), target: 'mock' })).outcome, 'passed');
    } finally {
      await server.close();
    }
  });

  it('follows the contract when the mock reloads', async () => {
    project.write('api.raml', `${RAML}/fresh:\n  get:\n`);
    await mock.prints(/reloaded/);
    assert.match(await (await fetch(`${mock.url}/__docs`)).text(), /id="get-fresh"/);
    assert.equal((await send(step('GET /fresh'))).outcome, 'passed');
  });
});
