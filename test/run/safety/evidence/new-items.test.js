import assert from 'node:assert/strict';
import { json, reply } from '../../../support/server.js';
import { OLD } from '../../../support/tables.js';
import { ITEM, post, runOwn, sharedRun } from './own-run.js';

const EXAMPLE = '{ example: { name: Amphora } }';
const PAGED = 'get: { queryParameters: { "limit?": { type: integer, default: 2 } } }';
const UPDATED = '"/{id}": { get: , patch: { body: { example: { note: chipped } } }, delete: }';

/** `servers` has a function for each collection, which may answer its requests. */
const byName = (servers) => (request) => servers[request.name]?.(request);
const onPost = (answer) => (request) => request.method === 'POST' && answer(request);

describe("the item in a create's answer is new", () => {
  let asked = 0;
  const run = sharedRun(
    `
    /pots: { ${post(201, EXAMPLE)}, ${ITEM} }
    /jugs: { ${post(200)}, ${ITEM} }
    /mugs: { get: , ${post(200, EXAMPLE)}, ${ITEM} }
    /urns: { ${post(202, EXAMPLE)}, ${ITEM} }
    /cups: { ${post(201, EXAMPLE)}, ${ITEM} }
    /vats: { ${post(201, '{ example: [{ name: Amphora }] }')}, ${ITEM} }`,
    byName({
      jugs: onPost(({ add }) => json(add())),
      mugs: onPost(({ add }) => json(add())),
      urns: ({ method, add }) =>
        method === 'POST' ? reply(202, '', { location: `/urns/${add().id}` }) : asked++ === 0 && reply(404),
      // This server's clock is years behind.
      cups: ({ method, add, rows, id, data }) => {
        const date = 'Mon, 05 Mar 2018 09:00:01 GMT';
        if (method === 'POST') return json(add({ ...data, createdAt: '2018-03-05T09:00:00Z' }), 201, { date });
        return method === 'GET' && rows.has(id) && json(rows.get(id), 200, { date });
      },
      vats: onPost(({ add, data }) => json([add(data[0])], 201)),
    }),
  );

  for (const [name, evidence] of Object.entries({
    pots: 'after a 201',
    jugs: 'after a 200, if its record bears the mark',
    mugs: 'after a 200, if a whole list has gained it',
    urns: 'after a 202, if its address first answered 404',
    cups: "if its time of creation is recent by the server's clock",
    vats: 'where it is sent and answered in a list of one',
  })) {
    it(evidence, () => {
      assert.match(run.writesTo(`/${name}`).join(), /^POST \S+,DELETE \/\w+\/5\d\d/);
      assert.deepEqual(run.names(name), OLD);
    });
  }
});

describe("the item in a create's answer is left alone", () => {
  const amphora = { id: 9, name: 'Amphora' };
  const found = (status, more) => (request) =>
    request.method === 'POST'
      ? json({ ...amphora, ...more }, status)
      : request.id === '9' && json({ ...amphora, ...more });
  let wasUsed = false;
  const run = sharedRun(
    `
    /pots: { get: , ${post(201, EXAMPLE)}, ${UPDATED} }
    /jugs: { ${post(201, EXAMPLE)}, ${UPDATED} }
    /mugs: { ${post(200, EXAMPLE)}, ${UPDATED} }
    /urns: { ${PAGED}, ${post(200, EXAMPLE)}, ${UPDATED} }
    /cups: { ${post(202, EXAMPLE)}, ${UPDATED} }
    /vats: { ${post(201)}, ${UPDATED} }
    /tubs: { ${post(201)}, ${UPDATED} }`,
    byName({
      pots: (request) => found(201)(request) || json([amphora]),
      jugs: found(201, { created_at: '2015-06-07T08:09:10Z' }),
      mugs: found(200),
      urns(request) {
        wasUsed ||= request.method === 'POST';
        return found(200)(request) || json([wasUsed ? amphora : { id: 2 }, { id: 1 }]);
      },
      cups: (request) => (request.method === 'POST' ? reply(202, '', { location: '/cups/9' }) : found(200)(request)),
      vats: ({ method, add, id }) =>
        method === 'POST' ? json(add(), 201, { location: '/vats/9' }) : id === '9' && json(amphora),
      tubs: onPost(({ add, data }) => json({ ...add(), lid: { id: 9, name: data.name } }, 201)),
    }),
  );

  for (const [name, doubt] of Object.entries({
    pots: 'after a 201, if an earlier answer showed it',
    jugs: 'after a 201, if it was created long ago',
    mugs: 'after a 200, if it holds no more than the example',
    urns: 'if the list that gained it is a full page',
    cups: 'after a 202, if its address answered at once',
    vats: 'if Location names it, and the body another',
    tubs: 'if it is only nested in the new record',
  })) {
    it(doubt, () => {
      assert.ok(run.writes.includes(`POST /${name}`), run.output);
      assert.deepEqual(run.writesTo(`/${name}/9`), []);
    });
  }
});

describe('an item that is sent and answered in a list of one', () => {
  it('is read back', async () => {
    const raml = `
      types: { Pot: { properties: { name: string } } }
      /pots:
        ${post(201, '{ type: "Pot[]", example: [{ name: Amphora }] }')}
        /{id}: { get: { responses: { 200: { body: Pot } } }, delete: }`;
    const cutsShort = onPost(({ add }) => json([add({ name: 'Amph' })], 201));
    const { output } = await runOwn(raml, cutsShort, { args: ['--strict'], exit: 1 });
    assert.match(output, /"Amph"/);
  });
});

describe('two runs with one seed', () => {
  const raml = `
    /pots:
      post:
        headers: { Idempotency-Key: { example: first-try } }
        body:
          properties:
            name: string
            clay: { type: string, example: porcelain }
            height: integer
            idempotencyKey: { type: string, example: first-try }
        responses: { 201: }
      /{id}: { delete: }`;
  const [first, second] = [1, 2].map(() => sharedRun(raml, undefined, { args: ['--seed', '4', '--probe'] }));
  const created = (run) => JSON.parse(run.sent('POST', '/pots')[0].body);

  it('make up different text, and agree on the rest', () => {
    const [one, other] = [first, second].map(created);
    assert.notEqual(one.name, other.name);
    assert.deepEqual([one.clay, other.clay, one.height], ['porcelain', 'porcelain', other.height]);
  });

  it('have the same case ids', () => assert.deepEqual(Object.keys(first.outcomes), Object.keys(second.outcomes)));

  it("send a new idempotency key in every request, and never the example's", () => {
    const creates = [first, second].flatMap((run) => run.sent('POST', '/pots'));
    const inHeaders = creates.flatMap(({ headers }) => headers['idempotency-key'] ?? []);
    const inBodies = creates.flatMap(({ body }) => /"idempotencyKey":"([^"]+)"/.exec(body)?.[1] ?? []);
    for (const keys of [inHeaders, inBodies]) {
      assert.ok(keys.length > 4 && !keys.includes('first-try'), keys.join());
      assert.deepEqual([...new Set(keys)], keys);
    }
  });
});
