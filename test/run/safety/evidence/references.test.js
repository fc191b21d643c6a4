import assert from 'node:assert/strict';
import { ITEM, post, runOwn, sharedRun } from './own-run.js';

const having = (properties) => `{ properties: { name: string, ${properties} } }`;
const ONE = '{ type: integer, example: 1 }';
const MANY = '{ type: "integer[]", minItems: 1, example: [1, 2] }';

describe("somebody else's item", () => {
  const run = sharedRun(`
    /kilns: { get: }
    /pots: { ${post(201, having(`kilnId: ${ONE}`))}, ${ITEM} }
    /jugs: { ${post(201, having(`kilnId: ${ONE}`))} }
    /sheds: { ${post(201, having(`"kilnIds?": ${MANY}`))}, ${ITEM} }
    /barns: { ${post(201, having(`kilnIds: ${MANY}`))}, ${ITEM} }
    /crates: { ${post(201, having(`potIds: ${MANY}`))}, ${ITEM} }
    /mugs:
      ${post()}
      /{id}:
        patch: { body: ${having(`"kilnId?": ${ONE}`)} }
        delete: { queryParameters: { "kilnId?": ${ONE} } }
        /assign: { post: { body: ${having(`kilnId: ${ONE}`)} } }`);
  const keysOf = (method, path) => run.bodiesOf(method, path).map((body) => Object.keys(body));

  it('may be the single reference of a create whose item can be deleted', () =>
    assert.equal(run.bodiesOf('POST', '/pots')[0].kilnId, 1));

  it('holds a create whose item would stay', () => assert.deepEqual(run.writesTo('/jugs'), []));

  it('is left out of an optional list of references', () => assert.deepEqual(keysOf('POST', '/sheds'), [['name']]));

  it('holds a create that needs it in a list', () => assert.deepEqual(run.writesTo('/barns'), []));

  it("gives way in a list to the run's own items", () => {
    const [{ potIds }] = run.bodiesOf('POST', '/crates');
    assert.ok(potIds.length > 0 && potIds.every((id) => id > 500), potIds.join());
  });

  it('is left out of an update and of a delete, and holds an action that needs it', () => {
    assert.deepEqual(keysOf('PATCH', '/mugs'), [['name']]);
    assert.match(run.writesTo('/mugs/').join(), /^PATCH \/mugs\/\d+(,DELETE \/mugs\/\d+)+$/);
  });
});

describe('a flag that only one item can have', () => {
  it('is never made up as true, not by a probe either', async () => {
    const body = having('default: boolean, isPrimary: boolean');
    const raml = `/cards: { ${post(201, body)}, "/{id}": { put: { body: ${body} }, delete: } }`;
    const { requests } = await runOwn(raml, undefined, { args: ['--probe'] });
    const flags = requests.flatMap((request) => request.body.match(/"(default|isPrimary)":(true|false)/g) ?? []);
    assert.deepEqual([...new Set(flags)].sort(), ['"default":false', '"isPrimary":false']);
  });
});

describe('a probe', () => {
  const run = sharedRun(
    `
    types: { Link: { properties: { id: integer } } }
    /kilns: { ${post()}, ${ITEM} }
    /pots:
      post:
        body:
          additionalProperties: false
          properties: { name: { type: string, maxLength: 20 }, kilnId: integer }
          example: { name: Amphora, kilnId: 1 }
        responses: { 201: , 400: }
      ${ITEM}
    /jugs: { ${post(201, having('kiln: integer | Link'))}, ${ITEM} }`,
    undefined,
    { args: ['--probe'] },
  );
  const bodies = (path) => run.sent('POST', path).map(({ body }) => body);

  it("keeps the run's own ids, also where it adds an undeclared property", () => {
    const ids = bodies('/pots').flatMap((body) => /"kilnId":(\d+)[,}]/.exec(body)?.[1] ?? []);
    assert.ok(Object.keys(run.outcomes).some((id) => id.includes('undeclared') && run.outcomes[id] !== 'skipped'));
    assert.ok(ids.length > 2 && ids.every((id) => id > 500), ids.join());
  });

  it("puts no record without an id in a reference's place", () => {
    assert.ok(bodies('/jugs').length > 2);
    assert.deepEqual(
      bodies('/jugs').filter((body) => /"kiln":\{(?!"id")/.test(body)),
      [],
    );
  });
});
