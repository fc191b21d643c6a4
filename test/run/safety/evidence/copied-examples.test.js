import assert from 'node:assert/strict';
import { raml10 } from '../../../support/project.js';
import { runScenario } from '../../../support/scenario.js';
import { json } from '../../../support/server.js';
import { tables } from '../../../support/tables.js';

/** What the create sends under `own`, where the list answers with `list`. */
async function sentBeside(list, body) {
  const { requests } = await runScenario({
    raml: raml10(`/pots: { get: , post: { body: ${body}, responses: { 201: } }, "/{id}": { get: , delete: } }`),
    answer: tables(({ line }) => line === 'GET /pots' && json(list)),
    args: ['--writes', 'own'],
  });
  return JSON.parse(requests.find(({ method }) => method === 'POST').body);
}

describe('an example that was copied from a real row', () => {
  const row = { email: 'ana@example.org', plate: 'AB12 CDE', clay: 'grog', isDefault: true };
  const body = `{ properties: { email: string, plate: { pattern: "^[A-Z]{2}[0-9]{2} [A-Z]{3}$" }, clay: string, isDefault: boolean }, example: ${JSON.stringify(row)} }`;

  it('goes out as written where no listed item is like it', async () => {
    assert.deepEqual(await sentBeside([{ id: 1, email: 'bo@example.org', isDefault: false }], body), row);
  });

  it("loses what a listed item has that may be one item's alone", async () => {
    const { email, plate, clay, isDefault } = await sentBeside([{ id: 1, attributes: row }], body);
    assert.match(email, /^ana[a-z]{8}@example\.org$/);
    assert.match(plate, /^(?!AB12 CDE)[A-Z]{2}\d{2} [A-Z]{3}$/);
    assert.deepEqual([clay, isDefault], ['grog', false]);
  });

  it('gets the mark on its e-mail address where the list has further pages', async () => {
    const { email, ...rest } = await sentBeside({ total: 90, items: [{ id: 1 }] }, body);
    assert.deepEqual([email === row.email, { ...rest, email: row.email }], [false, row]);
  });
});
