import assert from 'node:assert/strict';
import { codeFrame } from '../../../dist/commands/lint/code-frame.js';
import { paletteFor } from '../../../dist/results/report/palette.js';
import { assertExit, runCommand } from '../../support/command.js';
import { createProject, raml10, repository } from '../../support/project.js';
import { reply, startServer } from '../../support/server.js';

const lint = (files, ...args) => runCommand(['lint', ...args], { cwd: createProject(files).root });

describe('raml-runner lint', () => {
  it('passes the sample and the fixtures under --strict', async () => {
    const files = [
      'raml/api.raml',
      'raml/types.raml',
      'test/fixtures/library-1.0.raml',
      'test/fixtures/library-0.8.raml',
    ];
    const result = await runCommand(['lint', '--strict', ...files], { cwd: repository });
    assertExit(result, 0);
    assert.equal(result.output, '✔ 0 errors, 0 warnings in 4 files\n');
  });

  it('shows a finding in a shared file once, with a code frame', async () => {
    const main = raml10('types: !include types.raml');
    const result = await lint(
      { 'a.raml': main, 'b.raml': main, 'types.raml': 'A: string\nB: Lost' },
      'a.raml',
      'b.raml',
    );
    assertExit(result, 1);
    assert.equal(
      result.output,
      'types.raml:2:4: error: unknown type "Lost"\n  1 | A: string\n  2 | B: Lost\n    |    ^\n\n✖ 1 error, 0 warnings in 2 files\n',
    );
  });

  it('frames a syntax error, and goes on to the next file', async () => {
    const result = await lint(
      { 'a.raml': raml10('/a: [\n/b: }'), 'b.raml': raml10('(x): 1') },
      '--quick',
      'a.raml',
      'b.raml',
    );
    assertExit(result, 1);
    assert.match(result.stdout, /^a.raml:5:\d+: error: not valid YAML[^]* 5 \| \/b: \}[^]*b.raml:4:1: warning/);
  });

  it('prints JSON for the contracts of the config', async () => {
    const files = {
      '.raml-config.json': { raml: 'spec', main: ['a.raml', 'b.raml'] },
      'spec/a.raml': raml10(''),
      'spec/b.raml': raml10('/a: { GET: }'),
    };
    const result = await lint(files, '--json');
    assertExit(result, 0);
    const warning = {
      file: 'spec/b.raml',
      line: 4,
      column: 7,
      message: 'unknown key "GET"; it is read as get',
      source: 'raml-runner',
    };
    assert.deepEqual(JSON.parse(result.stdout), {
      version: 1,
      files: [
        { path: 'spec/a.raml', errors: [], warnings: [] },
        { path: 'spec/b.raml', errors: [], warnings: [warning] },
      ],
    });
  });

  it("leaves out raml-1-parser's findings under --quick", async () => {
    const files = { 'api.raml': raml10('securitySchemes: { a: { type: Magic } }') };
    const whole = await lint(files, '--strict', 'api.raml');
    assertExit(whole, 1);
    assert.match(whole.stdout, /Unrecognized security scheme.*\(raml-1-parser\)/);
    assertExit(await lint(files, '--strict', '--quick', 'api.raml'), 0);
  });

  for (const [files, args, message] of [
    [{}, ['lost.raml'], /cannot read the contract lost.raml: no such file/],
    [{ 'a/b.raml': '' }, ['a'], /it is a folder/],
    [{}, [], /no .raml-config.json/],
    [{ '.raml-config.json': '{' }, [], /not valid JSON/],
    [{}, ['--fast'], /unknown option/],
  ]) {
    it(`exits with 2: ${message.source}`, async () => {
      const result = await lint(files, ...args);
      assertExit(result, 2);
      assert.match(result.stderr, message);
    });
  }

  it('executes no hook and no controller', async () => {
    const code = "require('node:fs').writeFileSync('ran', '');";
    const project = createProject({
      'api.raml': raml10('/a: { get: { (runner): { after: a.cjs }, (controller): a.cjs } }'),
      'a.cjs': code,
      'controller/a.cjs': code,
    });
    assertExit(await runCommand(['lint', 'api.raml'], { cwd: project.root }), 0);
    assert.equal(project.has('ran'), false);
  });

  it('fetches nothing, and under --allow-remote each URL once', async () => {
    const server = await startServer(({ path }) =>
      reply(200, path.endsWith('.json') ? '{}' : '#%RAML 1.0 Library\nusage: none'),
    );
    const files = {
      'api.raml': raml10(
        `uses: { lib: "${server.url}/lib.raml" }\ntypes: { A: { type: !include a.json, example: {} } }`,
      ),
      'a.json': { $schema: `${server.url}/meta.json`, properties: { a: { $ref: `${server.url}/b.json` } } },
    };
    try {
      assertExit(await lint(files, 'api.raml'), 1);
      assert.deepEqual(server.requests, []);
      assertExit(await lint(files, '--strict', '--allow-remote', 'api.raml'), 0);
      assert.deepEqual(server.requests.map(({ path }) => path).sort(), ['/b.json', '/lib.raml']);
    } finally {
      server.close();
    }
  });

  it("keeps a contract's control characters from the terminal", async () => {
    const files = { 'api.raml': raml10('types: { A: "\\e[2J" } # \u001b[31m\u202e') };
    for (const format of [[], ['--json']]) {
      const { stdout } = await lint(files, '--quick', ...format, 'api.raml');
      assert.match(stdout, /\\u001b\[2J/);
      assert.ok(!stdout.includes('\u001b') && !stdout.includes('\u202e'));
    }
  });

  it('cuts a long line around the column', () => {
    const [line, caret] = codeFrame(
      [`${'a'.repeat(500)}X${'b'.repeat(500)}`],
      { line: 1, column: 501 },
      paletteFor(false),
    ).split('\n');
    assert.ok(line.length < 120);
    assert.equal(line[caret.indexOf('^')], 'X');
  });
});
