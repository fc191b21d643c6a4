import assert from 'node:assert/strict';
import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import { loadContractSync } from '../../../dist/contract/raml/load.js';
import { validate } from '../../../dist/contract/schema/validate.js';
import { generate } from '../../../dist/inference/values/generate.js';
import { createRandom } from '../../../dist/inference/values/random.js';
import { anyTypes, toRaml } from '../../support/arbitraries.js';
import { createProject } from '../../support/project.js';
import { holds } from '../../support/properties.js';

const project = createProject();

function shapeOf(type) {
  project.write('api.raml', toRaml({ '/it': { post: { body: { 'application/json': type } } } }));
  const { operations, problems } = loadContractSync('api.raml', project.root);
  assert.deepEqual(
    problems.filter(({ level }) => level === 'fault'),
    [],
  );
  return operations[0].bodies[0].shape;
}

const valueOf = (shape, seed = 1, purpose = 'request') =>
  generate(shape, { random: createRandom(seed, 'test'), purpose }).value;

describe('generated values', () => {
  it('satisfy their type, whatever the type and the seed', () => {
    holds(
      fc.property(anyTypes, fc.nat(), fc.constantFrom('request', 'response'), (type, seed, purpose) => {
        const shape = shapeOf(type);
        assert.deepEqual(validate(shape, valueOf(shape, seed, purpose)), []);
      }),
      400,
    );
  });

  it('match any pattern that is built from classes, groups and counts', () => {
    const atom = fc.constantFrom('a', '[a-f]', '\\d', '\\w', '[^a-z]', '\\.', '-', '(x|yz)', '[A-Z0-9_]', '\\S');
    const piece = fc.tuple(atom, fc.constantFrom('', '?', '+', '*', '{3}', '{2,5}')).map((parts) => parts.join(''));
    holds(
      fc.property(fc.array(piece, { minLength: 1, maxLength: 6 }), fc.nat(), (pieces, seed) => {
        const pattern = `^${pieces.join('')}$`;
        assert.match(valueOf(shapeOf({ type: 'string', pattern }), seed), new RegExp(pattern));
      }),
    );
  });

  it('are the same for one seed, and differ between seeds', () => {
    const shape = shapeOf({ properties: { name: 'string', code: { pattern: '^\\d{8}$' } } });
    assert.deepEqual(valueOf(shape, 5), valueOf(shape, 5));
    assert.notDeepEqual(valueOf(shape, 5), valueOf(shape, 6));
  });

  it('keep all digits near the end of int64', () => {
    project.write(
      'api.raml',
      '#%RAML 1.0\ntitle: t\ntypes:\n  T: { type: integer, format: int64, minimum: 9223372036854775807 }',
    );
    assert.equal(valueOf(loadContractSync('api.raml', project.root).types[0]), 9223372036854775807n);
  });

  it('leave out optional properties of a request unless they have an example', () => {
    const shape = shapeOf({
      properties: { a: { example: 'x' }, 'b?': 'string', 'c?': { type: 'boolean', example: false } },
    });
    assert.deepEqual(valueOf(shape), { a: 'x', c: false });
    assert.deepEqual(Object.keys(valueOf(shape, 1, 'response')), ['a', 'b', 'c']);
  });

  const schemas = {
    'formats and exclusive bounds': {
      type: 'object',
      required: ['a', 'b', 'c'],
      properties: {
        a: { type: 'string', format: 'uuid' },
        b: { type: 'number', exclusiveMinimum: 0, exclusiveMaximum: 1 },
        c: { format: 'date-time', type: 'string' },
      },
    },
    'allOf behind references': {
      allOf: [{ $ref: '#/$defs/a' }, { required: ['b'], properties: { b: { const: 3 } } }],
      $defs: { a: { type: 'object', required: ['a'], properties: { a: { type: 'string', minLength: 20 } } } },
    },
    oneOf: {
      type: 'object',
      properties: { a: { type: 'integer' }, b: { type: 'boolean' } },
      oneOf: [{ required: ['a'] }, { required: ['b'] }],
    },
    'a tuple': {
      type: 'array',
      minItems: 2,
      prefixItems: [{ type: 'integer' }, { type: 'string', format: 'email' }],
      items: false,
    },
    'a map with patterned keys': {
      type: 'object',
      minProperties: 2,
      patternProperties: { '^x-[a-z]{3}$': { type: 'integer' } },
      additionalProperties: false,
    },
  };
  for (const [name, schema] of Object.entries(schemas)) {
    it(`satisfy a JSON Schema with ${name}`, () => {
      const value = valueOf(
        shapeOf({ type: JSON.stringify({ $schema: 'https://json-schema.org/draft/2020-12/schema', ...schema }) }),
      );
      assert.ok(addFormats(new Ajv({ strict: false })).validate(schema, value), JSON.stringify(value));
    });
  }
});
