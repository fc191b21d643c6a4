import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { assertExit, runCommand } from '../support/command.js';
import { createProject, raml10, repository } from '../support/project.js';

describe('the compiled code beside the bundle', () => {
  const spoilers = {
    'is missing, as under another Node.js': (file) => fs.rmSync(file),
    'is cut short': (file) => fs.truncateSync(file, 1000),
  };
  for (const [title, spoil] of Object.entries(spoilers)) {
    it(`is done without when it ${title}`, async () => {
      const { root } = createProject({ 'api.raml': raml10('/a: { get: { responses: { 204: } } }') });
      for (const part of ['package.json', 'bin', 'dist/cli/launch.js', 'dist/bundle']) {
        fs.cpSync(path.join(repository, part), path.join(root, 'copy', part), { recursive: true });
      }
      const bundle = path.join(root, 'copy/dist/bundle');
      const cache = fs.readdirSync(bundle).find((name) => name.endsWith('.cache'));
      spoil(path.join(bundle, cache));

      const result = await runCommand(['api.raml'], { cwd: root, script: path.join(root, 'copy/bin/raml-runner.js') });
      assertExit(result, 0);
      assert.match(result.stdout, /PASS 1 passed/);
    });
  }
});
