// The values that a type allows, in one form for RAML and JSON Schema: a union of branches, each of one JSON kind.
import { cached } from '../../../base/data/cache.js';
import type { Position } from '../../../base/data/position.js';
import { isNumeric, valuesEqual, type Numeric, type Value } from '../../../base/data/value.js';
import { lazy } from '../../../base/system/libraries.js';

export const KINDS = ['object', 'array', 'string', 'number', 'boolean', 'null'] as const;
export type Kind = (typeof KINDS)[number];

/** The facets that bound a length, a number of items or a number of properties. */
export const SIZE_RULES: Partial<Record<Kind, readonly [least: string, most: string]>> = {
  string: ['minLength', 'maxLength'],
  array: ['minItems', 'maxItems'],
  object: ['minProperties', 'maxProperties'],
};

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

/** Combining more alternatives than this would take longer than anybody waits. */
const MOST_BRANCHES = 5000;
export class TooManyBranches extends Error {}

const NONE: readonly never[] = [];
const NO_MEMBERS = new Map<string, Member>();
const NOWHERE: Position = { file: '', line: 1, column: 1 };
let sourceCount = 0;

export function createSource(make: () => readonly Branch[], at?: Position, name?: string): Source {
  return { id: sourceCount++, at, name, branches: lazy(make), sets: new Map() };
}

export function createBranch(kind: Kind, at: Position, parts?: Partial<Branch>): Branch {
  // prettier-ignore
  const blank: Branch = {
    kind, at, lineage: NONE, facets: {}, values: undefined, low: undefined, high: undefined, steps: NONE, least: 0,
    most: Infinity, patterns: NONE, formats: NONE, fileTypes: undefined, items: NONE, isUnique: false,
    members: NO_MEMBERS, extras: NONE, tag: undefined, opaque: NONE,
  };
  return Object.assign(blank, parts);
}

export const NOTHING = createSource(() => NONE);
const ANYTHING = createSource(() => KINDS.map((kind) => createBranch(kind, NOWHERE)));

export function kindOf(value: Value): Kind {
  if (value === null || Array.isArray(value)) return value === null ? 'null' : 'array';
  return isNumeric(value) ? 'number' : (typeof value as Kind);
}

/** Each branch with only those of `values` that are of its kind. */
export function limitedTo(branches: readonly Branch[], values: readonly Value[], facet?: Facet): Branch[] {
  return branches.flatMap((branch) => {
    const own = values.filter((value) => kindOf(value) === branch.kind);
    return (
      merge(branch, createBranch(branch.kind, branch.at, { values: own, facets: facet ? { enum: facet } : {} })) ?? []
    );
  });
}

function tighter(a: Bound | undefined, b: Bound | undefined, direction: 1 | -1): Bound | undefined {
  if (!a || !b) return a ?? b;
  if (valuesEqual(a.value, b.value)) return a.isExclusive ? a : b;
  return a.value > b.value === direction > 0 ? a : b;
}

const joined = <T>(a: readonly T[], b: readonly T[]): readonly T[] =>
  a.length === 0 ? b : b.length === 0 ? a : [...new Set([...a, ...b])];

function mergeMembers(a: Branch['members'], b: Branch['members']): Branch['members'] {
  if (a.size === 0 || b.size === 0) return a.size === 0 ? b : a;
  const merged = new Map(a);
  for (const [name, later] of b) {
    const earlier = a.get(name);
    const declaring = earlier && later.sources.length === 0 ? earlier : later;
    merged.set(
      name,
      earlier
        ? {
            ...declaring,
            required: earlier.required || later.required,
            sources: joined(earlier.sources, later.sources),
          }
        : later,
    );
  }
  return merged;
}

/** Undefined where it is plain that no value is in both. */
export function merge(a: Branch, b: Branch): Branch | undefined {
  if (a.kind !== b.kind) return undefined;
  const values =
    a.values && b.values ? a.values.filter((x) => b.values!.some((y) => valuesEqual(x, y))) : (a.values ?? b.values);
  if (values?.length === 0) return undefined;
  const [low, high] = [tighter(a.low, b.low, 1), tighter(a.high, b.high, -1)];
  const [leastRule, mostRule] = SIZE_RULES[a.kind] ?? [];
  const inForce = [
    low === a.low && low?.rule,
    high === a.high && high?.rule,
    a.least > b.least && leastRule,
    a.most < b.most && mostRule,
  ];
  const facets = { ...a.facets, ...b.facets };
  for (const rule of inForce) if (rule && a.facets[rule]) facets[rule] = a.facets[rule];
  const named = b.lineage.length > 0 || a.at === NOWHERE ? b : a;
  return createBranch(a.kind, named.at, {
    lineage: joined(b.lineage, a.lineage),
    facets,
    values,
    low,
    high,
    steps: joined(a.steps, b.steps),
    least: Math.max(a.least, b.least),
    most: Math.min(a.most, b.most),
    patterns: joined(a.patterns, b.patterns),
    formats: joined(a.formats, b.formats),
    fileTypes: b.fileTypes ?? a.fileTypes,
    items: joined(a.items, b.items),
    isUnique: a.isUnique || b.isUnique,
    members: mergeMembers(a.members, b.members),
    extras: joined(a.extras, b.extras),
    tag: b.tag ?? a.tag,
    opaque: joined(a.opaque, b.opaque),
  });
}

export function intersect(unions: readonly (readonly Branch[])[]): readonly Branch[] {
  return unions.reduce((sofar, next) => {
    const merged = sofar.flatMap((a) => next.flatMap((b) => merge(a, b) ?? []));
    if (merged.length > Math.max(MOST_BRANCHES, sofar.length, next.length)) throw new TooManyBranches();
    return merged;
  });
}

export function setOf(given: readonly Source[]): ValueSet {
  const sources = given.length === 0 ? [ANYTHING] : [...new Set(given)];
  const { sets } = sources[0]!;
  const key = sources.length === 1 ? '' : sources.map(({ id }) => id).join();
  return cached(sets, key, () => {
    const { at, name } = sources.findLast((source) => source.at) ?? {};
    return { at, name, branches: lazy(() => intersect(sources.map((source) => source.branches()))) };
  });
}

function isUnrestricted({ facets, members, extras, items, opaque, values }: Branch): boolean {
  const rules = Object.keys(facets).filter((rule) => rule !== 'xml');
  return !values && rules.length + members.size + extras.length + items.length + opaque.length === 0;
}

export function allowsAnything(set: ValueSet): boolean {
  const branches = set.branches();
  return (
    branches.length >= KINDS.length &&
    KINDS.every((kind) => branches.some((each) => each.kind === kind && isUnrestricted(each)))
  );
}
