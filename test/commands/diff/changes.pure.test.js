import assert from 'node:assert/strict';
import { raml08, raml10 } from '../../support/project.js';
import { compare } from './kit.js';

const get = (more) => `/a: { get: { ${more} } }`;
const query = (parameter) => get(`queryParameters: { ${parameter} }`);
const gives = (type, types = '') =>
  `types: { ${types} }\n${get(`responses: { 200: { body: { application/json: ${type} } } }`)}`;
const takes = (type, types = '') => `types: { ${types} }\n/a: { post: { body: { application/json: ${type} } } }`;
const schema = (value) => `{ type: '${JSON.stringify(value)}' }`;
const secured = (by, key = 'X-Key') => `
  securitySchemes:
    oauth: { type: OAuth 2.0 }
    renamed: { type: OAuth 2.0 }
    key: { type: Pass Through, describedBy: { headers: { ${key}: string } } }
  ${get(`securedBy: [${by}]`)}`;
const pets = (more = '') =>
  `Pet: { discriminator: kind, properties: { kind: string } }, Cat: { type: Pet, properties: { lives: integer } }, ${more}`;
const xsd = (type) =>
  get(
    `responses: { 200: { body: { application/xml: { type: '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="a" type="xs:${type}"/></xs:schema>' } } } }`,
  );

const levelsOf = (old, now) =>
  compare(...[old, now].map((text) => (text.startsWith('#%') ? text : raml10(text))))
    .changes.map(({ level }) => level)
    .join();

describe('the level of an edit, and of its reverse', () => {
  const [B, W, C] = ['breaking', 'warning', 'compatible'];
  const table = {
    'a base path': [
      `baseUri: http://h/v1\n${get('')}\n/b: { get: }`,
      `baseUri: http://h/v2\n${get('')}\n/b: { get: }`,
      B,
      B,
    ],
    'a prefix that moves into the resources': ['baseUri: http://h/api\n/a: { get: }', '/api/a: { get: }', '', ''],
    'a deprecated operation that is gone': [`/b: { get: { (deprecated): } }\n${get('')}`, get(''), W, C],
    'a URI parameter that becomes a number': [
      '/{id}: { get: }',
      '/{key}: { uriParameters: { key: integer }, get: }',
      B,
      C,
    ],
    'fixed paths that become a template': [
      '/x: { get: }\n/y: { get: }',
      '/{id}: { uriParameters: { id: { enum: [x, y] } }, get: }',
      '',
      '',
    ],
    'a fixed path that becomes any': ['/x: { get: }', '/{id}: { get: }', C, `${B},${C}`],
    'a fixed path beside a template': ['/{id}: { get: }', '/{id}: { get: }\n/me: { get: }', W, B],
    'a URI parameter that loses its slashes': ['/{+path}: { get: }', '/{path}: { get: }', B, C],
    'a URI parameter that may not be empty': [
      '/{id}: { get: }',
      '/{id}: { uriParameters: { id: { minLength: 1 } }, get: }',
      '',
      '',
    ],
    'a Content-Type that is spelt out': [
      '/a: { post: { body: string } }',
      '/a: { post: { body: string, headers: { Content-Type: string } } }',
      '',
      '',
    ],
    'the limit of an upload': [takes('{ maxLength: 10000000 }'), takes('{ maxLength: 5000000 }'), B, C],
    "the type of a scheme's header": [secured('key'), secured('key').replace('X-Key: string', 'X-Key: integer'), B, C],
    'a place for the token': [
      secured('oauth').replace('OAuth 2.0', 'OAuth 2.0, describedBy: { queryParameters: { access_token: string } }'),
      secured('oauth'),
      W,
      '',
    ],
    'a query parameter that becomes a list': [query('q: string'), query('q: "string[]"'), C, B],
    'a flag that is spelt as an enum': [
      query('q: boolean'),
      query('q: { enum: ["true", "false"], type: string }'),
      '',
      '',
    ],
    'an optional parameter that is gone': [query('q?: string'), query(''), W, C],
    'a new parameter with a default': [query(''), query('q: { default: x }'), C, W],
    'a parameter that moves to a trait': [
      query('q: integer'),
      `traits: { t: { queryParameters: { q: integer } } }\n${get('is: [t]')}`,
      '',
      '',
    ],
    'a parameter that moves to a query string': [
      query('q: integer'),
      get('queryString: { properties: { q: integer } }'),
      '',
      '',
    ],
    'the letter case of a header': [get('headers: { X-Id: string }'), get('headers: { x-id: string }'), '', ''],
    'RAML 0.8 to 1.0': [
      raml08(query('q: { type: integer, maximum: 5 }')),
      query('q?: { type: integer, maximum: 5 }'),
      '',
      '',
    ],
    'a required response header that is gone': [
      get('responses: { 200: { headers: { ETag: } } }'),
      get('responses: { 200: }'),
      B,
      C,
    ],
    'a new error status': [get('responses: { 200: }'), get('responses: { 200: , 404: }'), C, C],
    'a new success status': [get('responses: { 200: }'), get('responses: { 200: , 204: }'), B, B],
    'a media type that is gone': [
      get('responses: { 200: { body: { text/csv: , application/json: } } }'),
      gives(''),
      B,
      C,
    ],
    'a body that is now needed': ['/a: { post: }', takes('{ properties: { a: string } }'), B, W],
    'a further scope': [secured('oauth: { scopes: [a] }'), secured('oauth: { scopes: [a, b] }'), B, C],
    'a further way in': [secured('oauth'), secured('oauth, key'), C, B],
    'a renamed scheme': [secured('oauth'), secured('renamed'), '', ''],
    "a scheme's header": [secured('key'), secured('key', 'X-Other'), B, B],
    'a new subtype in a response': [
      gives('Pet', pets()),
      gives('Pet', pets('Dog: { type: Pet, properties: { breed: string } }')),
      B,
      C,
    ],
    'an optional response property that is gone': [
      gives('{ properties: { a: string, b?: string } }'),
      gives('{ properties: { a: string } }'),
      W,
      C,
    ],
    'a new property of a closed response': [
      gives('{ properties: { a: string }, additionalProperties: false }'),
      gives('{ properties: { a: string, b?: string }, additionalProperties: false }'),
      B,
      W,
    ],
    'the order of a union': [
      takes('{ type: A | B }', 'A: { properties: { a: string } }, B: integer'),
      takes('{ type: B | A }', 'A: { properties: { a: string } }, B: integer'),
      '',
      '',
    ],
    'an equal pattern': [takes('{ pattern: "^[0-9]+$" }'), takes('{ pattern: "^\\\\d\\\\d*$" }'), '', ''],
    'a pattern that is wider, by proof': [takes('{ pattern: "^[a-z]{3}$" }'), takes('{ pattern: "^\\\\w+$" }'), C, B],
    'a pattern that cannot be decided': [takes('{ pattern: "^(?=a)a$" }'), takes('{ pattern: "^(?!b)a$" }'), W, W],
    'an exclusive bound that means the same': [
      takes('{ type: integer, maximum: 9 }'),
      takes(schema({ type: 'integer', exclusiveMaximum: 10 })),
      '',
      '',
    ],
    'a date as a JSON Schema': [takes('date-only'), takes(schema({ type: 'string', format: 'date' })), '', ''],
    'a dependency in a JSON Schema': [
      takes(schema({ type: 'object' })),
      takes(schema({ type: 'object', dependencies: { a: ['b'] } })),
      B,
      C,
    ],
    'an XSD': [xsd('string'), xsd('int'), W, W],
  };
  for (const [name, [old, now, forth, back]] of Object.entries(table)) {
    it(name, () => assert.deepEqual([levelsOf(old, now), levelsOf(now, old)], [forth, back]));
  }
});

describe('one edit', () => {
  const api = (longest, above = '') =>
    raml10(
      `${above}
version: v1
types:
  Base:
    properties:
      title:
        maxLength: ${longest}
  Book: { type: Base, properties: { isbn: string } }
/a: { post: { body: Book }, get: { responses: { 200: { body: Book } } } }
/b: { put: { body: { properties: { books: 'Base[]' } } } }`.trimStart(),
    );

  it('is one change at its line, with the operations that it breaks and a whole body', () => {
    const { changes, notes } = compare(api(5), api(3));
    assert.deepEqual(changes, [
      {
        id: 'Base.title: maxLength 5 > 3',
        level: 'breaking',
        message: 'Base.title has maxLength 3, which was 5',
        operations: ['POST /a', 'PUT /b'],
        at: { file: 'api.raml', line: 9, column: 9 },
        witness: { title: 'aaaa', isbn: 'a' },
        witnessOf: 'the request body of POST /a',
      },
    ]);
    assert.match(notes[0], /version is still v1/);
  });

  it('keeps its id when its lines move', () => {
    assert.equal(compare(api(5), api(3, 'description: more')).changes[0].id, 'Base.title: maxLength 5 > 3');
  });

  it('names the union that lost a member, and not the members that stayed', () => {
    const members = ['Card', 'Bank', 'Cash'].map((name) => `${name}: { properties: { of${name}: string } }`).join();
    const [old, now] = ['Card | Bank | Cash', 'Card | Bank'].map((union) =>
      raml10(takes('Pay', `${members}, Pay: ${union}`)),
    );
    assert.deepEqual(
      compare(old, now).changes.map(({ message, witness }) => [message, witness]),
      [['Pay was Bank | Card | Cash, and is now Bank | Card', { ofCash: 'a' }]],
    );
  });

  it('has another id for each change of a rule that has no short text', () => {
    const idsOf = (make, values) =>
      values.slice(1).map((value) => compare(raml10(make(values[0])), raml10(make(value))).changes[0].id);
    const refusing = (entries) => takes(schema({ type: 'string', not: { enum: entries } }));
    const ids = [...idsOf(refusing, [['a'], ['a', 'b'], ['a', 'b', 'c']]), ...idsOf(xsd, ['string', 'int', 'date'])];
    assert.equal(new Set(ids).size, 4);
  });

  it('lies at the use, where a property names another type', () => {
    const using = (type) =>
      raml10(
        `types:\n  Short: { maxLength: 3 }\n  Long: { maxLength: 9 }\n  Tag:\n    properties:\n      text: ${type}\n/a: { post: { body: Tag } }`,
      );
    const [{ message, at }, other] = compare(using('Long'), using('Short')).changes;
    assert.deepEqual([message, at.line, other], ['Tag.text has maxLength 3, which was 9', 9, undefined]);
  });
});
