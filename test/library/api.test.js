import assert from 'node:assert/strict';
import axios from 'axios';
import { checkResponse, loadContract, plan, run, SetupError, startMock } from '../../dist/index.js';
import { createProject, raml10, repository } from '../support/project.js';

describe('the library', () => {
  const here = { cwd: repository, variables: {} };

  it('loads, plans and runs, with events', async () => {
    const contract = await loadContract('raml/api.raml', here);
    const planned = await plan({ ...here, contract });
    const events = [];
    const report = await run({ ...here, contract, onEvent: (event) => events.push(event) });
    assert.equal(report.exitCode, 0);
    assert.deepEqual([events[0].type, events.at(-1).type], ['start', 'end']);
    assert.deepEqual(
      events.flatMap(({ result }) => result?.id ?? []),
      planned.map(({ id }) => id),
    );
  });

  it('takes a file or a contract in place of the options', async () => {
    const file = createProject({ 'api.raml': raml10('/only: { get: }') }).path('api.raml');
    for (const given of [file, await loadContract(file)]) {
      assert.deepEqual(
        (await plan(given)).map(({ id }) => id),
        ['GET /only'],
      );
    }
  });

  it('rejects for a faulty set-up, and stops at a signal', async () => {
    await assert.rejects(run({ ...here, env: 'nowhere' }), SetupError);
    assert.equal((await run({ ...here, signal: AbortSignal.abort() })).exitCode, 130);
  });

  it('starts a mock, and checks responses from axios, from fetch and as plain data', async () => {
    const contract = await loadContract('raml/api.raml', here);
    const mock = await startMock({ ...here, contract });
    const url = `${mock.url}/api/v1/products/p-7`;
    const responses = [await axios.get(url, { proxy: false }), await fetch(url)];
    await mock.close();
    for (const response of responses) {
      assert.deepEqual(await checkResponse(contract, `GET ${url}`, response), {
        ok: true,
        violations: [],
        warnings: [],
      });
    }

    const headers = { 'Content-Type': 'application/json' };
    const { ok, violations } = await checkResponse(contract, 'GET /products/{productId}', {
      status: 404,
      headers,
      body: { code: 'not-found' },
    });
    assert.deepEqual(
      [ok, violations.map(({ place, at }) => [place, at.file])],
      [false, [['body /message', 'raml/types.raml']]],
    );
    await assert.rejects(checkResponse(contract, 'GET /prodcts', { status: 200 }), /did you mean "GET \/products"/);
  });
});
