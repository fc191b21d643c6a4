import { printableLines } from '../../base/text/printable.js';
import type { Reporter } from './reporter.js';

export const jsonReporter: Reporter =
  ({ write }) =>
  (event) => {
    // JSON.stringify leaves C1 controls as they are; their escapes mean the same and cannot reach a terminal.
    if (event.type === 'end') write(`${printableLines(JSON.stringify(event.report, undefined, 2))}\n`);
  };
