import assert from 'node:assert/strict';
import { typeLabel } from '../../../dist/contract/model/shape.js';
import { contractOf, entry, FORM } from './kit.js';

const labels = (properties) =>
  Object.fromEntries(properties.map(({ name, required, shape }) => [required ? name : `${name}?`, typeLabel(shape)]));
const answerOf = (operation, index = 0) => operation.responses[index].bodies[0].shape;
const reads = (...paths) => paths.map((path) => entry(`GET ${path}`, 200, {}));

describe('har: paths', () => {
  for (const [path, template] of [
    ['/users/42', '/users/{userId}'],
    ['/categories/7/order-lines/9', '/categories/{categoryId}/order-lines/{orderLineId}'],
    ['/people/3f2504e0-4f89-11d3-9a0c-0305e82c3301', '/people/{personId}'],
    ['/commits/507f1f77bcf86cd799439011', '/commits/{commitId}'],
    ['/products/p-100', '/products/{productId}'],
    ['/customers/cus_9fK2xQ', '/customers/{customerId}'],
    ['/users/ada%40shop.example', '/users/{userId}'],
    ['/users/1.json', '/users/{userId}.json'],
    ['/jobs/7:cancel', '/jobs/{jobId}:cancel'],
    ['/folders/1/folders/2', '/folders/{folderId}/folders/{folderId2}'],
    ['/users/42/', '/users/{userId}/'],
    ['/42', '/{id}'],
    ['/', '/'],
    ['/oauth2/2fa/s3/sha256/utf-8/me', '/oauth2/2fa/s3/sha256/utf-8/me'],
    ['/:odd/{x}', '/%3Aodd/%7Bx%7D'],
  ]) {
    it(`writes ${path} as ${template}`, async () => {
      assert.deepEqual((await contractOf(reads(path))).keys, [`GET ${template}`]);
    });
  }

  it('folds a word that a response shows to address an item, and keeps other words', async () => {
    const { keys } = await contractOf([
      entry('GET /posts', 200, { data: [{ id: 1, slug: 'green-tea' }] }),
      entry('GET /posts/green-tea/comments', 200, []),
      entry('GET /posts/popular', 200, []),
      entry('GET /users/ada', 200, { id: 7, username: 'ada' }),
    ]);
    assert.deepEqual(keys, ['GET /posts', 'GET /posts/{slug}/comments', 'GET /posts/popular', 'GET /users/{username}']);
  });

  it('nests resources below a base path', async () => {
    const { baseUri, resources } = await contractOf(
      reads('/api/v2/users', '/api/v2/users/1', '/api/v2/users/2/orders'),
    );
    assert.equal(baseUri, 'https://shop.example/api/v2');
    assert.deepEqual(
      resources.map(({ path }) => path),
      ['/users'],
    );
    assert.equal(resources[0].children[0].children[0].path, '/users/{userId}/orders');
  });

  it('gives each method the ids that it was recorded with', async () => {
    const { operation } = await contractOf(reads('/users/9007199254740993', '/users/2/orders'));
    assert.equal(operation('GET /users/{userId}').uriParameters[0].shape.examples[0].value, 9007199254740993n);
    assert.deepEqual(operation('GET /users/{userId}/orders').uriValues, { userId: 2 });
  });
});

describe('har: types', () => {
  it('infers optional properties and unions across samples', async () => {
    const { operation } = await contractOf([
      entry('GET /teas/1', 200, {
        id: 1,
        price: 4,
        note: null,
        code: 7,
        at: '2024-05-06T07:08:09Z',
        tags: [],
        none: null,
        day: '2024-05-06',
      }),
      entry('GET /teas/2', 200, {
        id: 2,
        price: 4.5,
        note: 'x',
        code: 'a',
        at: '2024-05-07T07:08:09Z',
        tags: ['a', 1],
        none: null,
        day: 'soon',
        farm: { name: 'Uji' },
      }),
    ]);
    const shape = answerOf(operation('GET /teas/{teaId}'));
    assert.equal(typeLabel(shape), 'Tea');
    assert.deepEqual(labels(shape.properties), {
      id: 'integer',
      price: 'number',
      note: 'string | nil',
      code: 'string | integer',
      at: 'datetime',
      tags: '(string | integer)[]',
      none: 'any',
      day: 'string',
      'farm?': 'Farm',
    });
  });

  it('shares a type between a list and its item, but not with a request', async () => {
    const { operation } = await contractOf([
      entry('GET /teas', 200, { items: [{ id: 1, name: 'a' }], total: 1 }),
      entry('GET /teas/1', 200, { id: 1, name: 'a' }),
      entry('POST /teas', 201, { id: 1, name: 'a' }, { body: { name: 'a' } }),
    ]);
    assert.deepEqual(labels(answerOf(operation('GET /teas')).properties), { items: 'Tea[]', total: 'integer' });
    assert.equal(typeLabel(answerOf(operation('POST /teas'))), 'Tea');
    assert.equal(typeLabel(operation('POST /teas').bodies[0].shape), 'NewTea');
  });

  it('keeps 64-bit digits, and takes 10.0 for a number', async () => {
    const { operation } = await contractOf([entry('GET /tea', 200, '{"id":9223372036854775807,"price":10.0}')]);
    const shape = answerOf(operation('GET /tea'));
    assert.deepEqual(labels(shape.properties), { id: 'integer', price: 'number' });
    assert.equal(shape.examples[0].value.id, 9223372036854775807n);
  });

  it('does not take ids for property names', async () => {
    const { operation } = await contractOf([entry('GET /stock', 200, { 17: 3, 23: 0 })]);
    const { properties, patternProperties } = answerOf(operation('GET /stock'));
    assert.deepEqual([properties, labels(patternProperties)], [[], { '?': 'integer' }]);
  });

  it('does not take numbered property names for ids', async () => {
    const { operation } = await contractOf([entry('GET /address', 200, { line_1: 'a', iso3166: 'JP' })]);
    assert.deepEqual(labels(answerOf(operation('GET /address')).properties), { line_1: 'string', iso3166: 'string' });
  });

  it('cuts a long example, and still types all of it', async () => {
    const teas = Array.from({ length: 2000 }, (_, id) => (id < 1999 ? { id } : { id, rare: true }));
    const shape = answerOf((await contractOf([entry('GET /teas', 200, teas)])).operation('GET /teas'));
    assert.deepEqual(shape.examples[0].value, teas.slice(0, 3));
    assert.deepEqual(labels(shape.items.properties), { id: 'integer', 'rare?': 'boolean' });
  });

  it('types query parameters, and leaves as text what a number would change', async () => {
    const { operation } = await contractOf(
      reads('/teas?page=2&zip=007&v=1.10&max=1.5&all=true&tag=a&tag=b&q=100%25+green'),
    );
    const { queryParameters } = operation('GET /teas');
    assert.deepEqual(labels(queryParameters), {
      page: 'integer',
      zip: 'string',
      v: 'string',
      max: 'number',
      all: 'boolean',
      tag: 'string[]',
      q: 'string',
    });
    assert.deepEqual(
      queryParameters.map(({ shape }) => shape.examples[0].value),
      [2, '007', '1.10', 1.5, true, ['a', 'b'], '100% green'],
    );
  });

  it('keeps the line break at the end of a query value', async () => {
    const { operation } = await contractOf(reads('/teas?q=a%0A'));
    assert.deepEqual(operation('GET /teas').queryString.examples[0].value, { q: 'a\n' });
  });

  it('types the fields of a form', async () => {
    const { operation } = await contractOf(
      ['name=Ada+L&age=36', 'name=Bo'].map((body) => entry('POST /signup', 204, undefined, { body, bodyType: FORM })),
    );
    const [{ mediaType, shape }] = operation('POST /signup').bodies;
    assert.deepEqual([mediaType, labels(shape.properties)], [FORM, { name: 'string', 'age?': 'integer' }]);
    assert.deepEqual(shape.examples[0].value, { name: 'Ada L', age: 36 });
  });

  it("declares the API's own headers and credentials, and none of the browser's", async () => {
    const headers = {
      ':path': '/me',
      'x-tenant': 'qa',
      'user-agent': 'x',
      'x-request-id': '1',
      authorization: 'Bearer abcdef123456',
    };
    const me = (await contractOf([entry('GET /me', 200, {}, { headers })])).operation('GET /me');
    assert.deepEqual(labels(me.headers), { 'X-Tenant': 'string' });
    assert.deepEqual(
      me.securedBy.map(({ scheme }) => scheme.name),
      ['bearer'],
    );
  });
});
