// The values that a type allows, in one form for RAML and JSON Schema: a union of branches, each of one JSON kind.
import type { Position } from '../../../base/data/position.js';
import type { Numeric, Value } from '../../../base/data/value.js';
import type { Kind } from './kinds.js';

/** A restriction as it is written, for messages. */
export interface Facet {
  readonly text: string;
  readonly at: Position;
  /** The declared type that states it. */
  readonly owner?: string;
}

export interface Bound {
  readonly value: Numeric;
  readonly isExclusive?: boolean;
  /** The facet that sets it, which may be `format`. */
  readonly rule: string;
}

export interface Member {
  readonly required: boolean;
  readonly sources: readonly Source[];
  readonly at: Position;
  readonly owner?: string;
}

/** What one declaration says of properties by a pattern, or by not declaring them. */
export interface Extras {
  readonly patterns: readonly string[];
  /** Without a name: for one that nothing declares. */
  readonly sourcesFor: (matches: (pattern: string) => boolean, name?: string) => readonly Source[];
}

/** A rule that has no place in a branch, such as `not`. It is known to hold only where the other type has it too. */
export interface Opaque extends Facet {
  readonly fingerprint: () => string;
  readonly test: (value: Value) => boolean;
  /** Values and property names that it mentions, which make good tries. */
  readonly hints: () => readonly Value[];
}

export interface Branch {
  readonly kind: Kind;
  readonly at: Position;
  /** The declared type, then those that it extends. */
  readonly lineage: readonly string[];
  readonly facets: Readonly<Record<string, Facet>>;
  readonly values?: readonly Value[];
  readonly low?: Bound;
  readonly high?: Bound;
  /** A number is a multiple of each. An integer has 1. */
  readonly steps: readonly number[];
  readonly least: number;
  readonly most: number;
  readonly patterns: readonly string[];
  /** As JSON Schema calls them, where it has them. */
  readonly formats: readonly string[];
  readonly fileTypes?: readonly string[];
  readonly items: readonly Source[];
  readonly isUnique: boolean;
  readonly members: ReadonlyMap<string, Member>;
  readonly extras: readonly Extras[];
  /** The discriminator that selects it, and its value. */
  readonly tag?: readonly [name: string, value: Value];
  readonly opaque: readonly Opaque[];
}

/** One declaration. Its branches are made on first use, since types may contain themselves. */
export interface Source {
  readonly id: number;
  readonly at?: Position;
  readonly name?: string;
  readonly branches: () => readonly Branch[];
  /** The sets that it is the first source of. */
  readonly sets: Map<string, ValueSet>;
}

/** The values that all of some sources allow. The same sources always give the same object. */
export interface ValueSet {
  readonly at?: Position;
  readonly name?: string;
  readonly branches: () => readonly Branch[];
}
