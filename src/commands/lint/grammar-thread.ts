import { Worker } from 'node:worker_threads';
import { MIB } from '../../base/data/limits.js';
import { messageOf } from '../../base/data/problem.js';
import { packageFile } from '../../base/package-file.js';
import type { GrammarJob, GrammarOutcome } from './grammar-worker.js';

const WORKER = packageFile('dist/commands/lint/grammar-worker.js');
const HEAP_MIB = 2048;

/** A minute, and two more for each MiB of the contract. */
function patienceMs({ texts }: GrammarJob): number {
  const characters = [...texts.values()].reduce((sum, text) => sum + text.length, 0);
  return 60_000 + (characters / MIB) * 120_000;
}

/** raml-1-parser, kept loaded from one file to the next, and replaced when it crashes or hangs. */
export class GrammarThread {
  private worker?: Worker;
  private answer?: (outcome: GrammarOutcome) => void;

  constructor(private readonly limitMs?: number) {}

  /** One job at a time. */
  async check(job: GrammarJob): Promise<GrammarOutcome> {
    const limitMs = this.limitMs ?? patienceMs(job);
    const timer = setTimeout(
      () => this.answer?.({ failure: `it took more than ${Math.ceil(limitMs / 1000)} s` }),
      limitMs,
    );
    const outcome = await new Promise<GrammarOutcome>((resolve) => {
      this.answer = resolve;
      (this.worker ??= this.start()).postMessage(job);
    });
    clearTimeout(timer);
    if ('failure' in outcome) await this.close();
    return outcome;
  }

  async close(): Promise<void> {
    await this.worker?.terminate();
  }

  private start(): Worker {
    const worker = new Worker(WORKER, {
      stdout: true,
      stderr: true,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MIB },
    });
    // The parser prints stack traces and deprecation notes of its own.
    worker.stdout.resume();
    worker.stderr.resume();
    worker.on('message', (outcome: GrammarOutcome) => this.answer?.(outcome));
    let failure = 'it ended without an answer';
    worker.on('error', (error) => (failure = messageOf(error)));
    worker.on('exit', () => {
      this.worker = undefined;
      this.answer?.({ failure });
    });
    return worker;
  }
}
