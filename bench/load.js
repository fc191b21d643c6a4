// Load on a loopback server. Requests are written by hand, so that the client is not what limits the rate.
import { once } from 'node:events';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

const CONNECTIONS = 16;

export const rawRequest = (method, path, body = '') =>
  Buffer.from(
    `${method} ${path} HTTP/1.1\r\nHost: localhost\r\n${body && `Content-Type: application/json\r\nContent-Length: ${body.length}\r\n`}\r\n${body}`,
  );

export async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export async function untilListening(port) {
  for (let attempt = 0; attempt < 600; attempt++, await sleep(100)) {
    const socket = net.connect(port, '127.0.0.1');
    const isOpen = await once(socket, 'connect').then(
      () => true,
      () => false,
    );
    socket.destroy();
    if (isOpen) return;
  }
  throw new Error(`nothing listens on port ${port}`);
}

/** Keeps one request in flight on each connection, and counts the answers by status. `requestAt(n)` is the nth request. */
export async function applyLoad(port, requestAt, seconds) {
  const statuses = {};
  let sent = 0;
  const sockets = Array.from({ length: CONNECTIONS }, () => {
    const socket = net.connect({ port, host: '127.0.0.1', noDelay: true }, () => socket.write(requestAt(sent++)));
    return socket.on('data', (chunk) => {
      if (chunk.toString('latin1', 0, 7) !== 'HTTP/1.') return;
      const status = chunk.toString('latin1', 9, 12);
      statuses[status] = (statuses[status] ?? 0) + 1;
      socket.write(requestAt(sent++));
    });
  });
  await sleep(seconds * 1000);
  for (const socket of sockets) socket.destroy();
  return { statuses, perSecond: Object.values(statuses).reduce((sum, count) => sum + count, 0) / seconds };
}
