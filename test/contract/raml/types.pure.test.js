import assert from 'node:assert/strict';
import { stringifyJson } from '../../../dist/base/text/json.js';
import { validate } from '../../../dist/contract/schema/validate.js';
import { raml10 } from '../../support/project.js';
import { examplesOf, read, readSound, problemsOf } from './reading.js';

const PETS = `Pet: { discriminator: kind, properties: { kind: string } },
    Cat: { type: Pet, properties: { lives: integer } },
    Dog: { type: Pet, discriminatorValue: dog, properties: { bark: string } }`;

// The declarations, among them T; values that fit T; values that do not.
const TYPES = [
  ['T: any', [null, 1, {}, []], []],
  ['T: nil', [null], ['', 0, 'nil']],
  ['T: boolean', [true, false], ['true', 0]],
  ['T: ', [''], [1, null]],
  ['T: { minLength: 2, maxLength: 3 }', ['ab', '😀😀😀'], ['a', '😀', 'abcd']],
  ['T: { pattern: "b+" }', ['abc'], ['ac']],
  ['T: { pattern: "^\\\\p{Lu}$" }', ['É'], ['é']],
  ['T: { pattern: "^a\\\\-b$" }', ['a-b'], ['ab']],
  ['T: { pattern: "(?i)^ab$" }', ['AB'], ['ba']],
  ['T: { enum: [a, "1"] }', ['a', '1'], ['b', 1]],
  ['T: { type: number, minimum: -1.5, maximum: 2 }', [-1.5, 2], [-1.6, 2.1, '1']],
  ['T: { minimum: 1 }', [1.5], ['2', 0]],
  ['T: integer', [0, -3, 2n ** 70n], [1.5]],
  ['T: { type: integer, format: int8 }', [-128, 127], [-129, 128]],
  ['T: { type: number, format: int16 }', [32767], [32768, 1.5]],
  ['T: { type: integer, format: int32 }', [2 ** 31 - 1], [2 ** 31]],
  ['T: { type: integer, format: int64 }', [2n ** 63n - 1n, -(2n ** 63n)], [2n ** 63n]],
  ['T: { type: integer, maximum: 9007199254740993 }', [9007199254740993n], [9007199254740994n]],
  ['T: { type: number, format: float }', [1.5], [1e39]],
  ['T: { type: number, multipleOf: 0.01 }', [19.99, 0.07, 1e21], [0.001]],
  ['T: date-only', ['2024-02-29'], ['2023-02-29', '2024-2-1', '2024-02-01T00:00:00']],
  ['T: time-only', ['23:59:60', '01:02:03.5'], ['24:00:00', '01:02', '01:02:03Z']],
  ['T: datetime-only', ['2024-05-06T07:08:09'], ['2024-05-06T07:08:09Z', '2024-05-06 07:08:09']],
  ['T: datetime', ['2024-05-06T07:08:09.1Z', '2024-05-06t07:08:09+02:00'], ['2024-05-06T07:08:09']],
  [
    'T: { type: datetime, format: rfc2616 }',
    ['Sun, 06 Nov 1994 08:49:37 GMT', 'Sunday, 06-Nov-94 08:49:37 GMT', 'Sun Nov  6 08:49:37 1994'],
    ['2024-05-06T07:08:09Z'],
  ],
  ['T: { type: file, maxLength: 2 }', ['ab'], ['abc']],
  ['T: "string[][]"', [[], [['a']]], [['a'], [[1]]]],
  ['T: "(string | integer)[]"', [['a', 1]], [[true], 'a']],
  ['T: "string | integer[]"', ['a', [1]], [['a']]],
  ['T: "string?"', ['a', null], [1]],
  ['T: { items: integer, minItems: 1, maxItems: 2 }', [[1]], [[], [1, 2, 3], ['a']]],
  [
    'T: { type: array, uniqueItems: true }',
    [[1, '1']],
    [
      [
        { a: 1, b: 2 },
        { b: 2, a: 1 },
      ],
    ],
  ],
  ['T: { properties: { a: integer, b?: string } }', [{ a: 1 }, { a: 1, c: 2 }], [{}, { a: 1, b: null }, []]],
  ['T: { properties: { a?: { required: true } } }', [{ 'a?': '' }], [{ a: '' }]],
  ['T: { properties: { a??: string } }', [{}], [{ 'a?': 1 }]],
  [
    'T: { properties: { constructor: string, __proto__?: integer } }',
    [{ constructor: '' }],
    [{}, JSON.parse('{"constructor":"","__proto__":""}')],
  ],
  ['T: { properties: { type: integer, properties: boolean } }', [{ type: 1, properties: true }], [{ type: 1 }]],
  ['T: { minProperties: 1, maxProperties: 1 }', [{ a: 1 }], [{}, { a: 1, b: 2 }]],
  [
    'T: { properties: { n1: boolean, /^n/: integer, //: string } }',
    [{ n1: true, n2: 1, x: '' }],
    [
      { n1: true, n2: '' },
      { n1: true, x: 1 },
    ],
  ],
  [
    'A: { properties: { a: }, additionalProperties: false }, T: { type: A, properties: { b: } }',
    [{ a: '', b: '' }],
    [{ a: '', b: '', c: '' }],
  ],
  ['A: { properties: { a: } }, T: { type: A, additionalProperties: false }', [{ a: '' }], [{ a: '', b: '' }]],
  [
    'A: { properties: { a?: { minLength: 1 } } }, T: { type: A, properties: { a: { maxLength: 2 } } }',
    [{ a: 'x' }],
    [{}, { a: '' }, { a: 'xyz' }],
  ],
  ['A: { pattern: ^a }, T: { type: A, pattern: z$ }', ['az'], ['a', 'z']],
  ['A: { minimum: 4 }, B: { maximum: 10 }, T: [A, B]', [4, 10], [3, 11]],
  [
    'A: { properties: { a: } }, B: { properties: { b: } }, C: { properties: { c: } }, T: [A, B | C]',
    [
      { a: '', b: '' },
      { a: '', c: '' },
    ],
    [{ a: '' }, { b: '' }],
  ],
  ['T: { type: number | boolean, enum: [1, true] }', [1, true], [2, false]],
  ['T: { type: number | integer, minimum: 2 }', [2.5], [1]],
  ['T: { type: { type: integer, minimum: 1 }, maximum: 2 }', [1], [0, 3]],
  ['T: { properties: { next?: T, all: "T[]" } }', [{ all: [{ all: [] }] }], [{ all: [], next: { all: [1] } }]],
  [
    `${PETS}, T: Pet`,
    [{ kind: 'Cat', lives: 9 }, { kind: 'dog', bark: '' }, { kind: 'Pet' }],
    [{ kind: 'Cat' }, { kind: 'Dog', bark: '' }, {}],
  ],
  [`${PETS}, T: Cat | Dog`, [{ kind: 'Cat', lives: 9 }], [{ kind: 'dog', lives: 9 }]],
  [`${PETS}, T: "Pet[]"`, [[{ kind: 'dog', bark: '' }]], [[{ kind: 'dog' }]]],
  [
    'Size: { type: string | integer, enum: [s, 1] }, A: { properties: { a: Size | nil } }, T: { type: A, properties: { a: Size? } }',
    [{ a: 1 }, { a: null }],
    [{ a: 'xl' }],
  ],
  ['A: { type: number, format: int8 }, T: { type: A, format: int32 }', [127], [128]],
  [
    'A: { type: array, uniqueItems: true }, T: { type: A, uniqueItems: false }',
    [[1, '1']],
    [
      [
        { a: 1, b: 2 },
        { b: 2, a: 1 },
      ],
    ],
  ],
  ['A: { additionalProperties: false }, T: { type: A, additionalProperties: true }', [{}], [{ a: 1 }]],
  [
    'A: { properties: { //: { maxLength: 1 } } }, T: { type: A, properties: { /^n/: { minLength: 1 }, id?: integer } }',
    [{ n: 'a', id: 1 }],
    [{ n: '' }, { n: 'ab' }],
  ],
  ['A: { properties: { /^n/: integer } }, B: { properties: { n: number } }, T: [A, B]', [{ n: 1 }], [{ n: 1.5 }]],
  [
    `${PETS}, T: { type: Cat | Dog, additionalProperties: false }`,
    [{ kind: 'Cat', lives: 9 }],
    [{ kind: 'Cat', lives: 9, x: 1 }],
  ],
  [
    `${PETS}, T: { items: { type: Pet, additionalProperties: false, maxProperties: 2 } }`,
    [[{ kind: 'Cat', lives: 9 }]],
    [[{ kind: 'Pet', x: 1 }], [{ kind: 'Cat', lives: 9, x: 1 }]],
  ],
  [`${PETS}, T: { type: Pet }`, [{ kind: 'Cat', lives: 9 }, { kind: 'T' }], [{ kind: 'Cat' }, { kind: 'x' }]],
  [`${PETS}, Fish: { type: Pet }, T: Cat | Fish`, [{ kind: 'Fish' }], [{ kind: 'dog', bark: '' }]],
  [
    `${PETS}, T: { type: Pet }, Eel: { type: T, properties: { volts?: } }`,
    [{ kind: 'Eel' }],
    [{ kind: 'Cat', lives: 9 }],
  ],
  [
    `${PETS}, T: { type: Pet, discriminator: size, properties: { size: } }, Big: { type: T, properties: { tons: integer } }`,
    [{ kind: 'T', size: 'Big', tons: 1 }],
    [
      { kind: 'T', size: 'Big' },
      { kind: 'x', size: 'T' },
    ],
  ],
  ['A: { discriminator: k, properties: { k: } }, T: { type: A }', [{ k: 'any' }], [{}]],
  [
    'A: { discriminator: k, discriminatorValue: a, properties: { k: , n: } }, B: { discriminator: k, discriminatorValue: b, properties: { k: } }, T: A | B',
    [{ k: 'a', n: '' }, { k: 'b' }],
    [{ k: 'a' }, { k: 'c' }],
  ],
  [
    'A: { discriminator: k, properties: { k: , n: } }, B: { discriminator: k, properties: { k: } }, T: A | B',
    [{ k: 'B' }],
    [{ k: 'A' }],
  ],
  [`S: '{"oneOf": [{"required": ["a"]}, {"required": ["b"]}]}', T: { type: S }`, [{ a: 1 }], [{ a: 1, b: 1 }, 1]],
  [
    `S: '{"type": ["string", "null"], "not": {"enum": ["a"]}}', A: { maxLength: 1 }, T: [S, A]`,
    ['b'],
    ['a', 'bb', null],
  ],
  ['T: { $schema: "http://json-schema.org/draft-07/schema#", type: object, required: [a] }', [{ a: 1 }], [{}, 1]],
  [
    `${PETS}, T: { type: Cat, additionalProperties: false }`,
    [{ kind: 'Cat', lives: 9 }],
    [{ kind: 'Cat', lives: 9, x: 1 }],
  ],
  [
    'A: { discriminator: k, properties: { k: { enum: [b, c] } } }, B: { type: A, discriminatorValue: b, properties: { n: } }, T: { type: A, properties: { id: } }',
    [{ k: 'b', n: '', id: '' }],
    [
      { k: 'b', n: '' },
      { k: 'b', id: '' },
    ],
  ],
  [
    'T: { discriminator: k, properties: { k: } }, B: { type: T, properties: { k: { enum: [b] }, n: } }',
    [{ k: 'b', n: '' }],
    [{ k: 'b' }],
  ],
  ['A: { type: string, facets: { maximum: string } }, T: { type: A, maximum: high }', ['a'], [1]],
  ['T: { type: { value: integer }, minimum: { value: 2 } }', [2], [1]],
];

const contractOf = (declarations) => raml10(`types: {\n    ${declarations} }\n`);
const typeT = ({ types }) => types.find(({ name }) => name === 'T');

describe('RAML types', () => {
  for (const [declarations, fitting, unfit] of TYPES) {
    it(declarations.replace(PETS, 'pets'), () => {
      const shape = typeT(readSound(contractOf(declarations)));
      for (const value of fitting) assert.deepEqual(validate(shape, value), [], stringifyJson(value));
      for (const value of unfit) assert.notDeepEqual(validate(shape, value), [], stringifyJson(value));
    });
  }

  it('lets a redeclaration replace what it contradicts, and says so', () => {
    const contract = read(contractOf('A: { properties: { id: string } }, T: { type: A, properties: { id: integer } }'));
    assert.match(
      problemsOf(contract).join(),
      /^slip .* no value fits both integer and the inherited string at api.raml:5:\d+; this declaration replaces it$/,
    );
    assert.deepEqual(validate(typeT(contract), { id: 1 }), []);
  });

  it('reads the enum of a redeclaration that names no type by the inherited type', () => {
    const shape = typeT(
      read(contractOf('A: { properties: { n: integer } }, T: { type: A, properties: { n: { enum: [1, 2] } } }')),
    );
    assert.deepEqual(
      [1, 3, '1'].map((n) => validate(shape, { n }).length),
      [0, 1, 1],
    );
  });

  it('passes no value where two parents contradict each other, and says so', () => {
    const contract = read(
      contractOf('A: { properties: { id: string } }, B: { properties: { id: integer } }, T: [A, B]'),
    );
    assert.match(problemsOf(contract).join(), /so none passes$/);
    for (const id of [1, '1']) assert.equal(validate(typeT(contract), { id }).length, 1);
  });

  it('gives no verdict from the sketch of a JSON Schema', () => {
    const shape = typeT(readSound(contractOf(`T: '{"properties": {"a": {"type": "string"}}}'`)));
    assert.throws(() => validate(shape.properties[0].shape, 'a'), /cannot give a verdict/);
  });

  it('does not blame a third branch of a oneOf for a value that fits two', () => {
    const schema = {
      required: ['id'],
      oneOf: [false, { required: ['a'] }, { required: ['b'] }, { required: ['c'] }, { required: ['d'] }],
    };
    const found = validate(typeT(readSound(contractOf(`T: '${JSON.stringify(schema)}'`))), { a: 1, c: 1 });
    assert.deepEqual(found.map(({ rule, pointer }) => rule + pointer).sort(), ['oneOf', 'required/id']);
    assert.match(found.find(({ rule }) => rule === 'oneOf').expected, /both number 2 and number 4/);
  });

  it('passes a long list that only a later branch of anyOf fits', () => {
    const shape = typeT(
      readSound(contractOf(`T: '{"anyOf": [{"items": {"type": "string"}}, {"items": {"type": "number"}}]}'`)),
    );
    assert.deepEqual(validate(shape, Array(100_001).fill(1)), []);
  });

  it("leaves a schema's text alone where it looks like the validator's code", () => {
    const shape = typeT(readSound(contractOf(`T: '{"required": ["errors++;"]}'`)));
    assert.deepEqual(validate(shape, { 'errors++;': 1 }), []);
  });

  it('collects every mismatch, each at the facet that it breaks', () => {
    const shape = typeT(
      readSound(
        raml10(`
          types:
            T:
              properties:
                name: string
                a/b:
                  type: integer
                  maximum: 1
        `),
      ),
    );
    assert.deepEqual(
      validate(shape, { 'a/b': 2 }).map(({ pointer, rule, at }) => `${pointer} ${rule} ${at.line}:${at.column}`),
      ['/name required 7:7', '/a~1b maximum 10:9'],
    );
  });

  for (const [declarations, message] of [
    ['T: Strng', /unknown type "Strng"; did you mean "string"\?/],
    ['T: T', /"T" extends itself/],
    ['A: T | string, T: A', /extends itself/],
    ['T: "string |"', /expected a type name at its end/],
    ['T: { pattern: "(" }', /regular expression/],
  ]) {
    it(`finds the fault in ${declarations}`, () => {
      assert.match(
        problemsOf(read(contractOf(declarations))).join('\n'),
        new RegExp(`^fault api.raml:5:.*${message.source}`),
      );
    });
  }
});

describe('examples', () => {
  for (const [declaration, expected] of [
    ['{ type: string, example: 007 }', ['007']],
    ['{ type: string, example: 1.10 }', ['1.10']],
    ['{ type: date-only, example: 2024-05-06 }', ['2024-05-06']],
    ['{ type: string, example: no }', ['no']],
    ['{ type: integer, example: 9223372036854775807 }', [2n ** 63n - 1n]],
    [`{ type: object, example: '{"id": 9223372036854775807}' }`, [{ id: 2n ** 63n - 1n }]],
    ['{ type: boolean, example: false }', [false]],
    ['{ type: "string?", example: null }', [null]],
    ['{ type: integer, example: { value: 1, description: One } }', [1]],
    ['{ properties: { value: integer }, example: { value: 1 } }', [{ value: 1 }]],
    ['{ properties: { value: integer }, example: { value: { value: 1 } } }', [{ value: 1 }]],
    ['{ type: integer, examples: { a: 1, b: { value: 2 } } }', [1, 2]],
    ['{ properties: { zip: string }, example: { zip: 01234 } }', [{ zip: '01234' }]],
  ]) {
    it(declaration, () =>
      assert.deepEqual(examplesOf({ shape: typeT(read(contractOf(`T: ${declaration}`))) }), expected),
    );
  }

  it('keeps names and strict: false', () => {
    const { examples } = typeT(readSound(contractOf('T: { examples: { good: a, bad: { value: 1, strict: false } } }')));
    assert.deepEqual(
      examples.map(({ name, strict }) => [name, strict]),
      [
        ['good', true],
        ['bad', false],
      ],
    );
  });
});
