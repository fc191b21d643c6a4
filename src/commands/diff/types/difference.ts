// One way in which a value of one type, `from`, may be refused by another, `to`.
import type { Value } from '../../../base/data/value.js';
import type { Branch, Facet } from '../sets/branch.js';
import type { Sampler } from '../sets/samples.js';

export interface Difference {
  /** A facet, or `property`, `subtype` or a keyword of JSON Schema. */
  readonly rule: string;
  /** The property or the subtype. */
  readonly name?: string;
  /** Absent where that type does not have it. */
  readonly from?: Facet;
  readonly to?: Facet;
  /** Another type is named in this place, so the edit is at the place and not in either type. */
  readonly isOfUse?: boolean;
  /** Values of `from` that may show it. Absent where no value is refused, as for a property that is just gone. */
  readonly tries?: (sampler: Sampler) => Iterable<Value | undefined>;
}

/** A type that has moved to a library is the same type. */
export const bareName = (name: string | undefined): string | undefined => name?.slice(name.lastIndexOf('.') + 1);

export function facetDifference(rule: string, a: Branch, b: Branch, tries: Difference['tries']): Difference {
  const [from, to] = [a.facets[rule], b.facets[rule]];
  const isForeign = (facet: Facet | undefined, { lineage }: Branch): boolean =>
    facet?.owner !== undefined && !lineage.some((name) => bareName(name) === bareName(facet.owner));
  return { rule, from, to, tries, isOfUse: isForeign(from, b) || isForeign(to, a) };
}
