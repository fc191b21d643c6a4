// What lies inside two lists or two objects: the differences of their properties, and the pairs of types to compare next.
import type { Position } from '../../../base/data/position.js';
import type { Value } from '../../../base/data/value.js';
import { matchesPattern } from '../../../contract/schema/patterns/patterns.js';
import { lazy } from '../../../base/system/libraries.js';
import { findText } from '../sets/automata.js';
import type { Branch, Facet, Member, ValueSet } from '../sets/branch.js';
import { setOfMember } from '../sets/membership.js';
import type { Sampler } from '../sets/samples.js';
import { allowsAnything, setOf } from '../sets/value-set.js';
import { facetDifference, type Difference } from './difference.js';

/** From a value to a part of it. */
export interface Step {
  readonly from: ValueSet;
  readonly to: ValueSet;
  /** Such as `.name` or `[]`. */
  readonly label: string;
  /** Where each type declares the part. */
  readonly sites: readonly [from: Omit<Facet, 'text'>, to: Omit<Facet, 'text'>];
  /** A value of `from`'s holder with this as the part. */
  readonly wrap: (part: Value, sampler: Sampler) => Value | undefined;
}

export interface Contents {
  readonly differences: Difference[];
  readonly steps: Step[];
}

const MOST_PATTERNS = 6;

const asFacet = (member: Member | undefined): Facet | undefined =>
  member && { text: member.required ? 'required' : 'optional', at: member.at, owner: member.owner };
const siteOf = ({ at, lineage }: Branch): { at: Position; owner?: string } => ({ at, owner: lineage[0] });

function compareMember(name: string, a: Branch, b: Branch, { differences, steps }: Contents): void {
  const [own, other] = [a.members.get(name), b.members.get(name)];
  const [from, to] = [setOfMember(a, name), setOfMember(b, name)];
  const withValue = (value: Value | undefined, sampler: Sampler): Value | undefined =>
    sampler.objectWith(a, new Map([[name, value]]));
  const note = (tries?: Difference['tries']): unknown =>
    differences.push({ rule: 'property', name, from: asFacet(own), to: asFacet(other), tries });
  const isForbidden = !other && to.branches().length === 0 && from.branches().length > 0;
  if (other?.required && !own?.required) note((sampler) => [withValue(undefined, sampler)]);
  else if (isForbidden) note((sampler) => [withValue(sampler.ofSet(from), sampler)]);
  else if (!own || !other) note();
  // By convention nobody sends a property that an open type does not declare, so declaring it refuses nothing.
  if (isForbidden || (!own && allowsAnything(from)) || (!other && allowsAnything(to))) return;
  steps.push({ from, to, label: `.${name}`, sites: [own ?? siteOf(a), other ?? siteOf(b)], wrap: withValue });
}

/** The names that neither declares, in classes by the patterns that they match. */
function compareUndeclared(a: Branch, b: Branch, { differences, steps }: Contents): void {
  const [own, others] = [a, b].map(({ extras }) => [...new Set(extras.flatMap(({ patterns }) => patterns))]) as [
    string[],
    string[],
  ];
  const patterns = [...new Set([...own, ...others])];
  const areSame = own.join('\n') === others.join('\n');
  if (!areSame && patterns.length > MOST_PATTERNS) {
    differences.push(facetDifference('pattern properties', a, b, () => []));
  }
  const classes =
    areSame || patterns.length > MOST_PATTERNS
      ? [[], ...patterns.map((pattern) => [pattern])]
      : patterns.reduce((sofar: string[][], pattern) => sofar.flatMap((each) => [each, [...each, pattern]]), [[]]);
  const declared = [...a.members.keys(), ...b.members.keys()];
  for (const matching of classes) {
    const notMatching = patterns.filter((pattern) => !matching.includes(pattern));
    if (!areSame && findText({ matching, notMatching }) === null) continue;
    const nameIn = lazy(() => {
      const found = [1, 2, 3, 8].map(
        (least) => findText({ matching, notMatching, least }) ?? findText({ matching, least }),
      );
      return ['extra', ...found].find(
        (name): name is string =>
          typeof name === 'string' &&
          !declared.includes(name) &&
          matching.every((pattern) => matchesPattern(pattern, name)) &&
          (name !== 'extra' || !notMatching.some((pattern) => matchesPattern(pattern, name))),
      );
    });
    const [from, to] = [a, b].map(({ extras }) =>
      setOf(extras.flatMap((each) => each.sourcesFor((pattern) => matching.includes(pattern)))),
    ) as [ValueSet, ValueSet];
    const wrap = (value: Value | undefined, sampler: Sampler): Value | undefined =>
      nameIn() === undefined ? undefined : sampler.objectWith(a, new Map([[nameIn()!, value]]));
    if (to.branches().length > 0) {
      steps.push({
        from,
        to,
        label: matching.length > 0 ? `./${matching[0]}/` : '.*',
        sites: [siteOf(a), siteOf(b)],
        wrap,
      });
    } else if (from.branches().length > 0) {
      const tries: Difference['tries'] = (sampler) => [wrap(sampler.ofSet(from), sampler)];
      const isOfPattern = a.facets.additionalProperties && matching.length > 0;
      const written = { text: 'optional', ...siteOf(a), at: from.at ?? a.at };
      differences.push(
        isOfPattern
          ? { rule: 'property', name: `/${matching[0]}/`, from: written, tries }
          : facetDifference('additionalProperties', a, b, tries),
      );
    }
  }
}

export function compareContents(a: Branch, b: Branch): Contents {
  const contents: Contents = { differences: [], steps: [] };
  if (a.kind === 'array' && b.items.length > 0 && a.most > 0) {
    const [from, to] = [setOf(a.items), setOf(b.items)];
    contents.steps.push({
      from,
      to,
      label: '[]',
      sites: [siteOf(a), siteOf(b)],
      wrap: (item, sampler) => sampler.listWith(a, [item]),
    });
  }
  if (a.kind !== 'object') return contents;
  for (const name of new Set([...b.members.keys(), ...a.members.keys()])) compareMember(name, a, b, contents);
  if (b.extras.length > 0) compareUndeclared(a, b, contents);
  return contents;
}
