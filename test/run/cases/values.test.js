import assert from 'node:assert/strict';
import { plan } from '../../../dist/index.js';
import { createProject, raml10 } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';
import { reply } from '../../support/server.js';

const project = createProject();

async function planned(body, options) {
  project.write('api.raml', raml10(`/things: { post: { body: ${body}, responses: { 201: } } }`));
  return plan({ cwd: project.root, file: 'api.raml', showSecrets: true, ...options });
}

const bodyFor = async (properties) => (await planned(`{ properties: { ${properties} } }`))[0].values[0].value;

describe('a made-up value', () => {
  const table = [
    ['contact_email: string', /^\w+@example\.com$/],
    ['homepage: string', /^https:\/\/example\.com\//],
    ['phoneNumber: string', /^\+1\d{3}55501\d\d$/],
    ['uuid: string', /^[\da-f-]{36}$/],
    ['countryCode: string', /^US$/],
    ['country: { minLength: 3, maxLength: 3 }', /^USA$/],
    ['currency: { pattern: "^[A-Z]{3}$" }', /^USD$/],
    ['currency: { pattern: "^\\\\d{3}$" }', /^\d{3}$/],
    ['publishedAt: string', /^\d{4}-\d\d-\d\dT/],
  ];
  for (const [property, pattern] of table) {
    it(`follows the name and the type of ${property}`, async () =>
      assert.match(Object.values(await bodyFor(property))[0], pattern));
  }

  it('ends a period after it starts, also beside an example', async () => {
    for (const properties of [
      'from: date-only, to: date-only',
      'checkIn: datetime, checkOut: datetime',
      'startDate: string, endDate: string',
      'starts: { type: date-only, example: 2090-01-01 }, ends: date-only',
      'starts: datetime, ends: { type: datetime, example: 2001-01-01T00:00:00Z }',
    ]) {
      const [start, end] = Object.values(await bodyFor(properties)).map(Date.parse);
      assert.ok(start < end, properties);
    }
  });

  it('puts an expiry ahead, and a birth behind', async () => {
    const body = await bodyFor('expiresAt: datetime, exp: integer, expiryYear: integer, birthDate: date-only');
    const times = [Date.parse(body.expiresAt), body.exp * 1000, Date.UTC(body.expiryYear), Date.parse(body.birthDate)];
    assert.deepEqual(
      times.map((time) => time > Date.now()),
      [true, true, true, false],
    );
  });

  it('fills a map and an all-optional body, though not with an id or a password', async () => {
    assert.equal(Object.keys((await bodyFor('labels: { properties: { //: string } }')).labels).length, 1);
    assert.deepEqual(
      Object.keys(await bodyFor('"id?": integer, "password?": string, "nick?": string, "isAdmin?": boolean')),
      ['nick'],
    );
    const cases = await planned('{ properties: { "nick?": string } }', { probe: true });
    assert.deepEqual(cases.find(({ id }) => id.endsWith('(body empty)')).values[0].value, {});
  });

  it('replaces an example that breaks its type under strict: false', async () => {
    const broken = '{ strict: false, value: { size: large } }';
    const [unnamed] = await planned(`{ properties: { size: integer }, example: ${broken} }`);
    assert.equal(typeof unnamed.values[0].value.size, 'number');
    const named = await planned(`{ properties: { size: integer }, examples: { odd: ${broken}, good: { size: 1 } } }`);
    assert.deepEqual(
      named.map(({ id, skip }) => [id, skip !== undefined]),
      [
        ['POST /things [good]', false],
        ['POST /things [odd]', true],
      ],
    );
  });
});

describe("a client's id and secret", () => {
  const raml = raml10(
    '/it: { get: { headers: { client_id: string, client_secret: { pattern: "^[0-9a-f]{8}$" } }, responses: { 204: } } }',
  );
  const environment = { headers: { client_id: 'app-7-client', client_secret: 'abcdef12' } };
  const checking =
    (...names) =>
    ({ headers }) =>
      reply(names.every((name) => headers[name] === environment.headers[name]) ? 204 : 401);

  it('are probed, so that a server which takes any secret fails, and are masked', async () => {
    const args = ['--probe', '--fail-on-skip'];
    await runScenario({ raml, environment, args, answer: checking('client_id', 'client_secret'), exit: 0 });
    const { outcomes, output } = await runScenario({ raml, environment, args, answer: checking('client_id'), exit: 1 });
    assert.equal(outcomes['GET /it (wrong client_secret)'], 'failed');
    assert.doesNotMatch(output, /app-7-client|abcdef12/);
  });

  it('are asked for by the mock under requireAuth', async () => {
    for (const requireAuth of [true, false]) {
      const { caseOf } = await runScenario({ raml, config: { mock: { requireAuth } }, args: ['--probe'], exit: 0 });
      assert.equal(caseOf('GET /it (header client_secret missing)').status, requireAuth ? 401 : 400);
    }
  });
});

describe('an honest count', () => {
  it('covers an operation only at its expected status, and takes the statuses of its scheme as declared', async () => {
    const raml = raml10(
      'securitySchemes: { s: { type: x-s, describedBy: { responses: { 401: } } } }\n/a: { get: { securedBy: [s], responses: { 200: } } }',
    );
    const { coverage } = (await runScenario({ raml, answer: reply(401), exit: 1 })).report;
    assert.deepEqual(
      [coverage.operations.covered, coverage.byOperation[0].statuses[1]],
      [0, { status: 401, isDeclared: true, outcome: 'failed' }],
    );
  });

  it('is exit 2 where only the login got a verdict, and takes --grep more than once', async () => {
    const raml = raml10('/login: { post: { (runner): } }\n/a/{id}: { get: }\n/b: { get: }\n/c: { get: }');
    const answer = ({ path }) => reply(path.startsWith('/a') ? 404 : 200);
    await runScenario({ raml, answer, args: ['-g', '/a'], exit: 2 });
    assert.equal((await runScenario({ raml, answer, args: ['-g', '/a', '-g', '/b'], exit: 0 })).lines.length, 3);
  });
});
