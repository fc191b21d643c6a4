/* global document, getComputedStyle */
import assert from 'node:assert/strict';
import { pathToFileURL } from 'node:url';
import { byPath, reads, reset } from '../../support/contracts.js';
import { launchBrowser } from '../../support/browser.js';
import { createProject } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';
import { json, reply } from '../../support/server.js';
import { render, reportOf } from './arbitrary-reports.js';

const MARKUP = '</div></script><img src=x onerror="document.title=1"><script>document.title=1</script>';

describe('the HTML report', () => {
  let browser, file, page, noise;

  before(async function () {
    browser = await launchBrowser(this);
    const { project } = await runScenario({
      raml: `${reads('fine', 'wrong', 'hostile', 'cut', 'old')}/later:\n  put:\n    (runner): { skip: not built }\n    responses: { 204: }\n`,
      files: { 'known.json': { version: 1, failures: { 'GET /old': ['body /id: required'] } } },
      answer: byPath({
        wrong: json({ name: 'tea', id: '7' }),
        hostile: reply(500, MARKUP + 'w'.repeat(500), { 'x-note': MARKUP }),
        cut: reset,
        old: json({}),
      }),
      args: ['-r', 'html=r.html', '--baseline', 'known.json'],
      exit: 1,
    });
    file = project.path('r.html');
  });
  after(() => browser?.close());

  async function open(options, path = file) {
    page = await browser.newPage(options);
    noise = [];
    page.on('console', (message) => noise.push(message.text())).on('pageerror', (error) => noise.push(error.message));
    page.on('request', (request) => request.isNavigationRequest() || noise.push(request.url()));
    await page.goto(pathToFileURL(path).href);
  }
  afterEach(async () => {
    await page.close();
    assert.deepEqual(noise, []);
  });

  const texts = async (selector) =>
    (await page.locator(selector).allTextContents()).map((text) => text.replace(/\s+/g, ' ').trim());
  const listed = () => texts('.case .name');

  it('ends with what the server demands, as text, and only where there is any', async () => {
    const at = { file: MARKUP, line: 7, column: 1 };
    const learned = [{ operation: 'POST /kites', input: MARKUP, demand: MARKUP, at, raml: `a:\n  b: ${MARKUP}` }];
    const project = createProject({ 'r.html': await render('html', reportOf([], { learned })) });
    await open({ viewport: { width: 360, height: 640 } }, project.path('r.html'));
    assert.deepEqual(await texts('section:last-child :is(h2, h3, li p)'), [
      'What the server demands and the contract does not say',
      `${MARKUP}:7`,
      `${MARKUP} ${MARKUP}`,
      'in POST /kites',
    ]);
    assert.equal(await page.innerText('#demands pre'), learned[0].raml);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    assert.doesNotMatch(await render('html', reportOf([], { learned: [] })), /"#?demands"/);
  });

  it('opens on the verdict and the first failure, with the wrong value and its RAML line marked', async () => {
    await open({ javaScriptEnabled: false });
    assert.equal(await page.title(), 'FAIL: Test');
    assert.deepEqual(await texts('header dd'), ['1', '2', '1', '2', '50%']);
    assert.deepEqual(await listed(), ['GET /wrong', 'GET /hostile', 'GET /cut', 'GET /old', 'PUT /later', 'GET /fine']);
    assert.deepEqual(await texts('[open] .response mark'), ['"id": "7"1']);
    assert.deepEqual(await texts('[open] .source mark'), ['7 id: integer1']);
    assert.match((await texts('[open] .curl .code'))[0], /^curl .*\/wrong'$/);
    assert.equal(await page.isVisible('#filters'), false);
  });

  it('has a grid of operations by status, whose rows lead to their cases', async () => {
    await open();
    assert.deepEqual(await texts('thead th'), ['Operation', '200', '204', '500']);
    const cells = (name) =>
      page
        .locator(`tr:has-text("${name}") td`)
        .evaluateAll((all) => all.map((td) => td.firstElementChild?.title ?? ''));
    assert.deepEqual(await cells('/fine'), ['seen, and right', '', '']);
    assert.deepEqual(await cells('/wrong'), ['seen, and wrong', '', '']);
    assert.deepEqual(await cells('/hostile'), ['declared, not seen', '', 'seen, but not declared']);
    await page.click('tr a:has-text("/old")');
    assert.deepEqual(await listed(), ['GET /old']);
    await page.click('.slowest a:has-text("/hostile")');
    assert.deepEqual(await texts('[open] .name'), ['GET /hostile']);
  });

  it('is searched, filtered, sorted and opened by keyboard', async () => {
    await open();
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press('/', ...'integer');
    assert.deepEqual([await listed(), await texts('#shown')], [['GET /wrong'], ['1 of 6 cases']]);
    await press('Control+a', 'Delete', 'Tab', 'End');
    assert.deepEqual(await listed(), ['PUT /later']);
    await press('Home', 'Tab', 'ArrowDown');
    assert.equal((await listed())[0], 'GET /fine');
    await press('Tab', 'Enter', 'Tab', 'Tab', 'Space');
    assert.deepEqual([await listed(), await texts('.case [open]')], [['GET /cut'], []]);
    await press('Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Enter');
    assert.match((await texts('[open] .details p'))[0], /connection was closed/);
  });

  it("keeps a server's markup as text, and fits a narrow screen", async () => {
    await open({ viewport: { width: 360, height: 700 } });
    await page.click('summary:has-text("/hostile")');
    assert.equal((await texts('[open] .response')).join().split(MARKUP).length, 3);
    assert.deepEqual([await page.locator('img').count(), await page.locator('script').count()], [0, 1]);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  });

  it("follows the system's theme, which a button overrides", async () => {
    await open({ colorScheme: 'dark' });
    const red = async () =>
      Number(/\d+/.exec(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)));
    assert.ok((await red()) < 50);
    await page.click('#theme');
    assert.ok((await red()) > 200);
  });

  it('copies the curl line', async () => {
    await open({ permissions: ['clipboard-read', 'clipboard-write'] });
    await page.click('[open] .copy');
    await page.getByText('Copied').waitFor();
    assert.match(await page.evaluate(() => navigator.clipboard.readText()), /^curl .*\/wrong'$/);
  });

  it('lays out thousands of cases a page at a time, and searches them all', async () => {
    const result = { method: 'GET', outcome: 'passed', status: 200, violations: [], warnings: [] };
    const cases = Array.from({ length: 3000 }, (_, n) => ({
      ...result,
      id: `GET /r${n}`,
      resource: `/r${n}`,
      durationMs: n + 1,
    }));
    await open({}, createProject({ 'r.html': await render('html', reportOf(cases)) }).path('r.html'));
    assert.deepEqual(await texts('#timings dd'), ['1.5 s', '2.9 s', '3.0 s', '3000']);
    assert.equal((await listed()).length, 100);
    await page.click('#more');
    assert.equal((await listed()).length, 200);
    await page.fill('[type=search]', 'r2999');
    assert.deepEqual(await listed(), ['GET /r2999']);
  });
});
