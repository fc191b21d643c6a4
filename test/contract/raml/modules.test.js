import assert from 'node:assert/strict';
import { loadContract } from '../../../dist/contract/raml/load.js';
import { createProject, raml10 } from '../../support/project.js';
import { reply, startServer } from '../../support/server.js';
import { problemsOf } from './reading.js';

describe('includes and libraries', () => {
  it('fetches an include by URL only when allowed', async () => {
    const server = await startServer(({ path }) =>
      reply(200, path === '/a/r.raml' ? 'get: !include m.raml' : 'description: far'),
    );
    try {
      const { root: base } = createProject({ 'api.raml': raml10(`/a: !include ${server.url}/a/r.raml`) });
      assert.match(problemsOf(await loadContract('api.raml', { base })).join(), /only with --allow-remote/);
      assert.equal(server.requests.length, 0);
      assert.equal((await loadContract('api.raml', { base, allowRemote: true })).operations[0].description, 'far');
      assert.deepEqual(
        server.requests.map(({ path }) => path),
        ['/a/r.raml', '/a/m.raml'],
      );
    } finally {
      server.close();
    }
  });
});
