import assert from 'node:assert/strict';
import fs from 'node:fs';
import { loadContractSync } from '../../../dist/contract/raml/load.js';
import { fits, validate } from '../../../dist/contract/schema/validate.js';
import { assertExit, runCommand } from '../../support/command.js';
import { createProject, raml10 } from '../../support/project.js';
import { read, readSound } from './reading.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
const tenOf = (text) => times(10, () => text).join(', ');

const ALIAS_BOMB = raml10(
  `(a0): &a0 [x]\n${times(12, (n) => `(a${n + 1}): &a${n + 1} [${tenOf(`*a${n}`)}]`).join('\n')}`,
);
const chain = (count, text) => Object.fromEntries(times(count, (n) => [`f${n}.raml`, text(`!include f${n + 1}.raml`)]));
const growingTypes = (argument) =>
  raml10(
    `resourceTypes:\n${times(40, (n) => `  r${n}: { type: { r${n + 1}: { a: ${argument} } } }\n`).join('')}  r40: { get: }\n/a: { type: { r0: { a: x } } }`,
  );

const REFUSALS = [
  [
    'an include cycle',
    raml10('/a: !include a.raml'),
    { 'a.raml': '/b: !include b.raml', 'b.raml': '/c: !include a.raml' },
    /b.raml:1:14: files include each other: a.raml > b.raml > a.raml/,
  ],
  [
    'extensions of each other',
    '#%RAML 1.0 Extension\nextends: a.raml',
    { 'a.raml': '#%RAML 1.0 Extension\nextends: api.raml' },
    /files extend each other/,
  ],
  ['65 levels of includes', raml10('/a: !include f0.raml'), chain(70, (next) => `/a: ${next}`), /limit of 64 levels/],
  ['an alias bomb', ALIAS_BOMB, {}, /limit of 10 million nodes/],
  [
    'an include bomb',
    raml10('(a): !include f0.raml'),
    { ...chain(12, (next) => `[${tenOf(`${next} `)}]`), 'f12.raml': 'x' },
    /limit of 10 million nodes/,
  ],
  ['a template bomb of nodes', growingTypes('[<<a>>, <<a>>]'), {}, /limit of 10 million nodes/],
  ['a template bomb of text', growingTypes('<<a>><<a>>'), {}, /limit of 32 MiB/],
  ['an alias inside its own anchor', raml10('/a: &a { /b: *a }'), {}, /api.raml:4:.*no anchor &a is complete/],
  ['deep YAML', raml10(`(a): ${nested(600)}`), {}, /limit of 512 levels/],
  [
    'a deep JSON example',
    raml10('/a: { post: { body: { example: !include a.json } } }'),
    { 'a.json': nested(600) },
    /limit of 512 levels/,
  ],
  [
    'a long chain of types',
    raml10(`types:\n${times(9000, (n) => `  T${n}: T${n + 1}\n`).join('')}  T9000: string`),
    {},
    /limit of nesting/,
  ],
  ['broken YAML', raml10('/a:\n  get:\n put:'), {}, /api.raml:6:\d+: not valid YAML/],
  ['an empty file', '', {}, /api.raml:1:1: this is not a RAML contract/],
  ['OpenAPI', 'openapi: 3.1.0', {}, /this is OpenAPI, not RAML/],
  ['an unknown version', '#%RAML 2.0\ntitle: T', {}, /RAML 2.0 does not exist/],
];

describe('the reader refuses', () => {
  for (const [what, main, files, message] of REFUSALS) {
    it(what, () => assert.throws(() => read(main, files), { name: 'SetupError', message }));
  }

  it('a file of more than 32 MiB', () => {
    const project = createProject({ 'api.raml': raml10('description: !include big.md'), 'big.md': '' });
    fs.truncateSync(project.path('big.md'), 32 * 1024 * 1024 + 1);
    assert.throws(() => loadContractSync('api.raml', project.root), /big.md passes the limit of 32 MiB/);
  });

  it('with exit code 2 and no stack trace', async () => {
    const result = await runCommand(['plan', 'api.raml'], { cwd: createProject({ 'api.raml': ALIAS_BOMB }).root });
    assertExit(result, 2);
    assert.match(result.stderr, /^error: api.raml:\d+:\d+: .*10 million nodes\n$/);
  });
});

describe('the reader stays quick', () => {
  const doubling = (make) =>
    raml10(
      `types:\n  T0: integer\n${times(60, (n) => `  T${n + 1}: ${make(`T${n}`)}\n`).join('')}/a: { post: { body: { type: T60, example: 1 } } }`,
    );

  for (const [what, make] of [
    ['unions', (type) => `${type} | ${type}`],
    ['parents', (type) => `[${type}, ${type}]`],
  ]) {
    it(`where ${what} double at each of 60 levels`, () => {
      const { shape } = read(doubling(make)).operations[0].bodies[0];
      assert.deepEqual(
        [1, 1.5].map((value) => fits(shape, value)),
        [true, false],
      );
    });
  }
});

describe('the validator, at its limits', () => {
  const shapeOf = (type) => readSound(raml10(`types: { T: ${type} }`)).types[0];

  for (const type of [
    '"string[]"',
    `'{"items": {"$ref": "#/definitions/a"}, "definitions": {"a": {"type": "string"}}}'`,
  ]) {
    it(`counts 100,000 violations of ${type}, and then says that it stopped`, () => {
      const shape = shapeOf(type);
      assert.equal(validate(shape, Array(100_000).fill(1)).length, 100_000);
      const [limit, first] = validate(shape, Array(100_001).fill(1));
      assert.deepEqual([limit.rule, first.pointer, first.rule], ['limit', '/0', 'type']);
    });
  }

  it('judges a deep value under a recursive oneOf, or says that it cannot', () => {
    const tagged = (op) => ({ properties: { op: { enum: [op] }, arg: { $ref: '#' } } });
    const untagged = (op) => ({ properties: { arg: { $ref: '#' }, op: { enum: [op] } } });
    const rulesOf = (branch, innermost) => {
      const shape = shapeOf(`'${JSON.stringify({ oneOf: ['and', 'or'].map(branch) })}'`);
      const value = Array.from({ length: 60 }).reduce((arg) => ({ op: 'or', arg }), { op: innermost });
      return validate(shape, value).map(({ rule }) => rule);
    };
    assert.deepEqual(rulesOf(tagged, 'or'), []);
    assert.equal(rulesOf(tagged, 'xor').at(-1), 'oneOf');
    assert.deepEqual(rulesOf(untagged, 'or'), ['limit']);
  });
});
