import assert from 'node:assert/strict';
import { plan } from '../../../dist/index.js';
import { createProject, raml10 } from '../../support/project.js';

const OK = 'responses: { 200: }';

async function probesOf(body) {
  const cases = await plan({ cwd: createProject({ 'api.raml': raml10(body) }).root, file: 'api.raml', probe: true });
  return cases
    .filter(({ probe }) => probe)
    .map(({ id, expect, values }) => [/\((.*)\)$/.exec(id)[1], expect, values.at(-1)?.value]);
}

describe('probes', () => {
  it('go just outside and exactly onto each bound, one change a case', async () => {
    assert.deepEqual(
      await probesOf(
        `/x: { get: { queryParameters: { n: { type: number, minimum: 0.5, maximum: 2, multipleOf: 0.25, example: 1 } }, ${OK} } }`,
      ),
      [
        ['query n missing', '4xx', undefined],
        ['query n of a wrong type', '4xx', 'not-a-number'],
        ['query n below minimum', '4xx', 0.25],
        ['query n at minimum', '200', 0.5],
        ['query n above maximum', '4xx', 2.25],
        ['query n at maximum', '200', 2],
        ['query n off its multipleOf', '4xx', 0.625],
      ],
    );
  });

  it('leave out what is still valid on the wire', async () => {
    const form = 'body: { application/x-www-form-urlencoded: { properties: { "a?": string } } }';
    assert.deepEqual(
      await probesOf(
        `/x: { post: { queryParameters: { "q?": string, page: { type: string, default: a } }, headers: { "X-A?": string }, ${form}, ${OK} } }`,
      ),
      [['body empty', '200', {}]],
    );
  });

  it('change no URI value of a write, and no filter of a collection DELETE', async () => {
    assert.deepEqual(
      await probesOf(
        `/x: { delete: { queryParameters: { q: integer }, ${OK} }, "/{id}": { uriParameters: { id: integer }, put: { ${OK} } } }`,
      ),
      [],
    );
  });

  it('reach into a JSON Schema', async () => {
    const schema = JSON.stringify({
      type: 'object',
      required: ['a'],
      properties: { a: { type: 'object', required: ['b'], properties: { b: { enum: ['x'] } } } },
    });
    const labels = (await probesOf(`/x: { post: { body: { type: '${schema}' }, ${OK} } }`)).map(([label]) => label);
    assert.deepEqual(labels, [
      'body with broken JSON',
      'body of a wrong type',
      'body /a missing',
      'body /a of a wrong type',
      'body /a/b missing',
      'body /a/b outside its enum',
    ]);
  });

  it('enter an optional object that the example leaves out', async () => {
    const probes = await probesOf(
      `/x: { post: { body: { properties: { "a?": { properties: { zip: { maxLength: 2 } } } }, example: {} }, ${OK} } }`,
    );
    assert.deepEqual(
      probes.find(([label]) => label === 'body /a/zip missing'),
      ['body /a/zip missing', '4xx', { a: {} }],
    );
  });

  it('try a secured (runner) method that is no login, and rename nothing', async () => {
    const labels = (
      await probesOf(`
      securitySchemes: { s: { type: x-key } }
      /tags/{name}: { put: { (runner): , securedBy: [s], body: { properties: { name: { maxLength: 9 } } }, ${OK} } }`)
    ).map(([label]) => label);
    assert.deepEqual(
      ['no credentials', 'body /name at maxLength'].map((label) => labels.includes(label)),
      [true, false],
    );
  });

  it('are bounded, and leave no property out', async () => {
    const properties = Array.from({ length: 40 }, (_, n) => `p${n}: { type: integer, minimum: 1, maximum: 9 }`).join(
      ', ',
    );
    const labels = (await probesOf(`/x: { post: { body: { properties: { ${properties} } }, ${OK} } }`)).map(
      ([label]) => label,
    );
    assert.equal(labels.length, 60);
    assert.ok(labels.includes('body /p39 missing'));
  });
});
