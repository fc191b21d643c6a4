import assert from 'node:assert/strict';
import { raml10 } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';
import { json, reply } from '../../support/server.js';
import { OLD, tables, writesIn } from '../../support/tables.js';

const creates = (properties = 'name: string') =>
  `post: { body: { properties: { ${properties} } }, responses: { 201: } }`;
const ITEM = '"/{id}": { get: , delete: }';
const AUTHORS = `/authors: { get: , ${creates()}, ${ITEM} }`;
const run = (raml, first, options) =>
  runScenario({ raml: raml10(raml), answer: tables(first), args: ['--writes', 'own'], exit: 0, ...options });
const sentTo = ({ requests }, line) =>
  requests.filter((request) => request.line === line).map(({ body }) => JSON.parse(body));

describe('a foreign key', () => {
  const table = [
    ['authorId: { type: integer, example: 9 }', { authorId: 501 }],
    ['author_id: string', { author_id: '501' }],
    ['author: { properties: { id: integer } }', { author: { id: 501 } }],
    ['authorIds: { type: "integer[]", example: [8, 9] }', { authorIds: [501] }],
    ['author: { pattern: ^/, example: /authors/9 }', { author: '/authors/501' }],
  ];
  for (const [property, sent] of table) {
    it(`gets the item that the run created, as ${property}`, async () => {
      const result = await run(`/books: { ${creates(property)}, ${ITEM} }\n${AUTHORS}`);
      assert.deepEqual(sentTo(result, 'POST /books'), [sent]);
      assert.deepEqual(writesIn(result.lines).slice(2), ['DELETE /books/502', 'DELETE /authors/501']);
    });
  }

  it('gets a listed item where none is created, but yields to values', async () => {
    const raml = `/books: { ${creates('authorId: integer')}, ${ITEM} }\n/authors: { get: }`;
    assert.deepEqual(sentTo(await run(raml), 'POST /books'), [{ authorId: 1 }]);
    assert.deepEqual(sentTo(await run(raml, undefined, { environment: { values: { authorId: 2 } } }), 'POST /books'), [
      { authorId: 2 },
    ]);
  });

  it('is a skip where it had to be made up and is refused', async () => {
    const { caseOf } = await run(
      `/books: { get: , ${creates('shopId: integer')}, ${ITEM} }`,
      ({ method }) => method === 'POST' && reply(422),
    );
    assert.match(caseOf('POST /books').reason, /^422 for a made-up body \/shopId/);
  });

  it('keeps its example on a second try, where a bare noun was no foreign key', async () => {
    const raml = `/books: { ${creates('genre: { example: crime }')}, ${ITEM} }\n/genres: { get: }`;
    const result = await run(raml, ({ data }) => data && data.genre !== 'crime' && reply(400));
    assert.deepEqual(sentTo(result, 'POST /books'), [{ genre: '1' }, { genre: 'crime' }]);
  });

  it('does not block the deletion of its item, where what refers to that cannot be deleted', async () => {
    const raml = `/books: { ${creates('authorId: integer')} }\n${AUTHORS}`;
    const { outcomes, report } = await run(raml, ({ line }) => line === 'DELETE /authors/501' && reply(409));
    assert.equal(outcomes['DELETE /authors/{id}'], 'passed');
    assert.deepEqual(
      report.leftovers.map(({ url }) => new URL(url).pathname),
      ['/books/502', '/authors/501'],
    );
  });
});

describe('an item', () => {
  const table = {
    'its slug': ['{slug}', json({ id: 5, slug: 'b3' }, 201)],
    'its name, once a read confirms it': ['{id}', json({ name: 'b3' }, 201)],
    'Content-Location': ['{id}', reply(201, '', { 'content-location': '/boxes/b3' })],
    'a list of links': ['{id}', json({ links: [{ rel: 'self', href: '/boxes/b3' }] }, 201)],
  };
  for (const [source, [parameter, created]] of Object.entries(table)) {
    it(`is found by ${source}`, async () => {
      const raml = `/boxes: { post: { responses: { 201: } }, "/${parameter}": { get: , delete: } }`;
      const { lines } = await run(raml, ({ method, id }) =>
        method === 'POST' ? created : reply(id === 'b3' ? 200 : 404),
      );
      assert.equal(lines.at(-1), 'DELETE /boxes/b3');
    });
  }

  it('is waited for after a 202, through its job', async () => {
    let polls = 0;
    const raml = `/boxes: { ${creates().replace('201', '202')}, ${ITEM} }\n/jobs/{job}: { get: }`;
    const { lines, report } = await run(
      raml,
      ({ method, name, data, rows, rowsOf }) => {
        if (method === 'POST') return rows.set('pending', data) && reply(202, '', { location: '/jobs/j1' });
        if (name !== 'jobs') return undefined;
        if (++polls < 3) return json({ status: 'running' });
        rowsOf('boxes').set('9', { ...rowsOf('boxes').get('pending'), id: 9 });
        return json({ status: 'done', result: { href: '/boxes/9' } });
      },
      { args: ['--writes', 'own', '--fail-on-skip'] },
    );
    assert.deepEqual([lines.at(-1), report.leftovers], ['DELETE /boxes/9', []]);
  });

  it('that never comes is waited for no longer than the time-out', async () => {
    const raml = `/boxes: { post: { responses: { 202: } }, ${ITEM} }`;
    const accepted = reply(202, '', { location: '/boxes/9', 'retry-after': '3600' });
    const { outcomes } = await run(raml, ({ method }) => method === 'POST' && accepted, {
      args: ['--timeout', '1000'],
      exit: 1,
    });
    assert.equal(outcomes['GET /boxes/{id}'], 'failed');
  });

  it('that is a job is read after the action that starts it', async () => {
    const raml = `/jobs/{job}: { get: }\n/boxes: { ${creates()}, "/{id}/weigh": { post: { responses: { 202: } } } }`;
    const { outcomes } = await run(raml, ({ action }) => action && reply(202, '', { location: '/jobs/2' }), {
      args: ['--fail-on-skip'],
    });
    assert.equal(outcomes['GET /jobs/{job}'], 'passed');
  });
});

describe('an action', () => {
  const orders = (...actions) =>
    `/orders: { ${creates()}, "/{id}": { delete: , ${actions.map((name) => `/${name}: { post: }`).join(', ')} } }`;
  /** `after` gives the action that each must follow; any other needs an item that nothing was done to. */
  const workflow =
    (after = {}) =>
    ({ action, rows, id }) => {
      if (!action) return undefined;
      if (rows.get(id).last !== after[action]) return reply(409);
      rows.get(id).last = action;
    };

  it('that ends its item leaves a fresh one for the next, and all are deleted', async () => {
    const answer = tables(workflow());
    const { lines } = await runScenario({ raml: raml10(orders('cancel', 'archive')), answer, exit: 0 });
    assert.deepEqual(writesIn(lines).slice(0, 4), [
      'POST /orders',
      'POST /orders/501/cancel',
      'POST /orders',
      'POST /orders/502/archive',
    ]);
    assert.deepEqual(answer.names('orders'), OLD);
  });

  it('gets a fresh item where an earlier one has ruled it out, and the ended one where it needs that', async () => {
    await run(orders('bake', 'freeze'), workflow());
    await run(orders('restore', 'archive'), workflow({ restore: 'archive' }));
    await run(orders('ship', 'deliver'), workflow({ deliver: 'ship' }));
  });

  it('is tried on another kind of item, and fails where none takes it', async () => {
    const raml = orders('empty').replace('name: string', 'kind: { enum: [file, folder] }');
    await run(raml, ({ action, rows, id }) => action && rows.get(id).kind !== 'folder' && reply(400));
    await run(raml, ({ action }) => action && reply(400), { exit: 1 });
  });
});

describe('a version', () => {
  it('is the current one in a body and a query, in the clean-up too', async () => {
    const update = 'post: { body: { properties: { version: { type: integer, example: 7 }, name: string } } }';
    const raml = `/carts: { ${creates()}, "/{id}": { get: , ${update}, delete: { queryParameters: { version: integer } } } }`;
    const versioned = ({ method, id, rows, data, query, add }) => {
      if (method === 'GET') return undefined;
      if (id === undefined) return json(add({ version: 1 }), 201);
      if (Number(data?.version ?? query.get('version')) !== rows.get(id).version++) return reply(409);
      return method === 'POST' && reply(204);
    };
    for (const args of [[], ['--method', 'POST']]) {
      assert.equal((await run(raml, versioned, { args })).lines.at(-1), 'DELETE /carts/501?version=2');
    }
  });

  it('goes into an If-Match that only the clean-up is told of', async () => {
    const guarded = ({ method, id, headers }) =>
      method === 'GET' && id
        ? json({}, 200, { etag: '"a"' })
        : method === 'DELETE' && headers['if-match'] !== '"a"' && reply(428);
    assert.deepEqual(
      (await run(`/carts: { ${creates()}, ${ITEM} }`, guarded, { args: ['--method', 'POST'] })).report.leftovers,
      [],
    );
  });
});

describe('a create that is refused', () => {
  const raml = `/keys: { ${creates('name: string, "owner?": { properties: { city: string } }')}, ${ITEM} }`;

  it("fails with the server's message and the made-up values where nothing gets through", async () => {
    const { caseOf, outcomes, report } = await run(raml, ({ data }) => data && json({ message: 'not today' }, 422), {
      exit: 1,
    });
    assert.match(caseOf('POST /keys').hint, /the server says "not today"; .*\/name = "\w+"/);
    assert.deepEqual(
      [Object.values(outcomes), report.coverage.operations.covered],
      [['failed', 'skipped', 'skipped'], 0],
    );
  });

  it('for a clash is tried again with other values, up to three times', async () => {
    let clashes = 2;
    const result = await run(
      raml,
      ({ data }) => data && clashes-- > 0 && json({ name: ['This name already exists.'] }, 400),
    );
    assert.equal(new Set(sentTo(result, 'POST /keys').map(({ name }) => name)).size, 3);
    const byExample = await run(`/keys: { ${creates('name: { example: a }')} }`, () => reply(409), { exit: 1 });
    assert.deepEqual(byExample.lines, Array(4).fill('POST /keys'));
  });

  it('has its probes skipped, unless one gets through or crashes the server', async () => {
    const answer = ({ body }) =>
      body.startsWith('{"name":12345') ? undefined : body && reply(body.endsWith('}') ? 400 : 500);
    const { report } = await run(`/keys: { ${creates()}, "/{id}": { delete: } }`, answer, {
      args: ['--probe'],
      exit: 1,
    });
    assert.deepEqual(
      report.cases.filter(({ probe }) => probe).map(({ status, outcome }) => `${status} ${outcome}`),
      ['500 failed', '500 failed', '400 skipped', '201 failed'],
    );
  });
});
