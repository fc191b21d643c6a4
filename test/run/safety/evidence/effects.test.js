import assert from 'node:assert/strict';
import { json, reply } from '../../../support/server.js';
import { ITEM, NAMED, post, runOwn, sharedRun } from './own-run.js';

describe('a POST counts as a create', () => {
  const run = sharedRun(
    `
    /pots: { ${post(201)} }
    /jugs: { post: { body: ${NAMED}, responses: { 202: { headers: { Location: string } } } } }
    /mugs: { get: , ${post(200)} }
    /urns: { ${post(200)}, ${ITEM} }
    /throw: { ${post(200)} }
    /firings: { ${post(200)} }
    /purges: { get: , ${post(201)}, ${ITEM} }
    /imports: { get: , ${post(201)}, ${ITEM} }`,
    undefined,
    { config: { corrections: { 'POST /throw': { effect: 'create', collection: '/urns' } } } },
  );

  for (const [path, evidence] of Object.entries({
    '/pots': 'a declared 201',
    '/jugs': 'a declared Location',
    '/mugs': 'a list on its path',
    '/urns': 'an item address beside it',
    '/throw': 'a correction',
  })) {
    it(`by ${evidence}`, () => assert.ok(run.writes.includes(`POST ${path}`), run.output));
  }

  it('never by a plural noun alone', () => assert.deepEqual(run.writesTo('/firings'), []));

  it('never under a name that tells of a change to other data', () =>
    assert.deepEqual([...run.writesTo('/purges'), ...run.writesTo('/imports')], []));
});

describe('a POST counts as a question or a login', () => {
  const run = sharedRun(
    `
    /pots/search: { ${post(200)} }
    /login: { ${post(200)} }
    /estimate-firing: { ${post(200)} }
    /pots/search-and-replace: { ${post(200)} }
    /login-banner: { ${post(200)} }
    /kilns/search: { ${post(202)} }
    /search/rebuild: { ${post(200)} }`,
    ({ path }) => json({}, path === '/kilns/search' ? 202 : 200),
    { config: { corrections: { 'POST /estimate-firing': { effect: 'query' } } } },
  );

  it("by its whole last segment or the user's word, and not by a part of its path or with a declared 202", () =>
    assert.deepEqual(run.writes.toSorted(), ['POST /estimate-firing', 'POST /login', 'POST /pots/search']));
});

describe('a GET whose path has a verb for a change', () => {
  const raml = `
    /pots: { get: , "/{id}": { get: , /deactivate: { get: }, /history: { get: } } }
    /queue/flush: { get: }`;

  for (const writes of [['--writes', 'own'], ['--read-only']]) {
    it(`is held under ${writes.join(' ')}, unlike the reads beside it`, async () => {
      const { lines } = await runOwn(raml, undefined, { writes });
      assert.deepEqual([...new Set(lines)].sort(), ['GET /pots', 'GET /pots/1', 'GET /pots/1/history']);
    });
  }
});

describe('the skip of a held request', () => {
  const raml = `
    /firings: { ${post(200)} }
    /purges: { get: , ${post(201)} }
    /login-banner: { ${post(200)} }
    /queue/flush: { get: }
    /pots: { get: }
    /crates: { ${post(201, '{ properties: { potIds: { type: "integer[]", minItems: 1 } } }')}, ${ITEM} }`;
  const held = ['POST /firings', 'POST /purges', 'POST /login-banner', 'GET /queue/flush', 'POST /crates'];
  const answer = ({ name }) => name === 'queue' && reply(200);

  it('names the entry of "allow" that sends it', async () => {
    const first = await runOwn(raml, answer);
    const allow = held.map((id) => /"([^"]+)" (?:to|under) "allow"/.exec(first.caseOf(id).reason)?.[1]);
    assert.deepEqual(allow, held, first.output);
    assert.ok(!held.some((line) => first.lines.includes(line)), first.output);
    const { lines } = await runOwn(raml, answer, { environment: { allow } });
    assert.deepEqual(
      held.filter((line) => !lines.includes(line)),
      [],
    );
  });
});
