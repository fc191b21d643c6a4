import assert from 'node:assert/strict';
import zlib from 'node:zlib';
import { runScenario } from '../support/scenario.js';
import { freePort, json, reply } from '../support/server.js';
import { byPath, item, LOGIN, reads, reset, WAYS } from '../support/contracts.js';

const JSON_TYPE = { 'content-type': 'application/json' };
const packed = (coding, bytes, status = 200) => reply(status, bytes, { ...JSON_TYPE, 'content-encoding': coding });
const inCharset = (charset, bytes) => reply(200, bytes, { 'content-type': `application/json; charset=${charset}` });
const TEXT = '{"id":1,"name":"café"}';
const ZEROS = Buffer.alloc(2 ** 21);

function drip(res) {
  res.writeHead(200, JSON_TYPE);
  const timer = setInterval(() => res.write(' '), 20);
  res.on('close', () => clearInterval(timer));
}

const FAULTS = {
  reset: [reset, 'connection', /closed with no response/],
  cut: [
    (res) => res.writeHead(200, { 'content-length': 99 }).write('{"id":1}', () => res.destroy()),
    'connection',
    /cut in the middle of the response/,
  ],
  garbage: [(res) => res.socket.end('hello\r\n\r\n'), 'connection', /not valid HTTP/],
  upgrade: [
    (res) => res.socket.write('HTTP/1.1 101 Switching\r\nConnection: upgrade\r\nUpgrade: other\r\n\r\n'),
    'connection',
    /another protocol/,
  ],
  silent: [() => {}, 'timeout', /no response came within the time-out of 1500 ms; raise it with --timeout/],
  drip: [drip, 'timeout', /did not end within/],
  large: [reply(200, ZEROS), 'limit', /limit of 1 MiB; raise it with --max-body/],
  gzipBomb: [packed('gzip', zlib.gzipSync(ZEROS)), 'limit', /limit of 1 MiB/],
  brotliBomb: [packed('br', zlib.brotliCompressSync(ZEROS)), 'limit', /limit of 1 MiB/],
  notGzip: [packed('gzip', TEXT), 'connection', /cannot be decompressed as gzip/],
  halfGzip: [packed('gzip', zlib.gzipSync(TEXT).subarray(0, -6)), 'connection', /unexpected end/],
  unoffered: [packed('zstd', TEXT), 'connection', /zstd: the request did not offer it/],
};

const READABLE = {
  gzip: packed('gzip', zlib.gzipSync(TEXT)),
  deflate: packed('deflate', zlib.deflateSync(TEXT)),
  rawDeflate: packed('deflate', zlib.deflateRawSync(TEXT)),
  brotli: packed('BR', zlib.brotliCompressSync(TEXT)),
  twice: packed('gzip, br', zlib.brotliCompressSync(zlib.gzipSync(TEXT))),
  identity: packed('identity', TEXT),
  latin1: inCharset('ISO-8859-1', Buffer.from(TEXT, 'latin1')),
  utf16: inCharset('utf-16le', Buffer.from(TEXT, 'utf16le')),
  marked: json(`\uFEFF${TEXT}`),
};

describe('a bad server', () => {
  for (const [way, run] of Object.entries(WAYS)) {
    it(`costs one case for each fault, with its cause, ${way}`, async () => {
      const { caseOf } = await run({
        raml: reads(...Object.keys(FAULTS), 'fine'),
        answer: byPath(Object.fromEntries(Object.entries(FAULTS).map(([name, [answer]]) => [name, answer]))),
        args: ['--timeout', '1500', '--max-body', '1MiB'],
        exit: 3,
      });
      for (const [name, [, cause, reason]] of Object.entries(FAULTS)) {
        const result = caseOf(`GET /${name}`);
        assert.deepEqual([name, result.outcome, result.cause], [name, 'errored', cause]);
        assert.match(result.reason, reason);
        assert.match(result.curl, new RegExp(`/${name}'$`));
      }
      assert.equal(caseOf('GET /fine').outcome, 'passed');
    });

    it(`is told from one that only compresses or has another charset, ${way}`, async () => {
      const { report, caseOf } = await run({
        raml: `${reads(...Object.keys(READABLE), 'wrongBytes', 'hollow').replace('string', '{ enum: [café] }')}/empty:\n  get: { responses: { 204: } }\n  head: { responses: { 200: } }\n`,
        answer: byPath({
          ...READABLE,
          empty: (res) => res.writeHead(res.req.method === 'GET' ? 204 : 200, { 'content-encoding': 'gzip' }).end(),
          wrongBytes: inCharset('utf-8', Buffer.from(TEXT, 'latin1')),
          hollow: packed('gzip', ''),
        }),
        exit: 1,
      });
      const others = report.cases.filter(({ outcome }) => outcome !== 'passed');
      assert.deepEqual(
        others.map(({ id, outcome }) => `${id} ${outcome}`),
        ['GET /wrongBytes failed', 'GET /hollow failed'],
      );
      assert.match(caseOf('GET /wrongBytes').violations[0].message, /not UTF-8/);
    });
  }
});

describe('a target that is down', () => {
  const names = Array.from({ length: 30 }, (_, index) => `r${index}`);

  for (const [way, login] of Object.entries({ 'without a hook': '', 'with a hook': LOGIN })) {
    it(`ends the run with one message, ${way}`, async () => {
      const { output, report } = await runScenario({
        raml: reads(...names) + login,
        files: { 'hook.cjs': 'module.exports = () => {};' },
        args: ['--url', `http://127.0.0.1:${await freePort()}`],
        exit: 3,
      });
      assert.equal(output.match(/the connection was refused/g).length, 1);
      assert.equal(output.match(/not run: the target is down/g).length, 1);
      assert.deepEqual([report.summary.errored, report.summary.passed], [1, 0]);
    });
  }

  it('ends the run early where it goes down on the way', async () => {
    const { report } = await runScenario({
      raml: reads(...names),
      answer: (_, res) => (res.setHeader('connection', 'close').socket.server.close(), item),
      args: ['--concurrency', '1'],
      exit: 3,
    });
    assert.deepEqual(report.summary, { passed: 1, failed: 0, errored: 3, skipped: 26 });
  });
});
