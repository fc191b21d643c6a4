import assert from 'node:assert/strict';
import {
  fieldsAround,
  objectsIn,
  pathOfRecordSent,
  recordSent,
  unwrapped,
  wrapsList,
} from '../../../dist/inference/records/envelopes.js';

describe('envelopes', () => {
  const record = { size: 3 };
  for (const [body, expected = body] of [
    [{ data: record }, record],
    [{ pot: record }, record],
    [[{ pot: record }], record],
    [{ lid: record }],
    [{ data: record, dryRun: true }],
    [{ data: [record] }, record],
    [{ pots: [record] }, record],
    [{ data: [record, record] }],
    [{ data: [7] }],
    [{ lids: [record] }],
    [{ items: [record] }],
    [[record, record], {}],
    ['text', {}],
  ]) {
    it(`finds the record that ${JSON.stringify(body)} sends`, () => {
      assert.deepEqual(recordSent(body, { name: 'pots' }), expected);
    });
  }

  it('takes the one entry of "items" for the record where a create answers with a list', () => {
    assert.equal(recordSent({ items: [record] }, { name: 'pots', isCreatedInList: true }), record);
  });

  it('gives the way to that record', () => {
    const paths = [record, { pot: record }, { data: [record] }].map((body) => pathOfRecordSent(body, { name: 'pots' }));
    assert.deepEqual(paths, [[], ['pot'], ['data', 0]]);
  });

  it("opens a wrapper of any name for a caller that knows the item's properties", () => {
    assert.equal(
      unwrapped({ lid: record }, (name, inner) => name === 'lid' && 'size' in inner),
      record,
    );
  });

  it('gives the outer fields first, and none from a list or from below the last level', () => {
    const body = { meta: { page: 0, links: { next: { href: 'a' } } }, page: 1, data: [record] };
    const names = (levels) => fieldsAround(body, levels).map(([name]) => name);
    assert.deepEqual(names(), ['meta', 'page', 'data', 'page', 'links', 'next']);
    assert.deepEqual(names(2), ['meta', 'page', 'data', 'page', 'links']);
  });

  it("shows a recording's entries and owners, which a run does not take for the item", () => {
    const body = { owner: { id: 1 }, data: [record, 7] };
    assert.deepEqual(objectsIn(body, 3, true), [body, body.owner, record]);
  });

  // A type is read more strictly than a body, since it decides whether a path is a collection at all.
  for (const [fields, expected] of [
    ['total data[]', true],
    ['pots[]', true],
    ['_embedded', true],
    ['data', false],
    ['things[]', false],
    ['id items[]', false],
    ['_id _embedded', false],
  ]) {
    it(`takes a type with ${fields} for ${expected ? 'a' : 'no'} list`, () => {
      const declared = fields.split(' ').map((text) => ({ name: text.replace('[]', ''), isList: text.endsWith('[]') }));
      assert.equal(wrapsList(declared, 'pots'), expected);
    });
  }
});
