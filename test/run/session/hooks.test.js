import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { raml10 } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';
import { json, reply } from '../../support/server.js';

const OK = 'responses: { 200: }';
const withLogin = (
  rest = `/me: { get: { headers: { authorization: { example: sample } }, ${OK} } }`,
  runner = '{ after: hook.js }',
) =>
  raml10(
    `${rest}\n/login: { post: { (runner): ${runner}, body: { example: { user: ada } }, responses: { 200: { body: { properties: { token: string } } } } } }`,
  );
const answer = ({ path }) => (path === '/login' ? json({ token: 'tok-1' }) : json({ id: 7 }));
const run = (hook, options) =>
  runScenario({ raml: withLogin(), files: { 'hook.js': hook }, answer, exit: 0, ...options });

describe('order', () => {
  it('is logins, creates from the top, reads, updates, actions, deletes from the bottom, the whole server, and a logout', async () => {
    const all = (...methods) => methods.map((method) => `${method}: { ${OK} }`).join(', ');
    const create = 'post: { responses: { 201: } }';
    const raml = raml10(`
      /logout: { ${all('post')} }
      /shutdown: { ${all('post')} }
      /theme: { ${all('put')} }
      /a/{a}: { ${all('delete')}, /polish: { ${all('post')} }, /b: { ${create} }, "/b/{b}": { ${all('delete', 'put', 'get')} } }
      /a: { ${all('delete')}, ${create} }
      /second: { get: { (runner): , ${OK} } }
      /first: { get: { (runner): { order: 1 }, ${OK} } }`);
    const expected = [
      'GET /first',
      'GET /second',
      'POST /a',
      'POST /a/{a}/b',
      'GET /a/{a}/b/{b}',
      'PUT /a/{a}/b/{b}',
      'POST /a/{a}/polish',
      'DELETE /a/{a}/b/{b}',
      'DELETE /a/{a}',
      'PUT /theme',
      'DELETE /a',
      'POST /shutdown',
      'POST /logout',
    ];
    const answer = ({ path, method }) =>
      method === 'POST' && /\/[ab]$/.test(path) ? json({ id: path.at(-1) }, 201) : reply(200);
    const { lines, outcomes } = await runScenario({ raml, answer, exit: 0 });
    assert.deepEqual([lines, Object.keys(outcomes)], [expected.map((id) => id.replace(/[{}]/g, '')), expected]);
  });

  it('lets writes overlap only on unrelated resources', async () => {
    const paths = ['/a/{id}', '/a/{id}/x/{x}', '/b/{id}'];
    const raml = raml10(paths.map((path) => `${path}: { put: { ${OK} }, patch: { ${OK} } }`).join('\n'));
    const open = new Set();
    const overlaps = [];
    const slow = async (request) => {
      overlaps.push(...[...open].map((other) => [other.path[1], request.path[1]].sort().join('')));
      open.add(request);
      await sleep(60);
      open.delete(request);
      return reply(200);
    };
    await runScenario({ raml, answer: slow, environment: { values: { id: 1, x: 2 } }, exit: 0 });
    assert.deepEqual([...new Set(overlaps)], ['ab']);
  });
});

describe('hooks', () => {
  const forms = {
    CommonJS: ['hook.js', 'module.exports = HOOK'],
    'an ES module': ['hook.mjs', 'export default HOOK'],
    'compiled TypeScript': ['hook.js', 'exports.__esModule = true; exports.default = HOOK'],
    'a named export': ['hook.mjs', 'export const after = HOOK'],
  };
  for (const [form, [file, source]] of Object.entries(forms)) {
    it(`load as ${form}, and beat an example in another letter case`, async () => {
      const files = {
        [file]: source.replace(
          'HOOK',
          'async (axios, { data }) => { axios.defaults.headers.common.Authorization = data.token; }',
        ),
      };
      const { requests } = await runScenario({
        raml: withLogin(undefined, '{ after: ./hook }'),
        files,
        answer,
        exit: 0,
      });
      assert.equal(requests[1].headers.authorization, 'tok-1');
    });
  }

  it('set defaults of any kind', async () => {
    const { requests } = await run(`module.exports = (axios) => {
      axios.defaults.params = { key: 'k 1' };
      axios.defaults.auth = { username: 'a', password: 'b' };
      axios.defaults.headers.get['X-Get'] = 'yes';
      axios.defaults.baseURL += '/v2';
    };`);
    assert.deepEqual(
      [requests[1].url, requests[1].headers.authorization, requests[1].headers['x-get']],
      ['/v2/me?key=k+1', 'Basic YTpi', 'yes'],
    );
  });

  it('add interceptors, which cannot hide what the server sent', async () => {
    const raml = withLogin('/me: { get: { responses: { 200: { body: { properties: { id: string } } } } } }');
    const hook = `module.exports = (axios) => {
      axios.interceptors.request.use(async (config) => ((config.headers['X-Path'] = config.url), config));
      axios.interceptors.response.use((response) => ((response.data.id = 'mended'), response.data));
    };`;
    const { requests, caseOf } = await run(hook, { raml, exit: 1 });
    assert.equal(requests[1].headers['x-path'], '/me');
    assert.equal(caseOf('GET /me').violations[0].actual, '7');
  });

  it('send again from an interceptor, and the last answer counts', async () => {
    const hook = `module.exports = (axios) => axios.interceptors.response.use(undefined, (error) => {
      error.config.headers.Authorization = 'fresh';
      return axios(error.config);
    });`;
    const { lines } = await run(hook, {
      answer: (request) =>
        request.path === '/me' && request.headers.authorization !== 'fresh' ? reply(401) : answer(request),
    });
    assert.deepEqual(lines, ['POST /login', 'GET /me', 'GET /me']);
  });

  it('call the API, with axios behaving as usual, and set values', async () => {
    const hook = `module.exports = async (axios, response, { values, env }) => {
      const refused = await axios.get('/nope').catch((error) => error.response.status);
      values.id = [env, refused, (await axios.post('/seed', { a: 1 })).data.id].join('-');
    };`;
    const { lines } = await run(hook, {
      raml: withLogin(`/x/{id}: { delete: { ${OK} } }`),
      answer: (request) => (request.path === '/nope' ? reply(404) : answer(request)),
    });
    assert.equal(lines.at(-1), 'DELETE /x/dev-404-7');
  });

  it('change the request before it is sent', async () => {
    const hook = `module.exports = (axios, request, { values }) => {
      request.headers['X-Signed'] = request.method + request.url;
      request.params.at = 5;
      request.data.code = 123;
      values.user = 'grace';
    };`;
    const { requests } = await run(hook, { raml: withLogin('', '{ before: hook.js }') });
    assert.deepEqual(
      [requests[0].url, requests[0].headers['x-signed'], JSON.parse(requests[0].body)],
      ['/login?at=5', 'post/login', { user: 'grace', code: 123 }],
    );
  });

  it('run after a login whose body breaks the contract', async () => {
    const { requests, outcomes } = await run(
      "module.exports = (axios, { data }) => { axios.defaults.headers.common.Authorization = 'n' + data.token; };",
      { answer: json({ token: 5 }), exit: 1 },
    );
    assert.deepEqual([outcomes['GET /me'], requests[1].headers.authorization], ['passed', 'n5']);
  });

  it('block the rest where the login is refused, or where they throw', async () => {
    const refused = await run('module.exports = () => { throw new Error("ran") };', { answer: reply(401), exit: 1 });
    assert.match(refused.caseOf('GET /me').reason, /^blocked: POST \/login/);
    assert.match(refused.caseOf('POST /login').hint, /"values"/);
    const thrown = await run('module.exports = () => {\n  throw new Error("no token");\n};', { exit: 3 });
    assert.match(thrown.caseOf('POST /login').reason, /hook\.js:2 failed: no token/);
    assert.deepEqual(thrown.lines, ['POST /login']);
  });

  for (const [fault, source, message] of [
    ['has a syntax error', 'module.exports = (;', /cannot load the hook file hook\.js/],
    ['exports no function', 'module.exports = {};', /hook\.js must export a function/],
    ['needs a missing package', 'require("no-such-package");', /no-such-package/],
  ]) {
    it(`stop the run before any request where one ${fault}`, async () => {
      const { stderr, requests } = await run(source, { exit: 2 });
      assert.match(stderr, message);
      assert.match(stderr, /api\.raml:5:\d+/);
      assert.equal(requests.length, 0);
    });
  }
});
