// Inheritance as intersection: a value of the result satisfies every shape that went in.
import { LIMITS } from '../contract/limits.js';
import { SetupError } from '../contract/problem.js';
import {
  alternativesOf,
  createShape,
  isDateKind,
  type DraftShape,
  type Property,
  type Shape,
  type ShapeKind,
} from '../contract/shape.js';
import { valuesEqual } from '../contract/value.js';
import { overrideSettings, tightenBounds } from './inherit.js';

const MOST_COMBINATIONS = LIMITS.nodes / 50;

const joined = <T>(a: readonly T[] | undefined, b: readonly T[]): readonly T[] => (a ? [...new Set([...a, ...b])] : b);

/** The kind of values that are of both kinds; undefined where there are none. */
export function commonKind(a: ShapeKind, b: ShapeKind): ShapeKind | undefined {
  if (a === b || b === 'any') return a;
  if (a === 'any') return b;
  if (a === 'number' && b === 'integer') return b;
  if (a === 'integer' && b === 'number') return a;
  if (a === 'string' && isDateKind(b)) return b;
  return b === 'string' && isDateKind(a) ? a : undefined;
}

function extendsShape(shape: Shape, ancestor: Shape, seen = new Set<Shape>()): boolean {
  if (shape === ancestor) return true;
  if (seen.has(shape)) return false;
  seen.add(shape);
  return shape.parents.some((parent) => extendsShape(parent, ancestor, seen));
}

/** Shapes may refer to each other in cycles, so each is handed out empty and filled in later. */
export class ShapeBuilder {
  private readonly unfilled = new Map<Shape, (shape: DraftShape) => void>();
  private readonly filling: Shape[] = [];
  private readonly pairs = new Map<Shape, Map<Shape, Shape>>();
  private combinations = 0;

  defer(shape: DraftShape, fill: (shape: DraftShape) => void): Shape {
    this.unfilled.set(shape, fill);
    return shape;
  }

  /** Fills the shape now. False where it is already being filled, which means that it extends itself. */
  settle(shape: Shape): boolean {
    const fill = this.unfilled.get(shape);
    if (!fill) return !this.filling.includes(shape);
    this.unfilled.delete(shape);
    this.filling.push(shape);
    fill(shape);
    this.filling.pop();
    return true;
  }

  settleAll(): void {
    // Iterating a Map also visits the entries that are added on the way.
    for (const shape of this.unfilled.keys()) this.settle(shape);
  }

  /** Adds the restrictions of `added`, which must be settled, to `target`. */
  restrict(target: DraftShape, added: Shape): void {
    if (target.members ?? added.members) return this.distribute(target, added);
    target.kind = commonKind(target.kind, added.kind) ?? added.kind;
    Object.assign(target.facetAt, added.facetAt);
    tightenBounds(target, added);
    overrideSettings(target, added);
    this.restrictEnum(target, added);
    const { patterns, multiplesOf, items, properties, patternProperties } = added;
    if (patterns) target.patterns = joined(target.patterns, patterns);
    if (multiplesOf) target.multiplesOf = joined(target.multiplesOf, multiplesOf);
    target.tuple = added.tuple ?? target.tuple;
    if (items) target.items = target.items ? this.intersection(target.items, items) : items;
    if (properties) target.properties = this.mergeProperties(target.properties, properties);
    if (patternProperties) target.patternProperties = this.mergeProperties(target.patternProperties, patternProperties);
  }

  private restrictEnum(target: DraftShape, added: Shape): void {
    if (!added.enum) return;
    const inForce = target.enum;
    const shared = inForce && added.enum.filter((entry) => inForce.some((other) => valuesEqual(entry, other)));
    target.enum = shared?.length ? shared : added.enum;
  }

  private mergeProperties(inherited: readonly Property[] | undefined, added: readonly Property[]): readonly Property[] {
    if (!inherited) return added;
    const merged = new Map(inherited.map((property) => [property.name, property]));
    for (const property of added) {
      const earlier = merged.get(property.name);
      const both = earlier && {
        required: earlier.required || property.required,
        shape: this.intersection(earlier.shape, property.shape),
      };
      merged.set(property.name, both ? { ...property, ...both } : property);
    }
    return [...merged.values()];
  }

  /** A restriction on a union applies to each member; two unions give every pair. */
  private distribute(target: DraftShape, added: Shape): void {
    const isBlank = (shape: Shape): boolean =>
      shape.kind === 'any' && Object.keys(shape.facetAt).every((facet) => facet === 'type' || facet === 'enum');
    const current: Shape = { ...target, facetAt: { ...target.facetAt } };
    if (isBlank(current) && !current.properties) target.members = added.members;
    else if (!isBlank(added)) {
      const pairs = alternativesOf(current).flatMap((a) => alternativesOf(added).map((b) => [a, b] as const));
      const possible = pairs.filter(([a, b]) => commonKind(a.kind, b.kind));
      target.members = (possible.length > 0 ? possible : pairs).map(([a, b]) => {
        const member = this.createCombination(b);
        member.parents = [a, b].filter((parent) => parent !== current);
        this.restrict(member, a);
        this.restrict(member, b);
        return member;
      });
    }
    target.kind = 'union';
    target.fault ??= added.fault;
    if (added.xml) target.xml = added.xml;
    Object.assign(target.facetAt, added.facetAt);
    this.restrictEnum(target, added);
  }

  private createCombination(like: Shape): DraftShape {
    if (++this.combinations > MOST_COMBINATIONS) {
      throw new SetupError(`inheritance passes the limit of ${MOST_COMBINATIONS} combined types`, like.at);
    }
    return createShape('any', like.at);
  }

  /** The type of a property that two types both declare. Where the two cannot be joined, `later` holds. */
  private intersection(earlier: Shape, later: Shape): Shape {
    if (earlier === later) return later;
    const known = this.pairs.get(earlier) ?? new Map<Shape, Shape>();
    this.pairs.set(earlier, known);
    if (!known.has(later)) {
      const fill = (shape: DraftShape): void => {
        this.settle(earlier);
        this.settle(later);
        const joins = later.kind === 'union' || earlier.kind === 'union' || commonKind(earlier.kind, later.kind);
        const isStringByDefault = later.kind === 'string' && !later.facetAt.type;
        const narrower = extendsShape(earlier, later) || (!joins && isStringByDefault) ? earlier : later;
        const standsAlone =
          !joins || narrower === earlier || later.variants !== undefined || extendsShape(later, earlier);
        shape.parents = standsAlone ? [narrower] : [earlier, later];
        for (const parent of shape.parents) this.restrict(shape, parent);
        shape.description = later.description ?? earlier.description;
        this.onIntersection?.(shape, later, earlier);
      };
      known.set(later, this.defer(this.createCombination(later), fill));
    }
    return known.get(later)!;
  }

  /** Lets a reader, which fills in examples and defaults last, pass them on to an intersection. */
  onIntersection?: (shape: DraftShape, later: Shape, earlier: Shape) => void;
}
