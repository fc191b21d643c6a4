import { once } from 'node:events';
import http from 'node:http';

export const reply = (status, body = '', headers = {}) => ({ status, body, headers });

/** Text is sent as the JSON itself, so that long digits and faults survive. */
export const json = (value, status = 200, headers = {}) =>
  reply(status, typeof value === 'string' ? value : JSON.stringify(value), {
    'content-type': 'application/json',
    ...headers,
  });

/** A server on a free loopback port. `answer` is a reply, or a function that returns one or writes to `res` itself. */
export async function startServer(answer, { create = http.createServer, port = 0 } = {}) {
  const requests = [];
  const server = create(async (req, res) => {
    const bytes = Buffer.concat(await req.toArray().catch(() => []));
    const { method, url, headers } = req;
    const [path, query] = url.split('?');
    const request = {
      method,
      url,
      path,
      query: new URLSearchParams(query),
      headers,
      bytes,
      body: String(bytes),
      line: `${method} ${url}`,
    };
    requests.push(request);
    const result = typeof answer === 'function' ? await answer(request, res) : answer;
    if (result?.status) res.writeHead(result.status, result.headers).end(result.body);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  server.unref();
  const bound = server.address().port;
  return {
    server,
    port: bound,
    url: `http://127.0.0.1:${bound}`,
    requests,
    close: () => server.close().closeAllConnections(),
  };
}

/** A port that nothing listens on. */
export async function freePort() {
  const { port, server } = await startServer();
  await once(server.close(), 'close');
  return port;
}
