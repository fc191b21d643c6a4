import assert from 'node:assert/strict';
import { json, reply } from '../../../support/server.js';
import { OLD } from '../../../support/tables.js';
import { ITEM, post, runOwn, sharedRun } from './own-run.js';

describe('the list of leftovers', () => {
  const run = sharedRun(
    `
    /pots: { ${post()}, "/{id}": { get: } }
    /jugs: { ${post()}, ${ITEM} }
    /mugs: { ${post()}, ${ITEM} }
    /volume: { put: { body: { example: { level: 11 } } } }`,
    ({ method, name, add }) => {
      if (name === 'volume') return reply(204);
      return method === 'POST' && name === 'jugs' && (add(), reply(302, '', { location: '/home' }));
    },
    { args: ['--probe'], environment: { allow: ['PUT /volume'] } },
  );

  it('has each row that a probe added', () => {
    const added = run.names('pots').length - OLD.length;
    assert.ok(added > 1);
    assert.equal(run.leftovers.filter((path) => path.startsWith('/pots')).length, added);
  });

  it('has a create that got a redirect', () => assert.ok(run.leftovers.includes('/jugs'), run.output));

  it('has a setting with no GET', () => assert.ok(run.leftovers.includes('/volume'), run.output));

  it('has nothing that the run removed', () =>
    assert.deepEqual([run.names('mugs'), run.leftovers.filter((path) => path.startsWith('/mugs'))], [OLD, []]));
});

describe('a setting that a (runner) call changes', () => {
  it('holds for the later cases, and is put back after the last', async () => {
    const raml = `
      /units: { get: , put: { (runner): , body: { example: { scale: kelvin } } } }
      /heat: { get: { responses: { 200: { body: { properties: { scale: { enum: [kelvin] } } } } } } }`;
    const units = { scale: 'celsius' };
    const answer = ({ data }) => json(Object.assign(units, data));
    const { lines, leftovers } = await runOwn(raml, answer, { environment: { allow: ['PUT /units'] }, exit: 0 });
    const order = lines.filter((line) => line !== 'GET /units');
    assert.deepEqual([order, units.scale, leftovers], [['PUT /units', 'GET /heat', 'PUT /units'], 'celsius', []]);
  });
});
