import assert from 'node:assert/strict';
import fc from 'fast-check';
import { dump } from 'js-yaml';
import { fits, validate } from '../../../dist/contract/schema/validate.js';
import { holds } from '../../support/properties.js';
import { FAMILIES, worlds } from '../../support/type-families.js';
import { read } from './reading.js';

const yaml = (value) => dump(value, { noRefs: true });

/** The shapes of `uses`, each an inline declaration, beside the declared `types`. */
function shapesOf(types, uses, library) {
  const properties = Object.fromEntries(uses.map((use, index) => [`p${index}`, use]));
  const api = {
    title: 'Laws',
    ...(library && { uses: { lib: 'lib.raml' } }),
    types: { ...types, Uses: { properties } },
  };
  const contract = read(
    `#%RAML 1.0\n${yaml(api)}`,
    library && { 'lib.raml': `#%RAML 1.0 Library\n${yaml({ types: library })}` },
  );
  assert.deepEqual(
    contract.problems.filter(({ level }) => level === 'fault'),
    [],
  );
  return contract.types.find(({ name }) => name === 'Uses').properties.map(({ shape }) => shape);
}

function passes(shape, value) {
  const isValid = validate(shape, value).length === 0;
  assert.equal(fits(shape, value), isValid);
  return isValid;
}

/** What one type declares is no additional property to the others that it is joined with. */
const opened = (types) =>
  JSON.parse(JSON.stringify(types), (key, value) => (key === 'additionalProperties' ? true : value));

/** Runs a law, which calls `saw` with each verdict, and requires that both verdicts were common. */
async function law(check) {
  const verdicts = { true: 0, false: 0 };
  await holds(
    fc.property(worlds, (world) => check(world, (verdict) => (verdicts[verdict]++, verdict))),
    150,
  );
  assert.ok(verdicts.true > 200 && verdicts.false > 200, JSON.stringify(verdicts));
}

describe('the laws of types', () => {
  it('a value fits a subtype only if it fits every parent', () =>
    law(({ A, B, values }, saw) => {
      const types = { ...FAMILIES, A, B, T: ['A', 'B'] };
      const [[subtype], parents] = [shapesOf(types, ['T']), shapesOf(opened(types), ['A', 'B'])];
      for (const value of values.filter((each) => saw(passes(subtype, each)))) {
        for (const parent of parents) assert.deepEqual(validate(parent, value), [], JSON.stringify(value));
      }
    }));

  it('a property of two parents keeps the restrictions of both, and no more', () =>
    law(({ A, B, values }, saw) => {
      // Nor is what a selected subtype declares, which no pattern then governs.
      fc.pre(!/"\/.*"(Vehicle|Animal)"|"(Vehicle|Animal)".*"\//.test(JSON.stringify([A, B])));
      const holder = (p) => ({ properties: { p } });
      const types = { ...FAMILIES, A: holder(A), B: holder(B) };
      const [both, a, b] = shapesOf(types, [{ type: ['A', 'B'] }, 'A', 'B']);
      const open = shapesOf(opened(types), ['A', 'B']);
      for (const value of values.map((p) => ({ p }))) {
        if (!saw(passes(both, value))) assert.ok(!passes(a, value) || !passes(b, value), JSON.stringify(value));
        else {
          assert.deepEqual(
            open.flatMap((parent) => validate(parent, value)),
            [],
            JSON.stringify(value),
          );
        }
      }
    }));

  it('the order of parents does not matter', () =>
    law(({ A, B, C, values }, saw) => {
      const [first, ...others] = [
        ['A', 'B', 'C'],
        ['C', 'B', 'A'],
        ['B', 'A', 'C'],
      ].map((T) => shapesOf({ ...FAMILIES, A, B, C, T }, ['T', { type: T }]));
      for (const value of values) {
        const verdicts = first.map((shape) => saw(passes(shape, value)));
        for (const shapes of others) {
          assert.deepEqual(
            shapes.map((shape) => passes(shape, value)),
            verdicts,
            JSON.stringify(value),
          );
        }
      }
    }));

  it('a name, a library or a union of one changes nothing', () =>
    law(({ A, values }, saw) => {
      const types = { ...FAMILIES, A, Second: { type: 'A' }, Third: 'Second' };
      const uses = [
        'A',
        'Second',
        'Third',
        { type: 'Third', description: 'd' },
        'A | A',
        '(A)',
        { type: ['A'] },
        'lib.A',
      ];
      const [plain, ...wrapped] = shapesOf(types, uses, { ...FAMILIES, A });
      for (const value of values) {
        const verdict = saw(passes(plain, value));
        for (const [index, shape] of wrapped.entries()) {
          assert.equal(passes(shape, value), verdict, JSON.stringify([uses[index + 1], value]));
        }
      }
    }));

  it('a value fits a union if it fits a member', () =>
    law(({ A, B, values }, saw) => {
      const [union, a, b] = shapesOf({ ...FAMILIES, A, B }, ['A | B', 'A', 'B']);
      for (const value of values) {
        assert.equal(saw(passes(union, value)), passes(a, value) || passes(b, value), JSON.stringify(value));
      }
    }));
});
