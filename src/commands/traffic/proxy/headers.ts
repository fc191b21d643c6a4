// The headers that belong to one connection, and so stop at the proxy (RFC 9110, 7.6.1).
import type { IncomingMessage } from 'node:http';

const HOP_BY_HOP = new Set([
  'connection',
  'keep-alive',
  'proxy-connection',
  'proxy-authenticate',
  'proxy-authorization',
  'te',
  'upgrade',
]);
/** A message that named these in `Connection` would lose its framing. */
const FRAMING = new Set(['content-length', 'transfer-encoding']);

/** Names and values in turn, in their own order and letter case. `dropped` is one more name, in lower case. */
export function endToEnd({ rawHeaders, headers }: IncomingMessage, dropped?: string): string[] {
  const named = headers.connection?.toLowerCase().split(/\s*,\s*/);
  const kept: string[] = [];
  for (let index = 0; index < rawHeaders.length; index += 2) {
    const name = rawHeaders[index]!.toLowerCase();
    const stops = name === dropped || HOP_BY_HOP.has(name) || (named?.includes(name) && !FRAMING.has(name));
    if (!stops) kept.push(rawHeaders[index]!, rawHeaders[index + 1]!);
  }
  return kept;
}

export function pairsOf(list: readonly string[]): [string, string][] {
  return list.flatMap((name, index): [string, string][] => (index % 2 === 0 ? [[name, list[index + 1]!]] : []));
}

/** Node.js 20 spoils the bytes of a file name that follows Content-Length. */
export function withLengthLast(list: string[]): string[] {
  const isLength = ([name]: [string, string]): number => Number(name.toLowerCase() === 'content-length');
  return pairsOf(list)
    .sort((a, b) => isLength(a) - isLength(b))
    .flat();
}

/** The head of a message, for a socket that has left Node.js's HTTP layer. */
export function rawHead(startLine: string, list: readonly string[]): Buffer {
  const lines = pairsOf(list).map(([name, value]) => `${name}: ${value}\r\n`);
  return Buffer.from(`${startLine}\r\n${lines.join('')}\r\n`, 'latin1');
}
