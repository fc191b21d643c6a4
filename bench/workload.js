// The APIs that the benchmark runs: N reads, each with a type of its own and an answer of 20 records.
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';

const FIELDS = { id: 'integer', name: 'string', price: 'number', inStock: 'boolean' };
const record = (id) => ({ id, name: `name ${id}`, price: id + 0.5, inStock: true });
const records = (count) => Array.from({ length: count }, (_, id) => record(id));

export const EXAMPLE = JSON.stringify(records(1));
export const ANSWER = JSON.stringify(records(20));

/** A conforming answer of about this many bytes. */
export function answerOfSize(bytes) {
  return JSON.stringify(records(Math.ceil(bytes / (JSON.stringify(record(Math.floor(bytes / 120))).length + 1))));
}

function asRaml(numbers) {
  const type = (n) => [
    `  T${n}:`,
    '    properties:',
    ...Object.entries({ ...FIELDS, [`note${n}?`]: 'string' }).map(([name, kind]) => `      ${name}: ${kind}`),
  ];
  const resource = (n) =>
    [`/r${n}:`, 'get:', 'responses:', '200:', 'body:', 'application/json:'].map(
      (line, depth) => '  '.repeat(depth) + line,
    );
  const body = (n) => [`type: T${n}[]`, 'example: |', `  ${EXAMPLE}`].map((line) => ' '.repeat(12) + line);
  return [
    '#%RAML 1.0',
    'title: Bench',
    'baseUri: http://localhost',
    'types:',
    ...numbers.flatMap(type),
    ...numbers.flatMap((n) => [...resource(n), ...body(n)]),
    '',
  ].join('\n');
}

function asOpenApi(numbers) {
  const paths = numbers.map((n) => {
    const properties = Object.fromEntries(
      Object.entries({ ...FIELDS, [`note${n}`]: 'string' }).map(([name, type]) => [name, { type }]),
    );
    const schema = { type: 'array', items: { type: 'object', required: Object.keys(FIELDS), properties } };
    return [
      `/r${n}`,
      { get: { responses: { 200: { description: 'ok', schema, examples: { 'application/json': records(1) } } } } },
    ];
  });
  return JSON.stringify({
    swagger: '2.0',
    info: { title: 'Bench', version: '1' },
    produces: ['application/json'],
    paths: Object.fromEntries(paths),
  });
}

export function writeWorkload(folder, operations, url) {
  const numbers = [...Array(operations).keys()];
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'api.raml'), asRaml(numbers));
  fs.writeFileSync(path.join(folder, 'openapi.json'), asOpenApi(numbers));
  fs.writeFileSync(path.join(folder, '.raml-config.json'), JSON.stringify({ main: 'api.raml', runner: { dev: url } }));
  return folder;
}

/** The same API, with a first operation whose hook sets a header for all the others, as a login's does. */
export function writeHookedWorkload(folder, operations, url) {
  const contract = path.join(writeWorkload(folder, operations, url), 'api.raml');
  const annotated = fs.readFileSync(contract, 'utf8').replace('  get:\n', '$&    (runner): { after: ./hook.cjs }\n');
  fs.writeFileSync(contract, annotated);
  fs.writeFileSync(
    path.join(folder, 'hook.cjs'),
    "module.exports = (axios) => { axios.defaults.headers.common.Authorization = 'Bearer benchmark'; };\n",
  );
  return folder;
}

/** Counts its requests, so that a contender that sends too few is found out. */
export async function startCounting(listener) {
  let requests = 0;
  const server = http.createServer(listener).on('request', () => requests++);
  await once(server.listen({ port: 0, host: '127.0.0.1', backlog: 4096 }), 'listening');
  function takeCount() {
    const count = requests;
    requests = 0;
    return count;
  }
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    takeCount,
    close: () => server.close().closeAllConnections(),
  };
}

export function startTarget({ delayMs = 0, answer = ANSWER } = {}) {
  const body = Buffer.from(answer);
  return startCounting((_, res) => {
    const send = () => res.writeHead(200, { 'Content-Type': 'application/json' }).end(body);
    if (delayMs > 0) setTimeout(send, delayMs);
    else send();
  });
}
