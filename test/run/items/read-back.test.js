import assert from 'node:assert/strict';
import fc from 'fast-check';
import { meansTheSame } from '../../../dist/run/items/compare.js';
import { raml10 } from '../../support/project.js';
import { holds } from '../../support/properties.js';
import { runScenario } from '../../support/scenario.js';
import { json } from '../../support/server.js';
import { tables } from '../../support/tables.js';

const raml = raml10(`
  types:
    Tin:
      properties: { label: string, "tags?": "string[]", "note?": string, "password?": string, "updatedAt?": string }
  /tins:
    post:
      body: { type: Tin, example: { label: Assam, tags: [a, b], note: dry, password: opensesame, updatedAt: then } }
      responses: { 201: }
    /{id}:
      get: { responses: { 200: { body: Tin } } }
      put: { body: { type: Tin, example: { label: Ceylon } } }
      delete:`);

/** Without the invalid probes, which this server would let through. */
const ONLY_VALID = {
  reading: [],
  probing: ['--probe', '--grep', 'DELETE /tins/{id}', '--grep', 'POST /tins', '--grep', 'PUT'],
};

async function showing(change, args) {
  const answer = tables(
    ({ method, id, rows }) => method === 'GET' && rows.has(id) && json({ ...rows.get(id), ...change }),
  );
  const { report } = await runScenario({ raml, answer, args });
  const valid = report.cases.filter(({ probe }) => !probe);
  const told = (key) =>
    valid.flatMap((each) =>
      each[key]
        .filter(({ message }) => /as written|asked for/.test(message))
        .map(({ message }) => `${each.id}: ${message}`),
    );
  return { failures: told('violations'), warnings: told('warnings') };
}

describe('reading back', () => {
  it('warns of a value that comes back different, and under --probe fails the write', async () => {
    assert.deepEqual(await showing({ label: 'Assam' }, ONLY_VALID.probing), {
      failures: ['PUT /tins/{id}: expected "Ceylon" as written, got "Assam"'],
      warnings: [],
    });
    assert.deepEqual(await showing({ label: 'Ass' }, ONLY_VALID.reading), {
      failures: [],
      warnings: ['GET /tins/{id}: body /label: expected "Assam" as written, got "Ass"'],
    });
  });

  it('sends another value where the update only repeats the create', async () => {
    const repeating = raml.replace('example: { label: Ceylon }', 'example: { label: Assam }');
    const answer = tables(({ method, rows, id }) => method === 'PUT' && json(rows.get(id)));
    const { caseOf } = await runScenario({ raml: repeating, answer, args: ['--probe'] });
    assert.match(caseOf('PUT /tins/{id} (another value)').violations[0].message, /as written, got "Assam"/);
  });

  it('does not take the only child in a tree for the item', async () => {
    const tree = raml
      .replace('"note?": string', '"tins?": "Tin[]"')
      .replace('note: dry', 'tins: [{ label: Inner, tags: [c] }]');
    const { caseOf } = await runScenario({ raml: tree, answer: tables(), args: ONLY_VALID.probing });
    assert.deepEqual([caseOf('POST /tins').outcome, caseOf('POST /tins').violations], ['passed', []]);
  });

  it('only warns of an optional value that does not come back', async () => {
    const { failures, warnings } = await showing({ note: undefined }, ONLY_VALID.probing);
    assert.deepEqual([failures, warnings], [[], ['POST /tins: body /note: missing; expected "dry" as written']]);
  });

  it('leaves out secrets, what the server sets, and the order of a list', async () => {
    const change = { password: '***', updatedAt: 'now', tags: ['B', 'more', 'a'] };
    assert.deepEqual(await showing(change, ONLY_VALID.probing), { failures: [], warnings: [] });
  });

  it('fails a read that answers with another id', async () => {
    assert.deepEqual((await showing({ id: 1 }, [])).failures, [
      'GET /tins/{id}: expected 501, the item that was asked for, got 1',
    ]);
  });

  const same = [
    [' Ada  Lovelace', 'ada lovelace'],
    ['12.50', 12.5],
    [0.1, 0.10000000149],
    ['2030-01-02T10:00:00+01:00', '2030-01-02T09:00:00.000Z'],
    ['2030-01-02', '2030-01-02T00:00:00Z'],
    ['+1 (202) 555-0143', '2025550143'],
    ['https://example.com', 'https://example.com/'],
  ];
  const different = [
    [12.5, 12],
    [9007199254740993n, 9007199254740992n],
    ['2030-01-02', '2030-01-03'],
    ['2030-01-02T10:00:00+01:00', '2030-01-02T10:00:00Z'],
    ['café', 'caf?'],
    [true, false],
    ['a', null],
  ];

  it('allows for ordinary normalising, and no more', () => {
    for (const [a, b] of same) assert.ok(meansTheSame(a, b), `${a} and ${b}`);
    for (const [a, b] of different) assert.ok(!meansTheSame(a, b), `${a} and ${b}`);
  });

  it('takes any scalar for itself', () =>
    holds(
      fc.property(fc.oneof(fc.string(), fc.double({ noNaN: true }), fc.bigInt(), fc.boolean()), (value) =>
        meansTheSame(value, value),
      ),
    ));
});
