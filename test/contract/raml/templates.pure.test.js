import assert from 'node:assert/strict';
import { raml08, raml10 } from '../../support/project.js';
import { examplesOf, operationOf, problemsOf, read, readSound, signatures } from './reading.js';

const keysOf = ({ operations }) => operations.map(({ key }) => key);

describe('resource types and traits', () => {
  for (const [call, argument, expected] of [
    ['!singularize', 'categories', 'category'],
    ['!singularize', 'media', 'medium'],
    ['!pluralize', 'person', 'people'],
    ['!uppercase', 'userId', 'USERID'],
    ['!lowercase', 'userId', 'userid'],
    ['!lowercamelcase', 'UserId', 'userId'],
    ['!uppercamelcase', 'user-id', 'UserId'],
    ['!lowerunderscorecase', 'userId', 'user_id'],
    ['!upperunderscorecase', 'userId', 'USER_ID'],
    ['!lowerhyphencase', 'userId', 'user-id'],
    ['!upperhyphencase', 'userId', 'USER-ID'],
    ['!singularize | !uppercamelcase', 'line_items', 'LineItem'],
  ]) {
    it(`${call} turns ${argument} into ${expected}`, () => {
      const text = `traits: { t: { description: <<a | ${call}>> } }\n/a: { get: { is: [t: { a: ${argument} }] } }`;
      assert.equal(readSound(raml10(text)).operations[0].description, expected);
    });
  }

  it('fills the reserved parameters, without {ext}', () => {
    const contract = readSound(
      raml10(`
        traits:
          t: { description: <<methodName>> <<resourcePath>> <<resourcePathName>> }
        /bom:
          /{itemId}{ext}: { is: [t], get: }
      `),
    );
    assert.equal(contract.operations[0].description, 'get /bom/{itemId} bom');
  });

  it('prefers the method, its traits, the traits of the resource, then the resource type and its traits', () => {
    const header = (names, example) =>
      `{ headers: { ${[...names].map((name) => `${name}: { example: ${example} }`)} } }`;
    const contract = readSound(
      raml10(`
        traits:
          first: ${header('ab', 'first')}
          second: ${header('abc', 'second')}
          ofResource: ${header('abcd', 'ofResource')}
          ofType: ${header('abcdef', 'ofType')}
        resourceTypes:
          base: { get: ${header('abcdefg', 'base')} }
          near: { type: base, is: [ofType], get: ${header('abcde', 'near')} }
        /a:
          type: near
          is: [ofResource]
          get: { is: [first, second], headers: { a: { example: own } } }
      `),
    );
    assert.deepEqual(contract.operations[0].headers.flatMap(examplesOf), [
      'own',
      'first',
      'second',
      'ofResource',
      'near',
      'ofType',
      'base',
    ]);
  });

  it('merges lists by value', () => {
    const [operation] = readSound(
      raml10(`
        securitySchemes: { a: { type: x-a }, b: { type: x-b } }
        traits:
          t: { securedBy: [b], queryParameters: { os: { enum: [win, mac] } } }
        /a:
          get: { is: [t], securedBy: [a], queryParameters: { os: { enum: [mac, unix] } } }
      `),
    ).operations;
    assert.deepEqual(operation.queryParameters[0].shape.enum, ['mac', 'unix', 'win']);
    assert.deepEqual(
      operation.securedBy.map(({ scheme }) => scheme.name),
      ['a', 'b'],
    );
  });

  it('applies an optional method only where it is declared, and asks for its arguments only there', () => {
    const contract = readSound(
      raml10(`
        resourceTypes:
          t: { get: , post?: { description: <<text>> } }
        /a: { type: { t: { text: Hello } }, post: }
        /b: { type: t }
      `),
    );
    assert.deepEqual(keysOf(contract), ['POST /a', 'GET /a', 'GET /b']);
    assert.equal(contract.operations[0].description, 'Hello');
  });

  it('takes the nearest use of a trait that is applied twice', () => {
    const contract = readSound(
      raml10(`
        traits: { t: { queryParameters: { <<name>>: string } } }
        /a: { is: [t: { name: far }], get: { is: [t: { name: near }] } }
      `),
    );
    assert.deepEqual(signatures(contract.operations[0].queryParameters), ['near: string']);
  });

  it('passes maps, status codes and type expressions as arguments', () => {
    const [{ responses }] = readSound(
      raml10(`
        types: { User: { properties: { id: integer } } }
        resourceTypes:
          t:
            get:
              responses:
                <<status>>:
                  body:
                    type: <<item>>[]
                    example: <<sample>>
        /a: { type: { t: { status: 206, item: User, sample: [id: 1] } } }
      `),
    ).operations;
    const [{ status, bodies }] = responses;
    assert.deepEqual([status, bodies[0].shape.items.name, examplesOf(bodies[0])], [206, 'User', [[{ id: 1 }]]]);
  });

  it('joins a body under the default media type to one that names it', () => {
    const [{ bodies }] = readSound(
      raml10(`
        traits: { t: { body: { type: integer } } }
        /a: { post: { is: [t], body: { application/json: { example: 3 } } } }
      `),
    ).operations;
    assert.deepEqual(
      bodies.map((body) => [body.shape.kind, examplesOf(body)]),
      [['integer', [3]]],
    );
  });

  for (const [where, level, faults] of [
    ['description: <<x>>', 'slip', 0],
    ['description: a << b c >> d', 'slip', 0],
    ['body: { example: <<x>> }', 'slip', 0],
    ['is: [inner: { y: <<x>> }]', 'slip', 0],
    ['body: { type: <<x>> }', 'fault', 1],
    ['body: { properties: { description: <<x>> } }', 'fault', 1],
    ['headers: { <<x>>: string }', 'fault', 1],
    ['responses: { 200: <<x>> }', 'fault', 1],
  ]) {
    it(`an unfilled parameter in "${where}" is a ${level}`, () => {
      const contract = read(
        raml10(`traits: { inner: { description: <<y>> }, t: { ${where} } }\n/a: { get: { is: [t] } }`),
      );
      assert.deepEqual(
        contract.problems.map((problem) => problem.level),
        [level],
      );
      assert.equal(contract.operations[0].faults.length, faults);
    });
  }

  it('makes an unfilled key of a resource type a gap', () => {
    const { gaps } = read(raml10('resourceTypes: { t: { <<verb>>: } }\n/a: { type: t }'));
    assert.deepEqual(
      gaps.map(({ message }) => message),
      ['"t" needs a value for <<verb>>'],
    );
  });

  it('refuses resource types that extend each other', () => {
    const contract = read(raml10('resourceTypes: { a: { type: b }, b: { type: a } }\n/a: { type: a, get: }'));
    assert.match(problemsOf(contract).join(), /^fault .*"a" extends itself$/);
  });

  it('keeps what RAML 0.8 marks with "?" only where the method declares it', () => {
    const contract = readSound(
      raml08(`
        traits:
          - t:
              body?: { text/plain: }
              headers?: { X-A: }
        /a:
          is: [t]
          get:
          post: { body: }
      `),
    );
    assert.deepEqual(
      contract.operations.map(({ bodies, headers }) => [bodies.length, headers.length]),
      [
        [0, 0],
        [1, 0],
      ],
    );
  });

  it('takes definitions in place of names in RAML 0.8', () => {
    const contract = readSound(raml08('/a: { type: { get: { is: [{ headers: { X-A: } }] } } }'));
    assert.deepEqual(signatures(operationOf(contract, 'GET /a').headers), ['X-A?: string']);
  });
});
