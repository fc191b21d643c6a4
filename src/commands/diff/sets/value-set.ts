// Makes sets of values and their branches, and intersects them.
import { cached } from '../../../base/data/cache.js';
import type { Position } from '../../../base/data/position.js';
import { valuesEqual, type Value } from '../../../base/data/value.js';
import { lazy } from '../../../base/system/libraries.js';
import type { Bound, Branch, Facet, Member, Source, ValueSet } from './branch.js';
import { kindOf, KINDS, SIZE_RULES, type Kind } from './kinds.js';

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
