import assert from 'node:assert/strict';
import fs from 'node:fs';
import { assertExit, eventually, runCommand, startMockCommand } from '../support/command.js';
import { createProject, raml10 } from '../support/project.js';
import { startServer } from '../support/server.js';

const example = (path, value) => `${path}: { get: { responses: { 200: { body: { example: ${value} } } } } }`;

describe("the mock with users' code", () => {
  const running = [];
  afterEach(() => Promise.all(running.splice(0).map((mock) => mock.stop())));

  async function serve(files, config) {
    const project = createProject({ '.raml-config.json': { main: 'api.raml', ...config }, ...files });
    const mock = await startMockCommand(project.root);
    running.push(mock);
    const ask = (path, init) => fetch(mock.url + path, init);
    return { project, mock, ask, text: async (path, init) => (await ask(path, init)).text() };
  }

  it('gives a controller the request, the response and the operation', async () => {
    const { text } = await serve({
      'api.raml': raml10(`
        baseUri: https://api.invalid/v1
        /p/{id}:
          post:
            (controller): shop/product#show
            body: { application/x-www-form-urlencoded: { properties: { n: integer } } }
            responses: { 201: { body: { example: { a: 1 } } }, 404: }`),
      'controller/shop/product.mjs':
        'export const show = (req, res, webApi) => res.json([req.params, req.query, req.body, webApi]);',
    });
    assert.deepEqual(JSON.parse(await text('/v1/p/a%20b?q=1', { method: 'POST', body: new URLSearchParams('n=2') })), [
      { id: 'a b' },
      { q: '1' },
      { n: '2' },
      {
        absoluteUri: 'https://api.invalid/v1/p/{id}',
        url: '/v1/p/{id}',
        method: 'post',
        controller: 'shop/product#show',
        responses: [{ code: 201, mimeType: 'application/json', body: '{"a":1}' }, { code: 404 }],
      },
    ]);
  });

  it('answers 500 for one that throws, rejects or is missing, and lives on', async () => {
    const names = ['throws', 'rejects', 'missing', 'strays'];
    const { ask, text, mock } = await serve({
      'api.raml': raml10(names.map((name) => `/${name}: { get: { (controller): "c#${name}" } }`).join('\n')),
      'controller/c.js': `
        exports.throws = () => { throw new Error('thrown'); };
        exports.rejects = async () => { throw new Error('rejected'); };
        exports.strays = (req, res) => { setTimeout(() => { throw new Error('strayed'); }); res.send('ok'); };`,
    });
    assert.equal(await text('/strays'), 'ok');
    await mock.prints(/strayed/);
    for (const [path, detail] of [
      ['/throws', /^thrown$/],
      ['/rejects', /^rejected$/],
      ['/missing', /does not export a function "missing"/],
    ]) {
      const response = await ask(path);
      assert.equal(response.status, 500);
      assert.match((await response.json()).detail, detail);
    }
  });

  it("keeps 64-bit digits, the request's stream and CORS for a controller, and hides Express's stack", async () => {
    const { text, ask } = await serve({
      'api.raml': raml10(
        ['echo', 'stream', 'format']
          .map((name) => `/${name}: { post: { (controller): "c#${name}", responses: { 200: { body: Undeclared } } } }`)
          .join('\n'),
      ),
      'controller/c.js': `
        exports.echo = (req, res) => res.set('X-Own', '1').json(req.body);
        exports.stream = (req, res) => req.pipe(res);
        exports.format = (req, res) => res.format({ 'text/csv': () => res.send('a') });`,
    });
    const init = {
      method: 'POST',
      body: '[9007199254740993]',
      headers: { 'content-type': 'application/json', accept: 'application/json', origin: 'http://localhost' },
    };
    assert.deepEqual([await text('/echo', init), await text('/stream', init)], [init.body, init.body]);
    assert.match((await ask('/echo', init)).headers.get('access-control-expose-headers'), /x-own/);
    assert.equal(JSON.parse(await text('/format', init)).detail, 'Not Acceptable');
  });

  it('chains plugins over the text of the body', async () => {
    const files = {
      'api.raml': raml10(example('/a', '{ n: 1 }')),
      'one.js': 'module.exports = (body) => ({ n: JSON.parse(body).n + 1 });',
      'two.mjs': 'export default async (body) => `[${body}]`;',
    };
    const { text } = await serve(files, { plugins: ['./one.js', './two.mjs'] });
    assert.deepEqual([await text('/a'), await text('/a')], ['[{"n":2}]', '[{"n":2}]']);
  });

  it('serves several contracts, each under its own base path', async () => {
    const version = (name) => raml10(`baseUri: /${name}\n${example('/a', `[${name}]`)}`);
    const { text, project } = await serve(
      { 'v1.raml': version('v1'), 'v2.raml': version('v2') },
      { main: ['v1.raml', 'v2.raml'] },
    );
    assert.deepEqual([await text('/v1/a'), await text('/v2/a')], ['["v1"]', '["v2"]']);
    assert.match((await runCommand([], { cwd: project.root })).stdout, /✔ GET \/v1\/a[^]*✔ GET \/v2\/a/);
  });

  for (const [type, own] of [
    ['commonjs', 'module.exports = { getPizzaDeliveries: (req, res) => res.send("mine") }'],
    ['module', 'export const getPizzaDeliveries = (req, res) => res.send("mine")'],
  ]) {
    it(`scaffolds the missing handlers of a ${type} project, which run after validation`, async () => {
      const raml = raml10(`
        /pizza/deliveries:
          get: { queryParameters: { "n?": integer } }
          /{id}:
            delete: { description: "ends a comment */ and\\u2028 starts code" }`);
      const { project, ask, text } = await serve(
        { 'package.json': { type }, 'api.raml': raml, 'handlers.js': own },
        { handlers: './handlers.js' },
      );
      assert.match(
        (await runCommand(['scaffold'], { cwd: project.root })).stdout,
        /added 1 handler, kept 1\n {2}deletePizzaDeliveriesById/,
      );
      assert.match((await runCommand(['scaffold'], { cwd: project.root })).stdout, /added 0 handlers, kept 2/);
      assert.ok(project.read('handlers.js').startsWith(own));
      await eventually(async () => (await ask('/pizza/deliveries/1', { method: 'DELETE' })).status === 501);
      assert.deepEqual([await text('/pizza/deliveries'), (await ask('/pizza/deliveries?n=x')).status], ['mine', 400]);
    });
  }

  it('reloads an include, and keeps the last good contract while it is broken', async () => {
    const { project, mock, text } = await serve({
      'api.raml': raml10(example('/a', '!include data/a.json ')),
      'data/a.json': '[1]',
    });
    project.write('data/a.json', '[2]');
    await eventually(async () => (await text('/a')) === '[2]');
    project.write('api.raml', raml10(example('/a', '!include data/b.json ')));
    await mock.prints(/cannot include data\/b\.json[^]*last good version/);
    assert.equal(await text('/a'), '[2]');
    project.write('data/b.json', '[3]');
    await eventually(async () => (await text('/a')) === '[3]');
  });

  for (const [extension, controller, helper] of [
    ['cjs', "exports.a = (req, res) => res.send(require('../lib/word.cjs'));", (word) => `module.exports = '${word}';`],
    [
      'mjs',
      "import word from '../lib/word.mjs'; export const a = (req, res) => res.send(word);",
      (word) => `export default '${word}';`,
    ],
  ]) {
    it(`reloads what a .${extension} controller imports`, async () => {
      const { project, text } = await serve({
        'api.raml': raml10('/a: { get: { (controller): "c#a" } }'),
        [`controller/c.${extension}`]: controller,
        [`lib/word.${extension}`]: helper('old'),
      });
      assert.equal(await text('/a'), 'old');
      project.write(`lib/word.${extension}`, helper('new'));
      await eventually(async () => (await text('/a')) === 'new');
    });
  }

  it('finds a folder that appears later, or is replaced', async () => {
    const { project, mock, text } = await serve({
      'api.raml': raml10(`${example('/a', '!include new/a.json ')}\n/b: { get: { (controller): "c#b" } }`),
    });
    project.write('new/a.json', '[1]');
    project.write('controller/c.js', 'exports.b = (req, res) => res.send("b");');
    await eventually(async () => (await text('/a')) + (await text('/b')) === '[1]b');
    fs.rmSync(project.path('new'), { recursive: true });
    await mock.prints(/last good version/);
    project.write('new/a.json', '[2]');
    await eventually(async () => (await text('/a')) === '[2]');
  });

  it('says plainly that its port is in use', async () => {
    const { port } = await startServer();
    const result = await runCommand([], {
      bin: 'raml-mocker',
      cwd: createProject({ 'api.raml': raml10('/a: { get: }'), '.raml-config.json': { port } }).root,
    });
    assertExit(result, 2);
    assert.match(result.stderr, new RegExp(`port ${port} on 127.0.0.1 is already in use`));
  });
});
