/* global document */
import assert from 'node:assert/strict';
import zlib from 'node:zlib';
import { launchBrowser } from '../../support/browser.js';
import { assertExit, runCommand, startCommand } from '../../support/command.js';
import { createProject } from '../../support/project.js';
import { json, reply, startServer } from '../../support/server.js';
import { findingsOf, NOTE, raml } from './kit.js';

const SCRIPT = `
  const call = (path, method, data) =>
    fetch('/v1' + path, { method, body: JSON.stringify(data), headers: data && { 'Content-Type': 'application/json' } })
      .then((response) => response.text());
  const [list] = await Promise.all([call('/notes?limit=5'), call('/notes/4'), call('/notes/5'), call('/notes/6')]);
  await call('/notes', 'POST', { text: 7 });
  await call('/notes', 'POST', {});
  await call('/notes/4', 'DELETE');
  await call('/notes/4/tags');
  document.body.textContent = JSON.parse(list)[0].text;`;

function answer({ line, body }) {
  const gzipped = { 'content-type': 'application/json', 'content-encoding': 'gzip' };
  const answers = {
    'GET /': reply(200, '<script type="module" src="/app.js"></script>', { 'content-type': 'text/html' }),
    'GET /app.js': reply(200, SCRIPT, { 'content-type': 'text/javascript' }),
    'GET /v1/notes?limit=5': reply(200, zlib.gzipSync(JSON.stringify([{ id: 1.5, text: 'thé' }])), gzipped),
    'GET /v1/notes/4': json(NOTE),
    'GET /v1/notes/5': json({ id: 5 }),
    'POST /v1/notes': body === '{}' ? json({}, 400) : json(NOTE, 201),
    'DELETE /v1/notes/4': json({}, 500),
    'GET /v1/notes/4/tags': json([]),
  };
  return answers[line] ?? reply(404);
}

describe('a page in a browser', () => {
  let browser;
  before(async function () {
    browser = await launchBrowser(this);
  });
  after(() => browser?.close());

  it('works through the proxy, and its own HAR export gets the same findings from check', async () => {
    const server = await startServer(answer);
    const project = createProject({ 'api.raml': raml, '.raml-config.json': { main: 'api.raml' } });
    const options = { cwd: project.root };
    const proxy = startCommand(['proxy', '--url', server.url, '-r', 'json=proxy.json'], options);
    const [, url] = await proxy.prints(/proxy at (\S+)/);
    const context = await browser.newContext({ recordHar: { path: project.path('page.har') } });
    const page = await context.newPage();
    await page.goto(url);
    await page.waitForFunction(() => document.body.textContent === 'thé');
    await context.close();
    assertExit(await proxy.stop('SIGINT'), 1);
    server.close();
    assertExit(await runCommand(['check', 'page.har', '-r', 'json=check.json'], options), 1);

    const [live, recorded] = ['proxy.json', 'check.json'].map(project.readJson);
    assert.deepEqual(findingsOf(live), [
      'GET /notes 200: failed, body /0/id',
      'POST /notes 201: passed',
      'POST /notes 201 (request): failed, request body /text',
      'POST /notes 400: passed',
      'GET /notes/{id} 200: failed, body /text',
      'GET /notes/{id} 404: passed',
      'DELETE /notes/{id} 500: failed, status',
    ]);
    const essenceOf = ({ cases, coverage, traffic }) => [
      cases.map(({ id, violations, warnings, exchanges, blame }) => ({ id, violations, warnings, exchanges, blame })),
      coverage,
      traffic.undocumentedEndpoints,
    ];
    assert.deepEqual(essenceOf(recorded), essenceOf(live));
  });
});
