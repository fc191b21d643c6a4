// What the proxy does to its connections, so that a client meets no failure that it would not meet directly.
import type { Agent } from 'node:http';
import type { Socket } from 'node:net';

const used = new WeakSet<Socket>();
const patient = new WeakSet<Socket>();

export const isFirstOn = (socket: Socket): boolean => !used.has(socket) && used.add(socket).has(socket);

export function closeIdle({ freeSockets }: Agent): void {
  for (const socket of Object.values(freeSockets).flat()) socket?.destroy();
}

/** A target may refuse an upload and hang up. Node.js would give up at the failed write, with the answer still unread. */
export function keepReading(socket: Socket): void {
  if (patient.has(socket)) return;
  patient.add(socket);
  const [write, writev] = [socket._write.bind(socket), socket._writev!.bind(socket)];
  socket._write = (chunk, encoding, done) => write(chunk, encoding, () => done());
  socket._writev = (chunks, done) => writev(chunks, () => done());
}
