import { countOf, printable } from '../base/text/printable.js';

/** A write that `--writes own` would hold, and why. */
export interface NoticedWrite {
  readonly operation: string;
  readonly reason: string;
}

export function describeNotice(writes: readonly NoticedWrite[]): string {
  const width = Math.min(50, Math.max(...writes.map(({ operation }) => operation.length)));
  return [
    `${countOf(writes.length, 'write')} can change data that this run did not create:`,
    ...writes.map(({ operation, reason }) => printable(`  ${operation.padEnd(width)}  ${reason}`)),
    'Hold such writes with --writes own, or agree to them with --writes all. An environment takes "writes" too.',
  ].join('\n');
}
