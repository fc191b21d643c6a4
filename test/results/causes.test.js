import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { byPath, item, reads } from '../support/contracts.js';
import { cleanEnvironment } from '../support/command.js';
import { createProject, raml10, repository } from '../support/project.js';
import { runScenario } from '../support/scenario.js';
import { json, reply, startServer } from '../support/server.js';

const many = (count) => reads(...Array.from({ length: count }, (_, n) => `r${n}`));
const timesIn = (text, part) => text.split(part).length - 1;

describe('causes', () => {
  it('are told once to people, while the files for machines keep every case', async () => {
    const project = createProject();
    const { stdout, report } = await runScenario({
      project,
      raml: many(200),
      answer: json({ message: 'token expired' }, 401),
      args: ['-r', 'html=r.html', '-r', 'tap=r.tap', '-r', 'github=r.txt'],
      env: { GITHUB_STEP_SUMMARY: project.path('summary.md') },
      exit: 1,
    });
    const section = /id="causes".*?<\/section>/s.exec(project.read('r.html'))[0];
    for (const text of [stdout, project.read('summary.md'), section]) {
      for (const part of [
        'status 401, in 200 cases',
        'no credentials were sent',
        'token expired',
        'Every request got 401',
      ]) {
        assert.equal(timesIn(text, part), 1, `${part} in ${text}`);
      }
    }
    assert.ok(stdout.split('\n').length < 60);
    assert.deepEqual([report.summary.failed, timesIn(project.read('r.tap'), 'not ok')], [200, 200]);
  });

  it('go by the RAML line and rule, and keep what each server message adds', async () => {
    const answer = byPath({
      a: json({ id: 'x' }),
      b: json({ id: 'y', name: 1 }),
      c: json({ error: 'too late' }, 400),
      d: json({ error: 'too soon' }, 400),
    });
    const { stdout } = await runScenario({ raml: reads('a', 'b', 'c', 'd', 'e'), answer, exit: 1 });
    assert.deepEqual(stdout.match(/(?<=^Cause \d of 3: ).*/gm), [
      'type at api.raml:7, in 2 cases',
      'type at api.raml:8, in 1 case',
      'status 400, in 2 cases',
    ]);
    assert.match(stdout, /too late[^]*also GET \/d: the server says "too soon"/);
  });

  it('end with a command that reruns them under the same limits, with no secret in it', async () => {
    const server = await startServer(({ path }) => (path === '/b' ? reply(500) : item));
    const args = [
      '--url',
      server.url,
      '--writes',
      'own',
      '-H',
      'Authorization: Bearer kq81-ms02',
      '-H',
      "X-Note: it's",
    ];
    const { stdout, project } = await runScenario({ raml: reads('a', 'b', 'b-too'), args, exit: 1 });
    const [command] = /npx raml-runner .*/.exec(stdout);
    assert.match(command, /--writes own/);
    assert.doesNotMatch(stdout, /kq81/);
    server.requests.length = 0;
    const line = command.replace('npx raml-runner', `node ${repository}/bin/raml-runner.js`);
    await assert.rejects(promisify(execFile)('bash', ['-c', line], { cwd: project.root, env: cleanEnvironment }), {
      code: 1,
    });
    server.close();
    assert.deepEqual(
      server.requests.map(({ path, headers }) => [path, headers['x-note']]),
      [['/b', "it's"]],
    );
  });

  it('print a warning about one line once', async () => {
    const raml = raml10(`
      resourceTypes: { one: { get: { responses: { 200: { body: { example: { id: 1 } } } } } } }
      /a: { type: one }
      /b: { type: one }`);
    const { stdout } = await runScenario({ raml, answer: ({ path }) => json({ id: path }), exit: 0 });
    assert.equal(timesIn(stdout, 'warning'), 1, stdout);
  });
});

describe('the diagnosis of a run', () => {
  const page = reply(200, '<html><title>Sign in</title></html>', { 'content-type': 'text/html' });
  const table = {
    'every answer is 404': [reply(404), /^Every request got 404\. The base path/],
    'all but one are 401': [({ path }) => (path === '/r0' ? item : reply(401)), /^4 of 5 requests got 401/],
    'every answer is 401 or 403': [({ path }) => reply(path < '/r2' ? 401 : 403), /^Every request got 401 or 403/],
    'every answer is HTML': [page, /^Every request got an HTML page/],
    'a flow is missing': [byPath({ r3: reply(501) }), /^1 operation got 501/],
    'one item is missing': [byPath({ r3: reply(404) }), /^none$/],
  };
  for (const [name, [answer, expected]] of Object.entries(table)) {
    it(`where ${name}`, async () => {
      assert.match((await runScenario({ raml: many(5), answer, exit: 1 })).report.diagnosis ?? 'none', expected);
    });
  }
});
