import assert from 'node:assert/strict';
import axios from 'axios';
import { InvalidStubbingError, stubApi } from '../../../dist/index.js';
import { createProject, raml10, repository } from '../../support/project.js';

describe('stubs', () => {
  let stubs, client;
  beforeEach(() => {
    stubs = stubApi(`${repository}/raml/api.raml`);
    client = axios.create({ baseURL: 'https://shop.example.com/api/v1', adapter: stubs.adapter });
  });

  it('answer everything from the contract after stubAll, and validate', async () => {
    stubs.stubAll();
    assert.equal((await client.get('/products', { params: { page: 1 } })).data[0].name, 'Sencha');
    assert.equal((await client.post('/products', { name: 'Assam', price: 2, category: 'black' })).status, 201);
    await assert.rejects(
      client.post('/products', {}),
      (error) => axios.isAxiosError(error) && /"name"/.test(error.response.data.detail),
    );
    stubs.verifyNoPendingRequests();
  });

  it('answer a declared status and example, through fetch too', async () => {
    stubs
      .whenGET('/products/p-1')
      .thenRespondWith(404, 'unknown')
      .whenDELETE('/api/v1/products/{productId}')
      .thenRespondWith(204);
    const response = await stubs.fetch('https://shop.example.com/api/v1/products/p-1');
    assert.deepEqual([response.status, (await response.json()).code], [404, 'not-found']);
    assert.equal(
      (await stubs.fetch(new Request('http://localhost/api/v1/products/p-77', { method: 'DELETE' }))).status,
      204,
    );
    stubs.verifyNoPendingRequests();
  });

  it("answer with the test's own response, the closest stub first and then in turn", async () => {
    stubs.whenGET('/products').thenRespond({ status: 200, body: ['first'] });
    stubs.whenGET('/products').thenRespond({ status: 200, body: ['second'], headers: { 'X-Total-Count': '9' } });
    stubs.whenGET('/products?page=2').thenRespond({ body: ['page'] });
    const answers = [];
    for (const page of [2, 1, 1, 1]) answers.push(await client.get('/products', { params: { page } }));
    assert.deepEqual(
      answers.map(({ data }) => data[0]),
      ['page', 'first', 'second', 'second'],
    );
    assert.equal(answers[2].headers['x-total-count'], '9');
  });

  it('keep HEAD and GET apart, and count a request that is not yet answered', async () => {
    stubs.whenHEAD('/products/p-1').thenRespondWith(404).whenGET('/products/p-1').thenRespondWith(200);
    const pending = stubs.fetch('/products/p-1');
    assert.throws(() => stubs.verifyNoPendingRequests(), /1 still unanswered/);
    assert.deepEqual(
      [(await pending).status, (await stubs.fetch('/products/p-1', { method: 'HEAD' })).status],
      [200, 404],
    );
  });

  it('read an upload from axios', async () => {
    const file = createProject({
      'api.raml': raml10('/up: { post: { body: { multipart/form-data: { properties: { f: file } } } } }'),
    }).path('api.raml');
    assert.equal(
      (await axios.create({ adapter: stubApi(file).stubAll().adapter }).postForm('/up', { f: Buffer.from('a') }))
        .status,
      200,
    );
  });

  const invalid = {
    'a path': [() => stubs.whenGET('/prodcts'), /did you mean "\/api\/v1\/products"/],
    'a method': [() => stubs.whenPUT('/orders'), /no PUT \/api\/v1\/orders; it has/],
    'a query parameter': [() => stubs.whenGET('/products?pag=1'), /no query parameter "pag"; did you mean "page"/],
    'a value': [() => stubs.whenGET('/orders/abc'), /uri orderId: expected integer/],
    'a status': [() => stubs.whenGET('/products').thenRespondWith(418), /no status 418/],
    'a status of its own response': [() => stubs.whenGET('/products').thenRespond({ status: 503 }), /no status 503/],
    'an example': [
      () => stubs.whenPOST('/login').thenRespondWith(200, 'admin'),
      /no response example "admin"; it has customer/,
    ],
  };
  for (const [what, [stub, message]] of Object.entries(invalid)) {
    it(`refuse ${what} that the contract lacks, at once`, () => {
      assert.throws(stub, (error) => error instanceof InvalidStubbingError && message.test(error.message));
      stubs.verifyNoPendingRequests();
    });
  }

  it('report what was stubbed and not requested, and the reverse', async () => {
    stubs.whenGET('/me').thenRespondWith(200);
    await assert.rejects(client.get('/orders'), /nothing is stubbed for GET \/api\/v1\/orders/);
    assert.throws(
      () => stubs.verifyNoPendingRequests(),
      /GET \/me was stubbed but never requested\n.*\/orders was requested but not stubbed/,
    );
  });
});
