// Random RAML types and contracts, as data that YAML can write.
import fc from 'fast-check';
import { dump } from 'js-yaml';

const PATTERNS = [
  String.raw`^[A-Z]{2}\-\d{5}$`,
  '^[a-z][a-z0-9_]*$',
  String.raw`^\w+@\w+\.(com|org)$`,
  String.raw`^(\+|00)[1-9]\d{7,12}$`,
  String.raw`^\p{Lu}\p{Ll}+$`,
  '^[^/ ]+$',
  String.raw`^(?=.*\d)(?=.*[a-z])\w{8,}$`,
  '^(ab|cd)+x?$',
  String.raw`\d{3}`,
  String.raw`^(?<year>\d{4})-Q[1-4]$`,
];

const bounds = (low, high, [lowKey, highKey]) =>
  fc
    .tuple(fc.integer({ min: low, max: high }), fc.nat(high), fc.boolean(), fc.boolean())
    .map(([least, width, hasLow, hasHigh]) => ({
      ...(hasLow && { [lowKey]: least }),
      ...(hasHigh && { [highKey]: least + width + 1 }),
    }));

const stepped = fc.tuple(fc.constantFrom(0.01, 0.25, 0.1, 3, 7), fc.integer({ min: -500, max: 500 }), fc.nat(50));

const scalarTypes = fc.oneof(
  fc
    .constantFrom('string', 'boolean', 'number', 'integer', 'date-only', 'time-only', 'datetime-only', 'datetime')
    .map((type) => ({ type })),
  fc.constant({ type: 'datetime', format: 'rfc2616' }),
  bounds(0, 40, ['minLength', 'maxLength']).map((facets) => ({ type: 'string', ...facets })),
  fc.constantFrom(...PATTERNS).map((pattern) => ({ type: 'string', pattern })),
  fc
    .tuple(fc.constantFrom(PATTERNS[1], PATTERNS[5]), bounds(1, 60, ['minLength', 'maxLength']))
    .map(([pattern, facets]) => ({ type: 'string', pattern, ...facets })),
  bounds(-1000, 1000, ['minimum', 'maximum']).map((facets) => ({ type: 'integer', ...facets })),
  fc.constantFrom('int8', 'int16', 'int32', 'int64', 'float').map((format) => ({ type: 'number', format })),
  stepped.map(([multipleOf, minimum, width]) => ({
    type: 'number',
    multipleOf,
    minimum,
    maximum: minimum + width + 7,
  })),
  fc.constant({ type: 'number', minimum: 0.25, maximum: 0.3 }),
  fc
    .uniqueArray(fc.constantFrom('red', 'a b', '7', 'ü&='), { minLength: 1 })
    .map((entries) => ({ type: 'string', enum: entries })),
);

const names = fc.constantFrom('id', 'name', 'email', 'size', 'tags', 'owner', 'value');
const propertiesOf = (types, name = names) =>
  fc
    .uniqueArray(fc.tuple(name, types, fc.boolean()), { selector: ([key]) => key, minLength: 1, maxLength: 4 })
    .map((entries) => Object.fromEntries(entries.map(([key, type, required]) => [key, { ...type, required }])));

/** Named types that the others may use: a recursive one, and a family with a discriminator. */
const NAMED_TYPES = {
  Tree: { properties: { size: 'integer', 'children?': 'Tree[]', next: 'Tree | nil' } },
  Pet: { discriminator: 'kind', properties: { kind: 'string' } },
  Cat: { type: 'Pet', discriminatorValue: 'cat', properties: { lives: { type: 'integer', minimum: 1, maximum: 9 } } },
  Dog: { type: 'Pet', properties: { breed: 'string' } },
};

export const anyTypes = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 3 },
    scalarTypes,
    tie('object'),
    tie('array'),
    fc.constantFrom('Tree', 'Pet', 'Cat | Dog', 'string | nil', '(Tree | integer)[]').map((type) => ({ type })),
  ),
  object: fc.record({
    type: fc.constant('object'),
    properties: propertiesOf(tie('type')),
    additionalProperties: fc.boolean(),
  }),
  array: fc.oneof(
    fc
      .tuple(tie('type'), bounds(0, 2, ['minItems', 'maxItems']))
      .map(([items, facets]) => ({ type: 'array', items, ...facets })),
    fc
      .tuple(fc.constantFrom('integer', 'string', 'date-only'), fc.nat(12))
      .map(([items, minItems]) => ({ type: 'array', items, minItems, uniqueItems: true })),
  ),
})).type;

export const toRaml = (api) =>
  `#%RAML 1.0\n${dump({ title: 'Generated', types: NAMED_TYPES, ...api }, { noRefs: true })}`;

const flatObjects = propertiesOf(scalarTypes).map((properties) => ({ type: 'object', properties }));
const inMediaType = (mediaTypes, types) =>
  fc.tuple(fc.constantFrom(...mediaTypes), types).map(([mediaType, type]) => ({ [mediaType]: type }));
const listsOf = (types) => types.map((items) => ({ type: 'array', items }));
const records = anyTypes.filter(({ type }) => type === 'object' || type === 'Pet' || type === 'Tree');
const files = fc.constantFrom(
  { type: 'file' },
  { type: 'file', fileTypes: ['image/*'] },
  { type: 'file', fileTypes: ['application/pdf'] },
);
const withXmlName = (type) => ({ ...type, xml: { name: 'parcel', namespace: 'urn:depot' } });
const xmlObjects = propertiesOf(
  fc.oneof(scalarTypes, listsOf(scalarTypes), fc.constant({ type: 'integer[] | nil' })),
).map((properties) => ({
  properties: { ...properties, '/^n\\d$/': 'integer' },
}));
const multipartObjects = propertiesOf(
  fc.oneof(scalarTypes, files, flatObjects, listsOf(fc.oneof(scalarTypes, files, flatObjects))),
).map((properties) => ({ type: 'object', properties }));
const STREAMS = [
  'application/x-ndjson',
  'application/jsonl',
  'application/stream+json',
  'application/json-seq',
  'text/event-stream',
];

/** Bodies, by the kind of format. */
export const BODIES = {
  json: inMediaType(['application/json', 'application/hal+json', 'application/vnd.depot+json; version=2'], anyTypes),
  xml: inMediaType(
    ['application/xml'],
    fc.oneof(flatObjects, xmlObjects.map(withXmlName), listsOf(flatObjects.map(withXmlName))),
  ),
  text: fc.oneof(
    inMediaType(['text/plain'], scalarTypes),
    inMediaType(['text/plain', 'application/vnd.depot', 'application/yaml', '*/*', 'application/*'], records),
  ),
  file: inMediaType(
    ['*/*', 'image/*', 'application/octet-stream'],
    files.filter(({ fileTypes }) => fileTypes?.[0] !== 'application/pdf'),
  ),
  stream: inMediaType(
    STREAMS,
    fc.oneof(records, listsOf(records), fc.constantFrom({ type: 'string' }, { type: 'any' })),
  ),
  form: inMediaType(['application/x-www-form-urlencoded'], flatObjects),
  multipart: inMediaType(
    ['multipart/form-data', 'multipart/mixed', 'multipart/related'],
    fc.oneof(multipartObjects, listsOf(flatObjects), files),
  ),
};
const headers = fc
  .tuple(
    propertiesOf(fc.oneof(scalarTypes, listsOf(fc.oneof(scalarTypes, flatObjects))), fc.constantFrom('X-One', 'X-Two')),
    fc.constantFrom(undefined, undefined, 'gzip', 'br'),
  )
  .map(([own, coding]) => ({ ...own, ...(coding && { 'Content-Encoding': { enum: [coding] } }) }));

const method = (responseBodies, body) =>
  fc.record(
    {
      responses: fc
        .tuple(fc.constantFrom(200, 201, 302), fc.record({ headers, body: responseBodies }, { requiredKeys: [] }))
        .map(([status, response]) => ({ [status]: response, 404: null })),
      queryParameters: propertiesOf(
        fc.oneof(
          scalarTypes,
          scalarTypes.map((items) => ({ type: 'array', items })),
        ),
      ),
      headers,
      ...(body && { body }),
    },
    { requiredKeys: ['responses'] },
  );

export const contractsWith = (bodies) =>
  fc
    .record({
      baseUri: fc.constantFrom('http://localhost', 'https://{host}/api/v1/'),
      '/things': fc.record({
        get: method(bodies),
        post: method(bodies, bodies),
        '/{thing}': fc.record({
          uriParameters: fc.record({ thing: scalarTypes }),
          get: method(bodies),
          put: method(bodies, bodies),
          delete: method(bodies),
        }),
      }),
    })
    .map(toRaml);
