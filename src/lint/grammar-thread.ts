import { Worker } from 'node:worker_threads';
import { MIB } from '../contract/limits.js';
import { messageOf } from '../contract/problem.js';
import type { GrammarJob, GrammarOutcome } from './grammar-worker.js';

// Both dist/lint and dist/bundle lie beside dist/lint.
const WORKER = new URL('../lint/grammar-worker.js', import.meta.url);
const HEAP_MIB = 2048;

/** A minute, and two more for each MiB of the contract. */
function patienceMs({ texts }: GrammarJob): number {
  const characters = [...texts.values()].reduce((sum, text) => sum + text.length, 0);
  return 60_000 + (characters / MIB) * 120_000;
}

/** raml-1-parser, kept loaded from one file to the next, and replaced when it crashes or hangs. */
export class GrammarThread {
  private worker?: Worker;

  constructor(private readonly limitMs?: number) {}

  async check(job: GrammarJob): Promise<GrammarOutcome> {
    const worker = (this.worker ??= startWorker());
    const limitMs = this.limitMs ?? patienceMs(job);
    let timer: NodeJS.Timeout | undefined;
    const outcome = await new Promise<GrammarOutcome>((resolve) => {
      timer = setTimeout(() => resolve({ failure: `it took more than ${Math.ceil(limitMs / 1000)} s` }), limitMs);
      worker.removeAllListeners('error').removeAllListeners('message');
      worker.on('error', (error) => resolve({ failure: messageOf(error) }));
      worker.on('message', resolve);
      worker.postMessage(job);
    });
    clearTimeout(timer);
    if ('failure' in outcome) await this.close();
    return outcome;
  }

  async close(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    await worker?.terminate();
  }
}

function startWorker(): Worker {
  const worker = new Worker(WORKER, {
    stdout: true,
    stderr: true,
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MIB },
  });
  // The parser prints stack traces and deprecation notes of its own.
  worker.stdout.resume();
  worker.stderr.resume();
  return worker;
}
