import assert from 'node:assert/strict';
import { byPath, item, reads, runWithHook } from '../support/contracts.js';
import { assertExit, eventually, runCommand, startCommand, startMockCommand } from '../support/command.js';
import { createProject, raml10 } from '../support/project.js';
import { runScenario } from '../support/scenario.js';
import { freePort, json, reply, startServer } from '../support/server.js';

const POTS = raml10(`
  /pots:
    get: { responses: { 200: { body: 'object[]' } } }
    post: { body: { example: { name: Red } }, responses: { 201: } }
    /{id}: { uriParameters: { id: { example: 1 } }, delete: }`);
const pots = ({ method }) => (method === 'POST' ? json({ id: 77, name: 'Red' }, 201) : json([]));

describe('--verbose', () => {
  it('shows every exchange, masked, in the terminal, JSON and HTML', async () => {
    const hook =
      "async (axios) => { axios.defaults.headers.common['X-Pass'] = (await axios.get('/ticket')).data.value; }";
    const answer = byPath({
      a: json({ id: 1, name: 'good morning' }),
      ticket: json({ value: 'zz91-kk20', note: 'for the hook' }),
    });
    const { stdout, project } = await runWithHook(hook, { answer, args: ['-v', '-r', 'html=r.html'], exit: 0 });
    for (const text of [stdout, project.read('r.html'), project.read('report.json')]) {
      assert.match(text, /good morning[^]*for the hook/);
      assert.doesNotMatch(text, /zz91/);
    }
  });

  it('shows the clean-up', async () => {
    const { report } = await runScenario({ raml: POTS, answer: pots, args: ['-v', '--method', 'POST'], exit: 0 });
    assert.ok(
      report.otherExchanges.some(({ request }) => request.method === 'DELETE' && request.url.endsWith('/pots/77')),
    );
  });
});

describe('--exclude', () => {
  it('adds to that of the environment, and warns of a text that matches nothing', async () => {
    const { lines, stdout } = await runScenario({
      raml: reads('a', 'b', 'c'),
      answer: item,
      environment: { exclude: ['get */b', '/nope'] },
      args: ['--exclude', '/c'],
      exit: 0,
    });
    assert.deepEqual(lines, ['GET /a']);
    assert.match(stdout, /no case has "\/nope"/);
  });

  it('sends no excluded operation for the sake of another case or of the clean-up', async () => {
    const run = (text) => runScenario({ raml: POTS, answer: pots, args: ['--exclude', text], exit: 0 });
    const [noCreate, noDelete, noList] = await Promise.all(['POST', 'DELETE', 'GET'].map(run));
    assert.deepEqual(noCreate.lines, ['GET /pots']);
    assert.deepEqual(
      [noDelete.lines.filter((line) => /^DELETE/.test(line)), noDelete.report.leftovers.length],
      [[], 1],
    );
    assert.deepEqual(noList.lines, ['POST /pots', 'DELETE /pots/77']);
  });

  it('cannot make a run green by leaving nothing', () =>
    runScenario({ raml: reads('a'), args: ['--exclude', 'GET'], exit: 2 }));
});

describe('--last-failed', () => {
  it('runs what failed until it passes, and then everything', async () => {
    const project = createProject();
    const run = async (broken, exit, args = ['--last-failed']) => {
      const answer = ({ path }) => (broken.includes(path) ? reply(500) : item);
      return (await runScenario({ project, raml: reads('a', 'ab', 'c'), answer, args, exit })).lines.sort();
    };
    await run(['/a', '/c'], 1, []);
    assert.deepEqual(await run([], 2, ['--last-failed', '-g', '/ab']), []);
    assert.deepEqual(await run(['/a'], 1), ['GET /a', 'GET /c']);
    assert.deepEqual(await run([], 0), ['GET /a']);
    assert.equal((await run([], 0)).length, 3);
  });
});

describe('--watch', () => {
  it('runs again after a change, also from a broken contract, and not for its own report', async () => {
    const server = await startServer(item);
    const project = createProject({ 'api.raml': reads('a') });
    const command = startCommand(['api.raml', '--url', server.url, '--watch', '-r', 'json=r.json'], {
      cwd: project.root,
    });
    const waits = (count) =>
      eventually(
        () => command.seen.stderr.split('watching').length > count,
        () => command.seen.output,
      );
    await waits(1);
    project.write('api.raml', `${reads('a')}/b: !include b.raml\n`);
    await waits(2);
    project.write('b.raml', 'get:');
    await waits(3);
    assertExit(await command.stop(), 0);
    server.close();
    assert.deepEqual(server.requests.map(({ path }) => path).sort(), ['/a', '/a', '/a', '/b']);
  });
});

describe('variables', () => {
  const files = { '.env': '# local\nexport TENANT="blue"\nAPI_TOKEN=hh73-pp12\nLIMIT=2000\n' };
  const environment = { headers: { 'X-Tenant': '${TENANT}' }, timeout: '${LIMIT}' };

  it('come from an envFile, under those that are set, and reach hooks', async () => {
    const hook = '(axios) => { axios.defaults.params = { k: process.env.API_TOKEN }; }';
    const run = (env) =>
      runWithHook(hook, { files, environment, config: { envFile: ['.env', '.env.none'] }, env, args: ['-v'], exit: 0 });
    const [plain, set] = await Promise.all([run(), run({ TENANT: 'red' })]);
    assert.deepEqual(
      [plain, set].map(({ requests }) => requests[1].headers['x-tenant']),
      ['blue', 'red'],
    );
    assert.equal(plain.lines[1], 'GET /a?k=hh73-pp12');
    assert.doesNotMatch(plain.output, /hh73/);
  });

  it('never come from a file that the config does not name', async () => {
    const { stderr } = await runScenario({ raml: reads('a'), answer: item, files, environment, exit: 2 });
    assert.match(stderr, /TENANT is not set; it stands in \.env, .*"envFile"/);
  });

  it('give numbers, which are checked', async () => {
    const run = (LIMIT, exit) =>
      runScenario({
        raml: reads('a'),
        answer: () => undefined,
        environment: { timeout: '${LIMIT}' },
        env: { LIMIT },
        exit,
      });
    assert.match((await run('50', 3)).stdout, /time-out of 50 ms/);
    assert.match((await run('soon', 2)).stderr, /timeout, from \$\{LIMIT\}: expected integer, got "soon"/);
    const port = await freePort();
    const { root: cwd } = createProject({ 'api.raml': reads('a'), '.raml-config.json': { port: '${PORT}' } });
    const mock = startCommand(['mock'], { cwd, env: { PORT: port } });
    await mock.prints(new RegExp(`:${port}`));
    await mock.stop();
  });
});

describe('TypeScript', () => {
  it('serves as a controller and as handlers, and is reloaded with what it imports', async () => {
    const project = createProject({
      '.raml-config.json': { handlers: 'handlers.ts' },
      'api.raml': raml10('/a: { get: { (controller): pot#show } }\n/b: { get: }'),
      'controller/pot.ts':
        "import { Size } from './size.js';\nexport const show = (_: unknown, res: any) => res.json(Size.Large);",
      'controller/size.ts': 'export enum Size { Large = 1 }',
    });
    assertExit(await runCommand(['scaffold'], { cwd: project.root }), 0);
    const mock = await startMockCommand(project.root);
    const text = async (path) => (await fetch(mock.url + path)).text();
    assert.deepEqual([await text('/a'), await text('/b')], ['1', '{"message":"getB is not implemented"}']);
    project.write('controller/size.ts', 'export enum Size { Large = 2 }');
    await eventually(async () => (await text('/a')) === '2');
    await mock.stop();
  });

  it('names the line at which a hook throws', async () => {
    const raml = raml10('/login: { post: { (runner): { after: hook } } }');
    const files = { 'hook.ts': 'type A = string;\n\nexport function after(): A {\n  throw new Error("no luck");\n}' };
    assert.match((await runScenario({ raml, files, exit: 3 })).stdout, /hook\.ts:4.*no luck/);
  });
});
