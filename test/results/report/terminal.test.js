import assert from 'node:assert/strict';
import { execFile, spawnSync } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { reads } from '../../support/contracts.js';
import { cleanEnvironment } from '../../support/command.js';
import { createProject, repository } from '../../support/project.js';
import { holds } from '../../support/properties.js';
import { runScenario } from '../../support/scenario.js';
import { json, reply } from '../../support/server.js';
import { anyReport, render } from './arbitrary-reports.js';

const [GREEN, CLEAR_LINE] = ['\x1b[32m', '\r\x1b[2K'];

describe('the terminal report', () => {
  it('lets no text move the cursor, recolour or reorder', () =>
    holds(
      fc.asyncProperty(anyReport, async (report) => {
        assert.doesNotMatch(await render('pretty', report), /(?![\n\t])[\p{Cc}\u2028\u202e]/u);
      }),
    ));

  it('is plain in a pipe, unless colour is forced', async () => {
    const run = async (env) => (await runScenario({ raml: reads('a'), env, exit: 0 })).stdout;
    const [plain, forced] = await Promise.all([run(), run({ FORCE_COLOR: '1' })]);
    assert.ok(!plain.includes('\x1b'));
    assert.deepEqual([forced.includes(GREEN), forced.includes(CLEAR_LINE)], [true, false]);
  });

  it('has colour and a progress line on a terminal, by NO_COLOR and TERM', async function () {
    if (!/util-linux/.test(spawnSync('script', ['--version']).stdout)) this.skip();
    const cwd = createProject({ 'api.raml': reads('a', 'b') }).root;
    const variables = { NODE: process.execPath, BIN: path.join(repository, 'bin/raml-runner.js'), TERM: 'xterm' };
    const run = async (more) => {
      const env = { ...cleanEnvironment, ...variables, ...more };
      return (await promisify(execFile)('script', ['-qec', '"$NODE" "$BIN" api.raml', '/dev/null'], { cwd, env }))
        .stdout;
    };
    const [usual, colourless, dumb] = await Promise.all([run(), run({ NO_COLOR: '1' }), run({ TERM: 'dumb' })]);
    assert.ok(usual.includes(GREEN));
    assert.ok(!colourless.includes(GREEN) && colourless.includes(`${CLEAR_LINE}1 of 2${CLEAR_LINE}`));
    assert.match(colourless, /PASS 2 passed.*\r\n$/);
    assert.ok(!dumb.includes('\x1b'));
  });
});

describe('a long body', () => {
  it('is cut in every format, but for the way to the wrong value', async () => {
    const list = Array.from({ length: 5000 }, (_, id) => ({ id: id === 4321 ? 'wrong' : id, name: 'x'.repeat(300) }));
    const { output, project, caseOf } = await runScenario({
      raml: `${reads('page')}/list:\n  get:\n    responses: { 200: { body: 'Item[]' } }\n`,
      answer: ({ path }) => (path === '/list' ? json(list) : reply(500, 'line\n'.repeat(200_000))),
      args: ['-r', 'tap=r.tap', '-r', 'junit=r.xml', '-r', 'html=r.html'],
      exit: 1,
    });
    for (const text of [output, ...['r.tap', 'r.xml', 'r.html', 'report.json'].map(project.read)]) {
      assert.ok(text.length < 50_000, `${text.length} characters`);
    }
    const { text, marks, isCut } = caseOf('GET /list').response.body;
    assert.deepEqual([isCut, text.split('\n')[marks[0].line - 1].trim()], [true, '"id": "wrong",']);
  });
});
