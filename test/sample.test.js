import assert from 'node:assert/strict';
import { FAULTS } from '../staging/faults.js';
import { startStaging } from '../staging/server.js';
import { assertExit, runCommand } from './support/command.js';
import { createProject, repository } from './support/project.js';

async function runAgainstStaging(faults, args = []) {
  const staging = await startStaging({ faults });
  const before = staging.snapshot();
  try {
    const result = await runCommand([...args, '--reporter', 'json'], {
      cwd: repository,
      env: { NODE_ENV: 'dev', STAGING_URL: staging.url },
    });
    return { ...result, report: JSON.parse(result.stdout), before, after: staging.snapshot() };
  } finally {
    staging.close();
  }
}

describe('the sample', () => {
  it('passes against the built-in mock, with probes too', async () => {
    assertExit(await runCommand(['--probe', '--strict'], { cwd: repository }), 0);
  });

  it('fails against the mock when its login hook does nothing', async () => {
    const project = createProject({
      '.raml-config.json': { main: `${repository}/raml/api.raml`, mock: { requireAuth: true } },
      'runner-hooks/after-login.js': 'module.exports = () => {};',
    });
    const result = await runCommand([], { cwd: project.root });
    assertExit(result, 1);
    assert.match(result.output, /GET \/me {2}401[^]*no credentials were sent/);
  });

  it('passes against staging with every probe, and leaves its data as it was', async () => {
    const result = await runAgainstStaging([], ['--probe', '--strict', '--fail-on-skip', '--min-coverage', '100']);
    assertExit(result, 0);
    assert.deepEqual(result.after, result.before);
  });

  it('names the place, the value and the RAML line of a fault', async () => {
    const { stderr } = await runAgainstStaging(['price-as-text']);
    assert.match(stderr, /body \/price +expected number, got "12\.50" +raml\/types\.raml:\d+:\d+/);
    assert.match(stderr, /curl .*-H 'Authorization: \[redacted\]'/);
  });

  for (const [fault, description] of Object.entries(FAULTS)) {
    it(`catches a server where ${description}`, async () => {
      const result = await runAgainstStaging([fault], ['--probe']);
      assertExit(result, 1);
      if (fault !== 'keeps-deleted') assert.deepEqual(result.after, result.before);
    });
  }
});
