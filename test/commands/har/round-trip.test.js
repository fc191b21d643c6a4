import assert from 'node:assert/strict';
import fc from 'fast-check';
import { literal } from '../../../dist/commands/har/scenario/javascript.js';
import { isSecretName } from '../../../dist/inference/names/secrets.js';
import { GrammarThread } from '../../../dist/commands/lint/grammar-thread.js';
import { lintFile } from '../../../dist/commands/lint/lint.js';
import { loadProject } from '../../../dist/environment/config/project.js';
import { createPlan } from '../../../dist/run/plan/plan.js';
import { undeclaredProperties } from '../../../dist/contract/schema/undeclared.js';
import { validate } from '../../../dist/contract/schema/validate.js';
import { parseJson, stringifyJson } from '../../../dist/base/text/json.js';
import { encodeBody } from '../../../dist/contract/wire/encode-body.js';
import { toTexts } from '../../../dist/contract/wire/parameters.js';
import { createProject } from '../../support/project.js';
import { holds } from '../../support/properties.js';
import { contractOf, entry, FORM } from './kit.js';

const AWKWARD = [
  ...['a?', 'a', '/x/', '//', 'value', 'strict', '(x)', '<<x>>', '<<', '__proto__', 'constructor', '!include x.raml'],
  ...['type', 'properties', 'example', 'required', 'items', 'data', '$schema', '$ref', 'string', 'a.b', 'a[]', 'a|b'],
  ...[
    '',
    ' ',
    ' a',
    'a: b',
    '# c',
    '- d',
    '*e',
    '&f',
    '? g',
    '|',
    '---',
    '~',
    'null',
    'true',
    'no',
    '007',
    '1e3',
    '0x1f',
    '12',
    '1_0',
  ],
  ...[
    '{"a":1}',
    '[1',
    '<a>',
    '"',
    "'",
    '\\',
    '`${x}`',
    '*/',
    '\n',
    'a\n b\n',
    '\r',
    '\t',
    '\0',
    '\x7f',
    '\x85',
    '\u2028',
    '\ufeff',
    '🍵',
  ],
  ...['2024-05-06', '2024-05-06T07:08:09.123456+02:00', '2024-05-06T07:08:09'],
];
const wellFormed = fc
  .oneof(
    { arbitrary: fc.constantFrom(...AWKWARD), weight: 4 },
    fc.string({ maxLength: 5 }),
    fc.string({ unit: 'binary', maxLength: 4 }),
  )
  .filter((each) => !isSecretName(each));
const text = fc.oneof({ arbitrary: wellFormed, weight: 20 }, fc.constant('\ud800'));
const objectOf = (keys, values) => fc.array(fc.tuple(keys, values), { maxLength: 4 }).map(Object.fromEntries);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(text, fc.constantFrom(null, true, 0, -7, 1.5, 1e21, 1e-7, 2n ** 63n - 1n)),
    fc.array(tie('value'), { maxLength: 3 }),
    objectOf(text, tie('value')),
    objectOf(text, tie('value')),
  ),
}));
const fields = objectOf(wellFormed.filter(Boolean), wellFormed);

describe('har: recorded text stays text', () => {
  const project = createProject();
  const grammar = new GrammarThread();
  after(() => grammar.close());

  async function lintedContractOf(entries) {
    const contract = await contractOf(entries, project);
    const options = { project: loadProject({ cwd: project.root, file: 'api.raml' }), grammar, strict: true };
    const { errors } = await lintFile(project.path('api.raml'), options);
    assert.deepEqual(errors, [], `${JSON.stringify(errors)}\n${contract.text}`);
    return contract;
  }

  it('in JSON bodies, each of which fits the inferred type', () =>
    holds(
      fc.asyncProperty(fc.array(value, { minLength: 1, maxLength: 3 }), async (values) => {
        const texts = values.map((each) => stringifyJson(each));
        const { operations } = await lintedContractOf(texts.map((body) => entry('PUT /thing', 200, body, { body })));
        for (const { shape } of [operations[0].bodies[0], operations[0].responses[0].bodies[0]]) {
          assert.deepEqual(shape.examples[0].value, parseJson(texts[0]));
          for (const sample of texts.map(parseJson)) {
            assert.deepEqual([...validate(shape, sample), ...undeclaredProperties(shape, sample)], []);
          }
        }
      }),
      60,
    ));

  it('in queries, of which a run sends only those that were recorded', () =>
    holds(
      fc.asyncProperty(fc.array(fields, { minLength: 1, maxLength: 3 }), async (queries) => {
        const contract = await lintedContractOf(
          queries.map((query) => entry(`GET /things?${new URLSearchParams(Object.entries(query))}`, 200, {})),
        );
        const recorded = queries.map((query) => JSON.stringify(Object.entries(query).sort()));
        for (const { request } of createPlan([contract]).cases) {
          const sent = JSON.stringify(request.query.map(({ name, value }) => [name, ...toTexts(value)]).sort());
          assert.ok(recorded.includes(sent), `${sent}\n${contract.text}`);
        }
      }),
      60,
    ));

  it('in forms, text bodies and ids', () =>
    holds(
      fc.asyncProperty(fields, wellFormed, async (form, note) => {
        const [body, id] = [
          String(new URLSearchParams([['n', '1'], ...Object.entries(form).filter(([name]) => name !== 'n')])),
          `${note}2024`,
        ];
        const sentNote = note.replace(/^\ufeff+/, '') || 'x';
        const contract = await lintedContractOf([
          entry('POST /form', 204, undefined, { body, bodyType: FORM }),
          entry(`PUT /notes/${encodeURIComponent(id)}`, 204, undefined, { body: sentNote, bodyType: 'text/plain' }),
        ]);
        const { cases } = createPlan([contract]);
        const [posted, put] = ['POST', 'PUT'].map((method) => cases.find(({ id }) => id.startsWith(method)).request);
        assert.deepEqual(
          [...new URLSearchParams(String(encodeBody(posted.body).bytes))].sort(),
          [...new URLSearchParams(body)].sort(),
        );
        assert.deepEqual([String(encodeBody(put.body).bytes), String(put.uri[0].value)], [sentNote, id]);
      }),
      60,
    ));

  it('in JavaScript', () =>
    holds(
      fc.property(value, (data) => assert.deepEqual(new Function(`return ${literal(data, () => undefined)}`)(), data)),
    ));
});
