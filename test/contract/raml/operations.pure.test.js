import assert from 'node:assert/strict';
import { fits } from '../../../dist/contract/schema/validate.js';
import { raml08, raml10 } from '../../support/project.js';
import { problemsOf, read, readSound, signatures } from './reading.js';

describe('RAML 1.0 operations', () => {
  for (const [baseUri, expected] of [
    ['https://example.com', ''],
    ['https://example.com:8443/api/{version}//', '/api/v2'],
    ['https://{region}.example.com/{tenant}', '/{tenant}'],
    ['//example.com/api', '/api'],
    ['example.com/api', '/api'],
    ['localhost:3000/api', '/api'],
    ['{host}/api', '/api'],
    ['/api/{version}', '/api/v2'],
    ['api/v1', '/api/v1'],
    ['{version}/api', '/v2/api'],
    ['{scheme}://example.com/api?key=1', '/api'],
  ]) {
    it(`takes the path "${expected}" from ${baseUri}`, () => {
      assert.equal(readSound(raml10(`version: v2\nbaseUri: "${baseUri}"`)).basePath, expected);
    });
  }

  it('keeps the digits of a version', () => {
    assert.equal(readSound(raml10('version: 1.10\nbaseUri: /{version}')).basePath, '/1.10');
  });

  it('gives each default media type a body', () => {
    const contract = readSound(
      '#%RAML 1.0\ntitle: T\nmediaType: [application/json, text/xml]\n/a: { post: { body: integer } }',
    );
    assert.deepEqual(
      contract.operations[0].bodies.map(({ mediaType }) => mediaType),
      ['application/json', 'text/xml'],
    );
  });

  it('requires of a queryString union only what every member requires', () => {
    const contract = readSound(
      raml10(`
        types:
          Paging: { properties: { page: integer } }
          Point: { properties: { lat: number } }
          Place: { properties: { city: string } }
        /a: { get: { queryString: { type: [Paging, Point | Place] } } }
      `),
    );
    assert.deepEqual(signatures(contract.operations[0].queryParameters), [
      'page: integer',
      'lat?: number',
      'city?: string',
    ]);
  });

  it('takes no /pattern/ for the name of a parameter', () => {
    const contract = readSound(raml10('/a: { get: { queryParameters: { /^by_/: string, page: integer } } }'));
    assert.deepEqual(signatures(contract.operations[0].queryParameters), ['page: integer']);
  });

  it('takes securedBy from the method, else its own resource, else the root', () => {
    const { operations } = readSound(
      raml10(`
        securitySchemes: { root: { type: x-a }, near: { type: x-b } }
        securedBy: [root]
        /a:
          securedBy: [near: { scopes: [admin] }]
          get:
          put: { securedBy: [null, root] }
          /b: { get: }
      `),
    );
    assert.deepEqual(
      operations.map(({ securedBy: [use], allowsAnonymous }) => [use.scheme.name, use.parameters, allowsAnonymous]),
      [
        ['near', { scopes: ['admin'] }, false],
        ['root', {}, true],
        ['root', {}, false],
      ],
    );
  });

  for (const [annotation, expected] of [
    ['', { first: true }],
    ['{ after: hooks\\login.js, order: 2 }', { first: true, order: 2, after: 'hooks/login.js' }],
    ['{ skip: costs money }', { first: false, skip: 'costs money' }],
  ]) {
    it(`reads (runner): ${annotation}`, () => {
      const { first, order, skip, after } = readSound(raml10(`/a:\n  get:\n    (runner): ${annotation}`)).operations[0]
        .runner;
      assert.deepEqual(JSON.parse(JSON.stringify({ first, order, skip, after: after?.path })), expected);
    });
  }

  it('makes a misspelt (runner) setting a fault', () => {
    const contract = read(raml10('/a: { delete: { (runner): { skipp: true } } }'));
    assert.match(problemsOf(contract).join(), /^fault .*did you mean "skip"/);
    assert.equal(contract.operations[0].faults.length, 1);
  });
});

describe('RAML 0.8 operations', () => {
  it('requires only URI parameters unless told', () => {
    const [{ uriParameters, queryParameters, headers, bodies }] = readSound(
      raml08(`
        /{id}:
          uriParameters: { id: { type: integer } }
          post:
            queryParameters: { a: , b: { required: true }, c: { type: integer, repeat: true } }
            headers: { Since: { type: date } }
            body:
              multipart/form-data:
                formParameters: { upload: { type: file, required: true }, note: }
      `),
    ).operations;
    assert.deepEqual([uriParameters, queryParameters, headers, bodies[0].shape.properties].flatMap(signatures), [
      'id: integer',
      'a?: string',
      'b: string',
      'c?: array',
      'Since?: datetime',
      'upload: file',
      'note?: string',
    ]);
  });

  it('accepts any of the types of a parameter', () => {
    const { shape } = readSound(raml08('/a: { get: { headers: { a: [{ type: integer }, { enum: [all] }] } } }'))
      .operations[0].headers[0];
    assert.deepEqual(
      [1, 'all', 'none'].map((value) => fits(shape, value)),
      [true, true, false],
    );
  });

  it('finds a schema in the list, also one named like a type', () => {
    const contract = readSound(
      raml08(`
        schemas:
          - other: '{}'
          - file: '{ "type": "integer" }'
        /a: { post: { body: { application/json: { schema: file } } } }
      `),
    );
    const { shape } = contract.operations[0].bodies[0];
    assert.deepEqual([fits(shape, 1), fits(shape, 'a')], [true, false]);
  });

  it('keeps the type file for a form parameter where a schema has that name', () => {
    const contract = readSound(
      raml08(`
        schemas: [file: '{ "type": "object" }']
        /a: { post: { body: { multipart/form-data: { formParameters: { upload: { type: file } } } } } }
      `),
    );
    assert.deepEqual(signatures(contract.operations[0].bodies[0].shape.properties), ['upload?: file']);
  });
});
