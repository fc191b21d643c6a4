import assert from 'node:assert/strict';
import Ajv from 'ajv/dist/2020.js';
import { mockFetch } from './kit.js';
import { clientOf, raml } from './users-api.js';

describe('the mock', () => {
  const { ask, get, post } = clientOf((path, init) => mockFetch(raml)(path, init));

  it('redirects, answers where little is declared, and names a fault', async () => {
    assert.equal((await get('/old')).headers.location, '/v1/users');
    assert.equal((await get('/bare')).status, 200);
    assert.match((await get('/broken')).json().detail, /api\.raml:\d+:\d+: unknown type "Nope"/);
  });

  it('negotiates by quality, specificity and extension', async () => {
    const typeFor = async (accept, path = '/users') => (await get(path, { accept })).headers['content-type'];
    assert.equal(await typeFor('application/json;q=0.5, application/*'), 'application/xml');
    assert.equal(await typeFor('*/*, application/xml'), 'application/xml');
    assert.equal(await typeFor('application/json;q=0, */*'), 'application/xml');
    assert.equal(await typeFor('*/*', '/report.xml'), 'text/xml');
    assert.equal((await get('/users', { accept: 'text/csv' })).status, 406);
  });

  it('routes by method, literal segments and the types of parameters', async () => {
    const bodies = await Promise.all([
      get('/users/5'),
      get('/users/kim'),
      ask('/users/5', { method: 'PUT' }),
      get('/files/a/b.txt'),
      get('/users/5/'),
    ]);
    assert.deepEqual(
      bodies.map(({ body }) => body),
      ['by id', 'by name', 'literal', 'deep', 'by id'],
    );
  });

  it('lets the client choose an answer', async () => {
    const valid = '{"name":"a","age":1}';
    const wishing = (prefer) => post(valid, { 'content-type': 'application/json', prefer });
    assert.equal((await wishing('example="second"')).body, '{"n":2}');
    assert.equal((await wishing('code=409, example=taken')).status, 409);
    assert.match((await wishing('code=418')).json().detail, /declares no status 418; it has 201, 409/);
    assert.equal((await get('/users?limit=x', { prefer: 'code=404' })).status, 400);
    assert.equal((await get('/users?limit=x', { 'x-http-example': '404' })).body, '{"gone":true}');
    assert.equal((await post('{"age":1,"name":"root"}')).status, 409);
  });

  it('gives a JSON Schema that Ajv can use', async () => {
    const schema = (await get('/users', { 'x-http-example': '200', 'x-http-schema': '1' })).json();
    const accepts = new Ajv().compile(schema);
    assert.deepEqual([accepts([{ id: 1, friends: [{ id: 2 }] }]), accepts([{ id: 1, friends: [{}] }])], [true, false]);
  });

  it('names each cause of a 400', async () => {
    const causes = ({ status, headers, json }) => [
      status,
      headers['content-type'],
      ...json().errors.map(({ detail }) => detail),
    ];
    const refusal = (...details) => [400, 'application/problem+json', ...details];
    const upload = new FormData();
    upload.set('photo', new Blob(['x'], { type: 'text/plain' }));
    assert.deepEqual(
      causes(await get('/users?limit=10', { 'x-mode': 'b' })),
      refusal('query limit: expected at most 9, got 10', 'header X-Mode: expected "a", got "b"'),
    );
    assert.deepEqual(causes(await ask('/users/x', { method: 'DELETE' })), refusal('uri id: expected integer, got "x"'));
    assert.deepEqual(
      causes(await post('{"age":"1"}')),
      refusal('body /name: missing required property "name"', 'body /age: expected integer, got "1"'),
    );
    assert.deepEqual(
      causes(await post(new URLSearchParams('age=x'), {})),
      refusal('body /age: expected integer, got "x"'),
    );
    assert.deepEqual(
      causes(await post(upload, {})),
      refusal('body /photo: expected a file of type "image/*", got "text/plain"'),
    );
  });
});
