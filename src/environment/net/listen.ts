import type { Server } from 'node:net';
import { codeOf, messageOf, SetupError } from '../../base/data/problem.js';

function listenError(error: unknown, host: string, port: number): SetupError {
  const causes: Record<string, string> = {
    EADDRINUSE: `port ${port} on ${host} is already in use; stop what uses it, or choose another with --port`,
    EACCES: `port ${port} needs more rights; choose another with --port`,
  };
  return new SetupError(causes[codeOf(error) ?? ''] ?? `cannot listen on ${host}:${port}: ${messageOf(error)}`);
}

export function listen(server: Server, host: string, port: number): Promise<void> {
  return new Promise((resolve, reject) =>
    server
      .once('error', (error) => reject(listenError(error, host, port)))
      .listen({ host, port, backlog: 4096 }, resolve),
  );
}
