// Links the declared types that share a discriminator.
import { ancestorsOf, extendsShape } from '../../model/ancestry.js';
import { alternativesOf, propertyNamed, type DraftShape, type Shape } from '../../model/shape.js';
import type { ShapeBuilder } from '../../schema/intersect.js';
import { child, isEmpty, unannotated } from '../syntax/node.js';
import type { Node } from '../syntax/tree.js';
import type { Problems } from '../syntax/problems.js';
import { typedValue } from './typed-value.js';

const tagOf = (shape: Shape): Shape | undefined => propertyNamed(shape, shape.discriminator!)?.shape;

interface Undecided {
  /** The variants of the parent. */
  readonly inherited: readonly Shape[];
  readonly addsProperties: boolean;
  readonly isBareName: boolean;
}

/**
 * `Answer: { type: Parcel }` adds no property and states no tag. It may be a subtype with no fields, or a second name
 * for Parcel that stands for Parcel's subtypes too. It is read as both unless the contract shows which.
 */
export class Families {
  private readonly linked: DraftShape[] = [];
  /** The types that state no tag of their own, parents first. */
  private readonly undecided = new Map<DraftShape, Undecided>();
  readonly unions: Shape[] = [];

  constructor(
    private readonly builder: ShapeBuilder,
    private readonly problems: Problems,
  ) {}

  /** Gives a declared type its discriminator value, and enters it among the variants of each type that it extends. */
  link(shape: DraftShape, declaration: Node, name: string): void {
    if (shape.discriminator === undefined || shape.members) return;
    const tag = tagOf(shape);
    if (tag) this.builder.settle(tag);
    const stated = unannotated(child(declaration, 'discriminatorValue'));
    const isStated = stated !== undefined && !isEmpty(stated);
    const [onlyTag = name] = tag?.enum?.length === 1 ? tag.enum : [];
    shape.discriminatorValue = isStated ? typedValue(stated, tag ? [tag] : [], this.problems) : onlyTag;

    const inherited = shape.variants;
    if (inherited && !isStated && !child(declaration, 'discriminator')) {
      const addsProperties = shape.parents.length > 1 || shape.properties !== shape.parents[0]!.properties;
      this.undecided.set(shape, { inherited, addsProperties, isBareName: declaration.kind === 'scalar' });
    }
    shape.takesAnyTag = !isStated && !inherited;
    shape.variants = [shape];
    this.linked.push(shape);
    const lists = new Set([...ancestorsOf(shape)].map((ancestor) => ancestor.variants as Shape[] | undefined));
    for (const variants of lists) variants?.push(shape);
  }

  /** Once every type and every union is read. */
  finish(): void {
    const unions = this.undecided.size > 0 ? this.unions.map(alternativesOf) : [];
    for (const [shape, facts] of this.undecided) {
      if (!this.isSubtype(shape, facts, unions)) shape.secondNameOf = facts.inherited[0];
    }
    for (const base of this.linked.splice(0).filter((shape) => shape.takesAnyTag)) {
      const below = base.variants!.slice(1);
      const straightBelow = below.filter((variant) => variant.parents.includes(base));
      base.takesAnyTag = straightBelow.length <= 1 && below.every((variant) => variant.secondNameOf);
    }
    for (const [shape, { inherited }] of this.undecided) {
      if (!shape.secondNameOf) continue;
      const own = shape.variants as Shape[];
      own.push(...inherited.filter((variant) => !own.includes(variant)));
      shape.takesAnyTag = shape.secondNameOf.takesAnyTag;
    }
    this.undecided.clear();
  }

  private isSubtype(shape: Shape, facts: Undecided, unions: readonly (readonly Shape[])[]): boolean {
    const tags = tagOf(shape)?.enum;
    if (tags) return tags.includes(shape.discriminatorValue!);
    const hasSubtypes = shape.variants!.some((variant) => this.undecided.get(variant)?.addsProperties !== false);
    if (facts.addsProperties || (hasSubtypes && !facts.isBareName)) return true;
    // As a second name it would make that other member needless.
    const isRelative = (other: Shape): boolean =>
      !extendsShape(other, shape) && !extendsShape(shape, other) && extendsShape(other, facts.inherited[0]!);
    return unions.some((members) => members.includes(shape) && members.some(isRelative));
  }
}
