import assert from 'node:assert/strict';
import { dedent, raml10 } from '../../support/project.js';
import { examplesOf, problemsOf, read, readSound, signatures } from './reading.js';

const first = (contract) => contract.operations[0];
const description = (contract) => first(contract).description;
const statuses = (contract) => first(contract).responses.map(({ status }) => status);
const requestExamples = (contract) => examplesOf(first(contract).bodies[0]);
const headers = (contract) => signatures(first(contract).headers);
const GET = 'title: T\n/a: { get: { description: café } }\n';
const LIBRARY = { 'lib.raml': '#%RAML 1.0 Library\ntypes: { Id: integer }' };

// What is written; the one problem; what to look at; what it must be; further files.
const SLIPS = [
  [`#%raml 1.0\n${GET}`, /^slip api.raml:1:1: the first line should read "#%RAML 1.0"/, description, 'café'],
  [`\n# A comment\n#%RAML 1.0\n${GET}`, /^slip .*first line/, description, 'café'],
  [Buffer.from(`#%RAML 1.0\n${GET}`, 'latin1'), /^slip api.raml:3:30: .*Windows-1252/, description, 'café'],
  ['#%RAML 1.0\n/a: { get: { description: x } }', /^slip .*no title/, description, 'x'],
  [raml10('/a: { get: { (note): 1 } }'), /^slip .*\(note\) is not declared/, (c) => first(c).annotations, { note: 1 }],
  [
    raml10('version: &a one\ndescription: &a two\n/a: { get: { description: *a } }'),
    /^nit .*anchor &a/,
    description,
    'two',
  ],
  [raml10('/a: { get: }\n/a: { put: }'), /^slip api.raml:5:1: .*repeated/, (c) => c.operations.length, 2],
  [
    raml10('/a/b: { get: }\n/a: { /b: { get: } }'),
    /^slip .*already declared/,
    (c) => c.operations[1].key,
    'GET /a/b (2)',
  ],
  [raml10('/a:\n  get:\n    is: [\n    ]\n    description: x'), /^nit .*indented/, description, 'x'],
  [raml10('/a: { get: { description: a\u0008b } }'), /^slip .*control characters/, description, 'a\ufffdb'],
  [
    raml10('/a: { get: !include Sub/M.raml }'),
    /^slip .*read as sub\/m.raml/,
    description,
    'x',
    { 'sub/m.raml': 'description: x' },
  ],
  [
    raml10('/a: { get: !include sub\\m.raml }'),
    /^slip .*read as sub\/m.raml/,
    description,
    'x',
    { 'sub/m.raml': 'description: x' },
  ],
  [
    raml10('/a: !include sub/r.raml'),
    /^slip sub\/r.raml:1:.*read as sub\/m.raml/,
    description,
    'x',
    { 'sub/r.raml': 'get: !include /m.raml', 'sub/m.raml': 'description: x' },
  ],
  [
    raml10('/a: !include sub/r.raml'),
    /^slip .*read as m.raml/,
    description,
    'x',
    { 'sub/r.raml': 'get: !include m.raml', 'm.raml': 'description: x' },
  ],
  [
    raml10('/a: !include exchange_modules/a/r.raml'),
    /^nit .*read as exchange_modules\/b/,
    description,
    'x',
    {
      'exchange_modules/a/r.raml': 'get: !include exchange_modules/b/m.raml',
      'exchange_modules/b/m.raml': 'description: x',
    },
  ],
  [
    raml10('uses: { lib: !include lib.raml }\n/a: { get: { headers: { a: lib.Id } } }'),
    /^slip .*without !include/,
    headers,
    ['a: integer'],
    LIBRARY,
  ],
  [
    raml10('uses: { lib: lib.raml }\n/a: { get: { headers: { a: Id } } }'),
    /^slip .*read as lib.Id/,
    headers,
    ['a: integer'],
    LIBRARY,
  ],
  [
    raml10('uses: { lib: lib.raml }\n/a: { get: { headers: { a: lib.Id } } }'),
    /^slip .*does not start with/,
    headers,
    ['a: integer'],
    { 'lib.raml': '#%RAML 1.0\ntypes: { Id: integer }' },
  ],
  [
    raml10('/a/:id: { get: }'),
    /^slip .*read as \/a\/\{id\}/,
    (c) => [first(c).resource, first(c).template],
    ['/a/:id', '/a/{id}'],
  ],
  [raml10('/a: { GET: }'), /^slip .*read as get/, (c) => first(c).key, 'GET /a'],
  [raml10('/a: { get: { response: { 201: } } }'), /^slip .*read as responses/, statuses, [201]],
  [raml10('/a: { get: { 201: } }'), /^slip .*belongs under responses/, statuses, [201]],
  [raml10('/a: { get: , responses: { 201: } }'), /^slip .*belongs under a method/, statuses, [201]],
  [
    raml10('/a: { post: { body: { application/json: , responses: { 201: } } } }'),
    /^slip .*indented too far/,
    statuses,
    [201],
  ],
  [raml10('/a: { post: { body: { type: integer }, example: 3 } }'), /^slip .*belongs under body/, requestExamples, [3]],
  [
    raml10('/a: { post: { body: { application/json: integer, example: 3 } } }'),
    /^slip .*under a media type/,
    requestExamples,
    [3],
  ],
  [
    raml10('/a: { post: { body: { application/json: integer, example: unfit } } }'),
    /^slip .*if it fits/,
    requestExamples,
    [],
  ],
  [
    raml10('/a: { post: { body: { name: string, age?: integer } } }'),
    /^slip .*belong under "properties"/,
    (c) => signatures(first(c).bodies[0].shape.properties),
    ['name: string', 'age?: integer'],
  ],
  [
    raml10(`/a: { post: { body: { example: '{ a: 1, }' } } }`),
    /^slip .*not valid JSON/,
    requestExamples,
    ['{ a: 1, }'],
  ],
  [
    raml10('/a: { post: { body: { type: integer, examples: [1, 2] } } }'),
    /^slip .*must map names/,
    requestExamples,
    [1, 2],
  ],
  [
    '#%RAML 1.0\ntitle: T\n/a: { post: { body: { type: object } } }',
    /^slip .*names no media type/,
    (c) => first(c).bodies[0].mediaType,
    'application/json',
  ],
  [raml10('/a: { get: { headers: { a: Int } } }'), /^slip .*read as integer/, headers, ['a: integer']],
  [
    raml10('/a: { get: { headers: { Accept: application/json } } }'),
    /^slip .*read as the example/,
    (c) => examplesOf(first(c).headers[0]),
    ['application/json'],
  ],
  [
    raml10('/a: { get: { headers: { a: The id of a user } } }'),
    /^slip .*read as the description/,
    (c) => first(c).headers[0].shape.description,
    'The id of a user',
  ],
  [
    raml10('/a: { get: { headers: { a: { type: integer, minLength: 2 } } } }'),
    /^slip .*does not apply to integer/,
    (c) => first(c).headers[0].shape.minLength,
    undefined,
  ],
];

describe('a slip is read as meant', () => {
  for (const [text, problem, look, expected, files] of SLIPS) {
    it(`${problem.source.replace(/^\^|\\|\.\*/g, '')}: ${String(text).trim().split('\n').at(-1)}`, () => {
      const contract = read(Buffer.from(text), files);
      assert.equal(contract.problems.length, 1, problemsOf(contract).join('\n'));
      assert.match(problemsOf(contract)[0], problem);
      assert.deepEqual(look(contract), expected);
      assert.deepEqual(first(contract).faults, []);
    });
  }

  it('does not take a loosely written type for a description', () => {
    assert.equal(first(read(raml10('/a: { get: { headers: { a: array of integer } } }'))).faults.length, 1);
  });

  it('accepts a full header on a fragment', () => {
    const contract = readSound(raml10('/a: { get: { headers: { a: !include a.raml } } }'), {
      'a.raml': '#%RAML 1.0\ntype: integer',
    });
    assert.deepEqual(headers(contract), ['a: integer']);
  });
});

describe('a contract and its includes, as editors save them', () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const ENCODINGS = {
    'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
    'UTF-16LE': (text) => utf16(`\ufeff${text}`),
    'UTF-16BE': (text) => utf16(`\ufeff${text}`).swap16(),
    'UTF-16 with no mark': utf16,
    CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
    CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  };
  const main = raml10(`
    /a:
      post:
        description: |
          thé
          vert
        body:
          example: !include a.json
  `);
  for (const [name, encode] of Object.entries(ENCODINGS)) {
    it(name, () => {
      const contract = readSound(encode(main), { 'a.json': encode(dedent('{\n"a": "é€"\n}')) });
      assert.deepEqual(
        [description(contract), requestExamples(contract), first(contract).at.line],
        ['thé\nvert\n', [{ a: 'é€' }], 5],
      );
    });
  }
});
