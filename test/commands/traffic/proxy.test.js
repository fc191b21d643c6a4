import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import zlib from 'node:zlib';
import { certificates, tlsOptions } from '../../support/certificates.js';
import { assertExit, eventually, runCommand, startCommand } from '../../support/command.js';
import { createProject } from '../../support/project.js';
import { freePort, json, reply, startServer } from '../../support/server.js';
import { findingsOf, NOTE, raml } from './kit.js';

const open = [];
const projectWith = (files) => createProject({ 'api.raml': raml, '.raml-config.json': { main: 'api.raml' }, ...files });

async function target(answer, options) {
  const server = await startServer(answer, options);
  open.push(server);
  return server;
}

/** Answers each request with these very bytes, and keeps what it got. */
async function rawTarget(answer) {
  const received = [];
  const server = net.createServer((socket) =>
    socket
      .on('error', () => {})
      .on('data', (chunk) => {
        received.push(chunk.toString('latin1'));
        if (typeof answer === 'function') answer(socket, chunk);
        else socket.write(answer, 'latin1');
      }),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  open.push(server);
  return { received, url: `http://127.0.0.1:${server.address().port}` };
}

async function proxyTo(url, args = []) {
  const project = projectWith();
  const command = startCommand(['proxy', ...(url ? ['--url', url] : []), '-r', 'json=report.json', ...args], {
    cwd: project.root,
  });
  open.push({ close: () => command.child.kill() });
  const [, own, port] = await command.prints(/proxy at (http:\/\/127.0.0.1:(\d+)\S*)/);
  return {
    ...command,
    url: own,
    connect(text) {
      const socket = net.connect(Number(port), '127.0.0.1').on('error', () => {});
      let got = '';
      socket.on('data', (chunk) => (got += chunk.toString('latin1'))).write(text, 'latin1');
      return {
        socket,
        until: (pattern) =>
          eventually(
            () => pattern.test(got) && got,
            () => `${pattern} in ${got}`,
          ),
      };
    },
    async finish(exit) {
      const result = await command.stop('SIGINT');
      assertExit(result, exit);
      const report = project.readJson('report.json');
      return { ...result, report, findings: findingsOf(report) };
    },
  };
}

const head = (...lines) => `${lines.join('\r\n')}\r\n\r\n`;
const NOTE_ANSWER = `${head('HTTP/1.1 200 OK', 'Content-Type: application/json', 'Content-Length: 21')}${JSON.stringify(NOTE)}`;

describe('proxy', () => {
  afterEach(() => open.splice(0).forEach((each) => each.close()));

  it('changes nothing but Host and the hop-by-hop headers', async () => {
    const own = ['x-ODD: caf\xe9', 'Set-Cookie: a=1', 'Content-Type: application/json', 'set-cookie: b=2'];
    const file = 'Content-Disposition: attachment; filename="caf\xc3\xa9"';
    const server = await rawTarget(
      `${head('HTTP/1.1 200 Fine by me', ...own, file, 'Content-Length: 2', 'Connection: X-Hop', 'X-Hop: 1')}{}`,
    );
    const proxy = await proxyTo(server.url);
    const sent = ['X-b: 1', 'cookie: a=1', 'X-B: caf\xe9', 'Cookie: b=2'];
    const line = 'GET /v1/notes/4?a=%zz&b=/../x HTTP/1.1';
    const got = await proxy
      .connect(head(line, 'Host: other.test', ...sent, 'Connection: x-hop', 'X-Hop: 1', 'TE: trailers'))
      .until(/\{\}$/);
    assert.equal(
      server.received[0],
      head(line, `Host: ${new URL(server.url).host}`, ...sent, 'Connection: keep-alive'),
    );
    assert.equal(
      got,
      `${head('HTTP/1.1 200 Fine by me', ...own, file, 'Content-Length: 2', 'Connection: keep-alive')}{}`,
    );
    await proxy.finish(1);
  });

  it('keeps the bytes of a file name that follows the length', async () => {
    const file = 'Content-Disposition: attachment; filename="caf\xc3\xa9"';
    const proxy = await proxyTo((await rawTarget(`${head('HTTP/1.1 200 OK', 'Content-Length: 2', file)}ok`)).url);
    assert.ok((await proxy.connect(head('GET /x HTTP/1.1')).until(/ok$/)).includes(file));
  });

  it('frames a request as the client did', async () => {
    const server = await rawTarget(
      (socket, chunk) => /^POST|X-Sum: 7/.test(chunk) && socket.write(head('HTTP/1.1 204 No Content')),
    );
    const proxy = await proxyTo(server.url);
    await proxy.connect(head('POST /x HTTP/1.1')).until(/204/);
    assert.doesNotMatch(server.received.splice(0).join(''), /content-length|transfer-encoding/i);
    await proxy
      .connect(`${head('DELETE /x HTTP/1.1', 'Transfer-Encoding: chunked')}2\r\nhi\r\n0\r\nX-Sum: 7\r\n\r\n`)
      .until(/204/);
    assert.match(server.received.join(''), /chunked\r\n[^]*\r\n2\r\nhi\r\n0\r\nX-Sum: 7\r\n\r\n$/);
  });

  it('sends a request to its target, whatever host that names', async () => {
    const [server, other] = [await target(json(NOTE)), await target(json(NOTE))];
    const proxy = await proxyTo(server.url);
    const { host } = new URL(other.url);
    await proxy.connect(head(`GET ${other.url}/v1/notes/4 HTTP/1.1`, `Host: ${host}`)).until(/tea/);
    await proxy.connect(head(`GET //${host}/x HTTP/1.1`, `Host: ${host}`)).until(/tea/);
    await proxy.connect(head(`CONNECT ${host} HTTP/1.1`)).until(/^HTTP\/1.1 405/);
    assert.deepEqual([server.requests.map(({ url }) => url), other.requests], [['/v1/notes/4', `//${host}/x`], []]);
  });

  it('judges packed bodies, and passes them on packed', async () => {
    const packed = zlib.gzipSync(JSON.stringify({ ...NOTE, id: 'x' }));
    const codings = { 1: ['gzip', packed], 2: ['zstd', packed], 3: ['br', packed] };
    const server = await target(({ path }) => {
      const [coding, bytes] = codings[path.at(-1)];
      return reply(200, bytes, { 'content-type': 'application/json', 'content-encoding': coding });
    });
    const proxy = await proxyTo(server.url);
    for (const id of [1, 2, 3]) {
      const [response] = await once(http.get(`${proxy.url}/v1/notes/${id}`), 'response');
      assert.deepEqual(Buffer.concat(await response.toArray()), packed);
    }
    assert.deepEqual((await proxy.finish(1)).findings, [
      'GET /notes/{id} 200: failed, body /id',
      'GET /notes/{id} 200 (2): failed, body /',
      'GET /notes/{id} 200 (not checked): skipped',
    ]);
  });

  it('forwards a body past --max-body whole, and does not count it as checked', async () => {
    const server = await target(({ bytes }) => reply(200, bytes, { 'content-type': 'image/png' }));
    const proxy = await proxyTo(server.url, ['--max-body', '1MiB']);
    const body = randomBytes(8 * 2 ** 20);
    const echoed = await fetch(`${proxy.url}/v1/files`, {
      method: 'POST',
      body,
      headers: { 'content-type': 'image/png' },
    });
    assert.ok(body.equals(Buffer.from(await echoed.arrayBuffer())));
    const { report } = await proxy.finish(2);
    assert.deepEqual(
      [report.cases[0].reason, report.coverage.operations.covered],
      ['the response body is past --max-body', 0],
    );
  });

  it('streams, and judges the events that came before the client left', async () => {
    let stream;
    const server = await target(
      (_, res) => void (stream = res.writeHead(200, { 'content-type': 'text/event-stream' })).flushHeaders(),
    );
    const proxy = await proxyTo(server.url);
    const client = proxy.connect(head('GET /v1/events HTTP/1.1'));
    await client.until(/event-stream/);
    stream.write('data: {"id":"x","text":"tea"}\n\n');
    await client.until(/tea/);
    client.socket.destroy();
    await once(stream, 'close');
    assert.deepEqual((await proxy.finish(1)).findings, ['GET /events 200: failed, body /0/id']);
  });

  it('lets the target decide on Expect: 100-continue', async () => {
    const server = await target(json(NOTE, 201));
    const proxy = await proxyTo(server.url);
    const client = proxy.connect(
      head('POST /v1/notes HTTP/1.1', 'Content-Type: application/json', 'Content-Length: 14', 'Expect: 100-continue'),
    );
    await client.until(/^HTTP\/1.1 100/);
    client.socket.write('{"text":"tea"}');
    await client.until(/201[^]*tea/);
    assert.deepEqual((await proxy.finish(0)).findings, ['POST /notes 201: passed']);
  });

  it('passes an upgrade through, and the answer of a target that declines one', async () => {
    const switched = head('HTTP/1.1 101 Switching Protocols', 'Connection: Upgrade', 'Upgrade: websocket');
    const server = await rawTarget((socket, chunk) =>
      socket.write(
        /^GET \/v1\/events/.test(chunk) ? `${switched}hello` : /^GET/.test(chunk) ? NOTE_ANSWER : `echo ${chunk}`,
      ),
    );
    const proxy = await proxyTo(server.url);
    const ask = (path) => proxy.connect(head(`GET ${path} HTTP/1.1`, 'Connection: Upgrade', 'Upgrade: websocket'));
    const client = ask('/v1/events');
    await client.until(/hello$/);
    client.socket.write('ping');
    assert.equal(await client.until(/ping$/), `${switched}helloecho ping`);
    await ask('/v1/notes/4').until(/^HTTP\/1.1 200[^]*tea/);
    assert.deepEqual((await proxy.finish(0)).findings, [
      'GET /notes/{id} 200: passed',
      'GET /events 101 (not checked): skipped',
    ]);
  });

  it('stays on HTTP/1.1 with a client that offers HTTP/2 on every request', async () => {
    const server = await target(json(NOTE, 201));
    const proxy = await proxyTo(server.url);
    const offer = ['Connection: Upgrade, HTTP2-Settings', 'Upgrade: h2c', 'HTTP2-Settings: AAMAAABk'];
    const request = `${head('POST /v1/notes HTTP/1.1', ...offer, 'Content-Type: application/json', 'Content-Length: 14')}{"text":"tea"}`;
    const client = proxy.connect(request);
    await client.until(/tea/);
    client.socket.write(request);
    await client.until(/tea[^]*tea/);
    assert.deepEqual(
      server.requests.map(({ body, headers }) => [body, headers.upgrade]),
      Array(2).fill(['{"text":"tea"}', undefined]),
    );
    assert.equal((await proxy.finish(0)).report.traffic.checked, 2);
  });

  it('answers 502 for a target that is down, and ends with 3', async () => {
    const proxy = await proxyTo(`http://127.0.0.1:${await freePort()}`);
    const response = await fetch(`${proxy.url}/v1/notes`, { method: 'POST', body: '{}' });
    assert.equal(response.status, 502);
    assert.match((await response.json()).detail, /^raml-runner proxy: cannot reach .* refused/);
    assert.deepEqual((await proxy.finish(3)).findings, ['POST /notes (no answer): errored']);
  });

  it('breaks off where the target does', async () => {
    const server = await rawTarget((socket) => socket.end(NOTE_ANSWER.slice(0, -5)));
    const proxy = await proxyTo(server.url);
    await assert.rejects(fetch(`${proxy.url}/v1/notes/4`).then((response) => response.text()));
    assert.match((await proxy.finish(3)).stdout, /cut in the middle of the response/);
  });

  it('asks again where the target has closed an idle connection', async () => {
    const used = new Set();
    const server = await rawTarget((socket) =>
      used.has(socket) ? socket.destroy() : (used.add(socket), socket.write(NOTE_ANSWER)),
    );
    const proxy = await proxyTo(server.url);
    for (let count = 0; count < 3; count++) {
      assert.deepEqual(await (await fetch(`${proxy.url}/v1/notes/4`)).json(), NOTE);
    }
    await proxy.finish(0);
  });

  it('goes on with an upload that the target has answered early', async () => {
    let received = 0;
    const early = (req, res) => (
      req.on('data', ({ length }) => (received += length)),
      res.writeHead(200, { 'content-type': 'image/png' }).end('ok')
    );
    const proxy = await proxyTo((await target(undefined, { create: () => http.createServer(early) })).url);
    const size = 8 * 2 ** 20;
    await proxy
      .connect(head('POST /v1/files HTTP/1.1', 'Content-Type: image/png', `Content-Length: ${size}`) + 'x'.repeat(size))
      .until(/ok/);
    await eventually(() => received === size);
    assert.deepEqual((await proxy.finish(0)).findings, ['POST /files 200: passed']);
  });

  it('passes on the refusal of a target that hangs up on an upload', async () => {
    const server = await rawTarget((socket) =>
      socket.pause().end(head('HTTP/1.1 413 Too Large', 'Connection: close'), () => socket.destroy()),
    );
    const proxy = await proxyTo(server.url);
    const size = 8 * 2 ** 20;
    for (let count = 0; count < 10; count++) {
      const client = proxy.connect(head('POST /x HTTP/1.1', `Content-Length: ${size}`) + 'x'.repeat(size));
      assert.match(await client.until(/^HTTP\/1.1 \d+/), /^HTTP\/1.1 413/);
      client.socket.destroy();
    }
  });

  it('opens a new connection for the write of a client that has, since that cannot be repeated', async () => {
    const used = new Set();
    const server = await rawTarget((socket) =>
      used.has(socket) ? socket.destroy() : (used.add(socket), socket.write(NOTE_ANSWER)),
    );
    const proxy = await proxyTo(server.url);
    for (let count = 0; count < 2; count++) {
      await proxy.connect(head('POST /x HTTP/1.1')).until(/^HTTP\/1.1 200[^]*tea/);
    }
    assert.equal(used.size, 2);
  });

  it('tells of a request that it cannot read', async () => {
    const proxy = await proxyTo((await target(json(NOTE))).url);
    await proxy.connect(head('BAN /x HTTP/1.1')).until(/400[^]*not valid HTTP/);
    assert.match((await proxy.finish(2)).stdout, /warning a request was not forwarded/);
  });

  it('reaches a target over TLS', async () => {
    const server = await target(json(NOTE), {
      create: (listener) => https.createServer(tlsOptions('server'), listener),
    });
    const proxy = await proxyTo(`https://127.0.0.1:${server.port}`, ['--ca', certificates().path('ca.pem')]);
    assert.deepEqual(await (await fetch(`${proxy.url}/v1/notes/4`)).json(), NOTE);
    await proxy.finish(0);
  });

  it('stands before the built-in mock, whose refusals break nothing', async () => {
    const proxy = await proxyTo();
    assert.equal((await fetch(`${proxy.url}/v1/notes?limit=x`)).status, 400);
    assert.equal((await fetch(`${proxy.url}/v1/notes`)).status, 200);
    assert.equal((await proxy.finish(0)).report.target.isMock, true);
  });

  it('tells of a finding as it happens', async () => {
    const proxy = await proxyTo((await target(json({}))).url);
    await fetch(`${proxy.url}/v1/notes/4`);
    await proxy.prints(/✖ GET \/notes\/\{id\} 200 {2}body \/text: missing/);
  });
});

describe('proxy with a command', () => {
  afterEach(() => open.splice(0).forEach((each) => each.close()));

  async function around(code, answer, args = [], start = runCommand) {
    const server = await target(answer);
    const project = projectWith({
      '.raml-config.json': {
        main: 'api.raml',
        runner: { dev: { url: `${server.url}/staging/`, headers: { 'X-Own': '1' } } },
      },
      'suite.mjs': `const url = process.env.RAML_PROXY_URL;\n${code}`,
    });
    const words = ['proxy', '--env', 'dev', ...args, '--', process.execPath, 'suite.mjs', '--strict', '$HOME'];
    return { server, ...(await start(words, { cwd: project.root })) };
  }
  const CALL = 'await fetch(`${url}/notes/4`);';

  it("gives it a URL with the target's path, and its words as they are", async () => {
    const result = await around(`${CALL} console.log(process.argv.slice(2).join());`, json(NOTE));
    assertExit(result, 0);
    assert.match(result.stdout, /^--strict,\$HOME\n/);
    assert.deepEqual(
      result.server.requests.map(({ url, headers }) => [url, headers['x-own']]),
      [['/staging/notes/4', undefined]],
    );
  });

  it('ends with 1 for a broken contract, else 3 for a failed command, else 2 with no traffic', async () => {
    assertExit(await around(`${CALL} process.exit(7);`, json({})), 1);
    const failed = await around(`${CALL} process.exit(7);`, json(NOTE));
    assertExit(failed, 3);
    assert.match(failed.stdout, /exited with 7/);
    const silent = await around('', json(NOTE));
    assertExit(silent, 2);
    assert.match(silent.stdout, /must send its requests to RAML_PROXY_URL/);
  });

  it('keeps what the command prints out of a machine format', async () => {
    const { stdout, stderr } = await around(`${CALL} console.log('noise');`, json(NOTE), ['-r', 'json']);
    assert.deepEqual([JSON.parse(stdout).exitCode, stderr.includes('noise')], [0, true]);
  });

  it('passes a signal on, and still reports', async () => {
    const code = `process.on('SIGTERM', () => { console.log('told'); process.exit(0); }); ${CALL} console.log('ready'); setInterval(() => {}, 1e3);`;
    const command = await around(code, json(NOTE), [], startCommand);
    await command.prints(/ready/);
    const result = await command.stop();
    assertExit(result, 130);
    assert.match(result.stdout, /told[^]*✔ GET/);
  });

  it('names a program that is not there', async () => {
    const result = await runCommand(['proxy', '--contract', 'api.raml', '--', 'no-such-program'], {
      cwd: projectWith().root,
    });
    assertExit(result, 2);
    assert.match(result.stderr, /cannot run "no-such-program": there is no such program/);
  });
});
