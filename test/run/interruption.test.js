import assert from 'node:assert/strict';
import fs from 'node:fs';
import { assertExit, eventually, startCommand } from '../support/command.js';
import { createProject } from '../support/project.js';
import { runScenario } from '../support/scenario.js';
import { json, reply, startServer } from '../support/server.js';
import { readJunit, readTap } from '../results/report/readers.js';
import { byPath, item, LOGIN, reads } from '../support/contracts.js';

const REPORTS = ['tap=r.tap', 'junit=r.xml', 'json=r.json', 'html=r.html'].flatMap((each) => ['-r', each]);
const ORDERS = '/orders:\n  post: { responses: { 201: { body: Item } } }\n  /{id}:\n    delete:\n';
const never = () => {};

async function start(raml, answer, { args = [], hook = '() => {}' } = {}) {
  const project = createProject({ 'api.raml': raml, 'hook.cjs': `module.exports = ${hook};` });
  const server = await startServer(answer);
  const flags = ['--url', server.url, '--timeout', '600000', ...REPORTS, ...args];
  const command = startCommand(['api.raml', ...flags], { cwd: project.root });
  command.ended.then(server.close);
  const lines = () => server.requests.map(({ line }) => line);
  return { ...command, project, lines, sends: (line) => eventually(() => lines().includes(line)) };
}

function assertCompleteReports(project) {
  const { cases, exitCode } = project.readJson('r.json');
  const tap = readTap(project.read('r.tap'));
  assert.equal(exitCode, 130);
  assert.deepEqual([tap.ok, tap.plan.end, tap.points.length], [false, cases.length, cases.length]);
  assert.equal(readJunit(project.read('r.xml')).cases.length, cases.length);
  assert.match(project.read('r.html'), /The run was interrupted.*<\/html>\n$/s);
}

describe('an interrupted run', () => {
  for (const [signal, login] of [
    ['SIGINT', ''],
    ['SIGTERM', LOGIN],
  ]) {
    it(`deletes what it created and leaves complete reports after ${signal}`, async () => {
      const run = await start(reads('slow') + ORDERS + login, byPath({ slow: never, orders: json({ id: 7 }, 201) }));
      await run.sends('GET /slow');
      assertExit(await run.stop(signal), 130);
      assert.equal(run.lines().at(-1), 'DELETE /orders/7');
      assertCompleteReports(run.project);
    });
  }

  it('gives up the clean-up at a second signal, and names what is left', async () => {
    const run = await start(
      reads('slow') + ORDERS,
      byPath({ slow: never, orders: json({ id: 7 }, 201), 'orders/7': never }),
    );
    await run.sends('GET /slow');
    run.child.kill('SIGINT');
    await run.sends('DELETE /orders/7');
    const repeating = setInterval(() => run.child.kill('SIGINT'), 500);
    const result = await run.ended.finally(() => clearInterval(repeating));
    assert.match(result.output, /Created and not deleted:\n.*\/orders\/7/);
    assertCompleteReports(run.project);
  });

  it('stops waiting for 429 and for the target, and keeps the baseline', async () => {
    const updating = ['--baseline', 'known.json', '--update-baseline'];
    const throttled = await start(reads('a'), reply(429, '', { 'retry-after': '59' }), { args: updating });
    const waiting = await start(reads('a'), reply(503), { args: ['--wait-for', '600'] });
    await Promise.all([throttled.sends('GET /a'), waiting.sends('GET /')]);
    for (const run of [throttled, waiting]) {
      assertExit(await run.stop(), 130);
      assertCompleteReports(run.project);
    }
    assert.equal(throttled.project.has('known.json'), false);
  });
});

describe('a closed pipe', () => {
  for (const [format, answer, exit] of [
    ['pretty', item, 0],
    ['json', reply(500), 1],
  ]) {
    it(`is quiet under ${format}, and changes neither the verdict nor the files`, async () => {
      const run = await start(reads('a', 'b'), answer, { args: ['-r', format] });
      run.child.stdout.destroy();
      const result = await run.ended;
      assertExit(result, exit);
      assert.doesNotMatch(result.stderr, /EPIPE|error:/i);
      assert.equal(run.project.readJson('r.json').exitCode, exit);
    });
  }
});

describe('a report file', () => {
  it('replaces the old one in one step, through a link, and leaves no draft', async () => {
    const project = createProject({ 'out/real.xml': 'old' });
    fs.symlinkSync('real.xml', project.path('out/link.xml'));
    const reader = fs.openSync(project.path('out/real.xml'));
    const args = ['-r', 'junit=out/link.xml', '-r', 'tap=out/new/deep/r.tap'];
    await runScenario({ project, raml: reads('a'), answer: item, args, exit: 0 });
    assert.equal(fs.readFileSync(reader, 'utf8'), 'old');
    fs.closeSync(reader);
    assert.match(project.read('out/real.xml'), /<testsuites/);
    assert.deepEqual(fs.readdirSync(project.path('out')).sort(), ['link.xml', 'new', 'real.xml']);
  });

  const refused = [
    [['-r', 'junit=api.raml/r.xml'], /cannot write api.raml\/r.xml: a part of the path is not a folder/],
    [['-r', 'junit=.'], /it is a folder/],
    [['-r', 'junit=out/'], /it is a folder/],
    ...(fs.existsSync('/proc/self') ? [[['-r', 'junit=/proc/none/r.xml'], /cannot write/]] : []),
    [['-r', 'junit=api.raml'], /would overwrite api.raml/],
    [['-r', 'tap=k.json', '--baseline', 'k.json', '--update-baseline'], /would overwrite k.json/],
    [['-r', 'tap=./report.json'], /two reporters name the same file/],
    [['-r', 'tap', '-r', 'junit=/dev/stdout'], /cannot share standard output/],
    [['-r', 'htm'], /unknown reporter "htm".*"html"/],
  ];
  for (const [args, message] of refused) {
    it(`is refused before the first request for ${args.join(' ')}`, async () => {
      const { output, lines } = await runScenario({ raml: reads('a'), answer: item, args, exit: 2 });
      assert.match(output, message);
      assert.deepEqual(lines, []);
    });
  }

  it('that is lost during the run does not cost the others', async () => {
    const project = createProject();
    const answer = () => (fs.mkdirSync(project.path('r.xml')), item);
    const { output, report } = await runScenario({
      project,
      raml: reads('a'),
      answer,
      args: ['-r', 'junit=r.xml'],
      exit: 2,
    });
    assert.match(output, /cannot write .*r.xml: it is a folder/);
    assert.equal(report.summary.passed, 1);
  });
});
