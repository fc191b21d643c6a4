import type { Variables } from '../config/target.js';

export interface Surroundings {
  readonly cwd: string;
  readonly variables: Variables;
}

/** Jest gives a test globals and variables of its own. */
let sandbox: { readonly process: NodeJS.Process } | undefined;

/** @public For src/library/sandboxed.cjs. */
export function adoptSandbox(globals: NonNullable<typeof sandbox>): void {
  sandbox = globals;
}

export const globalScope = (): object => sandbox ?? globalThis;

/** What the rest of the code may know of the process. */
export function surroundings(): Surroundings {
  return { cwd: process.cwd(), variables: (sandbox?.process ?? process).env };
}

/** For users' code, and the programs that it starts. */
export function exportVariables(variables: Readonly<Record<string, string>>): void {
  for (const [name, value] of Object.entries(variables)) process.env[name] ??= value;
}
