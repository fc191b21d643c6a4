import assert from 'node:assert/strict';
import fs from 'node:fs';
import { assertExit, eventually, runCommand, startCommand } from '../../support/command.js';
import { createProject, raml10 } from '../../support/project.js';
import { json, reply, startServer } from '../../support/server.js';

const raml = raml10('/slow: { get: }\n/orders: { post: { responses: { 201: } }, "/{id}": { delete: } }');

async function startStuckRun(stuckAt) {
  const [project, state] = [createProject({ 'api.raml': raml }), createProject()];
  const server = await startServer(({ line, method }) =>
    line === stuckAt && server.isStuck ? undefined : method === 'POST' ? json({ id: 7 }, 201) : reply(200),
  );
  server.isStuck = true;
  const options = { cwd: project.root, env: { XDG_STATE_HOME: state.root } };
  const command = startCommand(['api.raml', '--url', server.url, '--timeout', '600000'], options);
  await eventually(() => server.requests.some(({ line }) => line === stuckAt));
  server.isStuck = false;
  const nextRun = async (url = server.url) =>
    JSON.parse((await runCommand(['api.raml', '--url', url, '--read-only', '-r', 'json'], options)).stdout).leftovers;
  return { project, state, server, command, nextRun };
}

describe('a run that is ended from outside', () => {
  it('cleans up after SIGHUP', async () => {
    const { server, command, nextRun } = await startStuckRun('GET /slow');
    assertExit(await command.stop('SIGHUP'), 130);
    assert.deepEqual([server.requests.at(-1).line, await nextRun()], ['DELETE /orders/7', []]);
    server.close();
  });

  it('has what it left after SIGKILL listed once, by the next run against that target', async () => {
    const { project, state, server, command, nextRun } = await startStuckRun('GET /slow');
    assert.deepEqual(await nextRun(), [], 'the first run is still alive');
    await command.stop('SIGKILL');
    assert.deepEqual(await nextRun(`${server.url}/other`), []);
    const [{ url, createdBy, reason }, ...others] = await nextRun();
    assert.deepEqual([url, createdBy, others], [`${server.url}/orders/7`, 'POST /orders', []]);
    assert.match(reason, /the run of \d{4}-.* was killed/);
    assert.deepEqual(
      [await nextRun(), fs.readdirSync(state.path('raml-runner')), fs.readdirSync(project.root)],
      [[], [], ['api.raml']],
    );
    server.close();
  });

  it('has a create listed that was still on its way', async () => {
    const { server, command, nextRun } = await startStuckRun('POST /orders');
    await command.stop('SIGKILL');
    assert.match((await nextRun())[0].reason, /may or may not exist/);
    server.close();
  });
});
