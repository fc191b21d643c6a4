// Which types an object is, by its discriminators.
import type { Shape } from '../model/shape.js';
import { getOwn, valuesEqual, type Value, type ValueObject } from '../../base/data/value.js';

/** The types that an object's discriminator selects; none where it selects nothing. */
export function selectedVariants({ discriminator, variants = [] }: Shape, object: ValueObject): Shape[] {
  const tag = discriminator === undefined ? undefined : getOwn(object, discriminator);
  return tag === undefined ? [] : variants.filter((variant) => valuesEqual(variant.discriminatorValue, tag));
}

/** What the discriminator may be; undefined for anything. */
export function discriminatorValues({ variants }: Shape): Value[] | undefined {
  if (!variants || variants[0]!.takesAnyTag) return undefined;
  return [...new Set(variants.map((variant) => variant.discriminatorValue ?? null))];
}

/** Whether the object's tag is none that the shape allows. */
export function hasUnknownTag(shape: Shape, object: ValueObject): boolean {
  const { discriminator, variants } = shape;
  if (discriminator === undefined || !variants || variants[0]!.takesAnyTag) return false;
  return Object.hasOwn(object, discriminator) && selectedVariants(shape, object).length === 0;
}

/** Shapes that an object must all fit, and that together say which of its properties are declared. */
export interface Reading {
  readonly shapes: readonly Shape[];
  /** Those of them that selected a variant, which then judges all that they declare. */
  readonly selecting: readonly Shape[];
}

/** More than one where types share a tag. */
export function readingsOf(shape: Shape, object: ValueObject): Reading[] {
  const extend = ({ shapes, selecting }: Reading, pending: readonly Shape[]): Reading[] => {
    const [next, ...rest] = pending;
    if (!next) return [{ shapes, selecting }];
    if (shapes.includes(next)) return extend({ shapes, selecting }, rest);
    const later = [...rest, ...(next.alsoFits ?? [])];
    const isSelected = selecting.some((by) => by.discriminator === next.discriminator && by.variants!.includes(next));
    const variants = isSelected || next.members || next.jsonSchema ? [] : selectedVariants(next, object);
    if (variants.length === 0) return extend({ shapes: [...shapes, next], selecting }, later);
    return variants.flatMap((variant) =>
      extend({ shapes: [...shapes, next], selecting: variant === next ? selecting : [...selecting, next] }, [
        variant,
        ...later,
      ]),
    );
  };
  return extend({ shapes: [], selecting: [] }, [shape]);
}

/** What a use of a discriminated type adds to it, if anything. The variant that it selects has all the rest. */
export function additionsOf(use: Shape): Shape | undefined {
  let declared = use.variants![0]!;
  while (declared.secondNameOf) declared = declared.secondNameOf;
  if (use === declared) return undefined;
  const properties =
    use.properties === declared.properties
      ? undefined
      : use.properties?.filter((property) => !declared.properties?.includes(property));
  const patternProperties = use.patternProperties === declared.patternProperties ? undefined : use.patternProperties;
  return { ...use, properties, patternProperties };
}

/** A base type that takes any tag gives way in a union to a member that the tag names. */
export function isOutranked(member: Shape, members: readonly Shape[], object: ValueObject): boolean {
  const selects = (shape: Shape): boolean =>
    shape.discriminator === member.discriminator && selectedVariants(shape, object).length > 0;
  return member.variants?.[0]?.takesAnyTag === true && !selects(member) && members.some(selects);
}

/** The variants, those first that a real instance is likeliest to be. A base type is seldom an instance itself. */
export function likeliestVariants(variants: readonly Shape[]): Shape[] {
  const own = variants[0]!;
  const isRoot = (shape: Shape): boolean => !shape.parents.some((parent) => parent.variants);
  const usesNames = !variants.some((variant) => variant.facetAt.discriminatorValue);
  const rank = (variant: Shape): number => {
    // Straight below the root, in a family whose tags are names, a second name is as likely a subtype with no fields.
    if (variant.secondNameOf) return variant === own && usesNames && own.parents.every(isRoot) ? 0 : 3;
    return isRoot(variant) ? (usesNames ? 4 : 2.5) : variant === own ? 2 : 1;
  };
  return variants.toSorted((a, b) => rank(a) - rank(b));
}
