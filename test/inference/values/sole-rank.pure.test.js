import assert from 'node:assert/strict';
import { chooseValue } from '../../../dist/inference/values/choose.js';
import { generate } from '../../../dist/inference/values/generate.js';
import { createRandom } from '../../../dist/inference/values/random.js';
import { apiOf, takes } from '../resources/kit.js';

const shapeOf = (properties) => apiOf(`POST /pots ${takes(properties)}`).operation.bodies[0].shape;
const options = (purpose, seed = 0) => ({ random: createRandom(seed, ''), purpose });

describe('what only one item can have', () => {
  for (const [name, type, expected] of [
    ...['default', 'isDefault', 'is_primary', 'makeDefault', 'main', 'current', 'preferredContact'].map((flag) => [
      flag,
      'boolean',
      false,
    ]),
    ['isDefault', 'boolean | nil', false],
    ['isDefault', '{ type: boolean, enum: [true, false] }', false],
    ['isDefault', '{ type: boolean, enum: [true] }', true],
    ['isDefault', '{ type: boolean, example: true }', true],
    ['is_default', 'integer', 0],
    ['primary', '{ enum: [Y, N] }', 'N'],
    ['type', '{ enum: [PRIMARY, other] }', 'other'],
    ['type', '{ enum: [primary] }', 'primary'],
    ['maintained', 'boolean', true],
  ]) {
    it(`is ${expected} in a request for ${name}: ${type}`, () =>
      assert.equal(generate(shapeOf(`${name}: ${type}`), options('request')).value[name], expected));
  }

  it('is not made up where values are varied', () => {
    const properties = 'n: integer, isDefault: boolean, type: { enum: [main, other] }';
    const shape = shapeOf(
      `all: { type: array, minItems: 20, uniqueItems: true, items: { properties: { ${properties} } } }`,
    );
    const { all } = generate(shape, options('request')).value;
    assert.deepEqual(new Set(all.map(({ isDefault, type }) => `${isDefault} ${type}`)), new Set(['false other']));
  });

  it('may stand in a response', () =>
    assert.deepEqual(generate(shapeOf('isDefault: boolean'), options('response')).value, { isDefault: true }));

  it("is passed over for a parameter that gives an item's kind", () => {
    const { shape } = shapeOf('type: { enum: [default, other] }').properties[0];
    const chosen = ['type', 'view'].map((name) => chooseValue(shape, { ...options('request'), name }).value);
    assert.deepEqual(chosen, ['other', 'default']);
  });
});
