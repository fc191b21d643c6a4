import assert from 'node:assert/strict';
import { json, reply } from '../../../support/server.js';
import { OLD } from '../../../support/tables.js';
import { ITEM, post, runOwn, sharedRun } from './own-run.js';

describe("an id that a colleague's new item has taken", () => {
  let nextTrayId = 700;
  const [handedOn, intrusions] = [[], []];
  function handOn(rows, name, id) {
    rows.set(String(id), { id: Number(id), name: 'theirs' });
    handedOn.push(`/${name}/${id}`);
  }
  const run = sharedRun(
    `
    /pots: { ${post()}, "/{id}": { get: , delete: , /finish: { post: } } }
    /jugs: { ${post()}, "/{id}": { get: , delete: { responses: { 204: } } } }
    /mugs: { ${post()}, "/{id}": { get: , delete: { responses: { 204: , 404: } } } }
    /kilns: { ${post()}, "/{id}": { get: , /empty: { post: }, /trays: { ${post()} } } }
    /trays/{id}: { get: , delete: }`,
    ({ method, line, name, id, action, rows, rowsOf, data }) => {
      if (method !== 'GET' && handedOn.includes(`/${name}/${id}`)) intrusions.push(line);
      const trays = rowsOf('trays');
      if (action === 'trays') {
        const tray = { ...data, id: nextTrayId++, kilnId: id };
        trays.set(String(tray.id), tray);
        return json(tray, 201);
      }
      if (action === 'empty') {
        for (const tray of trays.values()) if (tray.kilnId === id) handOn(trays, 'trays', tray.id);
        return reply(204);
      }
      const ends = name === 'pots' ? action === 'finish' : name !== 'trays' && method === 'DELETE';
      return ends && rows.has(id) && (handOn(rows, name, id), reply(name === 'jugs' ? 504 : 204));
    },
    { args: ['--probe', '--concurrency', '1'] },
  );

  for (const [path, when] of Object.entries({
    '/pots/': "after an action ended the run's item",
    '/jugs/': 'after a DELETE that worked and got a 504',
    '/mugs/': 'by a probe that expects it to be gone',
    '/trays/': 'after an action on what the item was created under',
  })) {
    it(`is not written to ${when}`, () => {
      const isHere = (text) => text.includes(path);
      assert.ok(handedOn.some(isHere), run.output);
      assert.deepEqual(intrusions.filter(isHere), []);
    });
  }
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
    get: { queryParameters: { "${parameter}?": string } }, ${post(201, '{ properties: { name: string } }')},
    delete: { queryParameters: { ${parameter}: { example: Amphora } } }, ${ITEM} }`;
  const run = sharedRun(
    `
    /pots: ${filtered('name')}
    /jugs: ${filtered('name')}
    /mugs: ${filtered('sort')}
    /potters: { get: }
    /bowls: { ${post(201, '{ properties: { potterId: integer } }')}, ${ITEM}, "/by-potter/{id}": { get: , delete: } }`,
    ({ method, name, id, query, rows }) => {
      if (id !== undefined || method === 'POST' || query.size === 0) return undefined;
      const all = [...rows.values()];
      // The jugs ignore their filter, and the mugs show only the newest when sorted.
      const chosen = { pots: all.filter((row) => row.name === query.get('name')), jugs: all, mugs: all.slice(2) }[name];
      if (method === 'GET') return json(chosen);
      for (const row of name === 'mugs' ? all : chosen) rows.delete(String(row.id));
      return reply(204);
    },
  );

  it("is sent once a GET with its filter has given only the run's own items", () => {
    const line = run.writes.find((each) => each.startsWith('DELETE /pots?'));
    assert.ok(line, run.output);
    assert.ok(run.lines.slice(0, run.lines.indexOf(line)).includes(line.replace('DELETE', 'GET')));
    assert.deepEqual(run.names('pots'), OLD);
  });

  it('is held where that GET gives other items too', () =>
    assert.deepEqual([run.writesTo('/jugs?'), run.names('jugs')], [[], OLD]));

  it('is held where its only parameter sorts', () =>
    assert.deepEqual([run.writesTo('/mugs?'), run.names('mugs')], [[], OLD]));

  it('is held at the address of an owner that was only listed', () => {
    assert.ok(run.writes.includes('POST /bowls'));
    assert.deepEqual(run.writesTo('/bowls/by-potter'), []);
  });
});
