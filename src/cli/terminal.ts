// Standard output and standard error.
import { codeOf, messageOf } from '../base/data/problem.js';

const FLUSH_MS = 30;
const FLUSH_CHARACTERS = 32 * 1024;

/** Batches writes, since one system call a line would slow a fast run or a busy mock. A closed pipe is not an error. */
export class Output {
  private pending = '';
  private timer?: NodeJS.Timeout;
  private isClosed = false;
  private readonly send: NodeJS.WriteStream['write'];

  constructor(private readonly stream: NodeJS.WriteStream) {
    this.send = stream.write.bind(stream);
    stream.on('error', (error) => {
      const isNews = !this.isClosed && codeOf(error) !== 'EPIPE' && codeOf(error) !== 'ECONNRESET';
      this.isClosed = true;
      if (isNews) process.exitCode = 3;
      if (isNews && stream !== process.stderr) {
        process.stderr.write(`error: cannot write to standard output: ${messageOf(error)}\n`);
      }
    });
  }

  /** By the conventions of NO_COLOR, FORCE_COLOR and TERM. */
  get hasColor(): boolean {
    const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
    if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
    return !NO_COLOR && this.stream.isTTY && TERM !== 'dumb';
  }

  /** Set where a line can be redrawn. */
  get columns(): number | undefined {
    return this.stream.isTTY && process.env.TERM !== 'dumb' ? this.stream.columns || 80 : undefined;
  }

  readonly write = (text: string): void => {
    this.pending += text;
    if (this.pending.length > FLUSH_CHARACTERS || this.stream.isTTY) void this.flush();
    else this.timer ??= setTimeout(() => void this.flush(), FLUSH_MS);
  };

  /** Resolves once all that was written has left the process. */
  flush(): Promise<void> {
    const text = this.pending;
    clearTimeout(this.timer);
    [this.pending, this.timer] = ['', undefined];
    return this.isClosed ? Promise.resolve() : new Promise((resolve) => this.send(text, () => resolve()));
  }
}

const outputs: { out?: Output; err?: Output } = {};

export const stdout = (): Output => (outputs.out ??= new Output(process.stdout));
export const stderr = (): Output => (outputs.err ??= new Output(process.stderr));

/** Sends what users' code prints to standard error, so that a machine format has standard output to itself. */
export function reserveStdout(): void {
  stdout();
  process.stdout.write = process.stderr.write.bind(process.stderr);
}

export async function flushAll(): Promise<void> {
  await Promise.all([outputs.out?.flush(), outputs.err?.flush()]);
}
