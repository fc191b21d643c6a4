import assert from 'node:assert/strict';
import { stubApi } from '../../../dist/index.js';
import { toRaml } from '../../support/arbitraries.js';
import { createProject } from '../../support/project.js';

const ITEM = { properties: { id: 'integer', name: 'string' } };
const TWO = [
  { id: 1, name: 'a' },
  { id: 2, name: 'b' },
];
const answers = (body, more) => ({ responses: { 200: { body, ...more } } });

function crud({ item = ITEM, sent = { properties: { name: 'string' } }, key = 'id', list, query, headers, below }) {
  return {
    get: { queryParameters: query, ...answers(list ?? { type: 'array', items: item }, { headers }) },
    post: { body: sent, responses: { 201: { body: item }, 409: null } },
    [`/{${key}}`]: { get: answers(item), put: { body: sent, ...answers(item) }, delete: null, ...below },
  };
}

function serve(resources) {
  const raml = toRaml(JSON.parse(JSON.stringify({ mediaType: 'application/json', ...resources })));
  const stubs = stubApi(createProject({ 'api.raml': raml }).path('api.raml'), { stateful: true });
  stubs.stubAll();
  const send = (line, data) => {
    const [method, path] = line.split(' ');
    return stubs.fetch(path, { method, body: JSON.stringify(data), headers: { 'Content-Type': 'application/json' } });
  };
  return Object.assign(async (line, data) => (await send(line, data)).json(), { send });
}

/** A list of three, in an envelope with this example. */
async function paged(envelope, query, more) {
  const list = { properties: { data: { type: 'array', items: ITEM } }, example: { data: TWO, ...envelope } };
  const call = serve({ '/items': crud({ list, query, ...more }) });
  await call('POST /items', { name: 'c' });
  const page = async (search) => {
    const { data, ...around } = await call(`GET /items${search}`);
    return [data.map(({ name }) => name).join(''), around];
  };
  return Object.assign(page, call);
}

describe('the stateful mock, with the habits of real APIs', () => {
  it('gives an item that goes by its slug an id and links of its own', async () => {
    const example = { id: 1, slug: 'hello', name: 'Hello', links: { self: '/items/hello' } };
    const item = { properties: { ...ITEM.properties, slug: 'string', links: 'object' }, example };
    const call = serve({ '/items': crud({ item, key: 'slug' }) });
    const made = await call('POST /items', { name: 'b', slug: 'bye' });
    assert.deepEqual([made.id, made.links.self], [2, '/items/bye']);
  });

  it('gives an opaque id the look of the example', async () => {
    const item = { properties: { id: 'string', name: 'string' }, example: { id: 'cus_NffrFeUfNV2Hib', name: 'a' } };
    assert.match((await serve({ '/items': crud({ item }) })('POST /items', { name: 'b' })).id, /^cus_(?!Nffr)\w{14}$/);
  });

  it("fills what a client leaves out with null, or with the item's own value, and not with the example's", async () => {
    const item = {
      properties: { ...ITEM.properties, owner: 'string | nil' },
      example: { id: 1, name: 'a', owner: 'ann' },
    };
    const call = serve({ '/items': crud({ item, sent: { properties: { 'name?': 'string', 'owner?': 'string' } } }) });
    assert.equal((await call('POST /items', { name: 'mine' })).owner, null);
    assert.deepEqual(await call('PUT /items/2', { owner: 'bob' }), { id: 2, name: 'mine', owner: 'bob' });
  });

  it('moves an item whose name is its key, and refuses a key that is taken', async () => {
    const label = { properties: { name: 'string' }, example: { name: 'bug' } };
    const call = serve({ '/labels': crud({ item: label, key: 'name' }), '/items': crud({ sent: ITEM }) });
    await call('PUT /labels/bug', { name: 'defect' });
    assert.deepEqual(
      [await call('GET /labels'), (await call.send('GET /labels/bug')).status],
      [[{ name: 'defect' }], 404],
    );
    await call('POST /items', TWO[0]);
    assert.equal((await call.send('POST /items', TWO[0])).status, 409);
  });

  it('stores a write to a part of an item', async () => {
    const item = { properties: { ...ITEM.properties, status: 'string' } };
    const below = { '/status': { put: { body: { properties: { status: 'string' } }, ...answers(item) } } };
    const call = serve({ '/items': crud({ item, below }) });
    await call('POST /items', { name: 'a' });
    const done = { id: 1, name: 'a', status: 'done' };
    assert.deepEqual([await call('PUT /items/1/status', { status: 'done' }), await call('GET /items/1')], [done, done]);
  });

  it('lists under a parent only the children that name it', async () => {
    const task = { properties: { ...ITEM.properties, projectId: 'integer' } };
    const notes = { type: 'array', items: task, example: [{ id: 9, name: 'n', projectId: 1 }] };
    const below = {
      '/tasks': { get: answers({ type: 'array', items: task }) },
      '/notes': crud({ item: task, list: notes, key: 'noteId' }),
    };
    const call = serve({
      '/projects': crud({ list: { type: 'array', items: ITEM, example: TWO }, below }),
      '/tasks': crud({ item: task, sent: { properties: { name: 'string', projectId: 'integer' } } }),
    });
    const made = await call('POST /tasks', { name: 't', projectId: 2 });
    assert.deepEqual([await call('GET /projects/1/tasks'), await call('GET /projects/2/tasks')], [[], [made]]);
    assert.deepEqual([await call('GET /projects/1/notes'), await call('GET /projects/2/notes')], [notes.example, []]);
  });

  it('takes an empty filter, and "all", for none', async () => {
    const page = await paged({}, { 'name?': { enum: ['a', 'all', ''] } });
    assert.deepEqual(
      [(await page('?name=all'))[0], (await page('?name='))[0], (await page('?name=a'))[0]],
      ['abc', 'abc', 'a'],
    );
  });

  it('counts pages from 0 where the example does', async () => {
    const page = await paged({ number: 0, totalPages: 1, last: true }, { 'page?': 'integer', 'size?': 'integer' });
    assert.deepEqual(await page('?page=0&size=2'), ['ab', { number: 0, totalPages: 2, last: false }]);
    assert.deepEqual(await page('?page=1&size=2'), ['c', { number: 1, totalPages: 2, last: true }]);
  });

  it('takes the size of a page from the example, and keeps the numbers around it true', async () => {
    const page = await paged({ per_page: 2, from: 1, to: 2, nextPage: null, dataCount: 2 }, { 'page?': 'integer' });
    assert.deepEqual(await page('?page=1'), ['ab', { per_page: 2, from: 1, to: 2, nextPage: 2, dataCount: 3 }]);
  });

  it('follows a cursor, and offers none on the last page', async () => {
    const page = await paged({ nextCursor: 'abc' }, { 'cursor?': 'string', 'limit?': 'integer' });
    const [names, { nextCursor }] = await page('?limit=2');
    assert.deepEqual([names, await page(`?limit=2&cursor=${nextCursor}`)], ['ab', ['c', { nextCursor: null }]]);
  });

  it('writes the links of HAL, Link and Content-Range', async () => {
    const headers = {
      Link: { example: '<https://api.example/items?page=2>; rel="next"' },
      'Content-Range': { example: 'items 0-9/50' },
    };
    const page = await paged(
      { _links: { next: { href: '/items?page=9' } } },
      { 'page?': 'integer', 'size?': 'integer' },
      { headers },
    );
    assert.match((await page('?size=2'))[1]._links.next.href, /\/items\?size=2&page=2$/);
    assert.deepEqual(await page('?size=2&page=2'), ['c', { _links: {} }]);
    const last = (await page.send('GET /items?size=2&page=2')).headers;
    assert.deepEqual(
      [last.get('link').match(/(?<=rel=")\w+/g), last.get('content-range')],
      [['first', 'prev', 'last'], 'items 2-2/3'],
    );
  });
});
