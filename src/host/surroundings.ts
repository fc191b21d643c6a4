import type { Variables } from '../config/target.js';

export interface Surroundings {
  readonly cwd: string;
  readonly variables: Variables;
}

/** What the rest of the code may know of the process. */
export function surroundings(): Surroundings {
  return { cwd: process.cwd(), variables: process.env };
}
