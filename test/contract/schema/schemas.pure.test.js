import assert from 'node:assert/strict';
import { checkBody } from '../../../dist/contract/check/body.js';
import { validate } from '../../../dist/contract/schema/validate.js';
import { raml10 } from '../../support/project.js';
import { problemsOf, read, readSound } from '../raml/reading.js';

const draft = (number) => ({ $schema: `http://json-schema.org/draft-0${number}/schema#` });
const dated = (date) => ({ $schema: `https://json-schema.org/draft/${date}/schema` });
const posting = (type, mediaType = 'application/json') =>
  raml10(`/a:\n  post:\n    body:\n      ${mediaType}:\n        type: ${type}`);
const bodyOf = (contract) => contract.operations[0].bodies[0];
const INTEGER = { type: 'integer' };

// The schema; a value that fits; one that does not; further files.
const SCHEMAS = {
  'draft 3: required, extends': [{ ...draft(3), extends: { properties: { a: { required: true } } } }, { a: 1 }, {}],
  'draft 3: divisibleBy, disallow': [{ ...draft(3), divisibleBy: 0.1, disallow: 'integer' }, 0.3, 1],
  'draft 3: a schema among the types': [{ ...draft(3), type: ['null', { type: 'string', maxLength: 1 }] }, null, 'ab'],
  'draft 4: exclusiveMinimum as a flag': [{ ...draft(4), minimum: 1, exclusiveMinimum: true }, 2, 1],
  'draft 4: const is unknown': [{ ...draft(4), ...INTEGER, const: 1 }, 2, ''],
  'draft 4: tuples': [{ ...draft(4), items: [INTEGER], additionalItems: false }, [1], [1, 2]],
  'draft 4: $ref hides its neighbours': [
    { ...draft(4), definitions: { a: INTEGER }, $ref: '#/definitions/a', maximum: 1 },
    2,
    '',
  ],
  'draft 6: exclusiveMaximum as a number': [{ ...draft(6), exclusiveMaximum: 2 }, 1, 2],
  'draft 7: if': [{ ...draft(7), if: INTEGER, then: { minimum: 5 } }, 1.5, 1],
  '2019-09: unevaluatedProperties': [
    { ...dated('2019-09'), allOf: [{ properties: { a: true } }], unevaluatedProperties: false },
    { a: 1 },
    { b: 1 },
  ],
  '2020-12: prefixItems': [{ ...dated('2020-12'), prefixItems: [INTEGER], items: false }, [1], [1, 2]],
  '2020-12: $ref beside keywords': [
    { ...dated('2020-12'), $defs: { a: INTEGER }, $ref: '#/$defs/a', maximum: 1 },
    1,
    2,
  ],
  'no draft: required as a list': [{ required: ['a'] }, { a: 1 }, {}],
  'no draft: required as a flag': [{ properties: { a: { required: true } } }, { a: 1 }, {}],
  'unknown keywords and formats': [{ type: 'string', format: 'colour', javaType: 'Colour' }, 'red', 1],
  'a known format': [{ format: 'date-time' }, '2024-05-06T07:08:09Z', 'today'],
  recursion: [{ properties: { next: { $ref: '#' }, n: INTEGER } }, { next: { n: 1 } }, { next: { n: '' } }],
  'one id many times': [
    { id: 'x', properties: { a: { id: 'x', ...INTEGER }, b: { id: 'x', type: 'string' } } },
    { a: 1, b: '' },
    { b: 1 },
  ],
  'a $ref from the file that holds it': [
    { $ref: 'sub/a.json#/definitions/a' },
    1,
    '',
    { 'sub/a.json': { definitions: { a: { $ref: 'b.json' } } }, 'sub/b.json': INTEGER, 'b.json': {} },
  ],
  'a $ref to a draft of another age': [
    { ...draft(7), $ref: 'a.json' },
    { a: 1 },
    {},
    { 'a.json': { ...draft(3), properties: { a: { required: true } } } },
  ],
};

describe('a JSON Schema with patterns and alternatives', () => {
  const errorsOf = (schema, value) =>
    validate(read(raml10(`types: { T: { type: '${JSON.stringify(schema)}' } }`)).types[0], value).length;

  it('judges by the schema alone, where both have patterns', () => {
    const schema = { patternProperties: { '^a': {} }, anyOf: [{ patternProperties: { '^a': { maximum: 0 } } }] };
    assert.deepEqual([errorsOf(schema, { a: 0 }), errorsOf(schema, { a: 1 })], [0, 1]);
  });

  it('gives a verdict after a closed alternative has failed', () => {
    assert.equal(
      errorsOf({ patternProperties: { '^a': {} }, anyOf: [{ additionalProperties: false }, {}] }, { a: 1 }),
      0,
    );
  });
});

describe('JSON Schema', () => {
  for (const [name, [schema, fitting, unfit, files]] of Object.entries(SCHEMAS)) {
    it(name, () => {
      const { shape } = bodyOf(readSound(posting('!include schema.json'), { 'schema.json': schema, ...files }));
      assert.deepEqual(validate(shape, fitting), []);
      assert.notDeepEqual(validate(shape, unfit), []);
    });
  }

  it('follows a $ref to a named schema, and an include with a fragment', () => {
    const main = `${posting('!include a.json#/definitions/list')}\ntypes: { Id: '{ "type": "integer" }' }`;
    const { shape } = bodyOf(readSound(main, { 'a.json': { definitions: { list: { items: { $ref: 'Id' } } } } }));
    assert.deepEqual(
      validate(shape, [1, '']).map(({ pointer }) => pointer),
      ['/1'],
    );
  });

  it('points at the keyword that a value breaks', () => {
    const { shape } = bodyOf(
      readSound(posting('!include a.json'), {
        'a.json': { items: { $ref: 'b.json' } },
        'b.json': { type: 'integer', maximum: 1 },
      }),
    );
    assert.deepEqual(
      validate(shape, [2]).map(({ at }) => `${at.file}:${at.line}`),
      ['b.json:3'],
    );
  });

  for (const [schema, problem] of [
    ['{ "$ref": "#/definitions/a" }', /^fault a.json:1:12: .*points at nothing/],
    ['{ "$ref": "lost.json" }', /^fault .*no such file/],
    ['{ "$ref": "#" }', /^fault .*refers to itself without end/],
    ['{\n"type" "object" }', /^fault a.json:2:8: .*not valid JSON/],
    ['{ "pattern": "(" }', /^fault .*regular expression/],
    ['{ "type": "object", // a note\n}', /^slip .*no comments/],
    [JSON.stringify({ ...draft(4), required: true }), /^nit .*list of names after draft 3/],
  ]) {
    it(`reports ${schema.replace('\n', ' ')}`, () => {
      assert.match(problemsOf(read(posting('!include a.json'), { 'a.json': schema })).join('\n'), problem);
    });
  }
});

describe('XML', () => {
  const xsd = (content, attributes = '') =>
    `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>${content}</xs:schema>`;
  const FILES = {
    'a.xsd': xsd(
      `<xs:import namespace="urn:b" schemaLocation="sub/b.xsd"/>
       <xs:complexType name="Line"><xs:sequence><xs:element name="n" type="b:Small"/></xs:sequence></xs:complexType>
       <xs:element name="order" type="Line"/><xs:element name="note" type="xs:string"/>`,
      'xmlns:b="urn:b"',
    ),
    'sub/b.xsd': xsd(
      '<xs:simpleType name="Small"><xs:restriction base="xs:byte"/></xs:simpleType>',
      'targetNamespace="urn:b"',
    ),
  };
  const RAML_TYPE =
    '{ properties: { id: { type: integer, xml: { attribute: true } }, tags: { type: "integer[]", xml: { wrapped: true } } } }';

  for (const [type, fitting, unfit] of [
    ['!include a.xsd', '<order><n>1</n></order>', '<order><n>300</n></order>'],
    ['!include a.xsd#order', '<order><n>1</n></order>', '<note/>'],
    ['!include a.xsd#Line', '<line><n>1</n></line>', '<line/>'],
    [RAML_TYPE, '<a id="1"><tags><tag>2</tag></tags></a>', '<a id="x"><tags/></a>'],
  ]) {
    it(`judges a body by ${type}`, async () => {
      const body = bodyOf(readSound(posting(type, 'application/xml'), FILES));
      const violations = async (text) => (await checkBody(body, Buffer.from(text), 'application/xml')).violations;
      assert.deepEqual(await violations(fitting), []);
      assert.equal((await violations(unfit)).length, 1);
    });
  }

  for (const [type, files, problem] of [
    ['!include a.xsd#Lost', FILES, /no element or type "Lost"/],
    ['!include a.xsd', { 'a.xsd': FILES['a.xsd'] }, /cannot import sub\/b.xsd/],
    ['!include a.xsd', { ...FILES, 'sub/b.xsd': xsd('\n\n<a>') }, /^fault sub\/b.xsd:3:\d+: .*unexpected close tag$/],
  ]) {
    it(`reports ${problem.source}`, () =>
      assert.match(problemsOf(read(posting(type, 'application/xml'), files)).join(), problem));
  }
});
