import assert from 'node:assert/strict';
import { raml10 } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';
import { json, reply } from '../../support/server.js';
import { OLD, tables, writesIn } from '../../support/tables.js';

const pots = ({ example = '{ name: new }', status = 201, item = '', beside = '' } = {}) =>
  `/pots: { get: , post: { body: { example: ${example} }, responses: { ${status}: } }, "/{id}": { get: , delete: , ${item} }, ${beside} }\n`;

async function run(raml, first, args = ['--writes', 'own']) {
  const answer = tables(first);
  const result = await runScenario({ raml: raml10(raml), answer, args });
  return { ...result, names: answer.names, writes: writesIn(result.lines), leftovers: result.report.leftovers };
}

describe("somebody else's item", () => {
  it('is not taken for new where a create hands it out and the list hides it', async () => {
    const { writes, leftovers } = await run(
      pots({ example: '{ name: old 2 }', status: 200 }),
      ({ method, id, rows }) =>
        id === undefined ? json(method === 'POST' ? rows.get('2') : [rows.get('1')]) : undefined,
    );
    assert.deepEqual([writes, leftovers.length], [['POST /pots'], 1]);
  });

  it('is not reached by a name that it shares with the new item', async () => {
    const { writes } = await run(pots({ example: '{ name: old 1 }', beside: '"/by-name/{name}": { delete: }' }));
    assert.deepEqual(
      writes.filter((line) => line.endsWith('by-name/old%201')),
      [],
    );
    assert.ok(writes.includes('DELETE /pots/501'));
  });

  for (const input of [
    'body: { example: { duplicates: [1, 2] } }',
    'body: { example: { destination: readme } }',
    'queryParameters: { into: { type: integer, example: 1 } }',
  ]) {
    it(`is not merged with the run's own by ${input}`, async () => {
      const { writes } = await run(pots({ item: `/merge: { post: { ${input} } }` }));
      assert.deepEqual(writes, ['POST /pots', 'DELETE /pots/501']);
    });
  }

  it('is not replaced by a create', async () => {
    assert.deepEqual((await run(pots({ example: '{ name: new, replacesPotId: 1 }' }))).writes, []);
  });

  it('is not overwritten by the id in an XML example, or by a name under metadata', async () => {
    const xml =
      '/pots: { get: , post: { body: { application/xml: { example: "<pot><id>1</id></pot>" } }, responses: { 201: } } }';
    assert.match((await run(xml)).caseOf('POST /pots').reason, /XML example holds the id/);
    const { requests } = await run(pots({ example: '{ metadata: { name: "1" } }' }).replace('{id}', '{name}'));
    assert.match(JSON.parse(requests.find(({ method }) => method === 'POST').body).metadata.name, /^\d{6}$/);
  });

  it('keeps its own values where a create nests it whole', async () => {
    const { requests } = await run(`${pots({ example: '{ maker: { id: 9, name: Sam } }' })}/makers: { get: }`);
    assert.deepEqual(JSON.parse(requests.find(({ method }) => method === 'POST').body).maker, { id: 1, name: 'old 1' });
  });

  it('keeps its password', async () => {
    const raml =
      '/users: { get: }\n/password-resets: { post: { body: { properties: { userId: integer, newPassword: string } }, responses: { 201: } } }';
    assert.deepEqual((await run(raml, undefined, ['--writes', 'all'])).writes, []);
  });

  it('is not reached by a command that leaves out its filter', async () => {
    const raml = '/pots: { get: }\n/system/pause: { post: { queryParameters: { "pot?": string } } }';
    assert.match(
      (await run(raml, undefined, ['--writes', 'all'])).caseOf('POST /system/pause').reason,
      /leaves out pot/,
    );
  });

  it("does not stand in for the run's own because an action's answer has its id", async () => {
    const raml = pots({
      item: '/notes: { post: { body: { example: { text: a } } } }',
      beside: '/bulk-delete: { post: { body: { properties: { ids: "integer[]" } } } }',
    }).replace('{id}', '{pot_id}');
    const { requests } = await run(raml, ({ action, id }) => action && json({ id: 1, pot_id: Number(id) }));
    assert.match(requests.find(({ path }) => path.endsWith('bulk-delete')).body, /^\{"ids":\[50\d\]\}$/);
  });
});

describe('a child that lives at a path of its own', () => {
  for (const status of [200, 201]) {
    it(`is deleted there, ahead of its parent, after a ${status}`, async () => {
      const item = `/notes: { post: { body: { properties: { text: string } }, responses: { ${status}: } } }`;
      const { writes, names } = await run(`${pots({ item })}"/notes/{id}": { delete: }`, ({ action, rowsOf, data }) => {
        if (action) {
          return json(
            rowsOf('notes')
              .set('7', { ...data, id: 7 })
              .get('7'),
            status,
          );
        }
      });
      assert.deepEqual([writes.slice(2), names('notes')], [['DELETE /notes/7', 'DELETE /pots/501'], OLD]);
    });
  }
});

describe('a setting', () => {
  it('in plain text is put back', async () => {
    const raml = '/loglevel: { get: , put: { body: { text/plain: { example: debug } } } }';
    const { requests } = await run(raml, () => reply(200, 'warn', { 'content-type': 'text/plain' }), [
      '--writes',
      'all',
    ]);
    assert.deepEqual(
      requests.filter(({ method }) => method === 'PUT').map(({ body }) => body),
      ['debug', 'warn'],
    );
  });

  it('is put back as far as its GET showed it, and listed for the rest', async () => {
    const raml = '/prefs: { get: , patch: { body: { example: { lang: fr, banner: hi } } } }';
    const prefs = { lang: 'en' };
    const { leftovers } = await run(raml, ({ data }) => json(Object.assign(prefs, data)), ['--writes', 'all']);
    assert.equal(prefs.lang, 'en');
    assert.match(leftovers[0].reason, /did not show all the old values/);
  });
});
