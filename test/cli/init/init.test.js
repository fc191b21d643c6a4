import assert from 'node:assert/strict';
import fs from 'node:fs';
import Ajv from 'ajv';
import { assertExit, runCommand } from '../../support/command.js';
import { createProject, raml10, repository } from '../../support/project.js';
import { zipOf } from '../../support/zip.js';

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

  it('finds every contract of a monorepo', async () => {
    const project = createProject({
      'orders/api.raml': raml10('/orders: { get: }'),
      'services/stock/src/main/exchange.json': { main: 'v2.raml' },
      'services/stock/src/main/v1.raml': raml10('/old: { get: }'),
      'services/stock/src/main/v2.raml': raml10('/stock: { get: }'),
      'vendor-apis/tax.zip': zipOf({ 'tax.raml': raml10('/tax: { get: }') }),
    });
    assert.match((await runCommand(['init'], { cwd: project.root })).stdout, /also found .*v1\.raml/);
    assert.deepEqual(project.readJson('.raml-config.json').main, [
      'orders/api.raml',
      'vendor-apis/tax.zip',
      'services/stock/src/main/v2.raml',
    ]);
    assert.match((await runCommand([], { cwd: project.root })).stdout, /PASS 3 passed/);
  });

  const mule = {
    'mule-artifact.json': {},
    'src/main/resources/config-local.yaml': 'http: { port: "8091" }',
    'src/main/mule/api.xml': `
      <http:listener-config name="health"><http:listener-connection port="7001"/></http:listener-config>
      <http:listener-config name="http"><http:listener-connection host="0.0.0.0" port="\${http.port}"/></http:listener-config>
      <apikit:config api="resource::org:orders:1.0.3:raml:zip:orders.raml"/>
      <flow name="console"><http:listener path="/console/*"/></flow>
      <flow name="main"><http:listener config-ref="http" path="/api/*"/><apikit:router/></flow>`,
  };

  it('reads the listener and the client-id enforcement of a Mule project', async () => {
    const raml = raml10('/a: { get: { headers: { client_id: string, client_secret: string } } }');
    const project = createProject({ ...mule, 'src/main/resources/api/orders.raml': raml });
    assertExit(await runCommand(['init'], { cwd: project.root }), 0);
    const { local, dev } = project.readJson('.raml-config.json').runner;
    assert.deepEqual(local, { url: 'http://localhost:8091/api', writes: 'own' });
    assert.deepEqual(dev.values, { client_id: '${CLIENT_ID}', client_secret: '${CLIENT_SECRET}' });
  });

  for (const [what, files, args, expected] of [
    ['a Mule project whose contract is a dependency', mule, [], /org:orders:1\.0\.3/],
    ['OpenAPI', { 'a.yaml': 'openapi: 3.0.0' }, ['a.yaml'], /this is OpenAPI/],
    ['a library', { 'a.raml': '#%RAML 1.0 Library\n' }, ['a.raml'], /Library fragment/],
  ]) {
    it(`refuses ${what}, and writes nothing`, async () => {
      const project = createProject(files);
      const before = fs.readdirSync(project.root);
      const result = await runCommand(['init', ...args], { cwd: project.root });
      assertExit(result, 2);
      assert.match(result.stderr, expected);
      assert.deepEqual(fs.readdirSync(project.root), before);
    });
  }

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
