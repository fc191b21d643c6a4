import assert from 'node:assert/strict';
import fc from 'fast-check';
import { createShape } from '../../../dist/contract/model/shape.js';
import { valuesEqual } from '../../../dist/base/data/value.js';
import { templateMatcher } from '../../../dist/contract/model/path-template.js';
import { fillPath } from '../../../dist/contract/wire/address.js';
import { JsonError, parseJson, stringifyJson } from '../../../dist/base/text/json.js';
import { scanJson } from '../../../dist/base/text/json-scanner.js';
import { decodeBody } from '../../../dist/contract/wire/decode-body.js';
import { encodeBody } from '../../../dist/contract/wire/encode-body.js';
import { encodeFields } from '../../../dist/contract/wire/parameters.js';
import { holds } from '../../support/properties.js';

const at = { file: 'test', line: 1, column: 1 };
const shape = (kind, facets) => createShape(kind, at, facets);
const objectOf = (properties, facets) =>
  shape('object', {
    properties: Object.entries(properties).map(([name, inner]) => ({ name, shape: inner, required: true, at })),
    ...facets,
  });
const text = fc.string({ unit: 'grapheme' });

async function roundTrip(mediaType, type, value) {
  const { bytes, contentType } = encodeBody({ mediaType, shape: type, value });
  return decodeBody(type, bytes, { contentType }).value;
}

describe('JSON', () => {
  it('is scanned as JSON.parse reads it', () => {
    holds(
      fc.property(fc.json({ stringUnit: 'binary' }), (source) => {
        fc.pre(!/\d{16}/.test(source));
        assert.deepEqual(scanJson(source), JSON.parse(source));
      }),
    );
  });

  it('is refused exactly where JSON.parse refuses it, with a place', () => {
    const token = fc.constantFrom(
      '{',
      '}',
      '[',
      ']',
      ',',
      ':',
      '"a"',
      '"',
      '\\',
      '1',
      '-',
      '0',
      '.',
      'e',
      'null',
      ' ',
      '\n',
    );
    const accepts = (parse, source) => {
      try {
        parse(source);
        return true;
      } catch (error) {
        if (parse === scanJson) assert.ok(error instanceof JsonError && error.line >= 1 && error.column >= 1);
        return false;
      }
    };
    holds(
      fc.property(
        fc.array(token, { maxLength: 8 }),
        (tokens) => accepts(scanJson, tokens.join('')) === accepts(JSON.parse, tokens.join('')),
      ),
      3000,
    );
  });

  it('keeps the digits of any 64-bit integer', () => {
    holds(
      fc.property(fc.bigInt({ min: -(2n ** 63n), max: 2n ** 64n }), (id) => {
        const source = `{"id":${id},"list":[${id}],"text":"${id}"}`;
        assert.equal(stringifyJson(parseJson(source)), source);
      }),
    );
  });

  it('keeps a property named __proto__ as data', () => {
    assert.deepEqual(Object.keys(parseJson('{"__proto__":{"a":12345678901234567890}}')), ['__proto__']);
  });
});

describe('encoders', () => {
  const record = objectOf({
    name: shape('string'),
    count: shape('integer'),
    live: shape('boolean'),
    tags: shape('array', { items: shape('string') }),
  });
  const records = fc.record({
    name: text,
    count: fc.integer(),
    live: fc.boolean(),
    tags: fc.array(text, { minLength: 1, maxLength: 3 }),
  });

  for (const mediaType of [
    'application/json',
    'application/x-www-form-urlencoded',
    'multipart/form-data',
    'application/xml',
  ]) {
    it(`read back what they write as ${mediaType}`, () =>
      holds(
        fc.asyncProperty(records, async (value) => valuesEqual(await roundTrip(mediaType, record, value), value)),
        100,
      ));
  }

  it('write a query that URLSearchParams reads back', () => {
    holds(
      fc.property(fc.array(fc.tuple(text, text)), (pairs) =>
        assert.deepEqual([...new URLSearchParams(`?${encodeFields(pairs)}`)], pairs),
      ),
    );
  });

  it('keep a URI value inside its segment', () => {
    const match = templateMatcher('/a b/{id}/c');
    holds(
      fc.property(text.filter(Boolean), (value) =>
        assert.deepEqual(match(fillPath('/a b/{id}/c', [{ name: 'id', value }])), [['id', value]]),
      ),
    );
  });

  it('follow the xml facet', async () => {
    const address = objectOf({ city: shape('string') }, { name: 'Address' });
    const person = objectOf(
      {
        name: shape('string', { xml: { attribute: true, name: 'fullname' } }),
        addresses: shape('array', { items: address, xml: { wrapped: true } }),
        note: shape('union', { members: [shape('string'), shape('nil')] }),
      },
      { name: 'Person' },
    );
    const value = { name: 'A & B', addresses: [{ city: 'Köln' }], note: null };
    const written = String(encodeBody({ mediaType: 'text/xml', shape: person, value }).bytes);
    assert.match(
      written,
      /<Person fullname="A &amp; B"><addresses><Address><city>Köln<\/city><\/Address><\/addresses><note [^>]*xsi:nil="true"/,
    );
    assert.deepEqual(await roundTrip('text/xml', person, value), value);
  });

  it('decode by the declared charset, and refuse bytes that are not in it', async () => {
    const latin = Buffer.from('"K\xf6ln \x80"', 'latin1');
    assert.equal(
      decodeBody(shape('string'), latin, { contentType: 'application/json; charset=windows-1252' }).value,
      'Köln €',
    );
    assert.match(decodeBody(shape('string'), latin, { contentType: 'application/json' }).expected, /not UTF-8/);
  });
});
