import assert from 'node:assert/strict';
import fc from 'fast-check';
import { checkRecordings, openCheck } from '../../../dist/commands/traffic/check.js';
import { assertExit, runCommand } from '../../support/command.js';
import { createProject, raml10 } from '../../support/project.js';
import { holds } from '../../support/properties.js';
import { findingsOf, NOTE, raml } from './kit.js';

const listOf = (headers) => Object.entries(headers).map(([name, value]) => ({ name, value }));
const JSON_TYPE = { 'Content-Type': 'application/json' };

/** `more` has the request's `sent` and `headers`, and replaces parts of the entry. */
function entry(line, status, answer, { sent, headers, request, response, content, ...more } = {}) {
  const [method, url] = line.split(' ');
  const text = answer === undefined ? undefined : JSON.stringify(answer);
  return {
    request: {
      method,
      url: url.startsWith('/') ? `https://notes.example${url}` : url,
      headers: listOf({ ...(sent && JSON_TYPE), ...headers }),
      postData: sent && { mimeType: 'application/json', text: JSON.stringify(sent) },
      ...request,
    },
    response: {
      status,
      headers: listOf(response ?? JSON_TYPE),
      content: { size: text?.length ?? 0, mimeType: 'application/json', text, ...content },
    },
    ...more,
  };
}

const archive = (entries, name = 'test') => ({ log: { creator: { name }, entries } });

async function check(entries, exit, { args = [], files, creator, project = createProject() } = {}) {
  const all = {
    'api.raml': raml,
    '.raml-config.json': { main: 'api.raml' },
    'r.har': archive(entries, creator),
    ...files,
  };
  for (const [name, content] of Object.entries(all)) project.write(name, content);
  const result = await runCommand(['check', 'r.har', '-r', 'json=report.json', ...args], { cwd: project.root });
  assertExit(result, exit);
  const report = project.readJson('report.json');
  return { ...result, project, report, findings: findingsOf(report) };
}

const good = entry('GET /v1/notes/4', 200, NOTE);

describe('check', () => {
  it('passes declared statuses, and covers only what a valid request reached', async () => {
    const { findings, report, stdout } = await check(
      [good, good, entry('GET /v1/notes/5', 404), entry('POST /v1/notes', 400, {}, { sent: NOTE })],
      0,
    );
    assert.deepEqual(findings, [
      'POST /notes 400: passed',
      'GET /notes/{id} 200: passed',
      'GET /notes/{id} 404: passed',
    ]);
    assert.equal(report.coverage.operations.covered, 1);
    assert.match(
      stdout,
      /GET \/notes\/\{id\} 200 {2}2 exchanges[^]*not exercised:\n {2}GET \/notes\n {2}POST \/notes\n/,
    );
  });

  it('tells a cause once, with its count and the side that is at fault', async () => {
    const wrong = (id) => entry(`GET /v1/notes/${id}`, 200, { ...NOTE, id: String(id) });
    const { findings, stdout } = await check(
      [
        good,
        wrong(1),
        wrong(2),
        entry('GET /v1/notes', 200, [{ ...NOTE, id: 'x' }]),
        entry('GET /v1/notes/3', 200, { id: 3 }),
        entry('DELETE /v1/notes/3', 500, { message: 'no disk' }),
        entry('POST /v1/notes', 201, NOTE, { sent: { text: 7 } }),
      ],
      1,
    );
    assert.deepEqual(findings, [
      'GET /notes 200: failed, body /0/id',
      'POST /notes 201: passed',
      'POST /notes 201 (request): failed, request body /text',
      'GET /notes/{id} 200: failed, body /id',
      'GET /notes/{id} 200 (2): failed, body /text',
      'DELETE /notes/{id} 500: failed, status',
    ]);
    assert.match(stdout, /type at api.raml:7, in 3 exchanges; the server is at fault/);
    assert.match(stdout, /type at api.raml:6, in 1 exchange; the client is at fault/);
    assert.match(stdout, /no disk/);
  });

  it('only warns of an invalid request that was refused, with whatever 4xx', async () => {
    const { report } = await check(
      [entry('POST /v1/notes', 400, {}, { sent: {} }), entry('GET /v1/notes?limit=x', 422, {})],
      0,
    );
    assert.deepEqual(
      report.cases.map(({ warnings }) => /^the client is at fault.*?request (.*?):/.exec(warnings[0].message)[1]),
      ['query limit', 'body /text'],
    );
  });

  it('counts nothing as checked that was not recorded', async () => {
    const unchecked = [
      entry('GET /v1/notes/4', 200, undefined, { content: { size: 21 } }),
      entry('GET /v1/notes', 200, undefined, { content: { text: '[{"id":4,"te', size: 2e6 } }),
      entry('POST /v1/notes', 201, NOTE, { headers: { ...JSON_TYPE, 'Content-Length': '14' } }),
      entry('GET /v1/notes/4', 304),
      entry('DELETE /v1/notes/4', 0),
    ];
    const { report, findings } = await check(unchecked, 2);
    assert.deepEqual([report.summary.skipped, findings.length, report.coverage.operations.covered], [5, 5, 0]);
    assert.equal((await check([good, ...unchecked], 0)).report.traffic.unchecked, 5);
    await check([good, ...unchecked], 1, { args: ['--fail-on-skip'] });
  });

  it('still judges the head of such an entry, and a body that was really empty', async () => {
    const { findings } = await check(
      [
        entry('GET /v1/notes', 200, undefined, { response: { 'Content-Type': 'text/html' } }),
        entry('GET /v1/notes/4', 200, undefined, { response: { ...JSON_TYPE, 'Content-Length': '0' } }),
      ],
      1,
    );
    assert.deepEqual(findings, ['GET /notes 200: failed, media type', 'GET /notes/{id} 200: failed, body /']);
  });

  it('reads bodies as recorders keep them: unpacked, in Base64, as Unicode, or in a file', async () => {
    const accented = { id: 4, text: 'é'.repeat(20) };
    const { report } = await check(
      [
        entry('GET /v1/notes/4', 200, NOTE, { response: { ...JSON_TYPE, 'content-encoding': 'br', ':status': '200' } }),
        entry('GET /v1/notes/4', 200, undefined, { content: { text: btoa(JSON.stringify(NOTE)), encoding: 'base64' } }),
        entry('GET /v1/notes/4', 200, accented, {
          response: { 'Content-Type': 'application/json; charset=iso-8859-1' },
        }),
        entry('GET /v1/notes/4', 200, undefined, { content: { _file: 'a1.json', size: 21 } }),
      ],
      0,
      { files: { 'a1.json': NOTE } },
    );
    assert.equal(report.traffic.checked, 4);
  });

  it('lists undocumented endpoints by shape, and under --strict fails those below the base path', async () => {
    const entries = [
      good,
      entry('GET /v1/notes/4/tags/17', 200, []),
      entry('GET /v1/notes/5/tags/18', 200, []),
      entry('PUT /v1/notes/first', 405, {}),
      entry('GET /health', 200, {}),
    ];
    const { stdout } = await check(entries, 0);
    assert.match(stdout, /GET \/health \(1 exchange, answered 200; outside the base path\)/);
    assert.match(stdout, /GET \/v1\/notes\/\{id\}\/tags\/\{id\} \(2 exchanges, answered 200\)/);
    const { report } = await check(entries, 1, { args: ['--strict'] });
    assert.deepEqual(
      report.cases.filter(({ blame }) => blame).map(({ id, blame }) => [id, blame]),
      [
        ['PUT /v1/notes/{id} (undocumented)', 'client'],
        ['GET /v1/notes/{id}/tags/{id} (undocumented)', 'server'],
      ],
    );
  });

  it('leaves out pages, assets, preflights and other hosts', async () => {
    const html = { response: { 'Content-Type': 'text/html' } };
    const { report, stdout } = await check(
      [
        entry('GET /v1/notes/4', 200, '<p>', { ...html, _resourceType: 'document' }),
        entry('GET /app.js', 200, '', { response: { 'Content-Type': 'text/javascript' } }),
        entry('OPTIONS /v1/notes', 204, undefined, { headers: { 'Access-Control-Request-Method': 'POST' } }),
        entry('GET https://tracker.example/v1/notes', 200, 'x'),
        entry('GET https://tracker.example/v1/notes', 200, 'x'),
        good,
      ],
      0,
      { args: ['--strict'] },
    );
    assert.deepEqual([report.traffic.checked, report.traffic.ignored], [1, 5]);
    assert.match(stdout, /left out 2 calls to https:\/\/tracker.example/);
  });

  it('takes HEAD for its GET where the server does, and not as coverage', async () => {
    const { findings, report } = await check([entry('HEAD /v1/notes', 200), entry('HEAD /v1/notes/4', 405)], 0);
    assert.deepEqual([findings, report.traffic.undocumented], [['HEAD /notes 200: passed'], 1]);
    assert.equal(report.coverage.operations.covered, 0);
  });

  it("judges an error that a browser navigated to, and not the browser's own redirect", async () => {
    const page = { response: { 'Content-Type': 'text/html' }, _resourceType: 'document' };
    const hsts = entry('GET /v1/notes', 307, undefined, { response: { 'Non-Authoritative-Reason': 'HSTS' } });
    const { findings } = await check([hsts, entry('GET /v1/notes/4', 500, '<p>', page)], 1);
    assert.deepEqual(findings, ['GET /notes/{id} 500: failed, status']);
  });

  it('does not count a stream with no event as checked', async () => {
    const silent = { response: { 'Content-Type': 'text/event-stream' }, content: { text: ': ping\n\n' } };
    assert.deepEqual((await check([entry('GET /v1/events', 200, undefined, silent)], 2)).findings, [
      'GET /events 200 (not checked): skipped',
    ]);
  });

  it('holds each host to its own contract', async () => {
    const service = (name, type) =>
      raml10(`baseUri: http://${name}.example\n/health: { get: { responses: { 200: { body: ${type} } } } }`);
    const files = {
      'a.raml': service('a', 'string'),
      'b.raml': service('b', 'integer'),
      '.raml-config.json': { main: ['a.raml', 'b.raml'] },
    };
    const calls = (second) => [
      entry('GET http://a.example/health', 200, 'up'),
      entry('GET http://b.example/health', 200, second),
    ];
    assert.equal((await check(calls(1), 0, { files })).report.coverage.operations.covered, 2);
    await check(calls('up'), 1, { files });
  });

  it('judges the host and the path that --url names', async () => {
    const entries = [good, entry('GET http://staging.example/api/notes', 200, {})];
    const { findings } = await check(entries, 1, { args: ['--url', 'http://staging.example/api'] });
    assert.deepEqual(findings, ['GET /notes 200: failed, body /']);
  });

  it('names the base path under which the traffic would match', async () => {
    const entries = [entry('GET /api/notes/4', 200, NOTE)];
    assert.match((await check(entries, 2)).stdout, /try --base-path \/api\n/);
    await check(entries, 0, { args: ['--base-path', '/api'] });
  });

  it('does not miss the credentials that Chrome takes out', async () => {
    const files = { 'api.raml': raml10('/me: { get: { headers: { Authorization: string }, responses: { 200: } } }') };
    const entries = [entry('GET /me', 200)];
    await check(entries, 1, { files });
    assert.match((await check(entries, 0, { files, creator: 'WebInspector' })).stdout, /holds no Authorization/);
  });

  it('masks secrets in every report, also where they turn up under another name', async () => {
    const token = 'tk7Qm2xLp9Zr';
    const { output, project } = await check(
      [
        entry('GET /v1/notes/4', 200, { ...NOTE, id: token }, { headers: { Cookie: 'sid=c00kiec00kie' } }),
        entry(`GET /v1/reset/${token};jsessionid=c00kie77`, 200, {}),
        entry('POST /v1/notes?api_key=k3yk3yk3y', 201, NOTE, {
          sent: { password: 'hunter2hunter2' },
          headers: { Authorization: `Bearer ${token}` },
        }),
      ],
      1,
      { args: ['--strict', '-v', '-r', 'html=r.html', '-r', 'junit=r.xml', '-r', 'tap=r.tap', '-r', 'github'] },
    );
    const all = output + ['report.json', 'r.html', 'r.xml', 'r.tap'].map(project.read).join('');
    assert.doesNotMatch(all, new RegExp(`${token}|c00kie|k3yk3y|hunter2`));
    for (const name of ['r.html', 'r.xml', 'r.tap']) {
      assert.match(project.read(name), /client is at fault|blame: "client"/);
    }
  });

  it('keeps a baseline, whatever the order of the traffic, and tells what is fixed', async () => {
    const project = createProject();
    const [wrongId, noText] = [{ ...NOTE, id: 'x' }, { id: 4 }].map((body) => entry('GET /v1/notes/4', 200, body));
    const post = (text) => entry('POST /v1/notes', 201, NOTE, { sent: { text } });
    const args = ['--baseline', 'known.json'];
    await check([wrongId, noText, post(7)], 0, { project, args: [...args, '--update-baseline'] });
    await check([post(8), noText, wrongId], 0, { project, args });
    await check([wrongId, entry('GET /v1/notes/4', 200, { id: 4, text: 5 })], 1, { project, args });
    const { report } = await check([wrongId, post('tea')], 0, { project, args });
    assert.deepEqual(report.baseline.fixed, [
      'GET /notes/{id} 200: body /text: required',
      'POST /notes 201 (request): body /text: type',
    ]);
  });

  it('holds coverage to --min-coverage', async () => {
    assert.match((await check([good], 1, { args: ['--min-coverage', '50'] })).stdout, /1 of 6\), below 50%/);
  });

  it('names a file that is no recording, and never writes a report over one', async () => {
    const { root } = createProject({ 'api.raml': raml, 'a.har': '{"log":', 'b.har': {}, 'c.har': archive([good]) });
    for (const [args, message] of [
      [['a.har'], /a.har:1:\d+: not valid JSON/],
      [['b.har'], /b.har is not a HAR recording/],
      [['none.har'], /cannot read none.har/],
      [['c.har', '-r', 'json=c.har'], /would overwrite c.har/],
    ]) {
      const result = await runCommand(['check', 'api.raml', ...args], { cwd: root });
      assertExit(result, 2);
      assert.match(result.stderr, message);
    }
  });

  it('accounts for every entry, whatever its fields hold', () => {
    const project = createProject({ 'api.raml': raml });
    const odd = fc.oneof(
      fc.jsonValue({ maxDepth: 1 }),
      fc.constantFrom('application/json', 'gzip', 'base64', 'multipart/form-data'),
    );
    const headers = fc.array(
      fc.record({
        name: fc.constantFrom('Content-Type', 'Content-Encoding', 'Content-Length', '__proto__', 'Location'),
        value: odd,
      }),
    );
    const body = fc.record(
      { text: odd, mimeType: odd, size: odd, encoding: odd, params: odd, _file: odd },
      { requiredKeys: [] },
    );
    const paths = fc.constantFrom(
      '/v1/notes',
      '/v1/notes/%E0',
      '/v1/notes/4?limit=%',
      '/v1/files',
      '/v1/events',
      '//',
      '/v1/x',
    );
    const entries = fc.array(
      fc.record({
        request: fc.record({
          method: fc.constantFrom('GET', 'POST', 'HEAD', 'x'),
          url: paths.map((path) => `http://h${path}`),
          headers,
          postData: body,
        }),
        response: fc.record({ status: fc.oneof(odd, fc.constantFrom(200, 201, 400)), headers, content: body }),
      }),
    );
    return holds(
      fc.asyncProperty(entries, async (list) => {
        project.write('r.har', archive(list));
        const { review } = await openCheck({ cwd: project.root, file: 'api.raml', variables: {}, strict: true });
        const { traffic } = review.finish(await checkRecordings(['r.har'], review), () => {});
        assert.equal(traffic.checked + traffic.unchecked + traffic.undocumented + traffic.ignored, list.length);
      }),
      100,
    );
  });
});
