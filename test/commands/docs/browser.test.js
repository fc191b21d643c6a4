/* global document, getComputedStyle */
import assert from 'node:assert/strict';
import { pathToFileURL } from 'node:url';
import { startStaging } from '../../../staging/server.js';
import { launchBrowser } from '../../support/browser.js';
import { assertExit, runCommand, startMockCommand } from '../../support/command.js';
import { createProject, raml10, repository } from '../../support/project.js';
import { json, startServer } from '../../support/server.js';

describe('docs in a browser', () => {
  let browser, page, complaints, requested;

  before(async function () {
    browser = await launchBrowser(this);
  });
  beforeEach(async () => {
    page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
    [complaints, requested] = [[], []];
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => /Content Security Policy/.test(message.text()) && complaints.push(message.text()));
    page.on('request', (request) => requested.push(request.url()));
  });
  afterEach(async () => {
    await page.close();
    assert.deepEqual(complaints, []);
  });
  after(() => browser?.close());

  async function writePage(cwd) {
    const file = createProject().path('api.html');
    assertExit(await runCommand(['docs', '--output', file], { cwd }), 0);
    return pathToFileURL(file).href;
  }

  async function press(scope, name) {
    const answered = page.waitForResponse(/\/__docs\/send$/);
    await scope.getByRole('button', { name, exact: true }).click();
    await answered;
    return scope.locator('.output[aria-busy=false]').innerText();
  }

  async function openForm(url, anchor) {
    await page.goto(`${url}/__docs#${anchor}`);
    const method = page.locator(`#${anchor}`);
    await method.getByRole('button', { name: 'Try it' }).click();
    return method;
  }

  describe('the page', () => {
    let url;
    before(async () => (url = await writePage(repository)));

    it('loads nothing, and shows a guide as plain code', async () => {
      await page.goto(url);
      assert.deepEqual(requested, [url]);
      assert.equal(await page.locator('.guide pre code').first().innerText(), 'GET /products?category=green');
      assert.equal(await page.getByRole('button', { name: /^(Run|Try it)$/ }).count(), 0);
    });

    it('searches and opens a method by keyboard', async () => {
      await page.goto(url);
      await page.keyboard.press('/');
      await page.keyboard.type('post reviews');
      await page.keyboard.press('ArrowDown');
      await page.keyboard.press('Enter');
      await page.waitForURL(/#post-products-productid-reviews$/);
      await page.getByRole('searchbox').fill('no such words');
      assert.equal(await page.getByRole('status').innerText(), 'No results');
      await page.keyboard.press('Escape');
      await page.locator('[aria-current]', { hasText: 'Reviews a tea' }).waitFor();
    });

    it('ranks an operation by its summary, shows that, and lets a keyboard into code', async () => {
      const busy = Array.from(
        { length: 9 },
        (_, n) => `/issue${n}/createmeta: { get: { description: Shows a form. } }`,
      );
      const raml = raml10(
        `${busy.join('\n')}\n/rest/api/2/issue: { post: { description: Create an issue. Any kind. } }`,
      );
      await page.goto(await writePage(createProject({ 'api.raml': raml, '.raml-config.json': {} }).root));
      await page.getByRole('searchbox').fill('create issue');
      assert.match(
        await page.locator('.results a').first().innerText(),
        /^POST\s+\/rest\/api\/2\/issue\s+Create an issue$/,
      );
      await page.locator('pre code').first().focus();
      assert.equal(await page.evaluate(() => document.activeElement.getAttribute('tabindex')), '0');
    });

    it('keeps Send in view on a long form', async () => {
      const parameters = Array.from({ length: 40 }, (_, n) => `p${n}: { example: x }`).join(', ');
      const { root } = createProject({ 'api.raml': raml10(`/a: { get: { queryParameters: { ${parameters} } } }`) });
      const mock = await startMockCommand(root, ['api.raml']);
      const box = await (await openForm(mock.url, 'get-a')).getByRole('button', { name: 'Send' }).boundingBox();
      await mock.stop();
      assert.ok(box.y + box.height <= page.viewportSize().height, JSON.stringify(box));
    });

    it('creates an item in the stateful mock', async () => {
      const { root } = createProject({
        'api.raml': raml10(`
          /teas:
            post: { body: { example: { name: Oolong } }, responses: { 201: } }
            get: { responses: { 200: { body: { example: [{ id: 1, name: Assam }] } } } }`),
      });
      const mock = await startMockCommand(root, ['api.raml', '--stateful']);
      await press(await openForm(mock.url, 'post-teas'), 'Send');
      const listed = await press(await openForm(mock.url, 'get-teas'), 'Send');
      await mock.stop();
      assert.match(listed, /Assam[^]*Oolong/);
    });

    it('follows the colour scheme, and keeps a choice against it', async () => {
      const scheme = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
      await page.emulateMedia({ colorScheme: 'dark' });
      await page.goto(url);
      assert.notEqual(await scheme(), 'rgb(255, 255, 255)');
      await page.getByRole('button', { name: /light and dark/ }).click();
      await page.reload();
      assert.equal(await scheme(), 'rgb(255, 255, 255)');
    });

    it('fits a phone, with the tree in a menu', async () => {
      await page.setViewportSize({ width: 360, height: 700 });
      await page.goto(url);
      await page.getByRole('button', { name: 'Menu' }).click();
      await page.getByRole('link', { name: 'Places an order' }).click();
      assert.equal(await page.getByRole('searchbox').isVisible(), false);
      assert.equal(await page.locator('#post-orders').evaluate((article) => article.scrollWidth), 360);
    });

    it('unfolds a recursive type as far as it is asked to', async () => {
      const raml = raml10('types:\n  Node:\n    properties:\n      next?: Node\n');
      await page.goto(await writePage(createProject({ 'api.raml': raml, '.raml-config.json': {} }).root));
      for (const level of [0, 1, 2]) await page.getByRole('button', { name: 'Properties of Node' }).nth(level).click();
      assert.equal(await page.getByRole('rowheader', { name: 'next' }).count(), 4);
    });
  });

  describe('the console of the sample', () => {
    let staging, mock;
    before(async () => {
      staging = await startStaging({ port: 0, faults: ['price-as-text'] });
      mock = await startMockCommand(repository, ['--no-watch'], { STAGING_URL: staging.url });
    });
    after(() => Promise.all([mock.stop(), staging.close()]));

    it('searches, opens a method, and sends a valid and an invalid request', async () => {
      await page.goto(`${mock.url}/__docs`);
      await page.getByRole('searchbox').fill('adds a tea');
      await page
        .getByRole('navigation', { name: 'Search results' })
        .getByRole('link', { name: /POST \/products Adds/ })
        .click();
      const method = page.locator('#post-products');
      await method.getByRole('button', { name: 'Try it' }).click();
      assert.equal(await method.getByLabel('price').inputValue(), '12.5');
      await method.getByLabel('Authorization').fill('Bearer any');
      assert.match(await press(method, 'Send'), /201.*The response matches the contract/s);
      await method.getByLabel('price').fill('-1');
      assert.match(await press(method, 'Send'), /400.*Refused: the request breaks the contract.*body \/price/s);
    });

    it('fills the form from a named example', async () => {
      const method = await openForm(mock.url, 'post-login');
      await method.getByLabel('Target').selectOption('dev');
      const old = await method.getByLabel('password', { exact: true }).elementHandle();
      await method.getByLabel('Example').selectOption('wrong password');
      await old.waitForElementState('hidden');
      assert.match(await press(method, 'Send'), /401.*Refused, as the contract declares/s);
    });

    it("runs a guide's steps on an environment, with the token of its login", async () => {
      await page.goto(`${mock.url}/__docs`);
      const [list, login, me] = await page.locator('.step').all();
      await list.getByLabel('Target').selectOption('dev');
      await list.getByLabel('Request').fill('GET /products?perPage=1');
      assert.match(await press(list, 'Run'), /The response breaks the contract/);
      assert.match(await list.locator('mark').innerText(), /"price": "[\d.]+",\s*expected number/);
      assert.match(await press(me, 'Run'), /401/);
      await press(login, 'Run');
      await login.getByRole('button', { name: 'Use this token' }).click();
      assert.match(await press(me, 'Run'), /200.*matches the contract/s);
      await me.getByLabel('Target').selectOption('mock');
      assert.match(await me.getByLabel('Request').inputValue(), /Bearer sample-session-0001$/);
    });
  });

  describe('the console of another contract', () => {
    const MARKUP = '</script><img src=x onerror=alert(1)>';
    const quoted = JSON.stringify(MARKUP);
    let server, mock;
    before(async () => {
      server = await startServer(json({ [MARKUP]: MARKUP }, 200, { 'x-note': MARKUP }));
      const raml = raml10(`
        description: ${JSON.stringify(`${MARKUP} [link](javascript:alert(1)) ![image](${server.url}/a.png)`)}
        documentation: [{ title: ${quoted}, content: ${quoted} }]
        securitySchemes: { basic: { type: Basic Authentication } }
        /things:
          post:
            displayName: ${quoted}
            securedBy: basic
            queryParameters: { tag?: "string[]" }
            body:
              application/json:
                properties: { id: integer, note: string, empty: string, ${quoted}: { enum: [${quoted}] } }
                example: { id: 9007199254740993, note: "12", empty: "", ${quoted}: ${quoted} }
              application/x-www-form-urlencoded:
                properties: { q: { example: a b } }
            responses: { 200: { body: { additionalProperties: false, properties: { id?: string } } } }
      `);
      const config = { runner: { dev: server.url, [MARKUP]: server.url } };
      mock = await startMockCommand(createProject({ 'api.raml': raml, '.raml-config.json': config }).root, [
        '--no-watch',
      ]);
    });
    after(() => (server.close(), mock.stop()));

    it('keeps the contract, the config and a response as text', async () => {
      const method = await openForm(mock.url, 'post-things');
      await method.getByLabel('Target').selectOption('dev');
      assert.ok((await press(method, 'Send')).includes(MARKUP));
      assert.equal(await page.locator('img, body script, [onerror], [href^=javascript]').count(), 0);
      assert.deepEqual(
        requested.filter((url) => !url.startsWith(mock.url)),
        [],
      );
    });

    it('sends what the fields hold, and keeps credentials to their target', async () => {
      const method = await openForm(mock.url, 'post-things');
      await method.getByLabel('Target').selectOption('dev');
      await method.getByLabel('username').fill('zoë');
      await method.getByLabel('password').fill('pw');
      await method.getByLabel('tag').fill('a\nb');
      await press(method, 'Send');
      const { url, headers, body } = server.requests.at(-1);
      assert.deepEqual(
        [url, headers.authorization],
        ['/things?tag=a&tag=b', `Basic ${Buffer.from('zoë:pw').toString('base64')}`],
      );
      assert.match(body, /"id": 9007199254740993,\s+"note": "12",\s+"empty": "",/);

      await method.getByRole('button', { name: 'Edit as JSON' }).click();
      assert.equal(await method.getByRole('textbox', { name: 'Body' }).inputValue(), body);
      await method.getByLabel('Media type').selectOption('application/x-www-form-urlencoded');
      await press(method, 'Send');
      assert.equal(server.requests.at(-1).body, 'q=a%20b');
      await method.getByLabel('Target').selectOption('mock');
      assert.equal(await method.getByLabel('password').inputValue(), '');
    });
  });
});
