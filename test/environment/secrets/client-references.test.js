import assert from 'node:assert/strict';
import { runScenario } from '../../support/scenario.js';
import { json } from '../../support/server.js';

const ID = 'acme-8143';
const post = (path, properties, more = '') =>
  `${path}: { post: { ${more} body: { properties: { ${properties} } }, responses: { 201: } } }\n`;
const CLIENTS = `/clients: { get: { responses: { 200: { body: 'object[]' } } } }\n/clients/{id}: { get: { responses: { 200: } } }\n`;
const INVOICES = post('/invoices', 'clientId: string');
const run = (resources, args = []) =>
  runScenario({
    raml: `#%RAML 1.0\ntitle: Test\nmediaType: application/json\n${resources}`,
    answer: ({ method }) => (method === 'GET' ? json([{ id: ID }]) : json({}, 201)),
    args: ['--verbose', '--writes', 'all', ...args],
  });

describe("a client's id", () => {
  it('refers to an item of /clients and is shown, while a credential of another spelling is not', async () => {
    const { caseOf } = await run(CLIENTS + INVOICES + post('/grants', 'client_id: string, client_secret: string'));
    assert.match(caseOf('POST /invoices').request.body.text, new RegExp(`"clientId": ?"${ID}"`));
    assert.match(caseOf('POST /grants').request.body.text, /"client_id": ?"\[redacted\]"/);
  });

  it('is masked in a header that the contract does not declare', async () => {
    const { output } = await run(CLIENTS + INVOICES, ['-H', 'clientId: hush-hush']);
    assert.doesNotMatch(output, /hush-hush/);
  });

  const table = {
    'with no /clients': INVOICES,
    'beside a secret': CLIENTS + post('/invoices', 'clientId: string, clientSecret: string'),
    'where a token request has it too': CLIENTS + INVOICES + post('/oauth/token', 'clientId: string'),
    'where a header has it too': CLIENTS + post('/invoices', 'clientId: string', 'headers: { clientId: string },'),
  };
  for (const [name, resources] of Object.entries(table)) {
    it(`stays a credential ${name}`, async () => {
      const { caseOf } = await run(resources);
      assert.match(caseOf('POST /invoices').request.body.text, /"clientId": ?"\[redacted\]"/);
    });
  }
});
