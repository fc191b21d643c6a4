import { existsSync } from 'node:fs';
import { SetupError } from '../base/data/problem.js';
import type { SetupOptions } from '../run/load-plan.js';
import { didYouMean } from '../base/text/suggest.js';
import { surroundings } from '../environment/host/surroundings.js';

const COMMANDS = ['test', 'plan', 'lint', 'mock', 'docs', 'init', 'scaffold', 'har', 'diff', 'check', 'proxy'];

/** The flags that `test` and `plan` share, as commander gives them. */
export interface PlanFlags extends Omit<SetupOptions, 'cwd' | 'variables' | 'headers' | 'methods'> {
  readonly header?: string[];
  readonly method?: string[];
  readonly case?: string[];
}

export function parseHeader(line: string): [string, string] {
  const colon = line.indexOf(':');
  // The line is not quoted back: it may be a bare token.
  if (colon < 1) throw new SetupError('-H takes "Name: value"');
  return [line.slice(0, colon).trim(), line.slice(colon + 1).trim()];
}

export function toSetupOptions<Flags extends PlanFlags>(file: string | undefined, flags: Flags): Flags & SetupOptions {
  if (file !== undefined && /^\w+$/.test(file) && !existsSync(file)) {
    throw new SetupError(`"${file}" is neither a command nor a file${didYouMean(file, COMMANDS)}`);
  }
  return {
    ...flags,
    ...surroundings(),
    file,
    methods: flags.method,
    cases: flags.case,
    headers: Object.fromEntries((flags.header ?? []).map(parseHeader)),
  };
}
