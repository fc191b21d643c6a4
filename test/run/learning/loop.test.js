import assert from 'node:assert/strict';
import { raml10 } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';
import { json, reply } from '../../support/server.js';
import { OLD, tables } from '../../support/tables.js';

const pots = (type, more = '') => `
types: { Pot: ${type} }
/pots:
  get:
  post: { body: Pot, responses: { 201: , 400: } }
  /{id}: { get: , put: { body: Pot, responses: { 200: , 400: } }, delete: }
${more}`;
const object = (properties) => `{ properties: { ${properties} } }`;
const refuse = (message, status = 400) => json({ message }, status);

/** `objection` gives the refusal of a pot, if any. The two older pots must be all that is left. */
async function run(raml, objection, args = []) {
  const answer = tables(({ data, name, ...rest }) => name === 'pots' && data && objection(data, rest));
  const result = await runScenario({ raml: raml10(raml), answer, args: ['--writes', 'own', ...args] });
  assert.deepEqual(answer.names('pots'), OLD);
  const bodies = (method) =>
    result.requests.filter((each) => each.method === method).map(({ body }) => JSON.parse(body));
  const demands = result.report.learned.map(({ input, demand, raml: line }) => [input, demand, line]);
  return { ...result, bodies, demands };
}

const wantsGlaze = ({ glaze }) => glaze !== 'tenmoku' && refuse('glaze must be one of: tenmoku, celadon');

describe('a server that demands more than its contract says', () => {
  it('is satisfied one demand after another, and each is told once with its line', async () => {
    const { report, demands, bodies, caseOf } = await run(
      pots(object('name: string, glaze: string, height: integer')),
      (pot) => wantsGlaze(pot) || (pot.height < 900 && refuse('height must be at least 900')),
    );
    assert.deepEqual(demands, [
      ['body /glaze', 'must be one of "tenmoku", "celadon"', 'enum: ["tenmoku","celadon"]'],
      ['body /height', 'must be at least 900', 'minimum: 900'],
    ]);
    assert.deepEqual([report.exitCode, report.learned[0].at.line, caseOf('POST /pots').warnings.length], [0, 4, 2]);
    assert.deepEqual([bodies('POST').length, bodies('PUT').length], [3, 1]);
  });

  it('fails for that under --strict', async () => {
    const { caseOf } = await run(pots(object('glaze: string')), wantsGlaze, ['--strict']);
    assert.match(caseOf('POST /pots').violations[0].message, /body \/glaze must be one of/);
  });

  it('keeps a learned length through the mark, in every later item too', async () => {
    const { report, bodies } = await run(
      pots(object('name: string, label: string')),
      ({ label }) => label.length > 4 && json({ label: ['must have at most 4 characters'] }, 400),
    );
    assert.equal(report.summary.failed, 0);
    assert.deepEqual(
      [...bodies('POST'), ...bodies('PUT')].map(({ label }) => label.length <= 4),
      [false, true, true],
    );
  });

  for (const [what, type, objection, says] of [
    [
      'the example',
      '{ properties: { glaze: string }, example: { glaze: ash } }',
      wantsGlaze,
      /body \/glaze must be one of/,
    ],
    [
      'all that the contract describes',
      object('name: string'),
      ({ kiln }) => !kiln && refuse('"kiln" is required'),
      /body \/kiln is required, and the contract does not have it/,
    ],
    ['every member of the enum', object('glaze: { enum: [ash] }'), wantsGlaze, /body \/glaze must be one of/],
  ]) {
    it(`fails where it refuses ${what}, and the other cases still get an item`, async () => {
      const { caseOf, outcomes } = await run(pots(type), objection);
      assert.deepEqual([outcomes['POST /pots'], caseOf('POST /pots').status], ['failed', 400]);
      assert.match(caseOf('POST /pots').warnings[0].message, says);
      assert.deepEqual([outcomes['GET /pots/{id}'], outcomes['DELETE /pots/{id}']], ['passed', 'passed']);
    });
  }

  it('fails where a further try makes it crash', async () => {
    const { caseOf } = await run(pots(object('glaze: string')), (pot) => wantsGlaze(pot) || reply(500));
    assert.deepEqual([caseOf('POST /pots').outcome, caseOf('POST /pots').status], ['failed', 500]);
  });

  it('gets eight further tries at most', async () => {
    let count = 0;
    const { bodies, demands } = await run(pots(object('glaze: string')), () =>
      refuse(`glaze must be one of: g${count++}`),
    );
    assert.deepEqual([bodies('POST').length, demands], [9, []]);
  });

  it('gets the optional properties where its refusal names nothing', async () => {
    const { demands, outcomes } = await run(
      pots(object('name: string, "rim?": string')),
      ({ rim }) => !rim && reply(400),
    );
    assert.equal(outcomes['POST /pots'], 'passed');
    assert.match(demands[0].join(), /^body \/rim,may be required/);
  });

  it("gets a choice from another's record, but never what identifies that record", async () => {
    const answer = tables(({ data, rows }) => {
      Object.assign(rows.get('1'), { clay: 'grog-40', slug: 'first' });
      return (
        data && json({ errors: { ...(data.clay !== 'grog-40' && { clay: 'is invalid' }), slug: 'is invalid' } }, 400)
      );
    });
    const { requests } = await runScenario({ raml: raml10(pots(object('clay: string, slug: string'))), answer });
    const sent = requests.filter(({ method }) => method === 'POST').map(({ body }) => JSON.parse(body));
    assert.deepEqual([sent[0].clay === 'grog-40', sent[1].clay], [false, 'grog-40']);
    assert.ok(sent.every(({ slug }) => slug !== 'first'));
  });

  it('is not passed for refusing a probe over another input than the probed one', async () => {
    const { outcomes } = await run(
      pots(object('glaze: string, height: { type: integer, maximum: 9 }')),
      (pot) => pot.glaze !== 'tenmoku' && reply(400, pot.height > 9 ? '' : 'glaze must be one of: tenmoku'),
      ['--probe', '--grep', 'POST'],
    );
    assert.deepEqual(
      [outcomes['POST /pots'], outcomes['POST /pots (body /height above maximum)']],
      ['passed', 'failed'],
    );
    assert.equal(outcomes['POST /pots (body /glaze missing)'], 'passed');
  });

  it("keeps the user's values, and gets no second write to a setting", async () => {
    const raml = raml10(pots(object('glaze: string'), `/theme: { put: { body: ${object('glaze: string')} } }`));
    const answer = ({ method }) => (method === 'GET' ? json([]) : wantsGlaze({}));
    const { lines } = await runScenario({ raml, answer, config: { values: { 'POST /pots': { glaze: 'ash' } } } });
    assert.deepEqual(
      lines.filter((line) => !line.startsWith('GET')),
      ['POST /pots', 'PUT /theme'],
    );
  });
});

describe('a read with a made-up parameter', () => {
  const answering =
    (routes) =>
    ({ path }) =>
      path in routes ? json(routes[path]) : reply(404);

  it('gets a value from an answer that came later, and then one from its own answer', async () => {
    const { outcomes } = await runScenario({
      raml: raml10('/firings/{firingId}: { get: }\n/kilns/{kiln}/state: { get: }\n/yard: { get: }'),
      answer: answering({
        '/yard': { busy: [{ kiln: 'big' }] },
        '/kilns/big/state': { last: '/v1/firings/f7' },
        '/firings/f7': {},
      }),
      args: ['--concurrency', '1'],
    });
    assert.deepEqual(Object.values(outcomes), ['passed', 'passed', 'passed']);
  });

  it('is not passed by leaving out the filter that its case is about', async () => {
    const { outcomes } = await runScenario({
      raml: raml10('/pots: { get: { queryParameters: { "maker?": { example: ana } } } }'),
      answer: ({ query }) => (query.has('maker') ? refuse('maker does not exist', 404) : json([])),
    });
    assert.deepEqual(outcomes, { 'GET /pots': 'passed', 'GET /pots ?maker': 'failed' });
  });

  it('gets no secret, and no write gets a pooled id', async () => {
    const { lines } = await runScenario({
      raml: raml10('/me: { get: }\n/shares/{token}: { get: }\n/kilns/{kilnId}: { get: , delete: }'),
      answer: answering({ '/me': { token: 'tok-123456789', kilnId: 'k1' }, '/kilns/k1': {} }),
      args: ['--writes', 'all'],
    });
    assert.ok(lines.includes('GET /kilns/k1'));
    assert.deepEqual(
      lines.filter((line) => /tok-|DELETE/.test(line)),
      [],
    );
  });

  it('gets a child under a further listed parent', async () => {
    const { outcomes } = await runScenario({
      raml: raml10('/shops: { get: , "/{shopId}/reviews": { get: , "/{id}": { get: } } }'),
      answer: answering({
        '/shops': [{ id: 1 }, { id: 2 }],
        '/shops/1/reviews': [],
        '/shops/2/reviews': [{ id: 'r9' }],
        '/shops/2/reviews/r9': { id: 'r9' },
      }),
    });
    assert.equal(outcomes['GET /shops/{shopId}/reviews/{id}'], 'passed');
  });
});

describe('a bulk update', () => {
  const FILTER = 'queryParameters: { "where.id.neq?": integer, "where.id.eq?": integer }';
  const raml = raml10(
    `/pots: { get: { ${FILTER} }, post: { body: ${object('name: string')} }, patch: { ${FILTER} }, "/{id}": { get: , delete: } }`,
  );

  for (const heedsFilter of [true, false]) {
    it(`is ${heedsFilter ? 'sent' : 'held'} where the list ${heedsFilter ? 'heeds' : 'ignores'} its filter`, async () => {
      const answer = tables(({ method, query, rows }) => {
        if (method === 'PATCH') return reply(204);
        return heedsFilter && query.has('where.id.eq') && json([rows.get(query.get('where.id.eq'))]);
      });
      const { requests } = await runScenario({ raml, answer, args: ['--writes', 'all'] });
      const sent = requests.filter(({ method }) => method === 'PATCH').map(({ query }) => String(query));
      assert.deepEqual([sent, answer.names('pots')], [heedsFilter ? ['where.id.eq=502'] : [], OLD]);
    });
  }
});

describe('a path that does not say whether it wants an id or a name', () => {
  const ITEM = '"/{org}": { get: , delete: }';
  /** The new org gets the id 4, and an older one is called so. */
  function orgs() {
    const rows = [{ id: 1, name: '4' }];
    return ({ method, path, body }) => {
      if (method === 'POST') return json(rows[rows.push({ ...JSON.parse(body), id: 4 }) - 1], 201);
      const row = rows.find(({ name }) => path === `/orgs/${name}`);
      return path === '/orgs' ? json(rows) : row ? json(row) : reply(404);
    };
  }

  it("gets the key under which a GET shows the run's item, before any write", async () => {
    const raml = raml10(`/orgs: { post: { body: ${object('name: string')}, responses: { 201: } }, ${ITEM} }`);
    const { lines, requests } = await runScenario({ raml, answer: orgs(), exit: 0 });
    assert.deepEqual(
      lines.filter((line) => line.startsWith('DELETE')),
      [`DELETE /orgs/${JSON.parse(requests[0].body).name}`],
    );
  });

  it('gets the name of a listed item where its id finds nothing', async () => {
    const { lines } = await runScenario({ raml: raml10(`/orgs: { get: , ${ITEM} }`), answer: orgs(), exit: 0 });
    assert.deepEqual(lines, ['GET /orgs', 'GET /orgs/1', 'GET /orgs/4']);
  });
});
