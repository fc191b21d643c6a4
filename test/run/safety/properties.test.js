import assert from 'node:assert/strict';
import fc from 'fast-check';
import { run, SetupError } from '../../../dist/index.js';
import { holds } from '../../support/properties.js';
import { selections, worlds } from './worlds/habits.js';
import { trials } from './worlds/limits.js';
import { tryWorld } from './worlds/trial.js';

function runIn(world, options) {
  return tryWorld(run, world, options).catch((error) => {
    // A filter or a shard may select nothing in so small an API.
    fc.pre(!(error instanceof SetupError && /no case/.test(error.message)));
    throw error;
  });
}

describe('on a server that holds other rows and has habits of its own', function () {
  // PROPERTY_RUNS may ask for many.
  this.timeout(0);

  it("a run under --writes own changes nobody else's row, and lists what it leaves", async () => {
    const deedsByWorld = [];
    await holds(
      fc.asyncProperty(trials, async ([world, selection]) => {
        const { reports, exchanges, harm, unlisted, story } = await runIn(world, { ...selection, writes: 'own' });
        const cases = reports.flatMap((report) => report.cases);
        const errored = cases.filter(({ outcome, method }) => outcome === 'errored' && method);
        const found = { harm, unlisted, errored };
        assert.deepEqual(found, { harm: [], unlisted: [], errored: [] }, `${JSON.stringify(found)}\n${story}`);
        deedsByWorld.push(exchanges.flatMap(({ deeds }) => deeds));
      }),
      250,
    );
    // A run that writes nothing would be safe too.
    for (const [deed, least] of Object.entries({ created: 0.4, changed: 0.1, deleted: 0.3 })) {
      const share = deedsByWorld.filter((deeds) => deeds.includes(deed)).length / deedsByWorld.length;
      assert.ok(share >= least, `a run ${deed} a row of its own in only ${share} of the worlds`);
    }
  });

  it('a selection of reads sends no write, and no GET that commands', () =>
    holds(
      fc.asyncProperty(worlds, selections, fc.boolean(), async (world, selection, readOnly) => {
        // A GET that commands is an action, so selecting it brings along the create of its item.
        fc.pre(readOnly || !world.collections.some(({ further }) => further.includes('GET that commands')));
        const reads = readOnly ? { readOnly } : { methods: ['GET'], writes: 'own' };
        const { exchanges, harm, story } = await runIn(world, { ...selection, ...reads });
        const writes = exchanges.filter(({ method }) => method !== 'GET').map(({ line }) => line);
        assert.deepEqual([...writes, ...harm], [], story);
      }),
      100,
    ));
});
