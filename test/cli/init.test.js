import assert from 'node:assert/strict';
import fs from 'node:fs';
import Ajv from 'ajv';
import { assertExit, runCommand } from '../support/command.js';
import { createProject, raml10, repository } from '../support/project.js';

describe('init', () => {
  for (const type of ['commonjs', 'module']) {
    it(`writes a project that passes at once in a ${type} package`, async () => {
      const { root: cwd } = createProject({ 'package.json': { type } });
      assertExit(await runCommand(['init'], { cwd }), 0);
      assertExit(await runCommand([], { cwd }), 0);
      assertExit(await runCommand(['lint', '--strict'], { cwd }), 0);
    });
  }

  it('writes only a config for a contract that exists', async () => {
    const project = createProject({
      'spec/lib.raml': '#%RAML 1.0 Library\n',
      'spec/shop.raml': raml10('/a: { get: }'),
      'node_modules/x/api.raml': raml10(''),
    });
    assertExit(await runCommand(['init'], { cwd: project.root }), 0);
    const { raml, main } = project.readJson('.raml-config.json');
    assert.deepEqual(
      [raml, main, project.has('raml'), project.has('runner-hooks')],
      ['./spec', 'shop.raml', false, false],
    );
    assertExit(await runCommand([], { cwd: project.root }), 0);
  });

  it('overwrites nothing', async () => {
    const project = createProject({ 'runner-hooks/after-login.cjs': 'mine' });
    assert.match((await runCommand(['init'], { cwd: project.root })).stdout, /kept runner-hooks\/after-login\.cjs/);
    project.write('.raml-config.json', 'mine too');
    assert.match((await runCommand(['init'], { cwd: project.root })).stdout, /kept \.raml-config\.json/);
    assert.deepEqual(
      [project.read('runner-hooks/after-login.cjs'), project.read('.raml-config.json')],
      ['mine', 'mine too'],
    );
  });
});

describe("the config's JSON Schema", () => {
  it('accepts the sample and refuses a misspelt key', () => {
    const read = (name) => JSON.parse(fs.readFileSync(`${repository}/${name}`, 'utf8'));
    const accepts = new Ajv().compile(read('dist/config.schema.json'));
    assert.equal(accepts(read('.raml-config.json')), true);
    assert.equal(accepts({ runner: { dev: { ulr: 'http://localhost' } } }), false);
  });
});
