import assert from 'node:assert/strict';
import { startCommand } from '../../support/command.js';
import { createProject, raml10 } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';
import { json, reply, startServer } from '../../support/server.js';

const OK = 'responses: { 200: }';
const CREATED = 'responses: { 201: }';
const notes = ({ create = 'post: { responses: { 201: } }', parameter = 'string', remove = `delete: { ${OK} }` } = {}) =>
  raml10(`
    /notes:
      ${create}
      get: { ${OK} }
      /{noteId}:
        uriParameters: { noteId: ${parameter} }
        get: { ${OK} }
        put: { body: { example: { id: old, text: a } }, ${OK} }
        ${remove}`);
const creating =
  (created, list = []) =>
  ({ method, path }) =>
    method === 'POST' ? created : path === '/notes' ? json(list) : json({});
const onItems = (lines) => lines.filter((line) => line.includes('/notes/'));

describe('lifecycles', () => {
  const answers = {
    'an absolute Location': json({ id: 'other' }, 201, { location: 'https://elsewhere.example/api/notes/n%201' }),
    'a relative Location': reply(201, '', { location: '/notes/n%201' }),
    'a property named like the parameter': json({ id: 'other', note_id: 'n 1' }, 201),
    id: json({ id: 'n 1' }, 201),
    'a Location in the singular': reply(201, '', { location: '/v2/note/n%201' }),
    'the only object in the body': json({ ok: true, wrapper: { id: 'n 1' } }, 201),
    'an envelope': json({ meta: { id: 'other' }, data: { note: { id: 'n 1' } } }, 201),
  };
  for (const [source, created] of Object.entries(answers)) {
    it(`learn the id from ${source}, ahead of an example`, async () => {
      const { lines } = await runScenario({
        raml: notes({ parameter: '{ example: sample }' }),
        answer: creating(created),
        exit: 0,
      });
      assert.deepEqual([...new Set(onItems(lines))], ['GET /notes/n%201', 'PUT /notes/n%201', 'DELETE /notes/n%201']);
    });
  }

  it('keep the digits of a 64-bit id, and repeat the id in a body that has it', async () => {
    const { requests } = await runScenario({
      raml: notes({ parameter: 'integer' }),
      answer: creating(json('{"id":9007199254740993}', 201)),
      exit: 0,
    });
    const update = requests.find(({ method }) => method === 'PUT');
    assert.deepEqual([update.path, update.body], ['/notes/9007199254740993', '{"id":9007199254740993,"text":"a"}']);
  });

  for (const [name, body] of Object.entries({
    "an owner's id": { text: 'a', owner: { id: 9 } },
    'a dot segment': { id: '..' },
    "a lone author's id": { author: { id: 1 } },
    "the parent's id": { id: 5, notes: [] },
  })) {
    it(`never take ${name} for the item's`, async () => {
      const { lines, report } = await runScenario({ raml: notes(), answer: creating(json(body, 201)), exit: 0 });
      assert.deepEqual(
        lines.filter((line) => /^(PUT|DELETE)/.test(line)),
        [],
      );
      assert.match(report.leftovers[0].reason, /its id is neither/);
    });
  }

  it('never delete what a POST merely found or queued', async () => {
    const raml = notes({ create: 'post: { responses: { 200: , 201: , 202: } }' });
    const found = await runScenario({ raml, answer: creating(json({ id: 'old' })), exit: 0 });
    assert.deepEqual([[...new Set(onItems(found.lines))], found.report.leftovers], [['GET /notes/old'], []]);
    const queued = await runScenario({
      raml,
      answer: creating(json({ id: 'job' }, 202, { location: '/jobs/job' })),
      exit: 0,
    });
    assert.deepEqual([queued.lines.filter((line) => line.includes('job')), queued.report.leftovers.length], [[], 1]);
  });

  it('take the id beside the data that was sent, and each parameter by its own name', async () => {
    const raml = raml10(`
      /users: { post: { body: { example: { login: kim } }, ${OK} } }
      /users/{id}: { patch: { body: { example: { data: { id: 1 } } }, ${OK} } }
      /users/{login}/profile: { get: { ${OK} } }`);
    const { requests } = await runScenario({
      raml,
      answer: json({ id: 'request-8', data: { id: 3, login: 'kim' } }),
      exit: 0,
    });
    assert.deepEqual(
      requests.slice(1).map(({ line, body }) => line + body),
      ['GET /users/kim/profile', 'PATCH /users/3{"data":{"id":3}}'],
    );
  });

  it('write nothing under a made-up id in the query', async () => {
    const raml = raml10(
      `/users: { get: { ${OK} }, delete: { queryParameters: { name: string } }, put: { queryParameters: { userId: integer } } }`,
    );
    assert.deepEqual((await runScenario({ raml, answer: reply(200), exit: 0 })).lines, ['GET /users']);
  });

  it("skip a 404 for an example's child under a new parent", async () => {
    const raml = raml10(
      `/a: { post: { ${OK} } }\n/a/{a}/b/{b}: { uriParameters: { b: { example: b1 } }, get: { ${OK} } }`,
    );
    const { report } = await runScenario({
      raml,
      answer: ({ method }) => (method === 'POST' ? json({ id: 1 }) : reply(404)),
      exit: 0,
    });
    assert.match(report.cases[1].reason, /404 for the example \{b\} under a learned \{a\}/);
  });

  it('create by PUT before reading, and end the session last', async () => {
    const raml = raml10(`
      /sessions: { post: { (runner): , ${OK} }, /current: { delete: { ${OK} } } }
      /buckets/{name}: { uriParameters: { name: { example: b } }, get: { ${OK} }, delete: { ${OK} }, put: { responses: { 201: } } }`);
    let exists = false;
    const answer = ({ method }) =>
      reply(method === 'PUT' ? ((exists = true), 201) : method === 'GET' && !exists ? 404 : 200);
    const { lines } = await runScenario({ raml, answer, exit: 0 });
    assert.deepEqual(lines, [
      'POST /sessions',
      'GET /buckets/b',
      'PUT /buckets/b',
      'GET /buckets/b',
      'DELETE /buckets/b',
      'DELETE /sessions/current',
    ]);
  });

  it('use a listed id for reads and never for writes', async () => {
    const { lines, caseOf } = await runScenario({
      raml: notes({ create: '' }),
      answer: creating(undefined, { total: 1, notes: [{ id: 'real' }] }),
      exit: 0,
    });
    assert.deepEqual(onItems(lines), ['GET /notes/real']);
    assert.match(caseOf('DELETE /notes/{noteId}').reason, /made-up \{noteId\}, nor to a listed item; give it/);
  });

  it('skip a 404 under a generated id, and fail one under an example', async () => {
    const answer = ({ path }) => (path === '/notes' ? json([]) : reply(404));
    const args = ['--method', 'GET'];
    assert.equal(
      (await runScenario({ raml: notes(), answer, args, exit: 0 })).outcomes['GET /notes/{noteId}'],
      'skipped',
    );
    assert.match(
      (await runScenario({ raml: notes({ parameter: '{ example: n1 }' }), answer, args, exit: 1 })).caseOf(
        'GET /notes/{noteId}',
      ).hint,
      /"values"/,
    );
  });

  it('write nothing to the example where the create failed, or under a blank value', async () => {
    const failed = await runScenario({
      raml: notes({ parameter: '{ example: n1 }' }),
      answer: creating(reply(500)),
      exit: 1,
    });
    assert.deepEqual(onItems(failed.lines), ['GET /notes/n1']);
    const blank = await runScenario({
      raml: notes({ create: '' }),
      answer: json({}),
      environment: { values: { noteId: '' } },
      exit: 0,
    });
    assert.ok(blank.requests.every(({ method }) => method === 'GET'));
  });

  it('carry ids down to children, whatever each path calls them', async () => {
    const raml = raml10(`
      /users/{uid}/posts/{postId}: { delete: { ${OK} } }
      /users/{id}: { delete: { ${OK} }, /posts: { post: { ${CREATED} } } }
      /users: { post: { ${CREATED} } }`);
    const { lines } = await runScenario({
      raml,
      answer: ({ path, method }) => json({ id: path === '/users' ? 'u1' : 'p1' }, method === 'POST' ? 201 : 200),
      exit: 0,
    });
    assert.deepEqual(lines, ['POST /users', 'POST /users/u1/posts', 'DELETE /users/u1/posts/p1', 'DELETE /users/u1']);
  });

  it('capture from a body or a header without moving the method first', async () => {
    const raml = raml10(`
      /jobs/{job}: { get: { headers: { If-Match: string }, ${OK} } }
      /login: { post: { ${OK} } }
      /start: { get: { (runner): { capture: { job: /started/0/ref, If-Match: ETag } }, ${OK} } }`);
    const { lines, requests } = await runScenario({
      raml,
      answer: json({ started: [{ ref: 'j9' }] }, 200, { etag: '"v1"' }),
      exit: 0,
    });
    assert.deepEqual([lines, requests[2].headers['if-match']], [['POST /login', 'GET /start', 'GET /jobs/j9'], '"v1"']);
  });
});

describe('a capture on a create', () => {
  const raml = raml10(`
    /a: { post: { (runner): { capture: { id: /ref } }, ${OK} }, "/{id}": { delete: { ${OK} } } }
    /b: { post: { ${CREATED} }, "/{id}": { delete: { ${OK} } } }
    /c/{id}: { delete: { ${OK} } }`);
  const answer = ({ path }) => (path === '/b' ? json({ id: 'b1' }, 201) : json({ id: 'internal', ref: 'a1' }));

  it('names its own item, also for the clean-up, and no other', async () => {
    for (const args of [[], ['--method', 'POST']]) {
      const { lines } = await runScenario({ raml, answer, args, exit: 0 });
      assert.deepEqual(lines.filter((line) => line.startsWith('DELETE')).sort(), ['DELETE /a/a1', 'DELETE /b/b1']);
    }
  });
});

describe('cleaning up', () => {
  const numbering = () => {
    let last = 0;
    return ({ method }) => (method === 'POST' ? json({ id: ++last }, 201) : json({}));
  };
  const deletes = (lines) => lines.filter((line) => line.startsWith('DELETE'));

  it('deletes what each named example created', async () => {
    const create = 'post: { body: { examples: { a: { n: 1 }, b: { n: 2 } } }, responses: { 201: } }';
    assert.deepEqual(deletes((await runScenario({ raml: notes({ create }), answer: numbering(), exit: 0 })).lines), [
      'DELETE /notes/2',
      'DELETE /notes/1',
    ]);
  });

  it('keeps the main item where a second example writes to it again', async () => {
    const create = 'post: { body: { examples: { a: { n: 1 }, b: { n: 2 } } }, responses: { 201: } }';
    const { lines } = await runScenario({ raml: notes({ create }), answer: creating(json({ id: 1 }, 201)), exit: 0 });
    assert.deepEqual(onItems(lines), ['GET /notes/1', 'PUT /notes/1', 'DELETE /notes/1']);
  });

  it('deletes after a failure, a filter or --bail', async () => {
    const wrongStatus = notes({ create: 'post: { responses: { 200: } }' });
    assert.deepEqual((await runScenario({ raml: wrongStatus, answer: numbering(), args: ['--bail'], exit: 1 })).lines, [
      'GET /notes',
      'POST /notes',
      'DELETE /notes/1',
    ]);
    assert.deepEqual(
      (await runScenario({ raml: notes(), answer: numbering(), args: ['--method', 'POST'], exit: 0 })).lines,
      ['GET /notes', 'POST /notes', 'DELETE /notes/1'],
    );
  });

  it('deletes its own item, not the one that values name', async () => {
    const { lines } = await runScenario({
      raml: notes(),
      answer: numbering(),
      args: ['--method', 'POST'],
      environment: { values: { noteId: 'precious' } },
      exit: 0,
    });
    assert.deepEqual(deletes(lines), ['DELETE /notes/1']);
  });

  it('follows a Location into another collection', async () => {
    const raml = raml10(`/inbox: { post: { responses: { 201: } } }\n/mails/{id}: { delete: { ${OK} } }`);
    const answer = ({ method }) => (method === 'POST' ? reply(201, '', { location: '/mails/8' }) : reply(200));
    assert.deepEqual((await runScenario({ raml, answer, exit: 0 })).lines, ['POST /inbox', 'DELETE /mails/8']);
  });

  it('lists what it could not delete', async () => {
    const noDelete = await runScenario({ raml: notes({ remove: '' }), answer: numbering(), exit: 0 });
    assert.match(noDelete.stdout, /Created and not deleted:\n {2}http:\S+\/notes\/1 .*no DELETE/);
    const answer = numbering();
    const refused = await runScenario({
      raml: notes(),
      answer: (request) => (request.method === 'DELETE' ? reply(403) : answer(request)),
      exit: 1,
    });
    assert.deepEqual(
      refused.report.leftovers.map(({ reason }) => reason),
      ['its DELETE answered 403'],
    );
  });

  it('waits for a create that Ctrl-C caught in flight, and deletes it', async () => {
    const project = createProject({ 'api.raml': notes() });
    const server = await startServer(async ({ method }) => {
      if (method !== 'POST') return reply(200);
      command.child.kill('SIGINT');
      await command.prints(/interrupted/);
      return json({ id: 5 }, 201);
    });
    const command = startCommand(['api.raml', '--url', server.url], { cwd: project.root });
    assert.equal((await command.ended).code, 130);
    assert.deepEqual(
      server.requests.map(({ line }) => line),
      ['GET /notes', 'POST /notes', 'DELETE /notes/5'],
    );
  });

  it('sends only reads and the (runner) calls under --read-only', async () => {
    const raml = `${notes()}/login: { post: { (runner): , responses: { 201: } } }`;
    const { requests } = await runScenario({ raml, answer: numbering(), args: ['--read-only', '--probe'], exit: 0 });
    assert.deepEqual(
      requests.filter(({ method }) => method !== 'GET').map(({ line }) => line),
      ['POST /login'],
    );
  });
});

describe('coverage', () => {
  const raml = raml10(`
    /items:
      get:
        queryParameters: { "sort?": string }
        responses: { 200: { body: { properties: { rows: "integer[]" } } }, 400: }
      /{id}: { delete: { ${OK} } }`);
  const answer = json({ rows: [] });

  it('says what was not exercised', async () => {
    const { report, stdout } = await runScenario({ raml, answer, exit: 0 });
    const { operations, statuses, parameters, uncheckedItems } = report.coverage;
    assert.deepEqual(operations, { covered: 1, total: 2, percent: 50, missing: ['DELETE /items/{id}'] });
    assert.deepEqual(statuses.missing, ['GET /items 400', 'DELETE /items/{id} 200']);
    assert.deepEqual(parameters.missing, ['GET /items query sort', 'DELETE /items/{id} uri id']);
    assert.deepEqual(uncheckedItems, ['GET /items body /rows (integer)']);
    assert.match(stdout, /Coverage: 1 of 2 operations \(50%\)/);
  });

  it('fails the run under --min-coverage and --fail-on-skip', async () => {
    await runScenario({ raml, answer, args: ['--min-coverage', '50'], exit: 0 });
    await runScenario({ raml, answer, args: ['--min-coverage', '51'], exit: 1 });
    await runScenario({ raml, answer, args: ['--fail-on-skip'], exit: 1 });
  });
});
