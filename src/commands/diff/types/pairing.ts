// Sets each branch of one type against those of the other that could hold its values.
import { valuesEqual, type Value } from '../../../base/data/value.js';
import { tryParseJson } from '../../../base/text/json.js';
import { toText } from '../../../contract/wire/parameters.js';
import type { Branch, Facet, ValueSet } from '../sets/branch.js';
import { areApart, brokenRules, has } from '../sets/membership.js';
import { everyValueOf, type Sampler } from '../sets/samples.js';
import { allowsAnything, createBranch, createSource, setOf } from '../sets/value-set.js';
import { compareContents, type Contents } from './contents.js';
import { bareName, facetDifference, type Difference } from './difference.js';
import { compareFacets } from './facets.js';

/** In a parameter, a form or XML, a number is text like any other, and one value is a list of one. */
export type Syntax = 'json' | 'text' | 'xml';

export interface Pairing {
  readonly differences: Difference[];
  /** For each branch, its comparisons with the likeliest first. One that refuses nothing is enough. */
  readonly choices: Contents[][];
}

const MOST_CHOICES = 40;

function labelOf({ kind, steps, lineage, tag }: Branch): string {
  if (kind === 'number' && steps.includes(1)) return 'integer';
  return kind === 'object' && !tag ? (bareName(lineage[0]) ?? kind) : kind;
}

function typeDifference(from: ValueSet, to: ValueSet, tries: Difference['tries']): Difference {
  const facetOf = (set: ValueSet, other: ValueSet): Facet | undefined => {
    const text = allowsAnything(set)
      ? 'any'
      : [...new Set(set.branches().map(labelOf))].sort().join(' | ') || 'nothing';
    const at = set.at ?? other.at;
    return at && { text, at, owner: set.name };
  };
  const isOfUse = bareName(from.name) !== bareName(to.name) || !from.at || !to.at;
  return { rule: 'type', from: facetOf(from, to), to: facetOf(to, from), isOfUse, tries };
}

function likeness(a: Branch, b: Branch): number {
  const shared = [...a.members.keys()].filter((name) => b.members.has(name)).length;
  const isNamesake = a.lineage.length > 0 && bareName(a.lineage[0]) === bareName(b.lineage[0]);
  return Number(isNamesake) * 2 + shared / Math.max(1, a.members.size + b.members.size - shared);
}

/** Those that it may share a value with, else the one that it has plainly turned into. */
function counterpartsOf(a: Branch, from: ValueSet, to: ValueSet): Branch[] {
  const ofKind = (set: ValueSet): Branch[] => set.branches().filter(({ kind }) => kind === a.kind);
  const others = ofKind(to);
  const sameTag = a.tag && others.filter(({ tag }) => tag?.[0] !== a.tag![0] || valuesEqual(tag[1], a.tag![1]));
  const candidates = sameTag ?? others;
  if (candidates.length === 0 || (candidates.length === 1 && (candidates[0]!.tag ?? ofKind(from).length === 1))) {
    return candidates;
  }
  const ranked = candidates.map((b) => ({ b, score: likeness(a, b) })).sort((x, y) => y.score - x.score);
  const open = ranked.filter(({ b }) => !areApart(a, b));
  const [best] = ranked;
  // A branch that the other type has kept as it is was not this one.
  const hasTurned = !ofKind(from).some(
    (sibling) => sibling !== a && likeness(sibling, best!.b) >= best!.score && !areApart(sibling, best!.b),
  );
  const likely = hasTurned && (best!.score >= 2 || open.length === 0) ? [best!.b] : [];
  return [...new Set([...likely, ...open.map(({ b }) => b)])].slice(0, MOST_CHOICES);
}

function readingsOf(value: Value, syntax: Syntax): Value[] {
  if (syntax === 'json' || (typeof value === 'object' && value !== null)) return [value];
  const scalars = [value, toText(value), tryParseJson(toText(value)) ?? value];
  return [...scalars, ...scalars.map((each) => [each])];
}

/** A branch as the other type will read it, where that has none of its kind. */
function asRead(a: Branch, to: ValueSet, syntax: Syntax): Branch | undefined {
  const kinds = to.branches().map(({ kind }) => kind);
  if (syntax === 'json' || kinds.includes(a.kind) || a.kind === 'array') return undefined;
  if (kinds.includes('array')) {
    return createBranch('array', a.at, { items: [createSource(() => [a])], least: 1, most: 1 });
  }
  if (!kinds.includes('string')) return undefined;
  if (a.kind === 'object') return syntax === 'text' ? createBranch('string', a.at, { least: 2 }) : undefined;
  const sign = a.low && a.low.value >= 0 ? '' : '-?';
  return createBranch('string', a.at, {
    patterns: [`^${sign}(0|[1-9]\\d*)${a.steps.includes(1) ? '' : '(\\.\\d+)?'}$`],
  });
}

function compareBranches(a: Branch, b: Branch, syntax: Syntax): Contents {
  const { differences, steps } = compareContents(a, b);
  const xml =
    syntax === 'xml' && a.facets.xml?.text !== b.facets.xml?.text ? [facetDifference('xml', a, b, () => [])] : [];
  return { differences: [...compareFacets(a, b), ...xml, ...differences], steps };
}

const hasNamesake = ({ lineage: [name] }: Branch, set: ValueSet): boolean =>
  name !== undefined && set.branches().some(({ lineage }) => bareName(lineage[0]) === bareName(name));

/** Where the other members of a union have stayed, the edit is the loss of this one, and not how it differs from them. */
function asLostMember(options: readonly Contents[], from: ValueSet, to: ValueSet, own: Difference['tries']): Contents {
  function* tries(sampler: Sampler): Generator<Value | undefined> {
    yield* own!(sampler);
    for (const { differences, steps } of options) {
      for (const difference of differences) yield* difference.tries?.(sampler) ?? [];
      for (const step of steps) yield step.wrap(sampler.ofSet(step.from) ?? null, sampler);
    }
  }
  return { differences: [typeDifference(from, to, tries)], steps: [] };
}

export function pair(from: ValueSet, to: ValueSet, syntax: Syntax): Pairing {
  const pairing: Pairing = { differences: [], choices: [] };
  if (allowsAnything(to)) return pairing;
  const homeless: Difference['tries'][] = [];
  const branches = from.branches();
  const isAny = allowsAnything(from);
  for (const own of branches) {
    const refused = everyValueOf(own)?.filter((value) => !readingsOf(value, syntax).some((each) => has(to, each)));
    if (refused?.length === 0) continue;
    const a = (!refused && asRead(own, to, syntax)) || own;
    const counterparts = counterpartsOf(a, a === own ? from : setOf([createSource(() => [a])]), to);
    const [b] = counterparts;
    const tries: Difference['tries'] = (sampler) =>
      refused ?? [
        sampler.ofBranch(own.kind === 'array' && syntax !== 'json' ? { ...own, least: Math.max(2, own.least) } : own),
      ];
    if (!b && a.tag && to.branches().some(({ tag }) => tag)) {
      const facet = { text: toText(a.tag[1]), at: a.at, owner: a.lineage[0] };
      pairing.differences.push({ rule: 'subtype', name: facet.text, from: facet, tries });
    } else if (!b || (isAny && to.branches().length < branches.length)) homeless.push(tries);
    else if (refused) {
      const rules = new Set(refused.flatMap((value) => [...brokenRules(b, value)]));
      for (const rule of rules) {
        const values = refused.filter((value) => [...brokenRules(b, value)].includes(rule));
        pairing.differences.push(facetDifference(a.values && rule === 'content' ? 'enum' : rule, a, b, () => values));
      }
    } else {
      const options = counterparts.map((each) => compareBranches(a, each, syntax));
      const isDropped = !a.tag && !hasNamesake(a, to) && counterparts.every((each) => hasNamesake(each, from));
      pairing.choices.push(isDropped ? [asLostMember(options, from, to, tries), ...options] : options);
    }
  }
  if (homeless.length > 0) {
    pairing.differences.push(typeDifference(from, to, (sampler) => homeless.flatMap((tries) => [...tries!(sampler)])));
  }
  // A whole number that may now have a fraction has changed its type, as the set's own label shows best.
  const retyped = (each: Difference): Difference =>
    each.rule === 'type' ? typeDifference(from, to, each.tries) : each;
  return {
    differences: pairing.differences.map(retyped),
    choices: pairing.choices.map((options) =>
      options.map(({ differences, steps }) => ({ differences: differences.map(retyped), steps })),
    ),
  };
}
