import assert from 'node:assert/strict';
import { stubApi } from '../../../dist/index.js';
import { createProject, raml10 } from '../../support/project.js';
import { clientOf, OOLONG, raml } from './tea-shop.js';

describe('the stateful mock', () => {
  function serve(files) {
    const stubs = stubApi(createProject({ 'api.raml': raml, ...files }).path('api.raml'), { stateful: true });
    return clientOf('/v1', stubs.stubAll().fetch);
  }
  const namesIn = ({ body }) => body.items.map(({ name }) => name);

  it('starts with the examples of the contract', async () => {
    const call = serve();
    assert.deepEqual(namesIn(await call('GET', '/teas')), ['Assam', 'Sencha']);
    assert.equal((await call('GET', '/teas/2')).body.name, 'Sencha');
  });

  it('lists inside the envelope, with totals, pages and filters', async () => {
    const call = serve();
    await call('POST', '/teas', OOLONG);
    const page = await call('GET', '/teas?limit=1&offset=1');
    assert.deepEqual([namesIn(page), page.body.total, page.headers.get('x-total-count')], [['Sencha'], 3, '3']);
    assert.match(page.body.next, /\/v1\/teas\?limit=1&offset=2$/);
    assert.equal((await call('GET', '/teas?limit=1&offset=2')).body.next, null);
    const green = await call('GET', '/teas?kind=green');
    assert.deepEqual([namesIn(green), green.body.total], [['Sencha', 'Oolong'], 2]);
  });

  it('replaces on PUT, apart from what only the server sets', async () => {
    const call = serve();
    const { body: made } = await call('POST', '/teas', OOLONG);
    await call('PUT', '/teas/3', { name: 'Keemun', kind: 'black' });
    assert.deepEqual((await call('GET', '/teas/3')).body, {
      id: 3,
      name: 'Keemun',
      kind: 'black',
      stock: 0,
      createdAt: made.createdAt,
    });
  });

  it('merges on PATCH, applies a JSON Patch, and refuses one that does not apply', async () => {
    const call = serve();
    const { body: made } = await call('POST', '/teas', OOLONG);
    const { note, ...plain } = made;
    assert.equal(note, 'floral');
    assert.deepEqual((await call('PATCH', '/teas/3', { stock: 5, note: null })).body, { ...plain, stock: 5 });
    const patch = (...steps) => call('PATCH', '/teas/3', steps, { 'Content-Type': 'application/json-patch+json' });
    assert.equal((await patch({ op: 'replace', path: '/name', value: 'Tieguanyin' })).body.name, 'Tieguanyin');
    assert.equal((await patch({ op: 'test', path: '/stock', value: 6 })).status, 400);
  });

  it('keeps children apart by parent, and deletes them with it', async () => {
    const call = serve();
    await call('POST', '/teas', OOLONG);
    assert.deepEqual((await call('GET', '/teas/3/reviews')).body, []);
    const { body: review } = await call('POST', '/teas/3/reviews', { stars: 4 });
    assert.deepEqual([review.teaId, review.stars, /^r-\d+$/.test(review.id)], [3, 4, true]);
    assert.deepEqual((await call('GET', '/teas/3/reviews')).body, [review]);
    assert.equal((await call('GET', `/teas/1/reviews/${review.id}`)).status, 404);
    await call('DELETE', '/teas/3');
    assert.equal((await call('GET', `/teas/3/reviews/${review.id}`)).status, 404);
  });

  it('answers an unknown id with the declared 404, and never gives an id out twice', async () => {
    const call = serve();
    await call('POST', '/teas', OOLONG);
    await call('DELETE', '/teas/3');
    const { status, body } = await call('GET', '/teas/3');
    assert.deepEqual([status, body], [404, { error: 'no such tea' }]);
    assert.equal((await call('POST', '/teas', OOLONG)).body.id, 4);
  });

  it('stores nothing for an invalid request or for one that asks for an example', async () => {
    const call = serve();
    assert.equal((await call('POST', '/teas', { name: 7 })).status, 400);
    assert.equal((await call('POST', '/teas', OOLONG, { Prefer: 'code=201' })).status, 201);
    assert.equal((await call('GET', '/teas/1', undefined, { Prefer: 'code=404' })).status, 404);
    assert.equal((await call('GET', '/teas')).body.total, 2);
    assert.deepEqual((await call('GET', '/health')).body, { ok: true });
  });

  it('gives an id that fits a format which only the JSON Schema knows', async () => {
    const schema = {
      $schema: 'http://json-schema.org/draft-07/schema#',
      type: 'object',
      properties: { id: { type: 'string', format: 'uuid' } },
      required: ['id'],
    };
    const call = serve({
      'picture.json': schema,
      'api.raml': raml10(`
        baseUri: /v1
        types: { Picture: !include picture.json }
        /pictures:
          post: { responses: { 201: { body: Picture } } }
          /{id}:
            get: { responses: { 200: { body: Picture } } }`),
    });
    const [first, second] = [await call('POST', '/pictures'), await call('POST', '/pictures')];
    assert.notEqual(first.body.id, second.body.id);
    assert.deepEqual((await call('GET', `/pictures/${second.body.id}`)).body, second.body);
  });
});
