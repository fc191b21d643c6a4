import assert from 'node:assert/strict';
import fc from 'fast-check';
import { dump } from 'js-yaml';
import { findText } from '../../../dist/commands/diff/sets/automata.js';
import { sourceOf } from '../../../dist/commands/diff/sets/from-shape.js';
import { has } from '../../../dist/commands/diff/sets/membership.js';
import { setOf } from '../../../dist/commands/diff/sets/value-set.js';
import { toJsonSchema } from '../../../dist/contract/schema/to-json-schema.js';
import { fits } from '../../../dist/contract/schema/validate.js';
import { generate } from '../../../dist/inference/values/generate.js';
import { createRandom } from '../../../dist/inference/values/random.js';
import { read } from '../../contract/raml/reading.js';
import { anyTypes, toRaml } from '../../support/arbitraries.js';
import { holds } from '../../support/properties.js';
import { FAMILIES, worlds } from '../../support/type-families.js';
import { compare } from './kit.js';

const taking = (type) => ({ '/it': { post: { body: { 'application/json': type } } } });
const contractOf = (type) => read(toRaml(taking(type)));
const shapeOf = (contract) => contract.operations[0].bodies[0].shape;
const asSchema = (schema) => ({
  type: JSON.stringify(schema, (_, value) => (typeof value === 'bigint' ? Number(value) : value)),
});

/** Values from the generator of requests, which shares no code with the comparison's own sampler. */
const samplesOf = (shape) =>
  Array.from({ length: 30 }, (_, seed) => {
    const options = {
      random: createRandom(seed, ''),
      purpose: seed % 2 ? 'request' : 'response',
      isWide: seed % 3 === 0,
    };
    return generate(shape, options).value;
  });

const partsOf = (value) =>
  typeof value === 'object' && value ? [value, ...Object.values(value).flatMap(partsOf)] : [];

/** Drops or changes one key somewhere in a declaration. */
function edited(type, [which, key, by]) {
  const copy = structuredClone(type);
  const parts = partsOf(copy).filter((part) => !Array.isArray(part) && Object.keys(part).length > 0);
  const part = parts[which % parts.length] ?? { type: 'string' };
  const name = Object.keys(part)[key % Object.keys(part).length];
  if (typeof part[name] === 'number' && by % 3 > 0) part[name] += by % 2 ? 1 : 2;
  else if (typeof part[name] === 'boolean') part[name] = !part[name];
  else if (Array.isArray(part[name]) && part[name].length > 1) part[name].pop();
  else delete part[name];
  return copy;
}

const withEdit = (types) =>
  fc.tuple(types, fc.tuple(fc.nat(), fc.nat(), fc.nat())).map(([type, edit]) => [type, edited(type, edit)]);
const small = fc.constantFrom(
  null,
  true,
  0,
  1,
  1.5,
  7,
  '',
  'a',
  'abc',
  [],
  [1],
  [1, 1],
  ['a'],
  {},
  { a: 1 },
  { a: 'x', b: null },
  { c: 2 },
);
const schemas = fc.letrec((tie) => {
  const some = fc.array(tie('schema'), { minLength: 1, maxLength: 2 });
  const keywords = {
    type: fc.subarray(['string', 'integer', 'number', 'object', 'array', 'null'], { minLength: 1, maxLength: 2 }),
    ...Object.fromEntries(
      ['minimum', 'exclusiveMaximum', 'maxLength', 'minItems', 'maxProperties'].map((key) => [key, fc.nat(3)]),
    ),
    multipleOf: fc.constantFrom(0.5, 2),
    enum: fc.uniqueArray(small, { minLength: 1, maxLength: 3 }),
    uniqueItems: fc.boolean(),
    required: fc.subarray(['a', 'b']),
  };
  const nested = {
    properties: fc.record({ a: tie('schema'), b: tie('schema') }),
    patternProperties: fc.record({ '^[ac]': tie('schema') }),
    additionalProperties: fc.oneof(fc.constant(false), tie('schema')),
    ...{ items: tie('schema'), not: tie('schema'), anyOf: some, oneOf: some, allOf: some },
  };
  const few = (all) =>
    fc
      .subarray(Object.keys(all), { maxLength: 3 })
      .chain((keys) => fc.record(Object.fromEntries(keys.map((key) => [key, all[key]]))));
  return { schema: fc.oneof({ maxDepth: 2 }, few(keywords), few({ ...keywords, ...nested }), few(nested)) };
}).schema;

/** Gives the gravest level, once every witness is seen to be real and no sample to be overlooked. */
function judge(old, now, more = []) {
  const [from, to] = [old, now].map(shapeOf);
  const { changes, faults } = compare(old, now);
  if (faults.length > 0) return 'fault';
  for (const { level, witness, message } of changes.filter((change) => change.level === 'breaking')) {
    assert.deepEqual(
      [level, witness !== undefined && fits(from, witness), fits(to, witness ?? null)],
      ['breaking', true, false],
      message,
    );
  }
  // A new optional property is compatible by convention, so only values with declared properties speak against that.
  const isConventional = changes.some(({ message }) => /is new and optional/.test(message));
  const shown = [...samplesOf(from), ...(isConventional ? [] : [...samplesOf(to), ...more])].find(
    (value) => fits(from, value) && !fits(to, value),
  );
  const level = changes[0]?.level ?? 'compatible';
  if (shown !== undefined) assert.notEqual(level, 'compatible', `${JSON.stringify(shown)} is refused`);
  return shown !== undefined && level === 'warning' ? 'missed' : level;
}

/** Both verdicts must be common, and a witness that sampling finds is seldom one that the comparison does not. */
function law(pairs, runs, check) {
  const counts = { breaking: 0, warning: 0, compatible: 0, missed: 0, fault: 0 };
  holds(
    fc.property(pairs, (pair) => void check(pair).forEach((level) => counts[level]++)),
    runs,
  );
  if (process.env.PROPERTY_RUNS) console.log(counts);
  assert.ok(
    counts.breaking > runs / 5 && counts.compatible > runs / 5 && counts.missed <= counts.breaking / 20,
    JSON.stringify(counts),
  );
}

const bothWays = (a, b, more) => [judge(a, b, more), judge(b, a, more)];

describe('diff, on generated pairs', () => {
  it('of RAML types', () =>
    law(fc.oneof(withEdit(anyTypes), fc.tuple(anyTypes, anyTypes)), 150, (pair) => bothWays(...pair.map(contractOf))));

  it('of JSON Schemas', () =>
    law(
      fc.tuple(
        fc.oneof(withEdit(schemas), fc.tuple(schemas, schemas)),
        fc.array(small, { minLength: 30, maxLength: 30 }),
      ),
      100,
      ([pair, values]) => bothWays(...pair.map((schema) => contractOf(asSchema(schema))), values),
    ));

  it('of types that inherit from each other', () =>
    law(worlds, 60, ({ values, A, B, C }) => {
      const types = {
        ...FAMILIES,
        A,
        B,
        C,
        AB: { type: ['A', 'B'] },
        AOrC: { type: 'A | C' },
        Below: { ...C, type: 'A' },
      };
      const contracts = Object.keys(types)
        .slice(-4)
        .map((type) => read(`#%RAML 1.0\n${dump({ title: 'x', types, ...taking({ type }) }, { noRefs: true })}`));
      for (const shape of contracts.map(shapeOf)) {
        for (const value of values) {
          assert.equal(has(setOf([sourceOf(shape)]), value), fits(shape, value), JSON.stringify(value));
        }
      }
      return contracts.flatMap((contract, index) => bothWays(contract, contracts.at(index - 1), values));
    }));

  it('finds no change from a type to itself, and no break to its JSON Schema', () =>
    holds(
      fc.property(anyTypes, (type) => {
        const contract = contractOf(type);
        assert.deepEqual(compare(contract, contractOf(type)).changes, []);
        const schema = toJsonSchema(shapeOf(contract));
        // JSON Schema has no words for a float's range or an HTTP date, and only doubles for the bounds of int64.
        if (/int64|float|rfc2616/.test(JSON.stringify(type))) return;
        assert.notEqual(compare(contract, contractOf(asSchema(schema))).changes[0]?.level, 'breaking');
      }),
      80,
    ));
});

describe('the search for a text', () => {
  const atom = fc.constantFrom('a', 'b', '.', '[ab]', '[^a]', '(a|bb)', '(ab)', '\\d');
  const piece = fc.tuple(atom, fc.constantFrom('', '', '*', '+', '?', '{2}', '{1,2}')).map((parts) => parts.join(''));
  const pattern = fc
    .tuple(fc.constantFrom('^', ''), fc.array(piece, { minLength: 1, maxLength: 3 }), fc.constantFrom('$', ''))
    .map((parts) => parts.flat().join(''));
  const texts = [1, 2, 3, 4].reduce(
    (all) => [...new Set([...all, ...all.flatMap((text) => [...'ab1\n'].map((letter) => text + letter))])],
    [''],
  );

  it('agrees with RegExp', () =>
    holds(
      fc.property(pattern, pattern, fc.nat(3), (wanted, unwanted, least) => {
        const shows = (text) =>
          text.length >= least && new RegExp(wanted).test(text) && !new RegExp(unwanted).test(text);
        const found = findText({ matching: [wanted], notMatching: [unwanted], least });
        assert.ok(found === null ? !texts.some(shows) : shows(found), String(found));
      }),
    ));
});
