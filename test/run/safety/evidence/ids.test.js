import assert from 'node:assert/strict';
import { json, reply } from '../../../support/server.js';
import { OLD } from '../../../support/tables.js';
import { ITEM, post, runOwn, sharedRun } from './own-run.js';

/** The row is gone, and a colleague's new one has its id. */
const handOn = (rows, id) => rows.set(String(id), { id: Number(id), name: 'theirs' });

describe("an id that a colleague's new item has taken", () => {
  let nextTrayId = 700;
  const run = sharedRun(
    `
    /pots: { ${post()}, "/{id}": { get: , delete: , /finish: { post: } } }
    /jugs: { ${post()}, "/{id}": { get: , delete: { responses: { 204: } } } }
    /mugs: { ${post()}, "/{id}": { get: , delete: { responses: { 204: , 404: } } } }
    /kilns: { ${post()}, "/{id}": { get: , /empty: { post: }, /trays: { ${post()} } } }
    /trays/{id}: { get: , delete: }`,
    ({ method, name, id, action, rows, rowsOf, data }) => {
      if (action === 'trays')
        return json(
          rowsOf('trays')
            .set('70', { ...data, id: 70 })
            .get('70'),
          201,
        );
      if (action === 'empty') return (handOn(rowsOf('trays'), 700), reply(204));
      const ends = name === 'pots' ? action === 'finish' : name !== 'trays' && method === 'DELETE';
      return ends && rows.has(id) && (handOn(rows, id), reply(name === 'jugs' ? 504 : 204));
    },
    { args: ['--probe', '--concurrency', '1'] },
  );

  /** The writes to the address in `line` that came after it. */
  function writesAfter(pattern, path) {
    const index = run.writes.findIndex((line) => pattern.test(line));
    assert.notEqual(index, -1, run.output);
    const address = path ?? /\/\w+\/\d+/.exec(run.writes[index])[0];
    return run.writes.slice(index + 1).filter((line) => line.includes(address));
  }

  it("is not written to after an action ended the run's item", () =>
    assert.deepEqual(writesAfter(/^POST \/pots\/\d+\/finish/), []));

  it('is not written to after a DELETE that worked and got a 504', () =>
    assert.deepEqual(writesAfter(/^DELETE \/jugs\/5/), []));

  it('is not written to by a probe that expects it to be gone', () =>
    assert.deepEqual(writesAfter(/^DELETE \/mugs\/5/), []));

  it('is not written to after an action on what the item was created under', () => {
    assert.ok(run.writes.some((line) => line.endsWith('/trays')));
    assert.deepEqual(writesAfter(/\/empty$/, '/trays/700'), []);
  });
});

describe('the id of a new item', () => {
  const run = sharedRun(
    `
    /plans: { ${post()} }
    /planes/{id}: { get: , delete: }
    /pots: { ${post()} }
    /pot/{id}: { get: , delete: }`,
    ({ method, name, data }) => method === 'POST' && json({ ...data, id: name === 'plans' ? 1 : 2 }, 201),
  );

  it('is not used in a collection with a similar name', () =>
    assert.deepEqual([run.writesTo('/plan'), run.names('planes')], [['POST /plans'], OLD]));

  it("is used under its collection's singular", () => assert.ok(run.writes.includes('DELETE /pot/2')));
});

describe('the item that a POST was sent to', () => {
  it('is not deleted by the clean-up under --method POST', async () => {
    const raml = `/pots/{id}: { uriParameters: { id: { type: integer, example: 2 } }, ${post()}, delete: }`;
    const options = { writes: ['--writes', 'all'], args: ['--method', 'POST'] };
    const { writes } = await runOwn(raml, ({ method }) => method === 'POST' && reply(201), options);
    assert.deepEqual(writes, ['POST /pots/2']);
  });
});

describe('a bulk delete', () => {
  const filtered = (parameter) => `{
    get: { queryParameters: { "${parameter}?": string } }, ${post(201, '{ example: { name: Amphora } }')},
    delete: { queryParameters: { ${parameter}: { example: Amphora } } }, ${ITEM} }`;
  const run = sharedRun(
    `
    /jugs: ${filtered('name')}
    /mugs: ${filtered('sort')}
    /potters: { get: }
    /bowls: { ${post(201, '{ properties: { potterId: integer } }')}, ${ITEM}, "/by-potter/{id}": { get: , delete: } }`,
    ({ method, name, id, query, rows }) => {
      if (id !== undefined || method === 'POST' || query.size === 0) return undefined;
      const all = [...rows.values()];
      // The jugs ignore their filter, and the mugs show only the newest when sorted.
      if (method === 'GET') return json(name === 'jugs' ? all : all.slice(2));
      rows.clear();
      return reply(204);
    },
  );

  it('is held where a GET with its filter gives other items too', () =>
    assert.deepEqual([run.writesTo('/jugs?'), run.names('jugs')], [[], OLD]));

  it('is held where its only parameter sorts', () =>
    assert.deepEqual([run.writesTo('/mugs?'), run.names('mugs')], [[], OLD]));

  it('is held at the address of an owner that was only listed', () => {
    assert.ok(run.writes.includes('POST /bowls'));
    assert.deepEqual(run.writesTo('/bowls/by-potter'), []);
  });
});
