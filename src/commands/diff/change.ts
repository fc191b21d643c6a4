// What `diff` tells its reporters.
import type { Position } from '../../base/data/position.js';
import type { Value } from '../../base/data/value.js';

/** The gravest first. */
export const LEVELS = ['breaking', 'warning', 'compatible'] as const;
export type Level = (typeof LEVELS)[number];

export interface Change {
  /** The same for the same edit, wherever its lines move. */
  readonly id: string;
  readonly level: Level;
  readonly message: string;
  /** Those for which it is of this level. */
  readonly operations: readonly string[];
  /** In the new contract or, for what is gone, in the old. */
  readonly at: Position;
  /** A whole body or parameter value that one version allows and the other refuses. */
  readonly witness?: Value;
  /** The message that the witness is of, such as `the request body of POST /orders`. */
  readonly witnessOf?: string;
  /** The baseline lists it. */
  readonly accepted?: boolean;
}

export interface ComparedVersion {
  /** As it was named: a file, or a revision. */
  readonly name: string;
  readonly title: string;
  readonly version?: string;
}

export interface DiffReport {
  readonly version: 1;
  readonly old: ComparedVersion;
  readonly new: ComparedVersion;
  readonly exitCode: 0 | 1 | 2;
  /** The lowest level that fails. */
  readonly failOn: Exclude<Level, 'compatible'>;
  readonly changes: readonly Change[];
  /** Such as a `version` that stayed the same along with a break. */
  readonly notes: readonly string[];
  /** What kept a part of a contract from being compared. */
  readonly faults: readonly { readonly message: string; readonly at: Position }[];
}

export const fails = ({ level, accepted }: Change, failOn: DiffReport['failOn']): boolean =>
  !accepted && LEVELS.indexOf(level) <= LEVELS.indexOf(failOn);
