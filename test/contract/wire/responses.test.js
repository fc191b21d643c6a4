import assert from 'node:assert/strict';
import zlib from 'node:zlib';
import { raml10 } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';
import { json, reply } from '../../support/server.js';

const TYPES = `types: {
  Tick: { properties: { seq: integer } },
  Png: { type: file, fileTypes: [image/png] },
  Pdf: { type: file, fileTypes: [application/pdf] },
  Open: { xml: { name: open }, properties: { "by?": string } },
  Shut: { xml: { name: shut }, properties: { at: integer } } }
`;
const answering = (response) => raml10(`${TYPES}/it: { get: { responses: { 200: ${response} } } }`);
const sent = (type, body, headers) => reply(200, body, { ...(type && { 'content-type': type }), ...headers });

async function verdict(response, answer, args = []) {
  const { caseOf } = await runScenario({
    raml: answering(response),
    answer: typeof answer === 'function' ? answer : () => answer,
    args,
  });
  const { outcome, violations, warnings, reason } = caseOf('GET /it');
  return {
    outcome,
    reason,
    rules: violations.map(({ rule }) => rule).join(),
    notes: warnings.map(({ message }) => message).join(),
  };
}

describe('a response body', () => {
  const XML_LIST = '{ items: { type: Tick, xml: { name: tick } } }';
  // The declared media type and type, what is sent, and the rules that it breaks.
  const table = [
    ['*/*', 'Tick', 'text/html', '<html>Sign in</html>', 'syntax'],
    ['*/*', 'Tick', undefined, '{"seq":1}', ''],
    ['*/*', 'Tick', 'image/png', Buffer.from([0x89, 0, 1]), 'syntax'],
    ['text/plain', 'Tick', 'text/plain', '{"seq":', 'syntax'],
    ['text/plain', 'Tick', 'text/plain', '', 'syntax'],
    ['application/vnd.depot', 'Tick', 'application/vnd.depot', '{"seq":"é"}', 'type'],
    ['application/yaml', 'Tick', 'application/yaml', 'seq: 1', ''],
    ['application/yaml', 'Tick', 'application/yaml', 'seq: one', 'type'],
    ['text/csv', '"Tick[]"', 'text/csv', '<!DOCTYPE html>', 'syntax'],
    ['*/*', '{ type: file, fileTypes: [image/*] }', 'image/gif', 'x', ''],
    ['*/*', '{ type: file, fileTypes: [image/*] }', 'text/html', 'x', 'fileTypes'],
    ['*/*', '"Png | nil"', 'image/png', 'x', ''],
    ['*/*', '"Png | nil"', 'text/html', 'x', 'fileTypes'],
    ['*/*', '"Png | Pdf"', 'application/pdf', 'x', ''],
    ['*/*', '"Png | Pdf"', 'text/html', 'x', 'fileTypes'],
    ['text/xml', '"Open | Shut"', 'text/xml', '<shut><at>1</at></shut>', ''],
    ['text/xml', '"Open | Shut"', 'text/xml', '<shut><at>noon</at></shut>', 'type'],
    ['application/x-ndjson', '"Tick[] | nil"', 'application/x-ndjson', '{"seq":1}\n{"seq":2}\n', ''],
    ['application/x-ndjson', '"Tick[] | nil"', 'application/x-ndjson', '{"seq":1}\n{}\n', 'required'],
    ['application/x-ndjson', 'Tick', 'application/x-ndjson', '{"seq":1}\r\n\n{"seq":2}', ''],
    ['application/x-ndjson', '"Tick[]"', 'application/x-ndjson', '{"seq":1}\n{}\n', 'required'],
    ['application/jsonl', 'any', 'application/jsonl', '{"seq":1}\n{"seq"\n', 'syntax'],
    ['application/stream+json', 'Tick', 'application/stream+json', '{"seq":1}\n{"seq":2}\n', ''],
    ['application/stream+json', 'Tick', 'application/stream+json', '{\n"seq":1\n}', ''],
    ['application/json-seq', 'Tick', 'application/json-seq', '\x1e{\n"seq":1}\n\x1e{"seq":"x"}\n', 'type'],
    [
      'text/event-stream',
      'Tick',
      'text/event-stream',
      ': hi\nevent: ping\ndata: .\n\ndata: {"seq":\ndata: 1}\n\ndata: [DONE]\n\n',
      '',
    ],
    ['text/event-stream', '"Tick[]"', 'text/event-stream', 'data: {"seq":"x"}\n\n', 'type'],
    ['text/event-stream', 'Tick', 'text/event-stream', '<html>Bad Gateway</html>', 'syntax'],
    [
      'text/event-stream',
      '{ properties: { event: { enum: [tick] }, data: Tick } }',
      'text/event-stream',
      'event: tock\ndata: {"seq":1}\n\n',
      'enum',
    ],
    [
      'application/xml',
      '{ xml: { namespace: "urn:a" }, properties: { "a?": string } }',
      'application/xml',
      '<x xmlns="urn:b"/>',
      'xmlName',
    ],
    [
      'application/xml',
      '{ xml: { name: x, namespace: "urn:a" }, properties: { "a?": string } }',
      'application/xml',
      '<p:x xmlns:p="urn:a"/>',
      '',
    ],
    ['application/xml', XML_LIST, 'application/xml', '<all><tick><seq>1</seq></tick></all>', ''],
    ['application/xml', XML_LIST, 'application/xml', '<fault><why><seq>1</seq></why></fault>', 'xmlName'],
    ['application/xml', '"Tick[]"', 'application/xml', '<fault>store is down</fault>', 'type'],
    ['application/xml', '{ properties: { n: "integer[] | nil" } }', 'application/xml', '<x><n>1</n></x>', ''],
    ['application/xml', '{ properties: { //: Tick } }', 'application/xml', '<x><a><seq>1</seq></a></x>', ''],
    ['a/b+json; v=1', 'Tick', 'a/b+json; charset=utf-8; V="1"', '{"seq":1}', ''],
    ['a/b+json; v=1', 'Tick', 'a/b+json; v=2', '{"seq":1}', 'mediaType'],
  ];
  for (const [declared, type, actual, body, rules] of table) {
    it(`${rules ? `breaks ${rules}` : 'passes'} as ${declared} ${type} with ${JSON.stringify(String(body))}`, async () => {
      const found = await verdict(`{ body: { "${declared}": ${type} } }`, sent(actual, body));
      assert.deepEqual([found.rules, found.notes], [rules, '']);
    });
  }

  it('says where its type cannot be checked', async () => {
    assert.match(
      (await verdict('{ body: { text/csv: "Tick[]" } }', sent('text/csv', 'seq\n1\n'))).notes,
      /not checked/,
    );
    assert.match(
      (await verdict('{ body: { application/x-ndjson: Tick } }', sent('application/x-ndjson', ''))).notes,
      /no record/,
    );
  });
});

describe('a stream that stays open', () => {
  const NDJSON = '{ body: { application/x-ndjson: { type: "Tick[]", minItems: 5 } } }';
  const open = (bytes, headers) => (_, response) =>
    void response.writeHead(200, { 'content-type': 'application/x-ndjson', ...headers }).write(bytes);

  it('is judged on the whole records that arrive within the window', async () => {
    const { outcome, notes } = await verdict(NDJSON, open(Buffer.from('{"seq":1}\n{"seq":2}\n{"é').subarray(0, -1)));
    assert.deepEqual(
      [outcome, notes],
      ['passed', 'the stream stayed open and was closed; 2 records had arrived and been checked'],
    );
  });

  it('is judged within a shorter time-out too, also compressed', async () => {
    const packed = zlib.gzipSync('{"seq":"x"}\n', { finishFlush: zlib.constants.Z_SYNC_FLUSH });
    assert.equal(
      (await verdict(NDJSON, open(packed, { 'content-encoding': 'gzip' }), ['--timeout', '700'])).rules,
      'type',
    );
  });
});

describe('a response header', () => {
  const DATE = 'Fri, 25 Dec 2026 00:00:00 GMT';
  const table = [
    ['X-Days', '{ type: array, items: { type: datetime, format: rfc2616 }, minItems: 2 }', `${DATE}, ${DATE}`, ''],
    ['Link', '{ items: { pattern: ^< }, maxItems: 2 }', '</a?x=1,2>; title="a, b", </b>', ''],
    ['X-Sizes', '"integer[] | nil"', ['1, 2', '3'], ''],
    ['X-Total', 'integer', ['1', '2'], 'repeated'],
    ['ETag', 'string', ['"a"', '"b"'], 'repeated'],
    ['Vary', 'string', ['Accept', 'Origin'], ''],
    ['Set-Cookie', '{ pattern: ^b= }', ['a=1', 'b=2'], ''],
    ['Content-Type', '{ enum: ["text/plain; charset=utf-8"] }', 'Text/Plain;charset=UTF-8', ''],
    ['Content-Type', '{ pattern: ^text/plain$ }', 'text/plain; charset=utf-8', ''],
    ['Content-Type', '{ enum: [text/plain] }', 'text/html', 'enum'],
  ];
  for (const [name, type, value, rules] of table) {
    it(`${rules ? `breaks ${rules}` : 'passes'} as ${name}: ${JSON.stringify(value)}`, async () =>
      assert.equal(
        (await verdict(`{ headers: { ${name}: ${type} } }`, reply(200, '', { [name]: value }))).rules,
        rules,
      ));
  }

  it('may be large, up to a stated limit', async () => {
    const withHeader = (length) => verdict('{ body: Tick }', json({ seq: 1 }, 200, { 'x-policy': 'a'.repeat(length) }));
    assert.equal((await withHeader(200_000)).outcome, 'passed');
    assert.match((await withHeader(300_000)).reason, /pass the limit of 256 KiB/);
  });
});
