// Measures raml-runner against two public test suites, and lists what it judges otherwise than they do.
//   node scripts/conformance.js <raml-tck folder> <JSON-Schema-Test-Suite tests folder>
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { loadContract } from '../dist/contract/raml/load.js';
import { validate } from '../dist/contract/schema/validate.js';
import { parseJson, stringifyJson } from '../dist/base/text/json.js';

const COMMAND = path.join(import.meta.dirname, '../bin/raml-runner.js');
const DRAFTS = {
  draft3: 'http://json-schema.org/draft-03/schema#',
  draft4: 'http://json-schema.org/draft-04/schema#',
  draft6: 'http://json-schema.org/draft-06/schema#',
  draft7: 'http://json-schema.org/draft-07/schema#',
  'draft2019-09': 'https://json-schema.org/draft/2019-09/schema',
  'draft2020-12': 'https://json-schema.org/draft/2020-12/schema',
};
const inBody = (body) => `/a:\n  post:\n    body:\n      application/json: ${body}\n`;
const raml10 = (text) => `#%RAML 1.0\ntitle: Suite\n${text}`;
const raml08 = (text) => `#%RAML 0.8\ntitle: Suite\n${text}`;
const NAMED = 'types:\n  S: !include schema.json\n';
/** Each way to attach a schema. `wrap` puts a value where the schema then applies. */
const FORMS = {
  'as the body': { raml: raml10(inBody('!include schema.json')) },
  'with type:': { raml: raml10(inBody('{ type: !include schema.json }')) },
  'with schema:': { raml: raml10(inBody('{ schema: !include schema.json }')) },
  'by name': { raml: raml10(NAMED + inBody('S')) },
  'by a second name': { raml: raml10(`${NAMED}  T: { type: S }\n${inBody('{ type: T, description: d }')}`) },
  'from a library': { raml: raml10(`uses: { lib: lib.raml }\n${inBody('{ type: lib.S }')}`) },
  'through a trait': {
    raml: raml10(
      `${NAMED}traits: { t: { body: { application/json: { type: <<s>> } } } }\n/a: { post: { is: [t: { s: S }] } }`,
    ),
  },
  'in a union': { raml: raml10(NAMED + inBody('{ type: S | S }')) },
  'beside a second parent': { raml: raml10(`${NAMED}  Any: any\n${inBody('{ type: [Any, S, Any] }')}`) },
  'as items': { raml: raml10(NAMED + inBody('S[]')), wrap: (value) => [value] },
  'as a property': { raml: raml10(NAMED + inBody('{ properties: { p: { type: S } } }')), wrap: (p) => ({ p }) },
  'written as YAML': { raml: raml10(inBody('!include schema.yaml')), needsDraft: true },
  'in RAML 0.8': { raml: raml08(inBody('{ schema: !include schema.json }')) },
  'by name in RAML 0.8': { raml: raml08(`schemas:\n  - S: !include schema.json\n${inBody('{ schema: S }')}`) },
};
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

/** Each schema is read as part of a contract. One that cannot be read gets all of its tests wrong. */
async function judgeSchemas(groups, $schema, scratch, { raml, wrap = (value) => value }) {
  fs.writeFileSync(path.join(scratch, 'api.raml'), raml);
  const results = [];
  for (const { file, description, schema, tests } of groups) {
    const text = stringifyJson({ ...schema, $schema }, 2);
    for (const name of ['schema.json', 'schema.yaml']) fs.writeFileSync(path.join(scratch, name), text);
    const [{ bodies, faults }] = (await loadContract('api.raml', { base: scratch })).operations;
    const { shape } = bodies[0];
    for (const test of tests) {
      const name = `${file}: ${description}: ${test.description}`;
      try {
        results.push({
          name,
          isRight: faults.length === 0 && (validate(shape, wrap(test.data)).length === 0) === test.valid,
        });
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
  fs.writeFileSync(path.join(scratch, 'lib.raml'), `#%RAML 1.0 Library\n${NAMED}`);
  for (const [draft, $schema] of Object.entries(DRAFTS)) {
    if (!fs.existsSync(path.join(suite, draft))) continue;
    const groups = groupsIn(path.join(suite, draft));
    for (const [form, attachment] of Object.entries(FORMS)) {
      const title = `JSON Schema ${draft}, ${form}`;
      report(`${title}, named by $schema`, await judgeSchemas(groups, $schema, scratch, attachment));
      if (attachment.needsDraft) continue;
      report(`${title}, with no $schema`, await judgeSchemas(groups, undefined, scratch, attachment));
    }
  }
} finally {
  fs.rmSync(scratch, { recursive: true });
}
