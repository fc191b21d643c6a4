// Gathers what each operation shows into one change for each edit.
import { formatPosition, type Position } from '../../base/data/position.js';
import type { Value } from '../../base/data/value.js';
import { truncate } from '../../base/text/printable.js';
import { hashOf } from '../../inference/values/random.js';
import { LEVELS, type Change, type Level } from './change.js';

const MOST_PROOFS = 3;
const LONGEST_ID = 160;

export interface Edit {
  /** The same for every sighting of one edit. */
  readonly key: string;
  readonly at: Position;
  /** The declared type that it is in. Without one, it is known by its operations. */
  readonly type?: string;
  /** What changed, for the id. It must never be reworded: baselines hold it. */
  readonly what: string;
  readonly message: string;
}

export interface Proof {
  /** Lower is tried first. */
  readonly cost: number;
  readonly of: string;
  readonly find: () => Value | undefined;
}

interface Sightings {
  edit: Edit;
  rank: number;
  operations: Set<string>;
  proofs: Proof[];
}

/** `unproven` is breaking with a witness, and a warning without. */
export type Sighting = Level | 'unproven';
const RANKS: readonly Sighting[] = ['breaking', 'unproven', 'warning', 'compatible'];

export const keyAt = (at: Position, what: string): string => `${formatPosition(at)} ${what}`;

/** Another set of operations has another name, so accepting a change for some does not accept it for more. */
function nameOf(operations: readonly string[]): string {
  const sorted = operations.toSorted();
  return sorted.length === 1 ? sorted[0]! : `${sorted[0]} +${hashOf(sorted.join()).toString(36)}`;
}

function toChange({ edit, rank, operations: reached, proofs }: Sightings): Change {
  const operations = [...reached];
  const whole = `${edit.type ?? nameOf(operations)}: ${edit.what}`;
  const id = whole.length > LONGEST_ID ? truncate(whole, LONGEST_ID - 8) + hashOf(whole).toString(36) : whole;
  const [level, { message, at }] = [RANKS[rank]!, edit];
  if (level !== 'unproven') return { id, level, message, operations, at };
  for (const { find, of } of proofs) {
    const witness = find();
    if (witness !== undefined) return { id, level: 'breaking', message, operations, at, witness, witnessOf: of };
  }
  return {
    id,
    level: 'warning',
    message: `${message}; no value was found that it breaks, nor a proof that there is none`,
    operations,
    at,
  };
}

export class Edits {
  private readonly all = new Map<string, Sightings>();

  /** An edit that narrows a request and a response alike is told once, at its gravest. */
  note(edit: Edit, level: Sighting, operation: string, proof?: Proof): void {
    const rank = RANKS.indexOf(level);
    let known = this.all.get(edit.key);
    if (!known || rank < known.rank) {
      this.all.set(edit.key, (known = { edit, rank, operations: new Set(), proofs: [] }));
    }
    if (rank > known.rank) return;
    known.operations.add(operation);
    if (proof && (known.proofs.length < MOST_PROOFS || proof.cost < known.proofs.at(-1)!.cost)) {
      known.proofs = [...known.proofs, proof].sort((a, b) => a.cost - b.cost).slice(0, MOST_PROOFS);
    }
  }

  changes(): Change[] {
    const counts = new Map<string, number>();
    return Array.from(this.all.values(), toChange)
      .map((change) => {
        const count = (counts.get(change.id) ?? 0) + 1;
        counts.set(change.id, count);
        return count === 1 ? change : { ...change, id: `${change.id} (${count})` };
      })
      .sort((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level));
  }
}
