import assert from 'node:assert/strict';
import { plan, run } from '../../../dist/index.js';
import { createProject, raml10 } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';
import { json, reply, startServer } from '../../support/server.js';
import { OLD, tables, writesIn } from '../../support/tables.js';

const HEALTH = '/health: { get: }\n';
const NAMED = 'body: { properties: { name: string } }';
const CREATE = `post: { ${NAMED}, responses: { 201: } }`;
const BY_EXAMPLE = 'uriParameters: { id: { type: integer, example: 1 } }';
const pots = (create = CREATE, item = `put: { ${NAMED} }, delete:`) =>
  `/pots: { get: , ${create}, "/{id}": { ${BY_EXAMPLE}, get: , ${item} } }\n`;

describe('what is written', () => {
  // The last column is the weakest choice that sends it.
  const table = [
    ['a search', 'POST /search', '/search: { post: }', 'own'],
    [
      'a create under a listed parent that can be deleted again',
      'POST /pots/1/lids',
      '/pots: { get: , "/{id}/lids": { post: { responses: { 201: } }, "/{lid}": { delete: } } }',
      'own',
    ],
    [
      'a create under a listed parent that cannot',
      'POST /pots/1/lids',
      '/pots: { get: , "/{id}/lids": { post: { responses: { 201: } } } }',
      'never',
    ],
    [
      'a create under a configured parent that cannot',
      'POST /pots/2/lids',
      '/pots/{potId}/lids: { post: { responses: { 201: } } }',
      'all',
    ],
    ['an id from values', 'DELETE /pots/2', `/pots: { ${CREATE}, "/{potId}": { delete: } }`, 'all'],
    ['an example id with no create', 'DELETE /pots/1', `/pots/{id}: { ${BY_EXAMPLE}, delete: }`, 'all'],
    ['an example id in a body', 'POST /pots/remove', '/pots/remove: { post: { body: { example: { id: 1 } } } }', 'all'],
    ['a setting', 'PUT /theme', '/theme: { put: }', 'all'],
    ['a whole collection', 'DELETE /pots', '/pots: { delete: }', 'all'],
    ['an unknown effect', 'POST /shutdown', '/shutdown: { post: }', 'all'],
    [
      'an example id where the create is skipped',
      'DELETE /pots/1',
      pots('post: { (runner): { skip: it mails } }'),
      'allow',
    ],
    [
      'a filter that is left out',
      'DELETE /pots',
      '/pots: { delete: { queryParameters: { "colour?": string } } }',
      'allow',
    ],
    ['a logout of given credentials', 'POST /logout', '/logout: { post: }', 'allow'],
    [
      "the account's deletion, after a login too",
      'DELETE /me',
      '/login: { post: { (runner): } }\n/me: { delete: }',
      'allow',
    ],
    [
      "an example for the account's password",
      'PUT /me',
      '/me: { put: { body: { example: { password: sample-1 } } } }',
      'allow',
    ],
    ['a made-up password', 'PUT /me', '/me: { put: { body: { properties: { newPassword: string } } } }', 'never'],
    ['a made-up id in a header', 'POST /fire', '/fire: { post: { headers: { X-Kiln-Id: integer } } }', 'never'],
    [
      "a made-up id in an action on the run's own item",
      'POST /pots/501/merge',
      pots(CREATE, '/merge: { post: { body: { properties: { otherId: integer } } } }'),
      'never',
    ],
  ];
  const choices = { own: { writes: 'own' }, all: { writes: 'all' }, allow: { writes: 'own', allow: ['*'] } };
  for (const [name, line, raml, weakest] of table) {
    it(`is sent from ${weakest} on, for ${name}`, async () => {
      const { root } = createProject({ 'api.raml': raml10(HEALTH + raml) });
      const sent = [];
      for (const [choice, options] of Object.entries(choices)) {
        const server = await startServer(tables());
        const given = { cwd: root, file: 'api.raml', url: server.url, variables: { XDG_STATE_HOME: root }, ...options };
        Object.assign(given, { values: { potId: 2 }, headers: { Authorization: 'Bearer team' } });
        const [listed] = (await plan(given)).filter(({ method }) => line.startsWith(method)).slice(-1);
        await run(given).finally(server.close);
        const isSent = server.requests.some((request) => request.line === line);
        assert.equal(listed.held === undefined, isSent, `plan and run disagree under ${choice}`);
        if (isSent) sent.push(choice);
      }
      assert.deepEqual(
        sent,
        weakest === 'never' ? [] : Object.keys(choices).slice(Object.keys(choices).indexOf(weakest)),
      );
    });
  }

  it('names the reason and the remedy of a held case, and holds its probes', async () => {
    const raml = raml10(`${HEALTH}/theme: { put: { body: { properties: { size: { type: integer, maximum: 9 } } } } }`);
    const { lines, report } = await runScenario({
      raml,
      answer: reply(200),
      args: ['--writes', 'own', '--probe'],
      exit: 0,
    });
    assert.deepEqual(lines, ['GET /health']);
    assert.equal(
      report.cases.at(-1).reason,
      'held: it changes a setting; add "PUT /theme" to "allow", or use --writes all',
    );
  });

  it('refuses a misspelt choice, and warns of an allowance that names nothing', async () => {
    const raml = raml10(`${HEALTH}/theme: { put: }`);
    assert.match((await runScenario({ raml, args: ['--writes', 'onw'], exit: 2 })).output, /Expected own or all/);
    await assert.rejects(
      plan({ file: createProject({ 'api.raml': raml }).path('api.raml'), writes: 'onw' }),
      /own or all/,
    );
    const { output } = await runScenario({
      raml,
      answer: reply(200),
      environment: { writes: 'own', allow: ['PUT /them'] },
      exit: 0,
    });
    assert.match(output, /json:\d+:\d+: "allow" names "PUT \/them".*did you mean "PUT \/theme"/);
  });

  it('logs out of its own login, by the id that the login gave', async () => {
    const raml = raml10(`${HEALTH}/sessions: { post: { (runner): }, "/{id}": { ${BY_EXAMPLE}, delete: } }`);
    const { lines } = await runScenario({ raml, answer: tables(), args: ['--writes', 'own'], exit: 0 });
    assert.deepEqual(writesIn(lines), ['POST /sessions', 'DELETE /sessions/501']);
  });

  it("empties the children of its own item only where their list shows none of anybody else's", async () => {
    const raml = raml10(pots(CREATE, 'delete: , /lids: { get: , delete: }'));
    for (const lids of [[], [{ id: 1 }]]) {
      const answer = tables(({ method, action }) => action && method === 'GET' && json(lids));
      const { lines } = await runScenario({ raml, answer, args: ['--writes', 'own'] });
      assert.equal(lines.includes('DELETE /pots/501/lids'), lids.length === 0);
    }
  });

  it("sends a login's password probes under a user that nobody has", async () => {
    const raml = raml10(
      '/login: { post: { (runner): , body: { properties: { user: string, password: { minLength: 8 } } } } }',
    );
    const values = { user: 'ada', password: 'right-one' };
    const { requests } = await runScenario({ raml, answer: reply(200), args: ['--probe'], environment: { values } });
    const guesses = requests.filter(({ body }) => body.endsWith('}') && !body.includes('right-one'));
    assert.ok(guesses.length >= 3 && guesses.every(({ body }) => !body.includes('"ada"')));
  });
});

describe('a setting', () => {
  const raml = raml10(`
    /limits:
      get:
      patch: { body: { properties: { rate: { type: integer, minimum: 1, maximum: 9 } } }, responses: { 204: , 400: } }`);
  const limits = ({ refusesOld } = {}) => {
    const stored = { rate: 0, updatedAt: 'then' };
    const answer = ({ method, body }) => {
      if (method === 'GET') return json({ data: stored });
      const rate = /^\{"rate":(\d)\}$/.exec(body)?.[1];
      if (rate === undefined || (refusesOld && rate === '0')) return reply(400);
      return (Object.assign(stored, { rate: Number(rate), updatedAt: 'now' }), reply(204));
    };
    return { stored, answer };
  };

  it('is put back after each write, out of its envelope and without what the server sets', async () => {
    const { stored, answer } = limits();
    const { requests, report } = await runScenario({ raml, answer, args: ['--probe', '--grep', 'at m'], exit: 0 });
    assert.deepEqual(
      requests.flatMap(({ body }) => (body ? JSON.parse(body).rate : [])),
      [1, 0, 9, 0],
    );
    assert.deepEqual([stored.rate, report.leftovers], [0, []]);
  });

  it('is listed where it cannot be put back', async () => {
    const { report } = await runScenario({ raml, answer: limits({ refusesOld: true }).answer, exit: 0 });
    assert.match(report.leftovers[0].reason, /not put back: the old value was refused with 400/);
  });

  it('gets no boundary probe where its GET does not show the old value', async () => {
    const answer = (request) => (request.method === 'GET' ? json({}) : limits({ refusesOld: true }).answer(request));
    const { caseOf } = await runScenario({ raml, answer, args: ['--probe'], exit: 0 });
    assert.match(caseOf('PATCH /limits (body /rate at maximum)').reason, /^held: a boundary probe/);
  });

  it('under a made-up key is written only where its GET shows nothing there', async () => {
    const keyed = raml10('/config/{section}: { get: , patch: { body: object } }');
    for (const shown of [{}, { on: true }]) {
      const { outcomes } = await runScenario({ raml: keyed, answer: json(shown), exit: 0 });
      assert.equal(outcomes['PATCH /config/{section}'], shown.on ? 'skipped' : 'passed');
    }
  });
});

describe('a filter', () => {
  const raml = raml10(
    `${pots()}/lids: { post: { body: { properties: { potId: integer } }, responses: { 201: } }, "/{id}": { delete: } }`,
  );

  it('with a write brings along the creates that it needs', async () => {
    const { lines } = await runScenario({ raml, answer: tables(), args: ['--grep', 'DELETE /lids'], exit: 0 });
    assert.deepEqual(writesIn(lines), ['POST /pots', 'POST /lids', 'DELETE /lids/502', 'DELETE /pots/501']);
  });

  it('of reads brings along lists, and no write', async () => {
    const { lines } = await runScenario({ raml, answer: tables(), args: ['--grep', 'GET /pots/{id}'], exit: 0 });
    assert.deepEqual(lines, ['GET /pots', 'GET /pots/1']);
  });

  it('is not green where only what it brought along was checked', async () => {
    const answer = tables(({ method }) => method === 'POST' && reply(201));
    const { caseOf } = await runScenario({ raml, answer, args: ['--method', 'PUT'], exit: 2 });
    assert.match(caseOf('run').reason, /nothing was checked/);
  });
});

describe('a (runner) method on an item', () => {
  const hooked = '{ (runner): { before: hook.js } }';
  const options = {
    raml: raml10(pots(CREATE, `put: ${hooked}, delete: ${hooked}`)),
    files: { 'hook.js': 'module.exports = () => {};' },
    exit: 0,
  };

  it('waits for its create', async () => {
    const { lines } = await runScenario({ ...options, answer: tables() });
    assert.deepEqual(writesIn(lines), ['POST /pots', 'PUT /pots/501', 'DELETE /pots/501']);
  });

  it('is not sent under --read-only, even for an id from values', async () => {
    const { lines } = await runScenario({
      ...options,
      answer: tables(),
      args: ['--read-only'],
      environment: { values: { id: 1 } },
    });
    assert.deepEqual(writesIn(lines), []);
  });

  it("is held under own where its hook turns it on somebody else's item", async () => {
    const answer = tables();
    const files = { 'hook.js': "module.exports = (axios, request) => void (request.url = '/pots/2');" };
    await runScenario({ ...options, files, answer, args: ['--writes', 'own'] });
    assert.deepEqual(answer.names('pots'), OLD);
  });
});
