import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { curlLine, shellQuote } from '../../dist/results/curl.js';
import { cleanEnvironment } from '../support/command.js';
import { raml10 } from '../support/project.js';
import { holds } from '../support/properties.js';
import { runScenario } from '../support/scenario.js';
import { reply, startServer } from '../support/server.js';

const AWKWARD = JSON.stringify('it\'s "$HOME" `pwd` $(pwd) \\n !1 é ##[x] {a,b} *');

describe('a curl line', () => {
  it('sends the request of its failure again, through a real shell', async () => {
    const server = await startServer(reply(500));
    const { report, stdout } = await runScenario({
      raml: raml10(`
        /notes/{name}:
          uriParameters: { name: { example: ${AWKWARD} } }
          head:
          get:
            queryParameters: { 'filter[a]': { example: ${AWKWARD} } }
            headers: { X-Note: { example: ${AWKWARD} }, X-Empty: { example: '' }, User-Agent: { example: shop } }
          delete:
        /json:
          post: { body: { example: { text: ${AWKWARD} } } }
        /text:
          put: { body: { text/plain: { example: "@file\\r\\n\\e[31m ##[x] 'two'\\n" } } }
        /form:
          post: { body: { application/x-www-form-urlencoded: { properties: { a: { example: ${AWKWARD} } } } } }
        /parts:
          post: { body: { multipart/form-data: { properties: { a: { example: ${AWKWARD} } } } } }
        /bare:
          post:
      `),
      args: ['--url', server.url, '--concurrency', '1'],
      exit: 1,
    });
    const essence = ({ line, body, headers }) => ({
      line,
      body,
      headers: ['accept', 'content-type', 'x-note', 'x-empty'].map((name) => headers[name]),
      isShop: headers['user-agent'] === 'shop',
    });
    const original = server.requests.splice(0).map(essence);
    assert.ok(report.cases.some(({ curl }) => stdout.includes(`  ${curl}\n`)));
    for (const { curl } of report.cases) {
      await promisify(execFile)('bash', ['-c', curl], { env: cleanEnvironment });
    }
    server.close();
    assert.equal(original.length, 8);
    assert.deepEqual(server.requests.map(essence), original);
  });

  it('quotes any text as one word on one line', () => {
    const unit = fc.oneof(fc.constantFrom(...'\'"\\$!\n\r\t\x1b\u202e07', '##['), fc.string({ unit: 'grapheme' }));
    holds(
      fc.property(fc.array(fc.string({ unit }), { minLength: 20, maxLength: 40 }), (texts) => {
        const line = texts.map((text) => shellQuote(text)).join(' ');
        assert.doesNotMatch(line, /[\n\r]|##\[/);
        assert.deepEqual(
          execFileSync('bash', ['-c', `printf '%s\\0' ${line}`])
            .toString()
            .split('\0'),
          [...texts, ''],
        );
      }),
      20,
    );
  });

  it('names a file in place of a body that is binary or long', () => {
    for (const body of [Buffer.from([0xff, 0]), Buffer.alloc(9000, 'a')]) {
      assert.equal(
        curlLine({ method: 'POST', url: 'http://localhost/', headers: {}, body }),
        "curl --data-binary @request-body 'http://localhost/'",
      );
    }
  });
});
