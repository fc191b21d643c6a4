// api.test is a name that only the proxies of these tests ever see.
import assert from 'node:assert/strict';
import https from 'node:https';
import net from 'node:net';
import { proxyFor } from '../../../dist/environment/net/proxy.js';
import { Routes } from '../../../dist/environment/net/routes.js';
import { runScenario } from '../../support/scenario.js';
import { reply, startServer } from '../../support/server.js';
import { certificates, tlsOptions } from '../../support/certificates.js';
import { item, LOGIN, reads, runWithHook } from '../../support/contracts.js';

const CALLS_THE_API = "(axios) => axios.get('/own')";
const BASIC = `Basic ${Buffer.from('ann:pass-4471').toString('base64')}`;
const withPassword = (url) => url.replace('//', '//ann:pass-4471@');

describe('a proxy', () => {
  const servers = [];
  afterEach(() => servers.splice(0).forEach((server) => server.close()));

  async function serve(answer, tls) {
    const server = await startServer(answer, tls && { create: (handler) => https.createServer(tls, handler) });
    servers.push(server);
    return server;
  }

  /** Answers plain requests itself, and joins every tunnel to `target`; without one it refuses with 407. */
  async function startProxy(target) {
    const proxy = await serve(target ? item : reply(407));
    const tunnels = [];
    proxy.server.on('connect', ({ url, headers }, socket) => {
      tunnels.push(`${url} ${headers['proxy-authorization']}`);
      socket.on('error', () => socket.destroy());
      if (!target) return socket.end('HTTP/1.1 407 Who are you\r\nContent-Length: 0\r\n\r\n');
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      socket.pipe(net.connect(target.port, '127.0.0.1').on('error', () => socket.destroy())).pipe(socket);
    });
    return { ...proxy, tunnels };
  }

  const run = (url, { hook, args = [], ...options }) =>
    runScenario({
      raml: reads('a') + (hook ? LOGIN : ''),
      files: { 'hook.cjs': `module.exports = ${hook};` },
      args: ['--url', url, ...args],
      ...options,
    });

  for (const hook of [undefined, CALLS_THE_API]) {
    const way = hook ? 'with a hook that calls the API' : 'without a hook';
    const paths = hook ? ['/login', '/own', '/a'] : ['/a'];

    it(`gets plain requests with their whole URL, ${way}`, async () => {
      const proxy = await serve(item);
      await run('http://api.test', { hook, env: { HTTP_PROXY: withPassword(proxy.url) }, exit: 0 });
      assert.deepEqual(
        proxy.requests.map(({ url, headers }) => [url, headers.host, headers['proxy-authorization']]),
        paths.map((path) => [`http://api.test${path}`, 'api.test', BASIC]),
      );
    });

    it(`tunnels HTTPS, with the run's certificates, ${way}`, async () => {
      const target = await serve(item, { ...tlsOptions('server'), requestCert: true });
      const proxy = await startProxy(target);
      const { path } = certificates();
      await run('https://api.test', {
        hook,
        env: { https_proxy: withPassword(proxy.url) },
        args: ['--ca', path('ca.pem'), '--cert', path('client.pem'), '--key', path('client.key')],
        exit: 0,
      });
      assert.deepEqual([...new Set(proxy.tunnels)], [`api.test:443 ${BASIC}`]);
      assert.deepEqual(
        target.requests.map(({ url, headers }) => [url, headers.host, headers['proxy-authorization']]),
        paths.map((each) => [each, 'api.test', undefined]),
      );
    });
  }

  it('may drop a tunnel before a POST has left, which is then sent once', async () => {
    const target = await serve(item, tlsOptions('server'));
    const proxy = await startProxy(target);
    proxy.server.prependOnceListener('connect', (_, socket) => socket.resetAndDestroy());
    const args = ['--ca', certificates().path('ca.pem')];
    await run('https://api.test', { hook: '() => {}', env: { HTTPS_PROXY: proxy.url }, args, exit: 0 });
    assert.deepEqual(
      target.requests.map(({ line }) => line),
      ['POST /login', 'GET /a'],
    );
  });

  it('may itself speak TLS, and be named by the environment', async () => {
    const proxy = await serve(item, tlsOptions('proxy'));
    const dev = { proxy: proxy.url.replace('http', 'https'), ca: certificates().path('ca.pem') };
    await run('http://api.test', { config: { runner: { dev } }, args: ['--env', 'dev'], exit: 0 });
    assert.equal(proxy.requests[0].url, 'http://api.test/a');
  });

  it("does not hide the target's wrong certificate", async () => {
    const proxy = await startProxy(await serve(item, tlsOptions('proxy')));
    const args = ['--ca', certificates().path('ca.pem')];
    const { output } = await run('https://api.test', { env: { HTTPS_PROXY: proxy.url }, args, exit: 3 });
    assert.match(output, /ERR_TLS_CERT_ALTNAME_INVALID/);
  });

  it('has a certificate checked against a target that is an address', () => {
    const { agent } = new Routes({ proxy: 'http://127.0.0.1:1' }, {}).to('https://192.0.2.1').options;
    const check = (subjectaltname) => agent.options.checkServerIdentity('localhost', { subject: {}, subjectaltname });
    assert.equal(check('IP Address:192.0.2.1'), undefined);
    assert.equal(check('DNS:localhost').code, 'ERR_TLS_CERT_ALTNAME_INVALID');
  });

  for (const url of ['http://api.test', 'https://api.test']) {
    it(`that refuses ${url} is not taken for a server that breaks the contract`, async () => {
      const proxy = await startProxy();
      const { output } = await run(url, { env: { ALL_PROXY: withPassword(proxy.url) }, exit: 3 });
      assert.match(output, /through the proxy http:\S+: the proxy answered 407/);
      assert.doesNotMatch(output, /ss-4471/);
    });
  }

  it('is never used for loopback', async () => {
    const proxy = await serve(reply(502));
    const { lines } = await runWithHook(CALLS_THE_API, { env: { HTTP_PROXY: proxy.url }, exit: 0 });
    assert.deepEqual([lines.length, proxy.requests], [3, []]);
  });

  it('is left out for what NO_PROXY lists', () => {
    const isProxied = (host, NO_PROXY) =>
      proxyFor(new URL(`http://${host}`), { HTTP_PROXY: '127.0.0.1:1', NO_PROXY }) !== undefined;
    const exempt = [
      ['api.test', '*'],
      ['api.test', 'other.test, API.test'],
      ['eu.api.test', '.api.test'],
      ['api.test', 'api.test:80'],
      ['192.0.2.7', '192.0.2.0/24'],
      ['[2001:db8::1]', '2001:db8::1'],
      ...['localhost', 'app.localhost', '127.8.0.1', '[::1]'].map((host) => [host, '']),
    ];
    const proxied = [
      ['myapi.test', 'api.test'],
      ['api.test', 'api.test:8080'],
      ['192.0.2.7', '192.0.2.128/25, 192.0.2.0/99'],
      ['localhost.test', ''],
    ];
    assert.deepEqual(
      [...exempt, ...proxied].filter((pair) => isProxied(...pair)),
      proxied,
    );
  });
});
