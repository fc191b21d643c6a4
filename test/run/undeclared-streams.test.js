import assert from 'node:assert/strict';
import zlib from 'node:zlib';
import { runScenario } from '../support/scenario.js';
import { json } from '../support/server.js';

const JSON_TYPE = { 'content-type': 'application/json' };
/** Longer than any test may take, so a case that waited for it would fail the test. */
const NO_TIME_OUT = ['--timeout', '3600000'];

const contract = (path, { body = 'application/json: object', more = '' } = {}) => `#%RAML 1.0
title: Test
securitySchemes:
  key: { type: Pass Through, describedBy: { headers: { Authorization: string } } }
${path}:
  get:
    ${more}
    queryParameters:
      watch?: boolean
      limit?: { type: integer, minimum: 1, maximum: 9 }
    responses: { 200: { body: { ${body} } }, 400: }
`;
const open = (headers, start) => (_, res) => {
  res.writeHead(200, headers).flushHeaders();
  if (start) res.write(start);
};
const withOutcome = ({ cases }, wanted) => cases.filter(({ outcome }) => outcome === wanted);

function assertOneFinding(report, hint) {
  const [finding, ...others] = withOutcome(report, 'failed');
  assert.deepEqual([others, withOutcome(report, 'errored')], [[], []]);
  assert.match(finding.hint, /^the answer is a stream/);
  assert.match(finding.hint, hint);
  return finding;
}

describe('a stream that the contract declares as JSON', () => {
  const flushed = { finishFlush: zlib.constants.Z_SYNC_FLUSH };
  const table = {
    events: [open({ 'content-type': 'text/event-stream' }), /"text\/event-stream: T"/],
    NDJSON: [open({ 'content-type': 'application/x-ndjson' }, '{}\n'), /"application\/x-ndjson: T"/],
    'JSON values': [open(JSON_TYPE, '{"a":1}{"a":2}{"a'), /"application\/json: file"/],
    'packed JSON values': [
      open({ ...JSON_TYPE, 'content-encoding': 'gzip' }, zlib.gzipSync('{}\n{}\n', flushed)),
      /: file"/,
    ],
  };
  for (const [name, [answer, hint]] of Object.entries(table)) {
    it(`is one finding, with no wait for the time-out: ${name}`, async () => {
      const { report, output } = await runScenario({
        raml: contract('/pods'),
        answer,
        args: ['--probe', ...NO_TIME_OUT],
        exit: 1,
      });
      assert.equal(assertOneFinding(report, hint).id, 'GET /pods');
      const reasons = new Set(withOutcome(report, 'skipped').map(({ reason }) => reason));
      assert.deepEqual([...reasons], ['the answer is the stream that GET /pods fails for']);
      assert.match(output, /hint the answer is a stream/);
    });
  }

  it('is found where it passes --max-body first', async () => {
    const answer = open(JSON_TYPE, '{"a":1}\n'.repeat(300_000));
    const { report } = await runScenario({ raml: contract('/pods'), answer, args: ['--max-body', '1MiB'], exit: 1 });
    assertOneFinding(report, /file/);
  });

  it('leaves the cases that get an ordinary answer their verdicts', async () => {
    const answer = (request, res) =>
      request.query.get('watch') === 'true' ? open(JSON_TYPE, '{}{}')(request, res) : json({});
    const { report } = await runScenario({
      raml: contract('/pods').replace(
        /watch\?.*\n.*/,
        'watch: { type: boolean, examples: { once: false, live: true } }',
      ),
      answer: (request, res) =>
        /^(true|false)$/.test(request.query.get('watch') ?? '') ? answer(request, res) : json({}, 400),
      args: ['--probe', ...NO_TIME_OUT],
      exit: 1,
    });
    assert.match(assertOneFinding(report, /file/).request.url, /watch=true/);
    assert.ok(withOutcome(report, 'passed').some(({ status }) => status === 200));
  });

  it('is not waited for again once it is known, though it is silent', async () => {
    let count = 0;
    const { report } = await runScenario({
      raml: contract('/pods').replace(/ +watch.*\n/, ''),
      answer: (request, res) => open(JSON_TYPE, count++ === 0 ? '{}{}' : '')(request, res),
      args: ['--probe', '--concurrency', '1', ...NO_TIME_OUT],
      exit: 1,
    });
    assertOneFinding(report, /file/);
    assert.ok(count > 2);
  });

  for (const [path, start] of [
    ['/pods', '{}\n'],
    ['/events', ''],
  ]) {
    it(`is found at the time-out: ${path} with ${JSON.stringify(start)}`, async () => {
      const args = ['--probe', '--timeout', '1500'];
      const { report } = await runScenario({ raml: contract(path), answer: open(JSON_TYPE, start), args, exit: 1 });
      assert.equal(assertOneFinding(report, /file/).violations[0].rule, 'stream');
    });
  }

  for (const [path, start] of [
    ['/pods', ''],
    ['/events', '[{},{},'],
  ]) {
    it(`is told from a slow answer: ${path} with ${JSON.stringify(start)}`, async () => {
      const args = ['--timeout', '1000'];
      const { caseOf } = await runScenario({ raml: contract(path), answer: open(JSON_TYPE, start), args, exit: 3 });
      assert.equal(caseOf(`GET ${path}`).cause, 'timeout');
    });
  }

  it('still fails a probe that it lets in without credentials', async () => {
    const { report } = await runScenario({
      raml: contract('/pods', { more: 'securedBy: key' }),
      answer: open(JSON_TYPE, '{}{}'),
      args: ['--probe', '-H', 'Authorization: Bearer abcdefgh', ...NO_TIME_OUT],
      exit: 1,
    });
    assert.ok(withOutcome(report, 'failed').some(({ probe, violations }) => probe && violations[0].part === 'status'));
  });

  it('passes with a warning once it is declared as the hint says', async () => {
    const raml = contract('/pods', { body: 'application/json: file' });
    const { caseOf } = await runScenario({ raml, answer: open(JSON_TYPE, '{}{}'), args: NO_TIME_OUT, exit: 0 });
    assert.match(caseOf('GET /pods').warnings[0].message, /records were not checked/);
    await runScenario({ raml, exit: 0 });
  });
});
