import assert from 'node:assert/strict';
import { json, reply } from '../../../support/server.js';
import { sharedRun } from './own-run.js';

const ROOMY = '{ type: string, example: attic }';
const TIGHT = '{ enum: [attic], example: attic }';
const PUT = 'put: { body: { example: { floor: 3 } }, responses: { 201: } }';
const named = (type, list = '') =>
  `{ ${list} "/{name}": { uriParameters: { name: ${type} }, get: , ${PUT}, delete: } }`;

describe('a name that the client chooses', () => {
  const run = sharedRun(
    `
    /rooms: ${named(ROOMY)}
    /sheds: ${named('{ pattern: "^[a-z]{3}$" }', 'get: ,')}
    /lofts: ${named(TIGHT)}
    /barns: ${named(TIGHT, 'get: ,')}
    /cells: ${named('{ pattern: "^[a-z]{3}$" }')}
    /halls: ${named('{ pattern: "^[a-z]{3}$" }')}`,
    ({ method, name, id, rows, data }) => {
      if (method === 'PUT') return json(rows.set(id, { ...data, name: id }).get(id), 201);
      if (name === 'barns' && !id) return json([{ name: 'ATTIC' }]);
      return method === 'GET' && { cells: reply(403), halls: reply(200) }[name];
    },
  );

  it('gets the mark where its type has room, and is read before it is written', () => {
    const [{ path }] = run.sent('PUT', '/rooms');
    assert.match(path, /^\/rooms\/attic\w{4,}$/);
    assert.ok(run.lines.slice(0, run.lines.indexOf(`PUT ${path}`)).includes(`GET ${path}`));
    assert.ok(run.writes.includes(`DELETE ${path}`));
  });

  it('is free without the mark after a 404, if the list lacks it', () =>
    assert.match(run.writesTo('/sheds').join(), /^PUT (\/sheds\/[a-z]{3}),DELETE \1/));

  for (const [path, answer] of Object.entries({
    '/lofts': 'a 404 alone, if it comes from the contract',
    '/barns': 'a 404, if the list has it in capitals',
    '/cells': 'a 403',
    '/halls': 'an empty 200',
  })) {
    it(`is not free after ${answer}`, () => assert.deepEqual(run.writesTo(path), []));
  }
});

describe("a rename of the run's own item", () => {
  const renamed = (method, property) => `{
    post: { body: { properties: { name: string } }, responses: { 201: } },
    "/{name}": { get: , ${method}: { body: { example: { ${property}: attic } } }, delete: } }`;
  const all = {};
  const run = sharedRun(
    `
    /rooms: ${renamed('put', 'name')}
    /halls: ${renamed('put', 'new_name')}
    /sheds: ${renamed('patch', 'newName')}`,
    ({ method, name, id, rows, data }) => {
      all[name] ??= rows.set('attic', { name: 'attic', isArchived: true });
      if (method === 'GET') return rows.get(id)?.isArchived && reply(404);
      if (method === 'DELETE') return undefined;
      const row = { name: data.newName ?? data.new_name ?? data.name };
      rows.delete(id);
      rows.set(row.name, row);
      return method === 'POST' ? json(row, 201) : reply(204);
    },
  );

  for (const [name, how] of Object.entries({
    rooms: 'PUT of name',
    halls: 'PUT of new_name',
    sheds: 'PATCH of newName',
  })) {
    it(`by a ${how} spares the archived item that the example names, and does not lose its own`, () => {
      assert.equal(run.sent(how.split(' ')[0], `/${name}`).length, 1);
      assert.deepEqual([[...all[name].keys()], all[name].get('attic').isArchived], [['1', '2', 'attic'], true]);
    });
  }
});
