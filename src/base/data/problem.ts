import { formatPosition, type Position } from './position.js';

/**
 * - `fault`: would blind a check, so what depends on it cannot run.
 * - `slip`: read as meant, with a warning.
 * - `nit`: departs from the specification and changes nothing; only `lint --strict` shows it.
 */
export type ProblemLevel = 'fault' | 'slip' | 'nit';

/** Something wrong with the contract itself. */
export interface Problem {
  readonly level: ProblemLevel;
  readonly message: string;
  readonly at: Position;
  /** Set where the problem is a name that nothing declares. */
  readonly unknownName?: string;
}

export function formatProblem({ at, message }: Pick<Problem, 'at' | 'message'>): string {
  return `${formatPosition(at)}: ${message}`;
}

/** The user's set-up is at fault. Commands show the message alone and exit with 2. */
export class SetupError extends Error {
  override readonly name = 'SetupError';

  constructor(
    readonly reason: string,
    readonly at?: Position,
  ) {
    super(at ? formatProblem({ at, message: reason }) : reason);
  }
}

/** The message of anything that can be thrown. */
export function messageOf(thrown: unknown): string {
  if (typeof thrown === 'object' && thrown !== null && 'message' in thrown) return String(thrown.message);
  return String(thrown);
}

/** The `code` of a Node.js error, such as `ENOENT`. */
export function codeOf(thrown: unknown): string | undefined {
  const code = (thrown as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

/** Undefined where `work` throws, for whatever reason. */
export function unlessThrown<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Undefined where `work` throws a SetupError. Any other error is a fault of ours, and passes. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof SetupError) return undefined;
    throw error;
  }
}
