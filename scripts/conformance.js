// Measures raml-runner against two public test suites, and lists what it judges otherwise than they do.
//   node scripts/conformance.js <raml-tck folder> <JSON-Schema-Test-Suite tests folder>
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { loadContract } from '../dist/raml/load.js';
import { fits } from '../dist/schema/validate.js';
import { parseJson, stringifyJson } from '../dist/text/json.js';

const COMMAND = path.join(import.meta.dirname, '../bin/raml-runner.js');
const DRAFTS = {
  draft3: 'http://json-schema.org/draft-03/schema#',
  draft4: 'http://json-schema.org/draft-04/schema#',
  draft6: 'http://json-schema.org/draft-06/schema#',
  draft7: 'http://json-schema.org/draft-07/schema#',
  'draft2019-09': 'https://json-schema.org/draft/2019-09/schema',
  'draft2020-12': 'https://json-schema.org/draft/2020-12/schema',
};
const CONTRACT = '#%RAML 1.0\ntitle: Suite\n/a:\n  post:\n    body:\n      application/json: !include schema.json\n';
/** The suite's own server, or a meta-schema. */
const REMOTE = /localhost:1234|"\$ref":"https?:\/\/json-schema\.org\//;

function report(title, results) {
  const wrong = results.filter(({ isRight }) => !isRight);
  const right = results.length - wrong.length;
  console.log(`${title}: ${right} of ${results.length} (${((100 * right) / results.length).toFixed(1)}%)`);
  for (const { name } of wrong) console.log(`  ${name}`);
}

/** A file with "invalid" in its name must have an error, and any other none. */
function judgeTck(folder) {
  const { filePaths } = JSON.parse(fs.readFileSync(path.join(folder, 'manifest.json'), 'utf8'));
  const options = { cwd: folder, encoding: 'utf8', maxBuffer: Infinity, stdio: ['ignore', 'pipe', 'inherit'] };
  const { stdout } = spawnSync(process.execPath, [COMMAND, 'lint', '--strict', '--json', ...filePaths], options);
  return JSON.parse(stdout).files.map(({ path: name, errors }) => ({
    name: `${name}: ${errors[0]?.message ?? 'no error'}`,
    isRight: path.basename(name).includes('invalid') === errors.length > 0,
  }));
}

function groupsIn(folder) {
  return fs
    .readdirSync(folder)
    .filter((file) => file.endsWith('.json'))
    .flatMap((file) => parseJson(fs.readFileSync(path.join(folder, file), 'utf8')).map((group) => ({ file, ...group })))
    .filter(({ schema }) => typeof schema === 'object' && !REMOTE.test(stringifyJson(schema)));
}

/** Each schema is read as the body of a contract. One that cannot be read gets all of its tests wrong. */
async function judgeSchemas(groups, $schema, scratch) {
  const results = [];
  for (const { file, description, schema, tests } of groups) {
    fs.writeFileSync(path.join(scratch, 'schema.json'), stringifyJson({ ...schema, $schema }, 2));
    const { shape } = (await loadContract('api.raml', { base: scratch })).operations[0].bodies[0];
    for (const test of tests) {
      const name = `${file}: ${description}: ${test.description}`;
      try {
        results.push({ name, isRight: !shape.fault && fits(shape, test.data) === test.valid });
      } catch (error) {
        results.push({ name: `${name}: ${error.message}`, isRight: false });
      }
    }
  }
  return results;
}

const [tck, suite] = process.argv.slice(2);
if (!suite) {
  console.error('usage: node scripts/conformance.js <raml-tck folder> <JSON-Schema-Test-Suite tests folder>');
  process.exit(2);
}
report('RAML TCK', judgeTck(tck));
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'raml-runner-conformance-'));
try {
  fs.writeFileSync(path.join(scratch, 'api.raml'), CONTRACT);
  for (const [draft, $schema] of Object.entries(DRAFTS)) {
    if (!fs.existsSync(path.join(suite, draft))) continue;
    const groups = groupsIn(path.join(suite, draft));
    report(`JSON Schema ${draft}, named by $schema`, await judgeSchemas(groups, $schema, scratch));
    report(`JSON Schema ${draft}, with no $schema`, await judgeSchemas(groups, undefined, scratch));
  }
} finally {
  fs.rmSync(scratch, { recursive: true });
}
