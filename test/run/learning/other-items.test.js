import assert from 'node:assert/strict';
import { raml10 } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';
import { json, reply } from '../../support/server.js';
import { tables } from '../../support/tables.js';

const collection = (name, properties = 'name: string', item = '') =>
  `/${name}: { get: , post: { body: { properties: { ${properties} } }, responses: { 201: } }, "/{id}": { get: , delete: , ${item} } }\n`;
const run = (raml, first, args = []) =>
  runScenario({ raml: raml10(raml), answer: tables(first), args: ['--writes', 'own', ...args] });

/** Every valid case was sent and passed, and nothing is left. */
async function assertReached(...given) {
  const { report } = await run(...given);
  const others = report.cases.filter(({ outcome, probe }) => !probe && outcome !== 'passed');
  assert.deepEqual([others.map(({ id, reason }) => `${id} ${reason}`), report.leftovers], [[], []]);
}

describe('a server with rules that the contract does not state', () => {
  it('gets two items where one request names two', () =>
    assertReached(
      collection('accounts') + collection('transfers', 'fromAccountId: integer, toAccountId: integer'),
      ({ name, data }) => name === 'transfers' && data && data.fromAccountId === data.toAccountId && reply(422),
    ));

  it('gets the earlier steps of an item before a later one', () => {
    const NEEDS = { capture: 'authorize', void: 'authorize', refund: 'capture' };
    const actions = ['refund', 'void', 'capture', 'authorize'].map((action) => `/${action}: { post: }`).join();
    return assertReached(collection('payments', 'name: string', actions), ({ action, rows, id }) => {
      if (action && rows.get(id).step !== NEEDS[action]) return reply(409);
      if (action) rows.get(id).step = action;
    });
  });

  it('gets a child under the next listed parent where the first is closed', () =>
    assertReached(
      '/shops: { get: , "/{shopId}/reviews": { post: { responses: { 201: } }, "/{id}": { delete: } } }',
      ({ action, id, method }) =>
        action && (id === '1' ? reply(409) : method === 'POST' ? json({ id: 9 }, 201) : reply(204)),
    ));

  it('gets a range of numbers in order', () =>
    assertReached(
      collection(
        'shifts',
        'startHour: { minimum: 0, maximum: 1, type: integer }, endHour: { minimum: 0, maximum: 1, type: integer }',
      ),
      ({ data }) => data && data.startHour >= data.endHour && reply(400),
    ));

  it('is not blamed for refusing a boundary value that is no longer a URL', async () => {
    const { report } = await run(
      collection('links', 'url: { minLength: 1 }'),
      ({ method, data }) => method === 'POST' && !/^https:/.test(data?.url) && reply(400),
      ['--probe'],
    );
    assert.match(
      report.cases.find(({ id }) => id.includes('at minLength')).reason,
      /loses the form that its name suggests/,
    );
  });

  it('gets a version that lies under metadata', () =>
    assertReached(
      collection(
        'pods',
        'name: string',
        'put: { body: { properties: { metadata: { properties: { resourceVersion: string } } } } }',
      ),
      ({ method, data, add }) =>
        method === 'POST'
          ? json(add({ ...data, metadata: { resourceVersion: '77' } }), 201)
          : method === 'PUT' && data.metadata.resourceVersion !== '77' && reply(409),
    ));

  it('has its item deleted where it names it by a whole path', () =>
    assertReached(
      collection('pots', 'size: integer').replace('{id}', '{name}'),
      ({ method, add }) => method === 'POST' && json({ name: `pots/${add().id}` }, 201),
    ));

  it('gets no null in place of nested optional ids that were left out', async () => {
    const body =
      '{ properties: { "parts?": { items: { properties: { potId: integer } } } }, example: { parts: [potId: 8, potId: 9] } }';
    const { requests } = await run(
      `/kits: { post: { body: ${body}, responses: { 201: } } }\n/pots: { post: { (runner): { skip: later }, responses: { 201: } } }`,
    );
    assert.deepEqual(
      requests.map(({ body }) => body),
      ['{}'],
    );
  });
});

describe('a write that the server did not carry out', () => {
  const rulesOf = ({ caseOf }, id) => caseOf(id).violations.map(({ rule }) => rule);

  it('fails where its job fails', async () => {
    const result = await run(`${collection('pots').replace('201', '202')}"/jobs/{id}": { get: }`, ({ method, name }) =>
      method === 'POST' ? reply(202, '', { location: '/jobs/1' }) : name === 'jobs' && json({ status: 'failed' }),
    );
    assert.deepEqual([rulesOf(result, 'POST /pots'), result.report.leftovers], [['job'], []]);
  });

  const READ =
    'get: { responses: { 200: { body: { properties: { id: integer, name: string, "status?": string } } } } }';
  for (const body of [
    '{ example: { status: done } }',
    '{ application/json-patch+json: { example: [{ op: replace, path: /name, value: Red }] } }',
  ]) {
    it(`fails under --strict for the PATCH ${body}`, async () => {
      const raml = collection('pots', 'name: string', `patch: { body: ${body} }`).replace(
        '{ get: , delete',
        `{ ${READ}, delete`,
      );
      const ignoring = ({ method, add, data }) =>
        method === 'POST' ? json(add({ ...data, status: 'open' }), 201) : method === 'PATCH' && reply(204);
      assert.deepEqual(rulesOf(await run(raml, ignoring, ['--strict']), 'PATCH /pots/{id}'), ['readBack']);
    });
  }

  it('fails under --strict for a setting', async () => {
    const raml =
      '/prefs: { get: { responses: { 200: { body: { properties: { lang: string } } } } }, put: { body: { example: { lang: fr } } } }';
    const result = await runScenario({
      raml: raml10(raml),
      answer: ({ method }) => (method === 'GET' ? json({ lang: 'en' }) : reply(204)),
      args: ['--writes', 'all', '--strict'],
    });
    assert.deepEqual(rulesOf(result, 'PUT /prefs'), ['readBack']);
  });
});
