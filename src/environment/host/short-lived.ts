import type * as V8 from 'node:v8';
import { requireLibrary } from '../../base/system/libraries.js';

/**
 * For a command that reads a contract once and ends. V8 optimises code that runs for a few milliseconds, and on a large
 * contract that costs more than it wins back. Only the V8 of Node.js 20 has this flag.
 */
export function optimiseLess(): void {
  if (!process.versions.v8.startsWith('11.3.')) return;
  (requireLibrary('node:v8') as typeof V8).setFlagsFromString('--interrupt-budget=600000');
}
