import assert from 'node:assert/strict';
import { startMock } from '../../../dist/index.js';
import { assertExit, runCommand } from '../../support/command.js';
import { raml10, repository } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';
import { json, reply } from '../../support/server.js';
import { OLD, tables, writesIn } from '../../support/tables.js';

const ITEM = '"/{id}": { get: , delete: }';
const post = (statuses, body = '{ example: { name: old 1 } }') => `post: { body: ${body}, responses: { ${statuses} } }`;

async function runOwn(raml, first, options) {
  const answer = tables(first);
  const result = await runScenario({ raml: raml10(raml), answer, args: ['--writes', 'own'], ...options });
  return { ...result, names: answer.names('pots'), leftovers: result.report.leftovers };
}

describe('what a run may have created', () => {
  const table = {
    'with a 200': ['200:', ({ add }) => json(add())],
    'with a 200 that the contract does not declare': ['201:', ({ add }) => json(add())],
    'with a redirect to it': ['303:', ({ add }) => reply(303, '', { location: `/pots/${add().id}` })],
    'with no id': ['201:', ({ add }) => (add(), reply(201))],
    "with a job's id": ['202:', ({ add }) => (add(), json({ id: 1 }, 202))],
    'with the whole collection': ['201:', ({ add, rows }) => (add(), json([...rows.values()], 201))],
    'with a crash': ['201:', ({ add }) => (add(), reply(500))],
  };
  for (const [how, [statuses, create]] of Object.entries(table)) {
    it(`is deleted where its create answers ${how}`, async () => {
      const { names, leftovers } = await runOwn(
        `/pots: { get: , ${post(statuses)}, ${ITEM} }`,
        (request) => request.method === 'POST' && create(request),
      );
      assert.deepEqual([names, leftovers], [OLD, []]);
    });
  }

  it('is deleted after a PUT to its collection, and after a copy', async () => {
    const raml = `/pots: { get: , ${post('201:').replace('post', 'put')}, "/{id}": { delete: , /copy: { post: } } }`;
    const { names, lines } = await runOwn(raml, ({ method, action, add }) =>
      method === 'PUT' ? json(add(), 201) : action && json(add({})),
    );
    assert.deepEqual([names, writesIn(lines).length], [OLD, 4]);
  });

  it('is deleted at an address of two parts', async () => {
    const raml = `/pots: { ${post('201:')}, "/{shelf}/{name}": { delete: } }`;
    const { lines } = await runOwn(raml, ({ method }) =>
      method === 'POST' ? json({ shelf: 'top', name: 'x' }, 201) : reply(204),
    );
    assert.deepEqual(lines, ['POST /pots', 'DELETE /pots/top/x']);
  });

  it('is deleted by an id in a body, and at the address that an update moved it to', async () => {
    const byBody = await runOwn(
      `/pots: { ${post('201:')}, /remove: { post: { body: { properties: { potId: integer } } } } }`,
      ({ id, rows, data }) => id && reply(rows.delete(String(data.potId)) ? 204 : 404),
      { args: ['--grep', 'POST /pots', '--writes', 'own'] },
    );
    assert.deepEqual(byBody.names, OLD);
    const raml = `/pots: { ${post('201:')}, "/{id}": { get: , put: { body: { example: { name: renamed } } }, delete: } }`;
    const moved = await runOwn(
      raml,
      ({ method, rows, id, add }) => method === 'PUT' && rows.delete(id) && json(add()),
      { exit: 0 },
    );
    assert.deepEqual([moved.names, moved.lines.at(-1)], [OLD, 'DELETE /pots/502']);
  });

  it('is only listed where nothing proves it', async () => {
    const { names, leftovers } = await runOwn(
      `/pots: { ${post('200:')}, ${ITEM} }`,
      ({ method, add }) => method === 'POST' && json(add()),
    );
    assert.equal(names.length, 3);
    assert.match(`${leftovers[0].url} ${leftovers[0].reason}`, /\/pots\/501 nothing proves/);
  });
});

describe('an item that was there before', () => {
  const table = {
    'a 201 for a row that the list had shown': [`get: , ${post('201:')}`, ({ rows }) => json(rows.get('1'), 201)],
    'a 200 for a row beyond the first page': [
      `get: , ${post('200:')}`,
      ({ rows }) => json(rows.get('1')),
      json({ total: 2, items: [{ id: 2 }] }),
    ],
    'a Location of what the request referred to': [
      post('201:'),
      () => reply(201, '', { location: '/pots/1' }),
      undefined,
      '/likes',
    ],
  };
  for (const [name, [declared, create, list, path]] of Object.entries(table)) {
    it(`is not taken for the run's own after ${name}`, async () => {
      const raml = path
        ? `/pots: { get: , ${ITEM} }\n${path}: { ${post('201:', '{ properties: { potId: integer } }')} }`
        : `/pots: { ${declared}, ${ITEM} }`;
      const { names } = await runOwn(raml, (request) =>
        request.method === 'POST' ? create(request) : request.id === undefined && list,
      );
      assert.deepEqual(names, OLD);
    });
  }

  for (const id of ['{ type: integer, example: 1 }', '{ type: integer, minimum: 1, maximum: 2000000 }']) {
    it(`is not overwritten by a create whose body has the id ${id}`, async () => {
      const raml = `/pots: { ${post('201:', `{ properties: { id: ${id}, name: string } }`)}, ${ITEM} }`;
      const upsert = ({ method, rows, data }) =>
        method === 'POST' && json(rows.set(String(data.id), data).get(String(data.id)), 201);
      const { names, lines } = await runOwn(raml, upsert, { args: [], exit: 0 });
      assert.deepEqual([names, writesIn(lines).length], [OLD, 2]);
    });
  }

  it('keeps its name, where the client names items', async () => {
    const raml =
      '/pots/{name}: { uriParameters: { name: { example: "1" } }, get: , put: { responses: { 201: } }, delete: }';
    const { names, outcomes } = await runOwn(
      raml,
      ({ method, rows, id }) => method === 'PUT' && rows.set(id, {}) && reply(201),
    );
    assert.deepEqual([names, Object.values(outcomes)], [OLD, ['passed', 'passed', 'passed']]);
  });
});

describe('a mock that the run did not start', () => {
  it('is not expected to store anything', async () => {
    const mock = await startMock({ cwd: repository });
    const result = await runCommand(['--url', mock.url, '--writes', 'own', '--fail-on-skip', '--strict'], {
      cwd: repository,
    }).finally(mock.close);
    assertExit(result, 0);
  });

  it('does not excuse another server that always gives the example', async () => {
    await runOwn(`/pots: { ${post('201:')}, ${ITEM} }`, ({ method }) => method === 'GET' && json({ id: 1 }), {
      exit: 1,
    });
  });
});

describe('collections with similar names', () => {
  for (const [which, parts] of [
    ['each has a create', `{ ${post('201:')}, ${ITEM} }`],
    ['only one has a create', `{ ${ITEM} }`],
  ]) {
    it(`never share ids where ${which}`, async () => {
      const raml = raml10(`/parties: { get: , ${post('201:')}, "/{id}": { get: } }\n/parts: ${parts}`);
      const answer = ({ method, url }) =>
        method === 'POST' ? json({ id: url === '/parties' ? 71 : 82 }, 201) : json(url === '/parties' ? [] : {});
      const { lines } = await runScenario({ raml, answer, args: ['--writes', 'own'] });
      assert.ok(lines.includes('GET /parties/71'));
      assert.deepEqual(
        lines.filter((line) => /parts\/71|parties\/82|^DELETE/.test(line) && line !== 'DELETE /parts/82'),
        [],
      );
    });
  }
});
