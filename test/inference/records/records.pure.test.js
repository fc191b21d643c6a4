import assert from 'node:assert/strict';
import fc from 'fast-check';
import { toPointer, valueAt } from '../../../dist/base/data/pointer.js';
import { createShape } from '../../../dist/contract/model/shape.js';
import {
  idOf,
  isUsableId,
  itemInBody,
  itemOf,
  itemOfEntry,
  listIn,
  parentKeyName,
  pathOfItem,
  placedIdIn,
  placedListIn,
  recordsIn,
} from '../../../dist/inference/records/records.js';
import { holds } from '../../support/properties.js';

const show = (value) => JSON.stringify(value);

function potsAt(names, type = 'any') {
  const parameters = names.map((name) => ({ name, shape: createShape(type, { file: '', line: 1, column: 1 }) }));
  return { name: 'pots', address: { form: names.map(() => '{}').join('/'), parameters } };
}
const pots = potsAt(['id']);

describe('the keys of a record', () => {
  for (const [record, id] of [
    [{ potId: 1, id: 2 }, 2],
    [{ uuid: 'a', pot_id: 1 }, 1],
    [{ _id: 'a' }, 'a'],
    [{ pk: 0 }, 0],
    [{ objectId: 'a' }, 'a'],
    [{ id: null, sys_id: 'a' }, 'a'],
    [{ ownerId: 1, name: 'a' }, undefined],
  ]) {
    it(`takes ${id} for the id of ${show(record)}`, () => assert.equal(idOf(record, pots), id));
  }

  it('refuses an id that would address the collection or its parent', () => {
    assert.deepEqual(['', ' ', '.', '..', null, true, {}, '...', 0, 'a'].filter(isUsableId), ['...', 0, 'a']);
  });

  for (const [why, record, kind, keys, isGuess] of [
    ['the property named like the parameter', { id: 1, slug: 'a' }, potsAt(['slug']), ['a']],
    ['the same without the noun', { id: 1, name: 'a' }, potsAt(['potName']), ['a']],
    ['the id that fits the type', { id: 'a', potId: 7 }, potsAt(['id'], 'integer'), [7]],
    ['the end of a whole path', { name: 'pots/7' }, potsAt(['name']), ['7']],
    ['all of a path in another collection', { name: 'pans/7' }, potsAt(['name']), ['pans/7']],
    ['a name for an id, as a guess', { name: 'b', slug: 'a' }, pots, ['a'], true],
    ["an owner's handle", { name: 'a', owner: { id: 1, login: 'ann' } }, potsAt(['owner', 'pot']), ['ann', 'a']],
    ['nothing from half an address', { name: 'a' }, potsAt(['owner', 'pot']), undefined],
    ['the id for a part named after the collection', { id: 7, shelf: 'a' }, potsAt(['shelf', 'potId']), ['a', 7]],
    ['a lesser name, as a guess', { code: 'a' }, pots, ['a'], true],
    ['a name for a parameter that is no id, as sure', { name: 'a' }, potsAt(['pot']), ['a'], false],
    ['the id where no path has an address', { name: 'a', id: 7 }, { name: 'pots' }, [7]],
    ['a name there, as a guess', { name: 'a' }, { name: 'pots' }, ['a'], true],
  ]) {
    it(`takes ${why}`, () => {
      const found = itemOf({ record, path: [] }, kind);
      assert.deepEqual([found?.keys, found?.isGuess], [keys, isGuess]);
    });
  }

  for (const [entry, keys] of [
    [7, [7]],
    ['a/', ['a']],
    ['/pans/7', undefined],
    [{ data: { id: 7 } }, [7]],
  ]) {
    it(`reads the list entry ${show(entry)}`, () => assert.deepEqual(itemOfEntry(entry, pots)?.keys, keys));
  }

  it('takes an entry for an id only where it can be the whole address', () => {
    const kinds = [{ name: 'pots' }, potsAt(['id'], 'integer'), potsAt(['shelf', 'row'])];
    assert.deepEqual(
      kinds.map((kind) => itemOfEntry('a', kind)?.keys),
      [['a'], undefined, undefined],
    );
  });

  it("takes no spelling of a child's own id for that of its parent", () => {
    assert.equal(parentKeyName(pots, ['id', '_id', '@id', 'panId', 'pot_id']), 'pot_id');
    assert.equal(parentKeyName(pots, ['@id', 'name']), undefined);
  });
});

describe('the record in a body', () => {
  it('is a guess where its envelope has another id', () => {
    const isGuess = (id) => itemInBody({ id, data: { id: 2, size: 3 } }, pots, { size: 3 }).isGuess;
    assert.deepEqual([1, 2, 'request-8'].map(isGuess), [true, undefined, undefined]);
  });

  for (const [why, body, sent, path] of [
    ['at the top', { id: 1, data: { id: 2 } }, {}, []],
    ['beside what was sent', { id: 1, data: { id: 2, size: 3 } }, { size: 3 }, ['data']],
    ['under its noun', { meta: {}, pot: { id: 1 } }, {}, ['pot']],
    ['in the only object', { thing: { id: 1 } }, {}, ['thing']],
    ['in a list of one', { data: [{ id: 1 }] }, {}, ['data', 0]],
    ['with an id before one with a name', { name: 'ok', data: { id: 1 } }, {}, ['data']],
    ['not in its one line', { id: 1, items: [{ id: 2, size: 3 }] }, { size: 3 }, []],
    ['not in its one line with a name', { id: 1, items: [{ name: 'a' }] }, { name: 'a' }, []],
    ['not in another item that it holds', { id: 1, item: { id: 2, size: 3 } }, { size: 3 }, []],
    ['not in a list of two', [{ id: 1 }, { id: 2 }], {}, undefined],
    ['not in its owner', { createdBy: { id: 1 } }, {}, undefined],
    ['in the only object, beside plain values', { ok: true, thing: { id: 1 } }, {}, ['thing']],
    ['not in one of two unknown objects', { lid: { id: 1 }, glaze: { id: 2 } }, {}, undefined],
    ['not in a part of a record that has an id', { id: 1, lid: { id: 2, size: 3 } }, { size: 3 }, []],
    [
      'not told by a null that was sent',
      { id: 1, note: null, data: { id: 2, size: 3 } },
      { note: null, size: 3 },
      ['data'],
    ],
    ['not in a part that was sent', { lid: { id: 1 } }, { lid: {} }, undefined],
    ['not in a part of the record', { size: 3, lid: { id: 1 } }, { size: 3 }, undefined],
    ['not in its parent', { id: 1, pots: [] }, {}, undefined],
    ['not below three envelopes', { d: { d: { d: { d: { id: 1 } } } } }, {}, undefined],
  ]) {
    it(`is ${why}`, () => assert.deepEqual(itemInBody(body, pots, sent)?.path, path));
  }

  it('has a place in a named wrapper even with no id, which the mock needs and a run must not use', () => {
    const body = { lid: {}, pot: { size: 3 } };
    assert.deepEqual([pathOfItem(body, pots), itemInBody(body, pots)], [['pot'], undefined]);
    assert.deepEqual(pathOfItem({ lid: { size: 3 }, data: 1 }, pots), []);
  });

  // A scenario from a recording reads the id of a new item as a run does.
  for (const [body, path] of [
    [{ count: 7, id: 7 }, ['id']],
    [{ potId: 8, id: 7 }, ['id']],
    [{ uuid: '7' }, ['uuid']],
    [{ ok: true, pot: { id: 7 } }, ['pot', 'id']],
    [{ result: { data: [{ id: 7 }] } }, ['result', 'data', 0, 'id']],
    [{ owner: { id: 7 } }, undefined],
    [{ id: '' }, undefined],
    [{ name: '7' }, undefined],
  ]) {
    it(`places the id of ${show(body)}`, () => assert.deepEqual(placedIdIn(body, pots), path && { id: '7', path }));
  }
});

describe('the list in a body', () => {
  const one = [{ id: 1 }];
  for (const [why, body, path, isMap = false] of [
    ['the body itself', one, []],
    ['under its noun', { errors: [2], pots: one }, ['pots']],
    ['the only one', { total: 1, things: one }, ['things']],
    ['not an object beside the only one', { owner: { items: [2] }, things: one }, ['things']],
    ['not an object in which just one part lies under its id', { 2: { id: 2 }, data: one }, ['data']],
    ['in nested envelopes', { _embedded: { pots: one } }, ['_embedded', 'pots']],
    ['the first that has entries', { data: [], items: one }, ['items']],
    ['a map by id', { data: { 1: one[0] } }, ['data'], true],
  ]) {
    it(`is ${why}`, () => assert.deepEqual(placedListIn(body, pots), { entries: one, path, isMap }));
  }

  it('may be empty', () => assert.deepEqual(listIn({ data: [] }, pots), []));

  for (const body of [{}, 'a', { tags: one, lids: one }, { 2: one[0] }, { d: { d: { d: { d: one } } } }]) {
    it(`is not in ${show(body)}`, () => assert.equal(listIn(body, pots), undefined));
  }
});

describe('any body', () => {
  const names = fc.constantFrom('id', 'potId', 'name', 'data', 'items', 'pot', 'pots', 'owner', 'thing', '1');
  const { body: bodies } = fc.letrec((tie) => ({
    body: fc.oneof({ maxDepth: 4 }, fc.constantFrom(1, 'a', '', '..', null), fc.array(tie('body'), { maxLength: 2 }), {
      weight: 4,
      arbitrary: fc.dictionary(names, tie('body'), { maxKeys: 3, noNullPrototype: true }),
    }),
  }));

  it('holds what was found at the path that was given', () =>
    holds(
      fc.property(bodies, (body) => {
        const at = ({ path }) => valueAt(body, toPointer(path));
        const [list, id] = [placedListIn(body, pots), placedIdIn(body, pots)];
        for (const placed of recordsIn(body, pots)) assert.equal(at(placed), placed.record);
        if (list) assert.deepEqual(Object.values(at(list)), list.entries);
        if (id) assert.equal(String(at(id)), id.id);
      }),
      1000,
    ));

  it("never gives an unusable key, or an owner's", () =>
    holds(
      fc.property(bodies, (body) => {
        const { keys = [], path = [] } = itemInBody(body, pots) ?? {};
        assert.ok(keys.every(isUsableId) && !path.includes('owner'));
      }),
      1000,
    ));
});
