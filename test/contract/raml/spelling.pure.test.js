import assert from 'node:assert/strict';
import { fits } from '../../../dist/contract/schema/validate.js';
import { raml10 } from '../../support/project.js';
import { examplesOf, problemsOf, read } from './reading.js';

const TYPES = 'types: { Kite: { properties: { id: integer } } }\n';
const contractOf = (text, files) => read(raml10(TYPES + text), files);
const answering = (response) => `/kite: { get: { responses: { 200: { ${response} } } } }`;
const bodyOf = ({ operations }) => operations[0].responses[0].bodies[0];
const levels = ({ problems }) => problems.map(({ level }) => level);

describe('a near spelling', () => {
  const MEANT = [
    answering('boddy: Kite'),
    answering('Bdy: { type: Kite }'),
    answering('body: { tpye: Kite }'),
    answering('body: { shema: Kite, description: d }'),
    answering('body: { type: object, propertes: { id: integer } }'),
    answering('body: { property: { id: integer } }'),
    answering('body: { properties: { id: { type: integer, minimun: 1 } } }'),
    answering('body: { properties: { id: integer, size: { requried: false } } }'),
    answering('body: { minProperties: 1, additional_properties: false, properties: { id?: integer } }'),
    '/kite: { gte: { responses: { 200: { body: Kite } } } }',
    '/kite: { get: { reponses: { 200: { body: Kite } } } }',
    'resourceTypes: { one: { gte: { responses: { 200: { body: Kite } } } } }\n/kite: { type: one }',
    'traits: { one: { responses: { 200: { bodu: Kite } } } }\n/kite: { get: { is: [one] } }',
  ];
  for (const text of MEANT) {
    it(`is read as meant: ${text}`, () => {
      const contract = contractOf(text);
      assert.match(problemsOf(contract).join('\n'), /^slip .*; it is read as \w+$/);
      const { shape } = bodyOf(contract);
      assert.deepEqual(
        [{ id: 1 }, {}, { id: 'a' }].map((value) => fits(shape, value)),
        [true, false, false],
      );
    });
  }

  it('of a facet takes effect', () => {
    assert.equal(fits(bodyOf(contractOf(answering('body: { type: integer, minimun: 1 }'))).shape, 0), false);
  });

  it('is not looked for in a facet that the user defined, or in a bare property', () => {
    const user = read(raml10('types: { A: { facets: { formats: string } }, B: { type: A, formats: x } }'));
    assert.deepEqual(problemsOf(user), []);
    assert.equal(bodyOf(contractOf(answering('body: { item: string }'))).shape.properties[0].name, 'item');
  });

  for (const name of ['pets', 'posts', 'users']) {
    it(`reads ${name}: as a path, which lint refuses`, () => {
      const contract = contractOf(`${name}: { get: }\n/a: { ${name}: { get: } }`);
      assert.deepEqual(
        contract.operations.map(({ key, faults }) => [key, faults]),
        [
          [`GET /${name}`, []],
          [`GET /a/${name}`, []],
        ],
      );
      assert.deepEqual([levels(contract), contract.gaps], [['fault', 'fault'], []]);
    });
  }
});

describe('an unknown key', () => {
  const HIDING = [
    answering('payload: Kite'),
    answering('content: { application/json: }'),
    answering('body: { type: object, fields: { id: integer } }'),
    answering('body: { properties: { a: { oneOf: [Kite, string] } } }'),
    '/kite: { post: { request: { properties: { id: integer } } } }',
    '/kite: { get: { returns: { 200: { description: d } } } }',
    '/kite: { get: { responses: { 2xx: { body: Kite } } } }',
  ];
  for (const text of HIDING) {
    it(`that hides a type stops its operation: ${text}`, () => {
      assert.equal(contractOf(text).operations[0].faults.length, 1);
    });
  }

  it('that hides an operation is a gap, also where two methods are as near', () => {
    for (const key of ['fetch', 'pet']) {
      const { gaps, operations } = contractOf(`/kite: { ${key}: { responses: { 200: } } }`);
      assert.deepEqual([gaps.length, operations], [1, []]);
    }
  });

  const HARMLESS = [
    answering('body: Kite, note: see the wiki'),
    answering('body: Kite, sample: { type: string }'),
    answering('body: { type: Kite, javaType: string, nullable: true }'),
    'x-shared: { get: { responses: { 200: } } }\n/kite: { get: }',
    'shared: &shared { get: { responses: { 200: } } }\n/kite: *shared',
  ];
  for (const text of HARMLESS) {
    it(`that hides nothing is a warning: ${text}`, () => {
      const contract = contractOf(text);
      assert.deepEqual([new Set(levels(contract)), contract.operations.length], [new Set(['slip']), 1]);
    });
  }
});

describe('a NamedExample fragment in the place of one example', () => {
  const tom = { id: 1 };
  const CASES = [
    ['type: "Kite[]", example: !include e.raml', 'usual: [{ id: 1 }]', [[tom]]],
    ['type: Kite | string, example: !include e.raml', 'usual: { id: 1 }\nother: text', [tom, 'text']],
    ['type: Kite, example: !include e.raml', 'usual: |\n  { "id": 1 }', [tom]],
    ['type: string, example: !include e.raml', 'usual: text', ['text']],
    ['example: !include e.raml', 'usual: { value: { id: 1 } }', [tom]],
    ['type: Kite, examples: { first: !include e.raml }', 'usual: { id: 1 }', [tom]],
    ['type: Kite, example: { value: !include e.raml }', 'usual: { id: 1 }', [tom]],
    ['properties: { //: Kite }, example: !include e.raml', 'usual: { tom: { id: 1 } }', [{ tom }]],
    // These hold a bare value, whatever their header says.
    ['properties: { //: Kite }, example: !include e.raml', 'tom: { id: 1 }', [{ tom }]],
    ['properties: { tom: Kite }, example: !include e.raml', 'tom: { id: 1 }', [{ tom }]],
    ['example: !include e.raml', 'id: 1', [tom]],
  ];
  for (const [declaration, fragment, values] of CASES) {
    it(`gives its values: ${declaration} with ${JSON.stringify(fragment)}`, () => {
      const files = { 'e.raml': `#%RAML 1.0 NamedExample\n${fragment}\n` };
      assert.deepEqual(examplesOf(bodyOf(contractOf(answering(`body: { ${declaration} }`), files))), values);
    });
  }
});
