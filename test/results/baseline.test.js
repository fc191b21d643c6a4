import assert from 'node:assert/strict';
import { createProject } from '../support/project.js';
import { runScenario } from '../support/scenario.js';
import { json, reply } from '../support/server.js';
import { byPath, item, reads } from '../support/contracts.js';

const wrongId = json({ id: 'one' });
const known = (failures) => ({ version: 1, failures });

describe('a baseline', () => {
  let project;
  beforeEach(() => (project = createProject()));
  const run = (replies, exit, ...args) =>
    runScenario({
      project,
      raml: `${reads('b', 'a')}/list:\n  get:\n    responses: { 200: { body: 'Item[]' } }\n`,
      answer: byPath({ list: json([]), ...replies }),
      args: ['--baseline', 'known.json', ...args],
      exit,
    });

  it('is written sorted, with one entry a line and no list positions or values', async () => {
    await run({ b: reply(500), a: json({ name: 1 }), list: json([{ id: 'x' }, { id: 'y' }]) }, 0, '--update-baseline');
    const failures = {
      'GET /a': ['body /id: required', 'body /name: type'],
      'GET /b': ['status: 500'],
      'GET /list': ['body /*/id: type'],
    };
    assert.equal(project.read('known.json'), `${JSON.stringify(known(failures), undefined, 2)}\n`);
  });

  it('shows known failures without failing, and points out fixed ones', async () => {
    project.write('known.json', known({ 'GET /a': ['body /id: type'], 'GET /b': ['status: 500'] }));
    const before = project.read('known.json');
    const { output, report } = await run({ a: wrongId }, 0, '--fail-on-skip');
    assert.match(output, /~ GET \/a .*a known failure\n {2}body \/id/);
    assert.match(output, /Fixed; drop from the baseline with --update-baseline:\n {2}GET \/b: status: 500/);
    assert.equal(report.baseline.known, 1);
    assert.equal(project.read('known.json'), before);
  });

  it('fails on a new violation in a known case, another status, or the same violation elsewhere', async () => {
    project.write('known.json', known({ 'GET /a': ['body /id: type'], 'GET /list': ['status: 500'] }));
    const { report, caseOf } = await run({ a: json({ id: 'one', name: 2 }), b: wrongId, list: reply(404) }, 1);
    assert.equal(report.summary.failed, 3);
    assert.deepEqual(
      caseOf('GET /a').violations.map(({ place, known }) => [place, known]),
      [
        ['body /name', undefined],
        ['body /id', true],
      ],
    );
  });

  it('neither calls fixed nor drops what a worse fault hides', async () => {
    const entry = ['body /id: type'];
    project.write('known.json', known({ 'GET /a': entry, 'GET /b': entry, 'GET /list': entry }));
    const html = reply(200, '<p>', { 'content-type': 'text/html' });
    const { report } = await run({ a: reply(500), b: json('{'), list: html }, 0, '--update-baseline');
    assert.deepEqual(report.baseline.fixed, []);
    for (const keys of Object.values(project.readJson('known.json').failures)) {
      assert.deepEqual([keys.length, keys.includes(entry[0])], [2, true]);
    }
  });

  it('keeps the entries of cases that did not run, and drops those of cases that are gone', async () => {
    const entry = ['status: 500'];
    project.write('known.json', known({ 'GET /a': entry, 'GET /b': entry, 'GET /gone': entry }));
    await run({}, 0, '--update-baseline', '--grep', 'GET /a');
    assert.deepEqual(project.readJson('known.json'), known({ 'GET /b': entry }));
  });

  it('never covers an error', async () => {
    await run({ a: (res) => res.destroy() }, 3, '--update-baseline');
    assert.deepEqual(project.readJson('known.json'), known({}));
  });

  it('is refused where it is missing, newer or some other file', async () => {
    assert.match((await run({}, 2)).output, /there is no baseline known.json; write it with --update-baseline/);
    project.write('known.json', { version: 2 });
    assert.match((await run({}, 2)).output, /known.json:2:\d+: this baseline has version 2/);
    project.write('known.json', { name: 'shop' });
    assert.match((await run({}, 2, '--update-baseline')).output, /this is not a baseline/);
    assert.deepEqual(project.readJson('known.json'), { name: 'shop' });
  });
});

describe('--bail', () => {
  it('stops at the first new failure, and still deletes what the run created', async () => {
    const { lines, caseOf } = await runScenario({
      raml: `${reads('known', 'new', 'later')}/orders:\n  post: { responses: { 201: { body: Item } } }\n  /{id}:\n    delete:\n`,
      files: { 'known.json': known({ 'GET /known': ['body /id: type'] }) },
      answer: byPath({ known: wrongId, new: wrongId, later: item, orders: json({ id: 7 }, 201) }),
      args: ['--bail', '--concurrency', '1', '--baseline', 'known.json'],
      exit: 1,
    });
    assert.deepEqual(lines, ['POST /orders', 'GET /known', 'GET /new', 'DELETE /orders/7']);
    assert.equal(caseOf('GET /later').reason, 'not run: --bail stopped at GET /new');
  });
});
