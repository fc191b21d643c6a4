import assert from 'node:assert/strict';
import { raml10 } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';
import { json, reply } from '../../support/server.js';

const OK = 'responses: { 200: }';
const secured = (scheme, paths = ['/a']) =>
  raml10(
    `securitySchemes: { s: ${scheme} }\n${paths.map((path) => `${path}: { get: { securedBy: [s], ${OK} } }`).join('\n')}\n/public: { get: { ${OK} } }`,
  );
const OAUTH =
  '{ type: OAuth 2.0, settings: { accessTokenUri: "https://auth.invalid/token", authorizationGrants: [client_credentials] } }';

describe('credentials', () => {
  const KEYED =
    '{ type: Pass Through, describedBy: { headers: { X-Key: { example: sample } }, queryParameters: { app: string } } }';
  const kinds = {
    Basic: [
      '{ type: Basic Authentication }',
      { username: 'ada', password: 'pä:ss' },
      ({ headers }) => headers.authorization,
      'Basic YWRhOnDDpDpzcw==',
    ],
    bearer: [OAUTH, { token: 'abc' }, ({ headers }) => headers.authorization, 'Bearer abc'],
    "a scheme's own header": [KEYED, { token: 'abc' }, ({ headers }) => headers['x-key'], 'abc'],
    'headers and query parameters': [
      KEYED,
      { headers: { 'x-key': 'k' }, query: { app: 'a b' } },
      ({ headers, url }) => headers['x-key'] && headers['x-key'] + url,
      'k/a?app=a%20b',
    ],
  };
  for (const [kind, [scheme, auth, read, expected]] of Object.entries(kinds)) {
    it(`go as ${kind} to secured methods only`, async () => {
      const { requests } = await runScenario({
        raml: secured(scheme),
        answer: reply(200),
        args: ['-c', '1'],
        environment: { auth: { s: auth } },
        exit: 0,
      });
      assert.deepEqual(requests.map(read), [expected, undefined]);
    });
  }

  it('come from one client-credentials grant at the configured tokenUrl', async () => {
    const answer = ({ path, headers }) =>
      path === '/token'
        ? json({ access_token: 'first-token' })
        : reply(path === '/public' || headers.authorization === 'Bearer first-token' ? 200 : 401);
    const auth = { s: { tokenUrl: '/token', clientId: 'id', clientSecret: 'hush', scope: ['a', 'b'] } };
    const { requests } = await runScenario({
      raml: secured(OAUTH, ['/a', '/b', '/c']),
      answer,
      environment: { auth },
      exit: 0,
    });
    const grants = requests.filter(({ path }) => path === '/token');
    assert.deepEqual(
      grants.map(({ body, headers }) => [body, headers.authorization]),
      [['grant_type=client_credentials&scope=a%20b', 'Basic aWQ6aHVzaA==']],
    );
  });

  for (const [when, lifetime, expected] of [
    ['a 401', 3600, ['/token', '/a', '/b', '/token', '/b', '/public']],
    ['its expiry', 0.00001, ['/token', '/a', '/token', '/b', '/public']],
  ]) {
    it(`come from a password grant, refreshed after ${when}`, async () => {
      let [issued, valid] = [0, undefined];
      const answer = ({ path, headers }) => {
        if (path === '/token') {
          return json({
            access_token: (valid = `token-${++issued}`),
            refresh_token: 'refresh-me',
            expires_in: lifetime,
          });
        }
        const isGood = path === '/public' || headers.authorization === `Bearer ${valid}`;
        valid = undefined;
        return reply(isGood ? 200 : 401);
      };
      const auth = { s: { tokenUrl: '/token', clientId: 'id', username: 'ada', password: 'pw' } };
      const { requests } = await runScenario({
        raml: secured(OAUTH, ['/a', '/b']),
        answer,
        args: ['-c', '1'],
        environment: { auth },
        exit: 0,
      });
      assert.deepEqual(
        requests.map(({ path }) => path),
        expected,
      );
      assert.deepEqual(
        requests
          .filter(({ path }) => path === '/token')
          .slice(0, 2)
          .map(({ body }) => body),
        [
          'grant_type=password&username=ada&password=pw&client_id=id',
          'grant_type=refresh_token&refresh_token=refresh-me&client_id=id',
        ],
      );
    });
  }

  it('stop the run with one message where the token is refused', async () => {
    const environment = { auth: { s: { tokenUrl: '/token', clientId: 'id' } } };
    const { report, stdout } = await runScenario({
      raml: secured(OAUTH, ['/a', '/b']),
      answer: ({ path }) => (path === '/token' ? json({ error: 'invalid_client' }, 401) : reply(200)),
      environment,
      exit: 2,
    });
    assert.equal(report.summary.errored, 1);
    assert.match(stdout, /no token for auth "s" .*invalid_client/);
  });

  it('are refused before any request for an unknown scheme, or a grant with no tokenUrl', async () => {
    for (const [auth, message] of [
      [{ S2: { token: 't' } }, /no security scheme of the contract; it has s/],
      [{ s: { clientId: 'id' } }, /needs a tokenUrl/],
    ]) {
      const { stderr, requests } = await runScenario({
        raml: secured(OAUTH),
        answer: reply(200),
        environment: { auth },
        exit: 2,
      });
      assert.match(stderr, message);
      assert.equal(requests.length, 0);
    }
  });

  it('are named as the missing piece of a 401', async () => {
    const { caseOf } = await runScenario({ raml: secured(OAUTH), answer: reply(401), exit: 1 });
    assert.match(caseOf('GET /a').hint, /no credentials were sent; set "auth": \{ "s"/);
  });

  it('include cookies by their path, also those that a hook is given', async () => {
    const raml = raml10(
      `/login: { post: { (runner): { after: hook.js }, ${OK} } }\n/in/x: { get: { ${OK} } }\n/out: { get: { ${OK} } }`,
    );
    const cookies = { '/login': ['a=1; Path=/', 'b=2; Path=/in'], '/more': ['c=3'] };
    const files = { 'hook.js': "module.exports = (axios) => axios.get('/more');" };
    const { requests } = await runScenario({
      raml,
      files,
      answer: ({ path }) => reply(200, '', { 'set-cookie': cookies[path] ?? [] }),
      args: ['-c', '1'],
      exit: 0,
    });
    assert.deepEqual(
      requests.map(({ headers }) => headers.cookie),
      [undefined, 'a=1', 'b=2; a=1; c=3', 'a=1; c=3'],
    );
  });
});
