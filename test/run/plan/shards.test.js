import assert from 'node:assert/strict';
import { json } from '../../support/server.js';
import { reads, runWithHook } from '../../support/contracts.js';

const lifecycle = (name) =>
  `/${name}:\n  post: { responses: { 201: { body: Item } } }\n  /{id}:\n    get:\n    delete:\n`;
const raml = reads(...'abcdef') + lifecycle('orders') + lifecycle('users');
const answer = ({ method }) => json({ id: 7 }, method === 'POST' ? 201 : 200);
const run = (exit, ...args) => runWithHook('() => {}', { raml, answer, args, exit });

describe('--shard', () => {
  it('splits the plan evenly and the same each time, with lifecycles whole and the login in each', async () => {
    const shards = ['1/3', '2/3', '3/3', '2/3'].map((shard) => run(0, '--shard', shard, '--min-coverage', '100'));
    const [all, first, second, third, again] = (await Promise.all([run(0), ...shards])).map(({ outcomes }) =>
      Object.keys(outcomes),
    );
    const shares = [first, second, third];
    assert.deepEqual(again, second);
    for (const ids of shares) {
      assert.deepEqual([ids[0], ids.length], ['POST /login', 5]);
      for (const name of ['/orders', '/users']) {
        assert.ok([0, 3].includes(ids.filter((id) => id.includes(name)).length));
      }
    }
    assert.deepEqual(shares.flatMap((ids) => ids.slice(1)).sort(), all.slice(1).sort());
  });

  it('is not green for a share with no case', async () => {
    assert.match((await run(2, '--shard', '9/9')).output, /splits into 8 at most/);
  });
});
