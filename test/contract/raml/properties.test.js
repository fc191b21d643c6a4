import assert from 'node:assert/strict';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import { loadContractSync } from '../../../dist/contract/raml/load.js';
import { parseTemplateText } from '../../../dist/contract/raml/templates/template-text.js';
import { parseTypeExpression } from '../../../dist/contract/raml/types/type-expression.js';
import { toJsonSchema } from '../../../dist/contract/schema/to-json-schema.js';
import { fits } from '../../../dist/contract/schema/validate.js';
import { createProject, raml10 } from '../../support/project.js';
import { holds } from '../../support/properties.js';
import { anyDocument } from './documents.js';

const project = createProject();
function readText(text) {
  project.write('api.raml', text);
  return loadContractSync('api.raml', project.root);
}

const soupOf = (...tokens) =>
  fc
    .array(fc.oneof({ arbitrary: fc.constantFrom(...tokens), weight: 9 }, fc.string({ maxLength: 2 })), {
      maxLength: 12,
    })
    .map((parts) => parts.join(''));

describe('type expressions', () => {
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { depthSize: 'medium' },
      fc.record(
        { kind: fc.constant('name'), name: fc.constantFrom('A', 'lib.B', 'date-only') },
        { noNullPrototype: true },
      ),
      fc.record({ kind: fc.constant('array'), items: tie('expression') }, { noNullPrototype: true }),
      fc.record(
        { kind: fc.constant('union'), members: fc.array(tie('expression'), { minLength: 2, maxLength: 3 }) },
        { noNullPrototype: true },
      ),
    ),
  }));
  const print = ({ name, items, members }) =>
    name ?? (items ? `${print(items)}[]` : `(${members.map(print).join(' | ')})`);

  it('parse back to the tree that they were printed from', () =>
    holds(fc.property(expression, (tree) => assert.deepEqual(parseTypeExpression(print(tree)), tree))));

  it('give a type or a fault at their line, whatever the text', () =>
    holds(
      fc.property(soupOf('string', 'A', '|', '(', ')', '[', ']', '[]', '?', ' ', ',', '.'), (text) => {
        const { types, problems } = readText(raml10(`types:\n  A: integer\n  T: ${JSON.stringify(text)}`));
        if (parseTypeExpression(text.trim()).kind === 'error' && !/^\s*[{</]/.test(text)) assert.ok(types[1].fault);
        for (const { at } of problems) assert.equal(at.line, 6);
      }),
    ));

  it('have a limit of nesting', () => {
    for (const text of ['('.repeat(100_000), `A${'[]'.repeat(100_000)}`]) {
      assert.match(parseTypeExpression(text).reason, /limit of 512/);
    }
  });
});

describe('template text', () => {
  const texts = soupOf('<<', '>>', '<', '>', 'a', 'b', '|', ' ', '!uppercase', '!nothing');

  it('stays as it is where it has no placeholder', () =>
    holds(
      fc.property(texts, (text) => {
        fc.pre(!/<<[^<>]*>>/.test(text));
        assert.equal(parseTemplateText(text).parts.join(''), text);
      }),
    ));

  it('is filled, or has a problem at its line or where it is applied', () =>
    holds(
      fc.property(texts, (text) => {
        const trait = `traits: { t: { description: ${JSON.stringify(`x${text}`)} } }`;
        const { operations, problems } = readText(raml10(`${trait}\n/a: { get: { is: [t: { a: 1, b: 2 }] } }`));
        assert.equal(operations[0].description === undefined, problems.length > 0);
        for (const { at } of problems) assert.ok(at.line === 4 || at.line === 5);
      }),
    ));
});

describe('the reader', () => {
  it('gives any document a contract or a located refusal', () =>
    holds(
      fc.property(anyDocument, (text) => {
        try {
          for (const { at } of readText(text).problems) {
            assert.ok(at.file === 'api.raml' && at.line >= 1 && at.column >= 1);
          }
        } catch (error) {
          if (error.name !== 'SetupError' || !error.at) throw error;
        }
      }),
    ));
});

describe('validate', () => {
  const small = fc.integer({ min: 0, max: 4 });
  const ofType = (type, facets) => fc.record({ type: fc.constant(type), ...facets }, { requiredKeys: ['type'] });
  const { declaration } = fc.letrec((tie) => ({
    declaration: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(
        'any',
        'nil',
        'boolean',
        'date-only',
        'time-only',
        'datetime',
        'string?',
        'integer | string[]',
        'Pet',
        'Cat | nil',
      ),
      ofType('string', {
        minLength: small,
        maxLength: small,
        pattern: fc.constantFrom('^a', 'b$'),
        enum: fc.constant(['a', 'ab']),
      }),
      ofType('number', {
        minimum: small,
        maximum: small,
        multipleOf: fc.constantFrom(0.5, 2),
        format: fc.constantFrom('int8', 'double'),
      }),
      ofType('array', { items: tie('declaration'), minItems: small, maxItems: small, uniqueItems: fc.boolean() }),
      ofType('object', {
        properties: fc.dictionary(fc.constantFrom('a', 'b?', '/^[ab]/', '/^[bc]/'), tie('declaration')),
        additionalProperties: fc.boolean(),
        minProperties: small,
      }),
    ),
  }));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(
        null,
        true,
        0,
        1,
        1.5,
        4,
        200,
        '',
        'a',
        'ab',
        '😀b',
        'Cat',
        'Pet',
        '2024-02-29',
        '2023-02-29',
        '07:08:09',
      ),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom('a', 'b', 'bc', 'c', 'kind', 'lives'), tie('value'), { noNullPrototype: true }),
    ),
  }));
  const PETS =
    'Pet: { discriminator: kind, properties: { kind: string } }\n  Cat: { type: Pet, properties: { lives: integer } }';

  it('agrees with Ajv on the JSON Schema of a type', async () => {
    const ajv = addFormats(new Ajv2020({ strict: false }));
    const verdicts = { true: 0, false: 0 };
    await holds(
      fc.property(declaration, fc.array(value, { minLength: 20, maxLength: 20 }), (type, values) => {
        const [shape] = readText(raml10(`types:\n  T: ${JSON.stringify(type)}\n  ${PETS}`)).types;
        const ajvAccepts = ajv.compile(toJsonSchema(shape));
        for (const each of values) {
          assert.equal(fits(shape, each), ajvAccepts(each), JSON.stringify(each));
          verdicts[ajvAccepts(each)]++;
        }
      }),
    );
    assert.ok(verdicts.true > 100 && verdicts.false > 100);
  });
});
