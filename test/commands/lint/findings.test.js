import assert from 'node:assert/strict';
import fc from 'fast-check';
import { loadProject } from '../../../dist/environment/config/project.js';
import { GrammarThread } from '../../../dist/commands/lint/grammar-thread.js';
import { lintFile } from '../../../dist/commands/lint/lint.js';
import { anyDocument } from '../../contract/raml/documents.js';
import { createProject, raml08, raml10 } from '../../support/project.js';
import { holds } from '../../support/properties.js';

const XSD = '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="n" type="xs:int"/></xs:schema>';
const types = (...lines) => raml10(`types:\n  ${lines.join('\n  ')}`);
const xmlBody = (example) =>
  raml10(`/a: { post: { body: { text/xml: { type: !include a.xsd, example: ${example} } } } }`);

// What it is without --strict; the contract; its one finding; further files.
const FINDINGS = [
  ['error', raml10('/a:\n  get:\n put:'), /^api.raml:6:\d+ not valid YAML/],
  ['error', 'title: T', /^api.raml:1:1 this is not a RAML contract/],
  ['error', raml10('/a: !include api.raml'), /include each other/],
  ['error', raml10('/a: !include lost.raml'), /^api.raml:4:14 cannot include lost.raml/],
  ['error', raml10('/a: !include a.raml'), /^a.raml:2:\d+ not valid YAML/, { 'a.raml': 'get: a\n put: b' }],
  ['error', types('A: Lost'), /^api.raml:5:6 unknown type "Lost"/],
  ['error', raml10('/a: { get: { is: [lost] } }'), /unknown trait "lost"/],
  ['error', raml10('securedBy: [lost]'), /unknown security scheme "lost"/],
  ['error', raml10('traits: { unused: { body: Lost } }'), /unknown type "Lost"/],
  ['error', raml10('resourceTypes: { unused: { type: lost } }'), /unknown resource type "lost"/],
  [
    'error',
    raml10('/a: { get: { (runner): { after: hooks/a.js } } }'),
    /^api.raml:4:33 cannot find the hook file hooks\/a.js/,
  ],
  ['error', raml10('/a: { get: { (controller): "users#list" } }'), /cannot find the controller file controller\/users/],
  ['error', types('A: !include a.xsd'), /XML Schema cannot be used/, { 'a.xsd': XSD.replace('xs:int', 'lost') }],
  [
    'error',
    raml10('/a: { post: { body: !include a.xsd } }'),
    /XML Schema cannot be used/,
    { 'a.xsd': XSD.replace('xs:int', 'lost') },
  ],
  ['error', '#%RAML 1.0 Library\ntypes: { A: Lost }', /unknown type "Lost"/],
  [
    'error',
    '#%RAML 1.0 DataType\nuses: { lib: a.raml }\ntype: lib.Lost',
    /unknown type "lib.Lost"/,
    { 'a.raml': '#%RAML 1.0 Library\nusage: none' },
  ],

  [
    'warning',
    types('A: { type: integer, example: a }'),
    /^api.raml:5:32 the example breaks its type: expected integer, got "a"$/,
  ],
  ['warning', types('A: { type: integer, example: a }', 'B: A'), /the example breaks its type/],
  [
    'warning',
    types('A:', '  items: integer', '  example:', '    - 1', '    - a'),
    /^api.raml:9:9 .* \/1: expected integer/,
  ],
  [
    'warning',
    types('A: { properties: { b: integer }, example: !include a.json }'),
    /^a.json:3:4 .*\/b: expected integer/,
    { 'a.json': { a: 1, b: '' } },
  ],
  ['warning', xmlBody('<n>a</n>'), /the example breaks its type: .*xs:int/, { 'a.xsd': XSD }],
  ['warning', types('A: { minimum: 2, default: 1 }'), /the default breaks its type/],
  ['warning', types('A: { type: integer, enum: [1, a] }'), /^api.raml:5:33 this enum entry breaks/],
  ['warning', types('A: { enum: [a] }', 'B: { type: A, enum: [a, b] }'), /^api.raml:6:27 this enum entry breaks/],
  ['warning', types('A: { facets: { n: integer } }', 'B: { type: A, n: a }'), /the facet n breaks its type/],
  ['warning', types('A: { minLength: 5 }', 'B: { type: A, minLength: 1 }'), /cannot loosen minLength/],
  ['warning', types('A: [string, number]'), /cannot extend both string and number/],
  [
    'warning',
    types('A: { properties: { n: integer } }', 'B: { type: A, properties: { n: number } }'),
    /cannot widen n/,
  ],
  ['warning', types('A: { discriminator: knd, properties: { kind: } }'), /did you mean "kind"/],
  ['warning', types('A: { xml: { attribute: maybe } }'), /attribute must be true or false/],
  ['warning', types('A: { example: a, examples: { b: b } }'), /example or examples, not both/],
  ['warning', types('A: { (note): a }'), /\(note\) is not declared/],
  ['warning', raml10('annotationTypes: { n: integer }\n/a: { (n): a }'), /the value of \(n\) breaks its type/],
  [
    'warning',
    raml10('annotationTypes: { n: { allowedTargets: Method } }\n/a: { (n): a }'),
    /allowedTargets are Method/,
  ],
  ['warning', raml10('protocols: [FTP]'), /must be HTTP or HTTPS/],
  ['warning', raml10('/a: { post: { body: { json/application: } } }'), /is not a media type/],
  ['warning', raml10('/a: { get: { headers: { a: !include a.json } } }'), /only a body can have/, { 'a.json': {} }],
  ['warning', raml10('/a: { post: { body: { name: string, age: integer } } }'), /belong under "properties"/],
  ['warning', raml10('/a:\n  get:\n  responses:\n    200:'), /belongs under a method/],
  ['warning', raml10('/a:\n  get:\n/a:\n  put:'), /is repeated/],
  ['warning', '#%RAML 1.0\n/a:\n  get:', /no title/],
  ['warning', '#%raml 1.0\ntitle: T', /first line should read/],
  [
    'warning',
    raml10('uses: { lib: LIB.raml }\n/a: { post: { body: lib.A } }'),
    /read as lib.raml/,
    { 'lib.raml': '#%RAML 1.0 Library\ntypes: { A: }' },
  ],
  ['warning', '#%RAML 1.0 DataType\ntype: Elsewhere', /the including contract may declare it/],
  ['warning', '#%RAML 1.0 NamedExample\nhello', /must map names to examples/],
  [
    'warning',
    types('A: { minimum: 2, maximum: 1 }'),
    /^api.raml:5:\d+ Restrictions conflict.* \[RESTRICTIONS_CONFLICT\]$/,
  ],
  [
    'warning',
    raml10('securitySchemes: !include sub/a.raml'),
    /^sub\/a.raml:2:\d+ Unrecognized security scheme type/,
    { 'sub/a.raml': 'a:\n  type: Magic' },
  ],

  ['nothing', types('A: { type: string, example: 007 }'), /its type makes it text/],
  ['nothing', types('A: { usage: Anywhere }'), /a type has no usage/],
  ['nothing', raml10('version: &a a\ndescription: &a b'), /anchor &a is defined again/],
  ['nothing', raml10('/{a}: { uriParameters: { a: { example: b/c } } }'), /cannot hold a slash/],
  ['nothing', raml10('/a: { uriParameters: { b: } }'), /path has no parameter \{b\}/],
  ['nothing', types('A: { additionalProperties: false, properties: { /a/: } }'), /cannot have pattern properties/],
];

const SOUND = {
  'its own annotations, undeclared': [
    raml10('/{id}:\n  (uriParameters): { id: 1 }\n  get:\n    (runner): { before: "a#run" }\n    (controller): b#list'),
    { 'a.js': '', 'controller/b.mjs': '' },
  ],
  'its own annotations in RAML 0.8': [raml08('/a:\n  get:\n    (runner):\n      order: 1')],
  'a 64-bit example': [types('A: { type: integer, minimum: 9007199254740993, example: 9007199254740993 }')],
  'a decimal multiple': [types('A: { multipleOf: 0.01, example: 19.99 }')],
  'an example under strict: false': [types('A: { example: { value: 1, strict: false } }')],
  'a name with a space': [types('A: { examples: { the first: a } }')],
  'JSON Schema with no draft': [
    types('A: { type: !include a.json, example: { a: 1 } }'),
    { 'a.json': { required: ['a'] } },
  ],
  'JSON Schema 2020-12': [
    types('A: { type: !include a.json, example: [1] }'),
    { 'a.json': { $schema: 'https://json-schema.org/draft/2020-12/schema', prefixItems: [{ exclusiveMinimum: 0 }] } },
  ],
  'an XML example': [xmlBody('<n>1</n>'), { 'a.xsd': XSD }],
  'an annotation on a body': [
    raml10(
      'annotationTypes: { n: { allowedTargets: RequestBody } }\n/a: { post: { body: { text/plain: { (n): a } } } }',
    ),
  ],
  'data that looks like an annotation': [types('A: { type: object, example: { (n): 1 } }')],
  'UTF-16': [Buffer.from(`\ufeff${raml10('/a: { get: }')}`, 'utf16le')],
  'a trait fragment': ['#%RAML 1.0 Trait\nheaders: { <<name>>: string }'],
};

describe('lint findings', () => {
  const grammar = new GrammarThread();
  after(() => grammar.close());

  async function lint(main, files, options) {
    const { root, path } = createProject({ 'api.raml': main, ...files });
    const project = loadProject({ cwd: root, file: 'api.raml' });
    const { errors, warnings } = await lintFile(path('api.raml'), { project, grammar, ...options });
    const show = ({ file, line, column, message, code }) =>
      `${file}:${line}:${column} ${message}${code ? ` [${code}]` : ''}`;
    return { errors: errors.map(show), warnings: warnings.map(show) };
  }

  for (const [severity, main, finding, files] of FINDINGS) {
    it(`${severity}, and an error under --strict: ${finding.source}`, async () => {
      const strict = await lint(main, files, { strict: true });
      assert.deepEqual([strict.errors.length, strict.warnings], [1, []], JSON.stringify(strict));
      assert.match(strict.errors[0], finding);
      const only = (wanted) => (severity === wanted ? strict.errors : []);
      assert.deepEqual(await lint(main, files), { errors: only('error'), warnings: only('warning') });
    });
  }

  for (const [what, [main, files]] of Object.entries(SOUND)) {
    it(`none for ${what}`, async () =>
      assert.deepEqual(await lint(main, files, { strict: true }), { errors: [], warnings: [] }));
  }

  it('only warns of a name that a template fragment leaves to its contract', async () => {
    const { errors, warnings } = await lint('#%RAML 1.0 ResourceType\nget: { is: [paged] }', {}, { strict: true });
    assert.deepEqual([errors, warnings.length], [[], 1]);
  });

  it('says so where raml-1-parser does not finish in time, and keeps its own findings', async () => {
    const { errors, warnings } = await lint(types('A: Lost'), {}, { grammar: new GrammarThread(1), strict: true });
    assert.match(errors.join(), /unknown type/);
    assert.match(warnings.join(), /the grammar is unchecked, since raml-1-parser stopped: it took more than 1 s/);
  });

  it('goes on after raml-1-parser has thrown', async () => {
    const check = (text) => grammar.check({ rootFile: '/api.raml', texts: new Map([['/api.raml', text]]) });
    assert.match((await check('title: T')).failure, /Invalid first line/);
    assert.deepEqual(await check(raml10('')), { findings: [] });
  });

  it('are located, whatever the document', () =>
    holds(
      fc.asyncProperty(anyDocument, async (text) => {
        const { errors } = await lint(text, {}, { grammar: undefined, strict: true });
        for (const error of errors) assert.match(error, /^api.raml:[1-9]\d*:[1-9]\d* \S/);
      }),
      100,
    ));
});
