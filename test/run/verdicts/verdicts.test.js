import assert from 'node:assert/strict';
import { raml08, raml10 } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';
import { json, reply } from '../../support/server.js';

/** One run with an operation for each row of [responses, answer]; gives their results in order. */
async function judge(rows, args) {
  const raml = raml10(
    rows
      .map(([responses, , method = 'get'], index) => `/r${index}: { ${method}: { responses: ${responses} } }`)
      .join('\n'),
  );
  const { report } = await runScenario({ raml, args, answer: ({ path }) => rows[Number(path.slice(2))][1] });
  return report.cases;
}

const outcomes = async (rows, args) => (await judge(rows, args)).map(({ outcome }) => outcome);
const ITEM = '{ 200: { body: { properties: { id: integer } } } }';

describe('verdicts', () => {
  it('want a declared 2xx, or a declared 3xx where there is none', async () => {
    const rows = [
      ['{ 200: , 202: }', reply(202)],
      ['{ 302: }', reply(302)],
      ['{ 200: , 302: }', reply(302)],
      ['{ 200: , 500: }', reply(500)],
      ['{ 200: }', reply(204)],
      ['{ 404: }', reply(404)],
    ];
    assert.deepEqual(await outcomes(rows), ['passed', 'passed', 'failed', 'failed', 'failed', 'failed']);
  });

  it('pass any 2xx with a warning where no response is declared', async () => {
    const [result] = await judge([['', reply(204)]]);
    assert.equal(result.outcome, 'passed');
    assert.match(result.warnings[0].message, /declares no successful response/);
  });

  it('compare media types, and expect no body from HEAD or 204', async () => {
    const rows = [
      [ITEM, json({ id: 1 }, 200, { 'content-type': 'Application/JSON;charset=utf-8' })],
      ['{ 200: { body: { "*/*": } } }', reply(200, 'x', { 'content-type': 'image/gif' })],
      [ITEM, reply(200), 'head'],
      ['{ 204: { body: object } }', reply(204)],
      [ITEM, reply(200, '{"id":1}', { 'content-type': 'text/plain' })],
      [ITEM, json('')],
      [
        '{ 200: { body: { application/a+json: { properties: { id: integer } } } } }',
        json({}, 200, { 'content-type': 'application/a+json' }),
      ],
    ];
    assert.deepEqual(await outcomes(rows), ['passed', 'passed', 'passed', 'passed', 'failed', 'failed', 'failed']);
  });

  it('check declared headers for presence and type', async () => {
    const headers =
      '{ 200: { headers: { X-Count: integer, "X-Tags?": "integer[]", "Expires?": { type: datetime, format: rfc2616 } } } }';
    const results = await judge([
      [
        headers,
        reply(200, '', {
          'x-count': '3',
          'x-tags': ['1', '2'],
          expires: 'Sun, 06 Nov 1994 08:49:37 GMT',
          'x-other': 'x',
        }),
      ],
      [headers, reply(200, '', { 'x-tags': '1, b', expires: '0' })],
    ]);
    assert.deepEqual(
      results.map(({ violations }) => violations.map(({ place, rule }) => `${place} ${rule}`)),
      [[], ['header X-Count required', 'header X-Tags/1 type', 'header Expires format']],
    );
  });

  it('locate every violation in the body and in the RAML, inside includes too', async () => {
    const { report, stdout } = await runScenario({
      raml: raml10('types: { Item: !include item.raml }\n/x: { get: { responses: { 200: { body: "Item[]" } } } }'),
      files: {
        'item.raml': '#%RAML 1.0 DataType\nproperties:\n  name: string\n  a/b:\n    type: number\n    maximum: 5\n',
      },
      answer: json([{ name: 'ok', 'a/b': 1 }, { 'a/b': 6 }]),
      exit: 1,
    });
    assert.deepEqual(
      report.cases[0].violations.map(({ pointer, expected, actual, at }) => [
        pointer,
        expected,
        actual,
        `${at.file}:${at.line}`,
      ]),
      [
        ['/1/name', 'string', undefined, 'item.raml:3'],
        ['/1/a~1b', 'at most 5', '6', 'item.raml:6'],
      ],
    );
    assert.match(stdout, /body \/1\/name +missing required property "name" +item\.raml:3:3/);
  });

  it('warn of drift from an example, and fail on it and on undeclared properties under --strict', async () => {
    const example = '{ 200: { body: { example: { id: 1, tags: [a], note: null } } } }';
    const rows = [
      [example, json({ id: 2, tags: [], note: 'x' })],
      [example, json({ id: '2', tags: [1] })],
      [ITEM, json({ id: 1, extra: true })],
    ];
    const lenient = await judge(rows);
    assert.deepEqual(
      lenient.map(({ outcome, warnings }) => [outcome, warnings.length]),
      [
        ['passed', 0],
        ['passed', 3],
        ['passed', 0],
      ],
    );
    assert.deepEqual(await outcomes(rows, ['--strict']), ['passed', 'failed', 'failed']);
  });

  it('error only the operations that a fault blinds, and let a failure set the exit code', async () => {
    const raml = raml10('/a: { get: { responses: { 200: { body: Nope } } } }\n/b: { get: { responses: { 200: } } }');
    const { outcomes, lines } = await runScenario({ raml, answer: reply(200), exit: 2 });
    assert.deepEqual([outcomes, lines], [{ 'GET /a': 'errored', 'GET /b': 'passed' }, ['GET /b']]);
    await runScenario({ raml, answer: reply(500), exit: 1 });
  });

  it('are not green where a missing file may hide operations', async () => {
    const { output } = await runScenario({
      raml: raml10('/a: !include gone.raml\n/b: { get: }'),
      answer: reply(200),
      exit: 2,
    });
    assert.match(output, /gone\.raml/);
  });

  it('are not green where every case was skipped', async () => {
    const { output, requests } = await runScenario({
      raml: raml10('/a: { get: { (runner): { skip: not deployed yet } } }'),
      answer: reply(200),
      exit: 2,
    });
    assert.match(output, /not deployed yet[^]*nothing was checked/);
    assert.equal(requests.length, 0);
  });

  it("blame the contract where the mock's answer comes from a broken example", async () => {
    const raml = raml08(
      `/a: { get: { responses: { 200: { body: { application/json: { schema: '{"required":["id"]}', example: "{}" } } } } } }`,
    );
    const { report } = await runScenario({ raml, exit: 1 });
    assert.match(report.cases[0].hint, /the contract's own fault: .*api\.raml:3/);
    assert.match(report.warnings[0].message, /the example breaks its type/);
  });
});
