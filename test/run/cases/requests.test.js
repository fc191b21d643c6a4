import assert from 'node:assert/strict';
import { raml08, raml10 } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';
import { json, reply } from '../../support/server.js';

const OK = 'responses: { 200: }';
const send = (raml, options) => runScenario({ raml, answer: reply(200), exit: 0, ...options });

describe('requests', () => {
  it('take each value from the strongest source', async () => {
    const { lines } = await send(
      raml10(`
        /{a}/{b}/{c}/{d}/{e}/{f}:
          uriParameters:
            a: { example: no }
            b: { example: no }
            c: { example: example, default: no }
            d: { default: default, enum: [no, default] }
            e: { enum: [enum, no] }
            f: { type: integer, minimum: 40, maximum: 40 }
          get:
            (uriParameters): { a: no, b: { example: annotation } }
            ${OK}`),
      { environment: { values: { a: 'values' } } },
    );
    assert.deepEqual(lines, ['GET /values/annotation/example/default/enum/40']);
  });

  it('keep falsy values, typed text, long digits and a trailing slash', async () => {
    const { lines } = await send(
      raml10(`
      /x/{zip}/:
        uriParameters: { zip: { example: 007 } }
        get:
          queryParameters:
            zero: { type: integer, example: 0 }
            off: { type: boolean, example: false }
            blank: { example: "" }
            version: { example: 1.10 }
            id: { type: integer, example: 9007199254740993 }
            c: { type: "string[]", example: [x, y z] }
          ${OK}`),
    );
    assert.deepEqual(lines, ['GET /x/007/?zero=0&off=false&blank=&version=1.10&id=9007199254740993&c=x&c=y%20z']);
  });

  it('vary optional query parameters on reads only, and leave out those with no example', async () => {
    const query = 'queryParameters: { "a?": { example: 1 }, "b?": { example: 2 }, "c?": string }';
    const { lines } = await send(raml10(`/x: { get: { ${query}, ${OK} }, post: { ${query}, ${OK} } }`), {
      args: ['-c', '1'],
    });
    assert.deepEqual(lines, ['GET /x', 'GET /x?a=1', 'GET /x?b=2', 'GET /x?a=1&b=2', 'POST /x?a=1&b=2']);
  });

  it('make a case of each named example', async () => {
    const { requests, outcomes } = await send(
      raml10(`/x: { post: { body: { examples: { small: { n: 1 }, large: { n: 9 } } }, ${OK} } }`),
    );
    assert.deepEqual(Object.keys(outcomes), ['POST /x [small]', 'POST /x [large]']);
    assert.deepEqual(
      requests.map(({ body }) => body),
      ['{"n":1}', '{"n":9}'],
    );
  });

  it('build a query from a queryString', async () => {
    const { lines } = await send(
      raml10(`
      types:
        Near: { properties: { lat: number, long: number } }
        Named: { properties: { place: string } }
      /x: { get: { queryString: { type: Near | Named, examples: { a: { lat: 1, long: 2 }, b: { place: Oslo } } }, ${OK} } }`),
    );
    assert.deepEqual(lines.sort(), ['GET /x?lat=1&long=2', 'GET /x?place=Oslo']);
  });

  for (const [route, files] of [
    ['directly', {}],
    ['through axios', { 'hook.js': 'module.exports = () => {};' }],
  ]) {
    const login = files['hook.js'] ? `/login: { get: { (runner): { after: hook.js }, ${OK} } }\n` : '';

    it(`encode each kind of body ${route}`, async () => {
      const { requests } = await send(
        raml10(`${login}/none: { post: { ${OK} } }
/json: { delete: { body: { example: { id: 9007199254740993 } }, ${OK} } }
/form: { post: { body: { application/x-www-form-urlencoded: { example: { a: "x+y", b: [1, 2] } } }, ${OK} } }
/text: { put: { body: { text/plain: { example: Grüße } }, ${OK} } }
/xml: { post: { body: { application/xml: { properties: { n: { type: integer, example: 4 } }, xml: { name: item } } }, ${OK} } }
/png: { put: { body: { image/png: }, ${OK} } }
/upload: { post: { body: { multipart/form-data: { properties: { title: { example: Hi }, photo: { type: file, fileTypes: [image/png] } } } }, ${OK} } }`),
        { files },
      );
      const sent = Object.fromEntries(requests.map((request) => [request.path, request]));
      const seen = (path) => [sent[path].headers['content-type'], sent[path].body];
      assert.deepEqual(seen('/none'), [undefined, '']);
      assert.deepEqual(seen('/json'), ['application/json', '{"id":9007199254740993}']);
      assert.deepEqual(seen('/form'), ['application/x-www-form-urlencoded', 'a=x%2By&b=1&b=2']);
      assert.deepEqual(seen('/text'), ['text/plain; charset=utf-8', 'Grüße']);
      assert.match(sent['/xml'].body, /<item><n>4<\/n><\/item>$/);
      assert.equal(sent['/png'].bytes.toString('hex', 0, 4), '89504e47');
      const form = await new Response(sent['/upload'].bytes, { headers: sent['/upload'].headers }).formData();
      assert.deepEqual(
        [form.get('title'), form.get('photo').type, form.get('photo').size],
        ['Hi', 'image/png', sent['/png'].bytes.length],
      );
    });

    it(`let -H and the environment beat an example ${route}`, async () => {
      const { requests } = await send(
        raml10(
          `${login}/x: { get: { headers: { X-A: { example: no }, X-B: { example: no }, X-C: { example: kept }, "If-Match?": { example: no } }, ${OK} } }`,
        ),
        {
          files,
          args: ['-H', 'x-a: flag', '-H', 'Accept: text/csv'],
          environment: { headers: { 'X-A': 'no', 'x-b': 'config' } },
        },
      );
      const { headers } = requests.at(-1);
      assert.deepEqual(
        [headers['x-a'], headers['x-b'], headers['x-c'], headers['if-match'], headers.accept],
        ['flag', 'config', 'kept', undefined, 'text/csv'],
      );
    });

    it(`keep names that JavaScript objects have too ${route}`, async () => {
      const raml = raml10(
        `${login}/x: { post: { queryParameters: { constructor: { example: a }, z: { example: b } }, body: { example: { car: { constructor: c, __proto__: d } } }, ${OK} } }`,
      );
      const { url, body } = (await send(raml, { files })).requests.at(-1);
      assert.deepEqual([url, body], ['/x?constructor=a&z=b', '{"car":{"constructor":"c","__proto__":"d"}}']);
    });

    it(`stay on the target for a path that starts with two slashes ${route}`, async () => {
      const { lines } = await send(raml10(`${login}/: { /x: { get: { ${OK} } } }`), { files });
      assert.equal(lines.at(-1), 'GET //x');
    });
  }

  it('name the declared response types in Accept', async () => {
    const raml = raml10(
      '/x: { get: { responses: { 404: { body: { text/plain: } }, 200: { body: { application/hal+json: } } } } }',
    );
    const { requests } = await send(raml, { answer: json({}, 200, { 'content-type': 'application/hal+json' }) });
    assert.equal(requests[0].headers.accept, 'application/hal+json, text/plain;q=0.5');
  });

  it('set values by name, in the type that the contract wants, and for one operation', async () => {
    const body =
      'body: { properties: { size: integer, user: { properties: { pin: string } } }, example: { size: 1, user: { pin: a } } }';
    const { requests } = await send(raml10(`/a: { post: { ${body}, ${OK} } }\n/b: { post: { ${body}, ${OK} } }`), {
      args: ['-c', '1'],
      env: { SIZE: '42' },
      environment: { values: { size: '${SIZE}', pin: 1234, 'POST /b': { size: 7 } } },
    });
    assert.deepEqual(
      requests.map(({ body }) => JSON.parse(body)),
      [42, 7].map((size) => ({ size, user: { pin: '1234' } })),
    );
  });

  it('keep the path of baseUri with its parameters, and never its host', async () => {
    const raml = raml08(
      `version: v2\nbaseUri: https://{zone}.example.com/{tenant}/{version}/\nbaseUriParameters: { tenant: { example: acme } }\n/x{mediaTypeExtension}: { get: { ${OK} } }`,
    );
    assert.deepEqual((await send(raml)).lines, ['GET /acme/v2/x.json']);
  });

  it('are narrowed by --grep and --method, with the login kept', async () => {
    const raml = raml10(
      `/login: { post: { (runner): , ${OK} } }\n/cats: { get: { ${OK} }, put: { ${OK} } }\n/dogs: { get: { ${OK} } }`,
    );
    assert.deepEqual((await send(raml, { args: ['--grep', 'CATS', '--method', 'get'] })).lines, [
      'POST /login',
      'GET /cats',
    ]);
  });
});
