import assert from 'node:assert/strict';
import fc from 'fast-check';
import { loadContract, SetupError } from '../../../dist/index.js';
import { assertExit, runCommand } from '../../support/command.js';
import { createProject, raml10 } from '../../support/project.js';
import { holds } from '../../support/properties.js';
import { runScenario } from '../../support/scenario.js';
import { json } from '../../support/server.js';
import { zipOf } from '../../support/zip.js';

const LIBRARY = 'exchange_modules/org/common/1.0.2/common.raml';
const bare = {
  'exchange.json': '{ "main": "stock.raml" }',
  'stock.raml': raml10(`
    uses: { common: ${LIBRARY} }
    /stock: { get: { responses: { 200: { body: common.Count } } } }
    /spare: { get: { is: [common.paged], description: !include exchange_modules/org/common/1.0.2/about.md } }`),
};
const asset = {
  ...bare,
  'draft.raml': raml10(''),
  [LIBRARY]: '#%RAML 1.0 Library\ntraits: { paged: }\ntypes:\n  Count: { properties: { n: integer } }\n',
  'exchange_modules/org/common/1.0.2/about.md': 'Spares.',
};
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
const files = {
  'stock.zip': zipOf(asset),
  'wrapped.zip': zipOf({ ...under('top', asset), '__MACOSX/x': '' }),
  ...under('stock', asset),
};

describe('an Exchange asset', () => {
  for (const [named, folder] of [
    ['stock.zip'],
    ['wrapped.zip', 'wrapped.zip/top'],
    ['stock'],
    ['stock/exchange.json', 'stock'],
  ]) {
    it(`is read from ${named}, with positions inside it`, async () => {
      const { caseOf } = await runScenario({ raml: '', files, args: [named], answer: json({ n: 'one' }), exit: 1 });
      const { file, line } = caseOf('GET /stock').violations[0].at;
      assert.deepEqual([file, line], [`${folder ?? named}/${LIBRARY}`, 4]);
    });
  }

  it('serves every command, and the config', async () => {
    const { root: cwd } = createProject({ ...files, '.raml-config.json': { raml: 'stock.zip' } });
    for (const args of [[], ['plan'], ['lint'], ['lint', 'stock'], ['docs']]) {
      assertExit(await runCommand(args, { cwd }), 0);
    }
  });

  it('names a missing dependency once', async () => {
    const { root: cwd } = createProject({ 'thin.zip': zipOf(bare) });
    for (const [args, code] of [
      [[], 2],
      [['lint'], 1],
    ]) {
      const result = await runCommand([...args, 'thin.zip'], { cwd });
      assertExit(result, code);
      assert.equal(result.output.split('dependency org/common 1.0.2 is missing').length, 2, result.output);
      assert.doesNotMatch(result.output, /unknown/);
    }
  });

  it('reads UTF-8 names that are not marked so, and says where a zip is encrypted', async () => {
    const zip = zipOf({ 'api.raml': raml10('/a: !include ordér.raml'), 'orde\u0301r.raml': 'get:' });
    const flags = zip.lastIndexOf('PK\x01\x02') + 8;
    const load = (value) => (
      zip.writeUInt16LE(value, flags),
      loadContract('a.zip', { cwd: createProject({ 'a.zip': zip }).root })
    );
    assert.equal((await load(0)).operations.length, 1);
    await assert.rejects(load(1), /it is encrypted/);
  });

  it('reads nothing outside its zip', async () => {
    const raml = raml10('/a: { get: { description: !include ../secret.txt } }');
    const { root } = createProject({
      'a.zip': zipOf({ 'api.raml': raml, '../secret.txt': 'packed' }),
      'secret.txt': 'mine',
    });
    const { problems } = await loadContract('a.zip', { cwd: root });
    assert.match(problems[0].message, /cannot include .*no such file/);
  });

  it('refuses a zip that unpacks past the limit, before it unpacks it', async () => {
    const zip = zipOf({ 'api.raml': Array.from({ length: 200_000 }, (_, n) => Math.sin(n)).join() });
    zip.writeUInt32LE(300 * 2 ** 20, zip.lastIndexOf('PK\x01\x02') + 24);
    await assert.rejects(
      loadContract('a.zip', { cwd: createProject({ 'a.zip': zip }).root }),
      /limit of 256 MiB unpacked/,
    );
  });

  it('is read or refused in words, however it is damaged', () => {
    const project = createProject();
    const damage = fc.array(fc.tuple(fc.nat(files['stock.zip'].length - 1), fc.nat(255)), {
      minLength: 1,
      maxLength: 6,
    });
    return holds(
      fc.asyncProperty(damage, async (changes) => {
        const zip = Buffer.from(files['stock.zip']);
        for (const [offset, byte] of changes) zip[offset] = byte;
        project.write('a.zip', zip);
        const outcome = await loadContract('a.zip', { cwd: project.root }).catch((error) => error);
        assert.ok(outcome instanceof SetupError || outcome.operations, String(outcome));
      }),
    );
  });
});
