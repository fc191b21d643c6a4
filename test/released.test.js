import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { plan } from '../dist/index.js';
import { startStaging } from '../staging/server.js';
import { assertExit, runCommand } from './support/command.js';
import { repository } from './support/project.js';

// Both files were written by the first release, from the sample.
const fixture = (name) => path.join(repository, 'test/fixtures/released', name);

describe('what users stored with the first release', () => {
  it('still has its case ids', async () => {
    const ids = (await plan({ cwd: repository, variables: {}, probe: true })).map(({ id }) => id);
    const released = fs.readFileSync(fixture('case-ids.txt'), 'utf8').trim().split('\n');
    assert.deepEqual(
      released.filter((id) => !ids.includes(id)),
      [],
    );
  });

  it('still holds as a baseline', async () => {
    const staging = await startStaging({ faults: ['price-as-text', 'missing-name', 'crashes-on-filter'] });
    const env = { NODE_ENV: 'dev', STAGING_URL: staging.url };
    const result = await runCommand(['--baseline', fixture('baseline.json'), '-r', 'json'], {
      cwd: repository,
      env,
    }).finally(staging.close);
    assertExit(result, 0);
    const { known, fixed } = JSON.parse(result.stdout).baseline;
    assert.deepEqual(
      [known, fixed],
      [Object.keys(JSON.parse(fs.readFileSync(fixture('baseline.json'))).failures).length, []],
    );
  });
});
