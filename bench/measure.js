import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';

// Extra certificates add the same time to every start of Node.js, which would flatter the ratios.
const inherited = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(NODE_ENV|NODE_OPTIONS|NODE_EXTRA_CA_CERTS|FORCE_COLOR)$/.test(name),
  ),
);

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

export function startNode(args, { cwd, stdio }) {
  return spawn(process.execPath, args, { cwd, stdio, env: inherited });
}

/** Runs a Node.js process to its end, with its output going to a pipe as in CI. */
export async function runOnce({ args, cwd, verify }, nodeFlags = []) {
  const started = performance.now();
  const child = startNode([...nodeFlags, ...args], { cwd, stdio: ['ignore', 'pipe', 'pipe', 'pipe'] });
  const outputs = [1, 2, 3].map((descriptor) => child.stdio[descriptor].toArray());
  const [code] = await once(child, 'close');
  const ms = performance.now() - started;
  const [out, errors, peak] = (await Promise.all(outputs)).map((chunks) => String(Buffer.concat(chunks)));
  if (code !== 0) throw new Error(`${args.join(' ')} ended with ${code}:\n${(out + errors).slice(-800)}`);
  verify?.(out);
  return { ms, megabytes: (Number(peak) * 1024) / 1e6 };
}

/**
 * Runs the contenders in turn, round after round, and gives each one's median ratio to the first within a round,
 * which cancels the machine's drift. Memory is read in a run of its own, which also warms the disk cache.
 */
export async function sideBySide(contenders, rounds) {
  const results = [];
  for (const contender of contenders) {
    const { megabytes } = await runOnce(contender, ['--require', path.join(import.meta.dirname, 'peak-memory.cjs')]);
    results.push({ name: contender.name, megabytes, times: [] });
  }
  for (let round = 0; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) {
      if (round < (contender.mostRounds ?? rounds)) results[index].times.push((await runOnce(contender)).ms);
    }
  }
  return results.map(({ name, megabytes, times }) => ({
    name,
    megabytes,
    ms: median(times),
    ratio: median(times.map((ms, round) => ms / results[0].times[round])),
  }));
}
