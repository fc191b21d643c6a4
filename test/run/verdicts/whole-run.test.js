import assert from 'node:assert/strict';
import { assertExit, startCommand } from '../../support/command.js';
import { createProject, raml10 } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';
import { reply, startServer } from '../../support/server.js';
import { byPath, item, LOGIN, reads, runWithHook } from '../../support/contracts.js';

describe('a run that a login blocks', () => {
  const raml = `${reads('a')}/login:\n  post:\n    (runner):\n    responses: { 200: }\n`;

  it('is not green where the baseline lists the refusal', async () => {
    const files = { 'known.json': { version: 1, failures: { 'POST /login': ['status: 500'] } } };
    const args = ['--baseline', 'known.json'];
    const { caseOf } = await runScenario({ raml, files, answer: reply(500), args, exit: 3 });
    assert.match(caseOf('run').reason, /blocked: POST \/login did not succeed/);
  });

  it('is not green where one login passed and the next was skipped', async () => {
    const second = '/tenants/{id}/session:\n  get:\n    (runner):\n';
    await runScenario({ raml: raml + second, answer: ({ path }) => (path === '/login' ? item : reply(404)), exit: 3 });
  });
});

describe('a secret in a path', () => {
  it("is masked in the target's URL and as a parameter's example", async () => {
    const server = await startServer(reply(500));
    const { output, project } = await runScenario({
      raml: raml10('/reset/{token}:\n  uriParameters: { token: { example: Zq7-example } }\n  get:\n'),
      config: { runner: { dev: `${server.url}/bot\${BOT_TOKEN}` } },
      env: { BOT_TOKEN: 'Zq7-variable', NODE_ENV: 'dev' },
      exit: 1,
    });
    server.close();
    assert.doesNotMatch(output + project.read('report.json'), /Zq7/);
  });
});

describe("a hook's own work", () => {
  it('does not hold up an interruption', async () => {
    const hook = "module.exports = () => new Promise(() => console.error('waiting'));";
    const { root } = createProject({ 'api.raml': reads('a') + LOGIN, 'hook.cjs': hook });
    const command = startCommand(['api.raml', '--timeout', '600000'], { cwd: root });
    await command.prints(/waiting/);
    assertExit(await command.stop('SIGINT'), 130);
  });

  it('is held to --max-body', async () => {
    const answer = byPath({ own: reply(200, Buffer.alloc(5000)) });
    const { output } = await runWithHook("(axios) => axios.get('/own')", {
      answer,
      args: ['--max-body', '1k'],
      exit: 3,
    });
    assert.match(output, /size of 1024 exceeded/);
  });

  it("goes through the environment's proxy, with its password decoded", async () => {
    const [proxy, other] = [await startServer(item), await startServer(item)];
    await runScenario({
      raml: reads('a') + LOGIN,
      files: { 'hook.cjs': "module.exports = (axios) => axios.get('/own');" },
      config: { runner: { dev: { url: 'http://api.test', proxy: proxy.url.replace('//', '//ann:p%40ss@') } } },
      env: { NODE_ENV: 'dev', HTTP_PROXY: other.url },
      exit: 0,
    });
    [proxy, other].forEach((server) => server.close());
    assert.deepEqual(
      proxy.requests.map(({ headers }) => headers['proxy-authorization']),
      Array(3).fill(`Basic ${Buffer.from('ann:p@ss').toString('base64')}`),
    );
  });
});
