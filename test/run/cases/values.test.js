import assert from 'node:assert/strict';
import { raml10 } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';
import { reply } from '../../support/server.js';

describe("a client's id and secret", () => {
  const raml = raml10(
    '/it: { get: { headers: { client_id: string, client_secret: { pattern: "^[0-9a-f]{8}$" } }, responses: { 204: } } }',
  );
  const environment = { headers: { client_id: 'app-7-client', client_secret: 'abcdef12' } };
  const checking =
    (...names) =>
    ({ headers }) =>
      reply(names.every((name) => headers[name] === environment.headers[name]) ? 204 : 401);

  it('are probed, so that a server which takes any secret fails, and are masked', async () => {
    const args = ['--probe', '--fail-on-skip'];
    await runScenario({ raml, environment, args, answer: checking('client_id', 'client_secret'), exit: 0 });
    const { outcomes, output } = await runScenario({ raml, environment, args, answer: checking('client_id'), exit: 1 });
    assert.equal(outcomes['GET /it (wrong client_secret)'], 'failed');
    assert.doesNotMatch(output, /app-7-client|abcdef12/);
  });

  it('are asked for by the mock under requireAuth', async () => {
    for (const requireAuth of [true, false]) {
      const { caseOf } = await runScenario({ raml, config: { mock: { requireAuth } }, args: ['--probe'], exit: 0 });
      assert.equal(caseOf('GET /it (header client_secret missing)').status, requireAuth ? 401 : 400);
    }
  });
});

describe('an honest count', () => {
  it('covers an operation only at its expected status, and takes the statuses of its scheme as declared', async () => {
    const raml = raml10(
      'securitySchemes: { s: { type: x-s, describedBy: { responses: { 401: } } } }\n/a: { get: { securedBy: [s], responses: { 200: } } }',
    );
    const { coverage } = (await runScenario({ raml, answer: reply(401), exit: 1 })).report;
    assert.deepEqual(
      [coverage.operations.covered, coverage.byOperation[0].statuses[1]],
      [0, { status: 401, isDeclared: true, outcome: 'failed' }],
    );
  });

  it('is exit 2 where only the login got a verdict, and takes --grep more than once', async () => {
    const raml = raml10('/login: { post: { (runner): } }\n/a/{id}: { get: }\n/b: { get: }\n/c: { get: }');
    const answer = ({ path }) => reply(path.startsWith('/a') ? 404 : 200);
    await runScenario({ raml, answer, args: ['-g', '/a'], exit: 2 });
    assert.equal((await runScenario({ raml, answer, args: ['-g', '/a', '-g', '/b'], exit: 0 })).lines.length, 3);
  });
});
