import assert from 'node:assert/strict';
import { plan } from '../../../dist/index.js';
import { createProject, raml10 } from '../../support/project.js';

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
