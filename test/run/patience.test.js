import assert from 'node:assert/strict';
import { assertExit, startCommand } from '../support/command.js';
import { createProject } from '../support/project.js';
import { runScenario } from '../support/scenario.js';
import { freePort, json, reply, startServer } from '../support/server.js';
import { byPath, inTurn, item, reads, reset, WAYS } from '../support/contracts.js';

const busy = (after) => reply(429, '', after === undefined ? {} : { 'retry-after': after });
const count = (lines, line) => lines.filter((each) => each === line).length;
/** A reset of a connection that was kept alive is repeated even without --retries. */
const onFreshConnections = { headers: { Connection: 'close' } };

describe('--wait-for', () => {
  it('waits for the port to open', async () => {
    const port = await freePort();
    const { root } = createProject({ 'api.raml': reads('a') });
    const command = startCommand(['api.raml', '--url', `http://127.0.0.1:${port}`, '--wait-for', '30'], { cwd: root });
    await command.prints(/1 case against/);
    const server = await startServer(item, { port });
    assertExit(await command.ended, 0);
    server.close();
  });

  it("waits out a gateway's errors, but not the application's 404", async () => {
    const answer = inTurn(reply(502), reply(503), reply(404), item);
    const { lines } = await runScenario({ raml: reads('a'), answer, environment: { waitFor: 30 }, exit: 0 });
    assert.deepEqual(lines, ['GET /', 'GET /', 'GET /', 'GET /a']);
  });

  it('gives up with one message', async () => {
    const args = ['--wait-for', '0.5'];
    const { report, lines } = await runScenario({ raml: reads('a', 'b'), answer: reply(503), args, exit: 3 });
    assert.match(report.cases[0].reason, /not up within 0.5 s \(--wait-for\)/);
    assert.equal(report.cases[1].outcome, 'skipped');
    assert.deepEqual([...new Set(lines)], ['GET /']);
  });
});

for (const [way, run] of Object.entries(WAYS)) {
  describe(`patience ${way}`, () => {
    it('retries connection faults of idempotent methods only, and says so', async () => {
      const { lines, caseOf, output } = await run({
        raml: `${reads('flaky', 'dead', 'wrong')}/orders:\n  post:\n/settings:\n  put:\n`,
        answer: byPath({
          flaky: [reset, reset, item],
          dead: reset,
          wrong: reply(500),
          orders: [reset, item],
          settings: [reset, item],
        }),
        environment: { ...onFreshConnections, retries: 9 },
        args: ['--retries', '2'],
        exit: 1,
      });
      const seen = (id) => [caseOf(id).outcome, caseOf(id).retries, count(lines, id)];
      assert.deepEqual(seen('GET /flaky'), ['passed', 2, 3]);
      assert.deepEqual(seen('GET /dead'), ['errored', 2, 3]);
      assert.deepEqual(seen('GET /wrong'), ['failed', undefined, 1]);
      assert.deepEqual(seen('POST /orders'), ['errored', undefined, 1]);
      assert.deepEqual(seen('PUT /settings'), ['passed', 1, 2]);
      assert.match(output, /GET \/flaky .*after 2 retries/);
    });

    it('waits out 429 by seconds or by date, within a bound', async () => {
      const { lines, outcomes } = await run({
        raml: reads('seconds', 'date', 'hour', 'unsaid', 'always', 'after'),
        answer: byPath({
          seconds: [busy('0.3'), item],
          date: [busy(new Date(0).toUTCString()), item],
          hour: busy('3600'),
          unsaid: busy(),
          always: busy('0'),
          after: busy('0'),
        }),
        args: ['--concurrency', '1'],
        exit: 1,
      });
      const seen = (name) => `${outcomes[`GET /${name}`]} ${count(lines, `GET /${name}`)}`;
      assert.deepEqual(['seconds', 'date', 'hour', 'unsaid', 'always', 'after'].map(seen), [
        'passed 2',
        'passed 2',
        'failed 1',
        'failed 1',
        'failed 6',
        'failed 1',
      ]);
    });

    it('spreads requests out to --rate', async () => {
      const { report } = await run({
        raml: reads(...'abcdef'),
        answer: json({ id: 1 }),
        args: ['--rate', '10'],
        exit: 0,
      });
      // A slow machine only makes this truer.
      assert.ok(report.durationMs >= 500, `six requests at ten a second took ${report.durationMs} ms`);
    });
  });
}
