import type { Variables } from '../config/target.js';

export function isAtTerminal({ CI }: Variables): boolean {
  return !CI && process.stdin.isTTY && process.stdout.isTTY;
}

/** Only a clear yes is one; so the end of the input is a no. */
export async function askYesOrNo(question: string): Promise<boolean> {
  const { createInterface } = await import('node:readline');
  process.stderr.write(question);
  // The terminal keeps its own line editing, and with it Ctrl-C.
  const lines = createInterface({ input: process.stdin, terminal: false });
  const first = await lines[Symbol.asyncIterator]().next();
  lines.close();
  return first.done !== true && /^\s*y(es)?\s*$/i.test(first.value);
}
