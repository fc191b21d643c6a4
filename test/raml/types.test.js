import assert from 'node:assert/strict';
import { stringifyJson } from '../../dist/text/json.js';
import { validate } from '../../dist/schema/validate.js';
import { raml10 } from '../support/project.js';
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
