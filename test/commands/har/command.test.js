import assert from 'node:assert/strict';
import { assertExit, runCommand } from '../../support/command.js';
import { createProject } from '../../support/project.js';
import { archive, contractOf, convert, entry, FORM } from './kit.js';

const teas = entry('GET /teas', 200, [{ name: '玉露' }]);

describe('har: the command', () => {
  it('runs as har-convert with its old flags', async () => {
    const project = createProject({
      'in.har': archive([teas, teas, entry('GET https://other.example/cups', 200, [])]),
    });
    const args = ['-f', './in.har', '-o', './raml/api.raml', '-filter', 'other.example'];
    assertExit(await runCommand(args, { cwd: project.root, bin: 'har-convert' }), 0);
    assert.match(project.read('raml/api.raml'), /^baseUri: https:\/\/other.example\n\n\/cups:/m);
  });

  it('prints the contract alone on standard output', async () => {
    const { project, text } = await convert([teas, entry('GET /app.js', 200, '', { type: 'text/javascript' })]);
    const { stdout, stderr } = await runCommand(['har', 'session.har'], { cwd: project.root });
    assert.deepEqual([stdout, stderr], [text, 'note: left out 1 static asset\n']);
  });

  for (const output of ['api.raml', 'teas.spec.js']) {
    it(`replaces ${output} only with --force`, async () => {
      const project = createProject({ 'session.har': archive([teas]), [output]: 'mine' });
      const refused = await runCommand(['har', 'session.har', '-o', output], { cwd: project.root });
      assertExit(refused, 2);
      assert.match(refused.stderr, /already exists; --force replaces it/);
      assert.equal(project.read(output), 'mine');
      assert.match((await convert([teas], { project, output, args: ['--force'] })).text, /\/teas/);
    });
  }

  for (const [title, content, args, message] of [
    ['no recording', '', [], /name a recording/],
    ['two recordings', '', ['a.har', '-f', 'b.har'], /not both a.har and b.har/],
    ['a missing file', '', ['b.har'], /cannot read b.har: no such file/],
    ['broken JSON', '{\n"log": {', ['a.har'], /a.har:2:\d+: not valid JSON/],
    ['other JSON', { openapi: '3.0.0' }, ['a.har'], /a.har is not a HAR recording/],
    ['a broken entry', archive([teas, null]), ['a.har'], /a.har: entry 2 of log.entries has no request/],
    ['an empty recording', archive([]), ['a.har'], /a.har holds no requests/],
    [
      'a recording with no calls',
      archive([entry('GET /teas', 304)]),
      ['a.har'],
      /only 1 cached response; .* cache disabled/,
    ],
    [
      'a filter that matches nothing',
      archive([teas]),
      ['a.har', '--filter', 'cups'],
      /no URL in a.har contains "cups"/,
    ],
    ['an unknown output', archive([teas]), ['a.har', '-o', 'api.yaml'], /name a .raml contract or a .spec.js/],
  ]) {
    it(`refuses ${title}`, async () => {
      const result = await runCommand(['har', ...args], { cwd: createProject({ 'a.har': content }).root });
      assertExit(result, 2);
      assert.match(result.stderr, message);
    });
  }
});

describe("har: browsers' exports", () => {
  it('reads a byte-order mark and UTF-16', async () => {
    const text = `\uFEFF${JSON.stringify(archive([teas]))}`;
    const plain = await convert([teas]);
    for (const bytes of [Buffer.from(text), Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16()]) {
      assert.equal((await convert(bytes)).text, plain.text);
    }
  });

  it('says when a file is in a code page, and when bodies are missing', async () => {
    const entries = [entry('GET /a', 200, { name: 'thé' }), entry('GET /b', 200, '')];
    const { text, stderr } = await convert(Buffer.from(JSON.stringify(archive(entries)), 'latin1'));
    assert.match(text, /"thé"/);
    assert.match(stderr, /not UTF-8 and was read as Windows-1252.*\nnote: 1 JSON response had no readable body/);
  });

  it('reads base64 bodies, and a byte-order mark inside a body', async () => {
    const text = `\uFEFF${teas.response.content.text}`;
    const mimeType = 'Application/JSON; charset=utf-8';
    for (const content of [
      { mimeType, text },
      { mimeType, text: Buffer.from(text).toString('base64'), encoding: 'base64' },
    ]) {
      assert.equal(
        (await contractOf([entry('GET /teas', 200, undefined, { content })])).text,
        (await contractOf([teas])).text,
      );
    }
  });

  it('says what it left out, and which host it chose', async () => {
    const { stdout, stderr } = await convert([
      entry('GET /', 200, '<html>', { type: 'text/html' }),
      entry('GET /logo', 200, undefined, { resourceType: 'image' }),
      entry('GET /font', 200, undefined, { headers: { 'Sec-Fetch-Dest': 'font' } }),
      entry('GET /app.css?v=1', 304),
      entry('GET /assets/en.json', 200, {}),
      entry('OPTIONS /teas', 204, undefined, { headers: { 'Access-Control-Request-Method': 'GET' } }),
      entry('GET data:image/png;base64,AAAA', 200),
      entry('GET wss://shop.example/live', 101),
      entry('GET /events', 200, 'data: 1', { type: 'text/event-stream' }),
      entry('GET /blocked', 0),
      entry('PROPFIND /files', 207),
      entry('POST https://tracker.example/hit', 204),
      entry('POST https://tracker.example/hit', 204),
      entry('GET /packages/chart.js', 200, {}),
    ]);
    assert.equal(stdout, 'Wrote api.raml: 1 operation from 1 call to https://shop.example\n');
    assert.deepEqual(stderr.trim().split('\n'), [
      'note: left out 1 page, 4 static assets, 1 preflight, 2 non-HTTP URLs, 1 stream, 1 failed request, 1 non-RAML method',
      'note: left out the calls to https://tracker.example (2); --filter chooses another host',
    ]);
  });

  it('reads forms that are given as params alone', async () => {
    const post = (path, mimeType, params) => entry(`POST ${path}`, 204, undefined, { postData: { mimeType, params } });
    const { operation } = await contractOf([
      post('/form', FORM, [{ name: 'mail', value: 'ada%40shop.example' }]),
      post('/upload', 'multipart/form-data; boundary=B', [
        { name: 'doc', fileName: 'a.txt', contentType: 'text/plain', value: 'private' },
      ]),
    ]);
    assert.deepEqual(operation('POST /form').bodies[0].shape.examples[0].value, { mail: 'ada@shop.example' });
    const { properties, examples } = operation('POST /upload').bodies[0].shape;
    assert.deepEqual([properties[0].shape.fileTypes, examples[0].value], [['text/plain'], { doc: 'sample\n' }]);
  });
});
