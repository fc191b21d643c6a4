import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { Readable } from 'node:stream';
import axios from 'axios';
import { stubApi } from '../../../dist/index.js';
import { createProject, raml10, repository } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';
import { json, reply } from '../../support/server.js';

const hooked = (hook, { method = '', more = '', ...options } = {}) =>
  runScenario({
    raml: raml10(`/it: { post: { (runner): { before: ./hook.cjs }, responses: { 200: }, ${method} } }\n${more}`),
    answer: () => reply(200),
    ...options,
    files: {
      'hook.cjs': `module.exports = async (axios, request) => { ${hook} };`,
      'scan.png': 'bytes',
      ...options.files,
    },
  });

describe("a hook's request", () => {
  it('may hold a stream or a Blob as a part, and nowhere else', async () => {
    const hook = "Object.assign(request.data, { a: require('fs').createReadStream('scan.png'), b: new Blob(['x']) });";
    const [{ bytes, headers }] = (
      await hooked(hook, { method: 'body: { multipart/form-data: { properties: { a: file } } }', exit: 0 })
    ).requests;
    const parts = await new Response(bytes, { headers }).formData();
    assert.deepEqual(
      [parts.get('a').name, parts.get('a').type, await parts.get('a').text(), await parts.get('b').text()],
      ['scan.png', 'image/png', 'bytes', 'x'],
    );
    const { caseOf } = await hooked(hook, { method: 'body: { example: {} }', exit: 3 });
    assert.match(caseOf('POST /it').reason, /cannot hold a file or a stream/);
  });

  it('warns once of a setting that a case cannot follow', async () => {
    const { report } = await hooked('axios.defaults.maxRedirects = 5;', {
      more: '/b: { get: { responses: { 200: } } }',
      exit: 0,
    });
    assert.deepEqual(
      report.cases.flatMap(({ warnings }) => warnings.map(({ message }) => message)),
      ["axios's maxRedirects holds for a hook's own calls, but not for cases"],
    );
  });

  it('is still a connection fault after an interceptor has seen it', async () => {
    const { caseOf } = await hooked('axios.interceptors.response.use(null, () => ({}));', {
      answer: (_, response) => void response.socket.destroy(),
    });
    assert.equal(caseOf('POST /it').cause, 'connection');
  });
});

describe("a hook's own call", () => {
  it('keeps the cookies of a redirect, and sends them on', async () => {
    const answer = ({ path }) =>
      path === '/enter' ? reply(302, '', { 'set-cookie': 'visit=v1; Path=/', location: '/lobby' }) : reply(200);
    const { requests } = await hooked("await axios.post('/enter');", { answer, exit: 0 });
    assert.deepEqual(
      requests.map(({ path, headers }) => `${path} ${headers.cookie}`),
      ['/enter undefined', '/lobby visit=v1', '/it visit=v1'],
    );
  });

  it('waits out a 429, and is tried again under --retries', async () => {
    let count = 0;
    const answer = (_, response) =>
      ++count === 1
        ? reply(429, '', { 'retry-after': '0' })
        : count === 2
          ? void response.socket.destroy()
          : reply(200);
    const { lines } = await hooked("await axios.get('/csrf');", { answer, args: ['--retries', '1'], exit: 0 });
    assert.deepEqual(lines, ['GET /csrf', 'GET /csrf', 'GET /csrf', 'POST /it']);
  });
});

describe('secrets', () => {
  const JWT = 'eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJhIn0.c2ln';
  const LIST =
    '/glazes: { get: { responses: { 200: { body: { properties: { colour: integer, "status?": integer } } } } } }';
  const shown = async (raml, answer, options) => {
    const { stdout, report } = await runScenario({ raml: raml10(raml), answer: () => answer, exit: 1, ...options });
    return stdout + JSON.stringify(report);
  };

  const leaks = {
    'a JWT': json({ note: JWT }),
    'Bearer under any name': json({ note: 'Bearer zz19kk' }, 200, { 'x-next': 'Bearer zz19kk' }),
    'further names': json({}, 200, { authentication: 'zz19kk', 'x-accesskey': 'zz19kk' }),
    'the inside of tokens': json({ tokens: { access: 'zz19kk', id_x: 'zz19kk-0123456789ab' } }),
    'the code in a redirect': reply(302, '', { location: '/back?state=1&code=zz19kk' }),
  };
  for (const [name, answer] of Object.entries(leaks)) {
    it(`are masked: ${name}`, async () => assert.doesNotMatch(await shown(LIST, answer), /zz19kk|eyJ/));
  }

  it('are masked by their role in a scheme or a login', async () => {
    const scheme =
      'securitySchemes: { p: { type: Pass Through, describedBy: { headers: { X-Partner: }, queryParameters: { appid: } } } }\nsecuredBy: p\n';
    const options = { args: ['-H', 'X-Partner: zz19kk'], environment: { values: { appid: 'zz19mm' } } };
    assert.doesNotMatch(await shown(scheme + LIST, reply(500, 'zz19kk zz19mm'), options), /zz19/);
    assert.doesNotMatch(
      await shown('/login: { post: { (runner): , responses: { 200: } } }', json({ grant: 'zz19kk-opaque-thing' }, 201)),
      /zz19/,
    );
  });

  it("never take the contract's own names along", async () => {
    const text = await shown(LIST, json({ sortKey: 'purple', apiKey: 'glazes', token: 'colour', colour: 'purple' }));
    for (const part of ['body /colour', "/glazes'", 'got "purple"']) assert.ok(text.includes(part), part);
  });

  it('include the key in a path only where it looks random', async () => {
    const raml = '/{projectKey}: { get: { responses: { 200: } } }';
    const under = (projectKey) => shown(raml, reply(500), { environment: { values: { projectKey } } });
    assert.match(await under('pottery'), /\/pottery/);
    assert.doesNotMatch(await under('zz19kk4f8a02c7d1e9'), /zz19/);
  });

  it("do not include a hook's version, or a token that never came", async () => {
    const hook =
      "Object.assign(axios.defaults.headers.common, { 'X-Api-Version': '2024', Authorization: `Bearer ${undefined}` });";
    const { stdout } = await hooked(hook, { answer: () => json({ since: 2024, token: '' }, 401) });
    for (const part of ['Bearer undefined', '"since": 2024', '"token": ""']) assert.ok(stdout.includes(part), part);
  });

  it('do not decide whether a failure is known', async () => {
    for (const [key, beside] of [
      ['body /status: type', 'status'],
      ['body /[redacted]: type', 'other'],
    ]) {
      const { report } = await runScenario({
        raml: raml10(LIST),
        answer: () => json({ token: beside, colour: 1, status: 'open' }),
        files: { 'known.json': { version: 1, failures: { 'GET /glazes': [key] } } },
        args: ['--baseline', 'known.json'],
        exit: 0,
      });
      assert.deepEqual([report.baseline.known, report.baseline.fixed], [1, []]);
    }
  });
});

describe('around a login', () => {
  it("OAuth tells the server's own reason", async () => {
    const { stdout } = await runScenario({
      raml: raml10('securitySchemes: { o: { type: OAuth 2.0 } }\n/it: { get: { securedBy: o } }'),
      environment: {
        auth: { o: { tokenUrl: '/token', clientId: 'robot', clientSecret: 'robot-secret', scope: 'no' } },
      },
      answer: ({ headers }) =>
        json(
          headers.authorization
            ? { error: 'invalid_scope', error_description: 'not granted' }
            : { error: 'invalid_client' },
          400,
        ),
      exit: 2,
    });
    assert.match(stdout, /invalid_scope: not granted/);
  });

  it("Perl's TAP::Parser reads a warning with a position", async function () {
    const { stdout } = await runScenario({
      raml: raml10('/it: { get: }'),
      answer: () => reply(200),
      args: ['-r', 'tap'],
    });
    const script =
      'local $/; my $p = TAP::Parser->new({ tap => scalar <STDIN> }); while (my $r = $p->next) { print $r->data->{warnings}[0] if $r->is_yaml } print $p->parse_errors';
    if (spawnSync('perl', ['-MTAP::Parser', '-e', '1']).status !== 0) this.skip();
    assert.match(
      spawnSync('perl', ['-MTAP::Parser', '-e', script], { input: stdout, encoding: 'utf8' }).stdout,
      /^api\.raml:4:\d+: the contract .* passes$/,
    );
  });

  it('a report may not overwrite a hook', async () => {
    const { stderr } = await hooked('', { args: ['-r', 'junit=hook.cjs'], exit: 2 });
    assert.match(stderr, /would overwrite hook\.cjs/);
  });

  it('a failed write to standard output gets a message', function () {
    if (!fs.existsSync('/dev/full')) this.skip();
    const { root } = createProject({ 'api.raml': raml10('/it: { get: }') });
    const full = fs.openSync('/dev/full', 'w');
    const { status, stderr } = spawnSync(process.execPath, [path.join(repository, 'bin/raml-runner.js'), 'api.raml'], {
      cwd: root,
      stdio: ['ignore', full, 'pipe'],
      encoding: 'utf8',
    });
    fs.closeSync(full);
    assert.deepEqual([status, /^error: cannot write to standard output: ENOSPC[^\n]*\n$/.test(stderr)], [3, true]);
  });

  it("the stubs' adapter takes a stream", async () => {
    const { root } = createProject({
      'api.raml': raml10('/it: { post: { body: { properties: { n: integer } }, responses: { 204: } } }'),
    });
    const stubs = stubApi(path.join(root, 'api.raml'));
    stubs.whenPOST('/it').thenRespondWith(204);
    const options = { adapter: stubs.adapter, headers: { 'Content-Type': 'application/json' } };
    assert.equal((await axios.post('/it', Readable.from(['{"n":', '1}']), options)).status, 204);
  });
});
