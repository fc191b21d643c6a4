import assert from 'node:assert/strict';
import https from 'node:https';
import { runScenario } from '../../support/scenario.js';
import { startServer } from '../../support/server.js';
import { certificates, tlsOptions } from '../../support/certificates.js';
import { item, LOGIN, reads } from '../../support/contracts.js';

describe('TLS', () => {
  const pem = (name) => certificates().path(name);
  const servers = [];
  afterEach(() => servers.splice(0).forEach((server) => server.close()));

  async function serve(options) {
    const create = (handler) => https.createServer({ ...tlsOptions('server'), ...options }, handler);
    const server = await startServer(item, { create });
    servers.push(server);
    return { ...server, url: server.url.replace('http', 'https') };
  }

  it('refuses an unknown authority unless --ca names it or --insecure is set', async () => {
    const { url, requests } = await serve();
    const run = (exit, ...args) => runScenario({ raml: reads('a'), args: ['--url', url, ...args], exit });
    assert.match((await run(3)).output, /certificate of https:.* is not trusted: .*--ca, or use --insecure/);
    assert.equal(requests.length, 0);
    await Promise.all([run(0, '--ca', pem('ca.pem')), run(0, '--insecure')]);
  });

  it("shows a client certificate from the environment's settings, in a hook's own calls too", async () => {
    const { url, requests } = await serve({ requestCert: true });
    const { read } = certificates();
    await runScenario({
      raml: reads('a') + LOGIN,
      files: {
        'hook.cjs': "module.exports = (axios) => axios.get('/own');",
        ...Object.fromEntries(['ca.pem', 'client.pem', 'client.key'].map((name) => [`tls/${name}`, read(name)])),
      },
      config: { runner: { dev: { url, ca: 'tls/ca.pem', cert: 'tls/client.pem', key: 'tls/client.key' } } },
      args: ['--env', 'dev'],
      exit: 0,
    });
    assert.deepEqual(
      requests.map(({ line }) => line),
      ['POST /login', 'GET /own', 'GET /a'],
    );
  });

  it('takes --cert and --key, and points to them where the server wants them', async () => {
    const { url } = await serve({ requestCert: true });
    const run = (exit, ...args) => runScenario({ raml: reads('a'), args: ['--url', url, '-k', ...args], exit });
    const [without] = await Promise.all([run(3), run(0, '--cert', pem('client.pem'), '--key', pem('client.key'))]);
    assert.match(without.output, /certificate required.*see --cert and --key/);
  });

  it('recognises a server that speaks plain HTTP', async () => {
    const server = await startServer(item);
    servers.push(server);
    const args = ['--url', server.url.replace('http', 'https')];
    assert.match((await runScenario({ raml: reads('a'), args, exit: 3 })).output, /does it speak plain HTTP\?/);
  });

  it('refuses unusable files before the first request', async () => {
    const faults = [
      [['--ca', 'gone.pem'], /cannot read the --ca file .*gone.pem: no such file/],
      [['--ca', 'api.raml'], /is not in PEM format/],
      [['--key', pem('client.key')], /--key needs --cert/],
      [['--cert', pem('client.pem'), '--key', pem('server.key')], /cannot be used with its key/],
    ];
    for (const [args, message] of faults) {
      const { output, lines } = await runScenario({ raml: reads('a'), answer: item, args, exit: 2 });
      assert.match(output, message);
      assert.deepEqual(lines, []);
    }
  });
});
