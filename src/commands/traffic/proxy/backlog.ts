// The exchanges that wait for a verdict. Judging many in a row is much cheaper than one between every two system calls.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Observed, ObservedMessage } from '../observed.js';

const BATCH = 64;
const BATCH_BYTES = 2 ** 20;
const LONGEST_WAIT_MS = 20;

const sizeOf = (message: ObservedMessage | undefined): number => message?.body.length ?? 0;

export class Backlog {
  private queue: Observed[] = [];
  private bytes = 0;
  private timer?: NodeJS.Timeout;
  private working?: Promise<void>;
  private crash?: { readonly error: unknown };

  constructor(private readonly judge: (seen: Observed) => Promise<void>) {}

  /** Set while the judge lags behind. New requests then wait for it, so that memory stays flat. */
  get congestion(): Promise<void> | undefined {
    return this.isFull ? this.working : undefined;
  }

  private get isFull(): boolean {
    return this.queue.length >= BATCH || this.bytes >= BATCH_BYTES;
  }

  add(seen: Observed): void {
    this.queue.push(seen);
    this.bytes += sizeOf(seen.request) + sizeOf(seen.response);
    if (this.isFull) this.startWork();
    else this.timer ??= setTimeout(() => this.startWork(), LONGEST_WAIT_MS);
  }

  /** Rejects where an exchange could not be judged, which must not leave the report green. */
  async finish(): Promise<void> {
    this.startWork();
    await this.working;
    if (this.crash) throw this.crash.error;
  }

  private startWork(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.working ??= this.work();
  }

  private async work(): Promise<void> {
    // The answer that filled the batch goes out first.
    await nextTurn();
    while (this.queue.length > 0) {
      const batch = this.queue;
      [this.queue, this.bytes] = [[], 0];
      for (const seen of batch) await this.judge(seen).catch((error: unknown) => (this.crash ??= { error }));
    }
    this.working = undefined;
  }
}
