import assert from 'node:assert/strict';
import http from 'node:http';
import net from 'node:net';
import { startMockCommand } from '../support/command.js';
import { createProject } from '../support/project.js';
import { clientOf, raml } from './users-api.js';

describe('the mock', () => {
  let mock;
  const project = createProject({ 'api.raml': raml, '.raml-config.json': { main: 'api.raml' } });
  before(
    async () => (mock = await startMockCommand(project.root, ['--require-auth', '--cors', 'https://app.example.com'])),
  );
  after(() => mock.stop());

  const { ask, get, post } = clientOf((path, init) => fetch(mock.url + path, init));

  it('answers the lowest 2xx with its headers, and a body built from its type with all its digits', async () => {
    const { status, headers, body } = await get('/users');
    assert.deepEqual([status, headers['x-total'], headers['content-type']], [200, '1', 'application/json']);
    assert.equal(body, '[{"id":9223372036854775807,"friends":[]}]');
  });

  it('answers HEAD, OPTIONS, 404 and 405', async () => {
    const head = await ask('/users/5', { method: 'HEAD' });
    assert.deepEqual([head.status, head.headers['content-length'], head.body], [200, '5', '']);
    assert.equal((await ask('/users/5', { method: 'OPTIONS' })).headers.allow, 'PUT, GET, DELETE, HEAD, OPTIONS');
    const refused = await ask('/users', { method: 'PATCH' });
    assert.deepEqual([refused.status, refused.headers.allow], [405, 'GET, POST, HEAD, OPTIONS']);
    assert.match((await ask('/users', { base: '' })).json().detail, /did you mean "\/v1\/users"/);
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
    assert.equal((await fetch(`${lenient.url}/v1/users?limit=x`)).status, 200);
    const { code, stdout } = await lenient.stop();
    assert.deepEqual([code, stdout.includes('GET /v1/users')], [0, false]);
  });
});
