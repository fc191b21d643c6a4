// Small RAML types and values from one small world, so that a value often fits several types at once.
import fc from 'fast-check';

export const FAMILIES = {
  Vehicle: { discriminator: 'kind', properties: { kind: 'string' } },
  Van: { type: 'Vehicle', properties: { a: 'integer' } },
  Bike: { type: 'Vehicle', discriminatorValue: 'bike', properties: { 'b?': 'string' } },
  Animal: { discriminator: 'c', properties: { c: 'string' } },
  Cat: { type: 'Animal', properties: { 'a?': 'number' } },
  Size: { type: 'string | integer', enum: ['a', 1, 200] },
  Either: JSON.stringify({ oneOf: [{ required: ['a'] }, { required: ['b'] }] }),
  Loose: JSON.stringify({ type: ['string', 'integer', 'object'], not: { enum: ['ab', 2] } }),
};

const some = (facets) => fc.record(facets, { requiredKeys: facets.type ? ['type'] : [] });
const count = fc.integer({ min: 0, max: 3 });
const entries = (...values) => fc.uniqueArray(fc.constantFrom(...values), { minLength: 1 });

const scalar = fc.oneof(
  some({ type: fc.constant('string'), minLength: count, pattern: fc.constantFrom('^a', 'b$') }),
  some({ type: fc.constant('string'), enum: entries('a', 'ab', 'b') }),
  some({
    type: fc.constantFrom('number', 'integer'),
    minimum: count,
    multipleOf: fc.constantFrom(0.5, 2),
    format: fc.constantFrom('int8', 'int16', 'int', 'float', 'double'),
  }),
  some({ type: fc.constant('string | integer'), enum: entries('a', 'b', 1, 2) }),
  some({ type: fc.constant('datetime'), format: fc.constantFrom('rfc3339', 'rfc2616') }),
  fc.constantFrom('any', 'nil', 'Size', 'Size | nil', 'Loose', 'Loose | nil', 'date-only').map((type) => ({ type })),
);

const propertiesOf = (type) =>
  fc.dictionary(fc.constantFrom('a', 'a?', 'b?', '/^b/', '/c$/', '//'), type, { maxKeys: 2, noNullPrototype: true });
const objectOf = (type) =>
  some({
    type: fc.constantFrom('object', 'object', 'Vehicle', 'Van', 'Van | Bike', 'Animal', 'Cat | nil'),
    properties: propertiesOf(type).filter((properties) => !('a' in properties && 'a?' in properties)),
    additionalProperties: fc.constantFrom(true, true, false),
    maxProperties: fc.integer({ min: 2, max: 3 }),
  });
const listOf = (items) => some({ type: fc.constant('array'), items, uniqueItems: fc.boolean(), maxItems: count });
const objects = fc.oneof(objectOf(scalar), objectOf(scalar), fc.constantFrom({ type: 'Either' }, { type: 'Loose' }));

const leaf = fc.constantFrom(
  null,
  0,
  1,
  2,
  1.5,
  200,
  1e39,
  'a',
  'ab',
  'b',
  '2024-02-29',
  '2024-02-29T01:02:03Z',
  'Thu, 29 Feb 2024 01:02:03 GMT',
);
const object = fc
  .record(
    {
      kind: fc.constantFrom('Van', 'Van', 'bike', 'Vehicle', 'T', 'A'),
      a: fc.oneof(fc.constantFrom(1, 2), leaf),
      b: fc.oneof(fc.constant('ab'), leaf),
      c: fc.oneof(fc.constantFrom('Cat', 'T'), leaf),
      bc: leaf,
    },
    { requiredKeys: [] },
  )
  .map((value) => ({ ...value }));

/** Three types of one sort, and values of that sort. */
export const worlds = fc
  .constantFrom(
    [scalar, leaf],
    [objects, object],
    [objects, object],
    [listOf(scalar), fc.array(leaf, { maxLength: 2 })],
    [listOf(objects), fc.array(object, { maxLength: 1 })],
  )
  .chain(([type, value]) =>
    fc.record({ A: type, B: type, C: type, values: fc.array(value, { minLength: 40, maxLength: 40 }) }),
  );
