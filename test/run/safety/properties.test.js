import assert from 'node:assert/strict';
import fc from 'fast-check';
import { run, SetupError } from '../../../dist/index.js';
import { createProject } from '../../support/project.js';
import { holds } from '../../support/properties.js';
import { startServer } from '../../support/server.js';
import { contractOf, serverOf, worlds } from './worlds.js';

const project = createProject({ 'hook.cjs': 'module.exports = () => {};' });
const optional = (...choices) => fc.constantFrom(undefined, undefined, ...choices);
const selections = fc.record({
  probe: fc.boolean(),
  grep: optional('Id}', 'DELETE', 'kilns', 'glazes', 'remove', '(body', 'PUT'),
  methods: optional(['DELETE'], ['PUT', 'PATCH'], ['POST'], ['GET']),
  shard: optional({ index: 1, count: 2 }, { index: 2, count: 2 }),
  seed: fc.nat(9),
});

async function runIn(world, options) {
  const data = serverOf(world);
  const server = await startServer(data.answer);
  const before = data.oldData();
  project.write('api.raml', contractOf(world));
  try {
    const report = await run({
      cwd: project.root,
      file: 'api.raml',
      url: server.url,
      headers: { Authorization: 'Bearer valid' },
      variables: { CI: '1', XDG_STATE_HOME: project.root },
      ...options,
    });
    return { report, before, data, requests: server.requests };
  } catch (error) {
    // A filter or a shard may select nothing in so small an API.
    fc.pre(!(error instanceof SetupError && /no case/.test(error.message)));
    throw error;
  } finally {
    server.close();
  }
}

const story = (world, requests) =>
  `${contractOf(world).replace(/\s+/g, ' ')}\n${requests.map(({ line, body }) => `${line} ${body}`).join('\n')}`;

describe('on a server that holds other rows and misbehaves', function () {
  // PROPERTY_RUNS may ask for many.
  this.timeout(0);

  it('a run under --writes own changes nothing that was there, and lists what it leaves', async () => {
    let deletions = 0;
    await holds(
      fc.asyncProperty(worlds, selections, async (world, selection) => {
        const { report, before, data, requests } = await runIn(world, { ...selection, writes: 'own' });
        assert.deepEqual(data.oldData(), before, story(world, requests));
        assert.deepEqual(
          report.cases.filter(({ outcome, method }) => outcome === 'errored' && method),
          [],
        );
        deletions += requests.filter(({ method }) => method === 'DELETE').length;
        // This server does not delete children with their parent, as the run assumes of those that have no DELETE.
        const isListed = (noun) => report.leftovers.some(({ url }) => url.includes(`/${noun}s`));
        const unlisted = world.collections.some(({ isNested }) => isNested)
          ? []
          : data.littered().filter((noun) => !isListed(noun));
        assert.deepEqual(unlisted, [], story(world, requests));
      }),
      300,
    );
    assert.ok(deletions > 100, 'a run that writes nothing would be safe too');
  });

  it('a selection of reads sends no write', () =>
    holds(
      fc.asyncProperty(worlds, selections, fc.boolean(), async (world, selection, readOnly) => {
        const { requests } = await runIn(world, { ...selection, ...(readOnly ? { readOnly } : { methods: ['GET'] }) });
        assert.deepEqual(
          requests.filter(({ method }) => method !== 'GET').map(({ line }) => line),
          [],
          story(world, requests),
        );
      }),
      100,
    ));
});
