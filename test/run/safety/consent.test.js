import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { run } from '../../../dist/index.js';
import { shellQuote } from '../../../dist/results/curl.js';
import { cleanEnvironment, eventually, runCommand } from '../../support/command.js';
import { createProject, raml10, repository } from '../../support/project.js';
import { reply, startServer } from '../../support/server.js';

const project = createProject({ 'api.raml': raml10('/health: { get: }\n/theme: { put: }') });
const command = path.join(repository, 'bin/raml-runner.js');
const mocha = path.join(repository, 'node_modules/mocha/bin/mocha.js');

describe('with no choice of writes', () => {
  let server;
  beforeEach(async () => {
    server = await startServer(reply(200));
    const [library, options] = [path.join(repository, 'dist/index.js'), { file: 'api.raml', url: server.url }].map(
      (each) => JSON.stringify(each),
    );
    project.write('run.cjs', `require(${library}).run(${options});`);
    project.write('spec.cjs', `require(${library}).describeContract(${options});`);
  });
  afterEach(() => server.close());
  const lines = () => server.requests.map(({ line }) => line);

  it('the command and describeContract give a notice, and run() has it in its report', async () => {
    const notice = /1 write can change data .*\n {2}PUT \/theme {2}it changes a setting\n.*--writes own/;
    assert.match((await runCommand(['api.raml', '--url', server.url], { cwd: project.root })).stdout, notice);
    assert.match((await runCommand(['--no-config', 'spec.cjs'], { cwd: project.root, script: mocha })).stderr, notice);
    const report = await run({
      cwd: project.root,
      file: 'api.raml',
      url: server.url,
      variables: { CI: '1', XDG_STATE_HOME: project.root },
    });
    assert.deepEqual(report.notice, [{ operation: 'PUT /theme', reason: 'it changes a setting' }]);
    assert.equal(lines().filter((line) => line === 'PUT /theme').length, 3);
  });

  it('there is no notice for the mock, under --read-only, or once a choice is made', async () => {
    for (const args of [[], ['--url', server.url, '--read-only'], ['--url', server.url, '--writes', 'all']]) {
      assert.doesNotMatch((await runCommand(['api.raml', ...args], { cwd: project.root })).output, /--writes/);
    }
  });

  describe('at a terminal', () => {
    // util-linux's `script` gives a command a terminal.
    before(function () {
      if (spawnSync('script', ['-qec', 'true', '/dev/null']).status !== 0) this.skip();
    });

    async function typing(keys, words, CI = '') {
      const line = [process.execPath, ...words].map((word) => shellQuote(word)).join(' ');
      const child = spawn('script', ['-qec', line, '/dev/null'], {
        cwd: project.root,
        env: { ...cleanEnvironment, CI },
      });
      let output = '';
      child.stdout.on('data', (text) => (output += text));
      const ended = once(child, 'close');
      if (keys !== undefined) {
        await eventually(
          () => output.includes('[y/N]'),
          () => output,
        );
        assert.deepEqual(lines(), []);
        child.stdin.write(keys);
      }
      return (await ended)[0];
    }

    const ways = {
      'the command': () => [command, 'api.raml', '--url', server.url],
      'run()': () => ['run.cjs'],
      describeContract: () => [mocha, '--no-config', 'spec.cjs'],
    };
    for (const [name, words] of Object.entries(ways)) {
      for (const keys of ['y\n', '\n']) {
        it(`${name} asks before the first request, and takes ${JSON.stringify(keys)} for ${keys === '\n' ? 'own' : 'all'}`, async () => {
          assert.equal(await typing(keys, words()), 0);
          assert.deepEqual(lines(), keys === '\n' ? ['GET /health'] : ['GET /health', 'PUT /theme']);
        });
      }
    }

    it('Ctrl-C at the question sends nothing', async () => {
      assert.deepEqual([await typing('\x03', ways['the command']()), lines()], [130, []]);
    });

    it('nothing is asked where CI is set', async () => {
      assert.deepEqual([await typing(undefined, ways['the command'](), 'true'), lines().length], [0, 2]);
    });
  });
});
