// Inheritance as intersection: a value of the result satisfies every shape that went in.
import { cached } from '../../base/data/cache.js';
import { LIMITS } from '../../base/data/limits.js';
import { SetupError } from '../../base/data/problem.js';
import { extendsShape } from '../model/ancestry.js';
import { choicesOf, createShape, propertyNamed, type DraftShape, type Property, type Shape } from '../model/shape.js';
import { tryParseJson } from '../../base/text/json.js';
import { inheritEnum, inheritFacets, inheritNotes, joined, keepBeside, type Standing } from './inherit.js';
import { mayOverlap, shareAKind } from './overlap.js';
import { matchesPattern } from './patterns/patterns.js';

const MOST_COMBINATIONS = LIMITS.nodes / 50;

const snapshot = (shape: Shape): DraftShape => ({ ...shape, facetAt: { ...shape.facetAt } });

/** Whether a shape restricts nothing, or nothing but its `enum`. */
function isBlank(shape: Shape): boolean {
  const restricts = shape.properties ?? shape.jsonSchema ?? shape.alsoFits;
  return shape.kind === 'any' && !restricts && Object.keys(shape.facetAt).every((facet) => /^(type|enum)$/.test(facet));
}

/** Shapes may refer to each other in cycles, so each is handed out empty and filled in later. */
export class ShapeBuilder {
  private readonly unfilled = new Map<Shape, (shape: DraftShape) => void>();
  private readonly filling: Shape[] = [];
  private readonly pairs = new Map<Shape, Map<Shape, Partial<Record<Standing, Shape>>>>();
  private combinations = 0;

  /** Lets a reader, which fills in examples and defaults last, pass them on to an intersection. */
  onIntersection?: (shape: DraftShape, later: Shape, earlier: Shape) => void;
  /** Told of two declarations of a property that no value can both fit. */
  onClash?: (later: Shape, earlier: Shape, standing: Standing) => void;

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
  restrict(target: DraftShape, added: Shape, standing: Standing): void {
    const judges = (target.jsonSchema ?? added.jsonSchema) && this.judgesOf(snapshot(target), added, standing);
    if (target.members ?? added.members) this.distribute(target, added, standing);
    else this.merge(target, added, standing);
    if (judges) Object.assign(target, judges);
  }

  /** What judges the values of two shapes with a JSON Schema among them: each schema as it is, and the rest as one. */
  private judgesOf(a: Shape, b: Shape, standing: Standing): Pick<Shape, 'jsonSchema' | 'alsoFits'> {
    const parts = [a, b].flatMap((shape) => (shape.jsonSchema ? [shape, ...(shape.alsoFits ?? [])] : shape));
    const [jsonSchema, ...schemas] = new Set(parts.flatMap((part) => part.jsonSchema ?? []));
    const alsoFits = schemas.map((schema) => createShape('any', b.at, { jsonSchema: schema }));
    const others = parts.filter((part) => !part.jsonSchema && (!isBlank(part) || part.enum));
    if (others.length > 0) alsoFits.push(this.createCombination(b));
    for (const other of others) this.restrict(alsoFits.at(-1)!, other, standing);
    return { jsonSchema, alsoFits: alsoFits.length > 0 ? alsoFits : undefined };
  }

  private merge(target: DraftShape, added: Shape, standing: Standing): void {
    const { items, properties, patternProperties, alsoFits } = added;
    if (items) target.items = target.items ? this.intersection(target.items, items, standing) : items;
    if (standing === 'beside' && (patternProperties ?? target.patternProperties)) {
      const own = this.underPatterns(target, added);
      target.properties = this.mergeProperties(own, this.underPatterns(added, target), standing);
    } else target.properties = this.mergeProperties(target.properties, properties, standing);
    if (patternProperties) this.addPatterns(target, patternProperties, standing);
    if (alsoFits) target.alsoFits = joined(target.alsoFits, alsoFits);
    inheritFacets(target, added, standing);
  }

  private mergeProperties(
    inherited: Shape['properties'],
    added: Shape['properties'],
    standing: Standing,
  ): Shape['properties'] {
    if (!inherited || !added) return inherited ?? added;
    const merged = new Map(inherited.map((property) => [property.name, property]));
    for (const property of added) {
      const earlier = merged.get(property.name);
      const both = earlier && {
        required: earlier.required || property.required,
        shape: this.intersection(earlier.shape, property.shape, standing),
      };
      merged.set(property.name, both ? { ...property, ...both } : property);
    }
    return [...merged.values()];
  }

  /** The properties of one parent, held to the patterns of another that does not declare them. */
  private underPatterns({ properties }: Shape, other: Shape): Shape['properties'] {
    if (!other.patternProperties) return properties;
    return properties?.map((property) => {
      if (propertyNamed(other, property.name)) return property;
      const shape = [other, ...(other.alsoFits ?? [])]
        .flatMap((each) => each.patternProperties?.find(({ name }) => matchesPattern(name, property.name)) ?? [])
        .reduce((later, pattern) => this.intersection(pattern.shape, later, 'beside'), property.shape);
      return { ...property, shape };
    });
  }

  /** The first pattern that matches holds within one declaration, and every declaration holds. */
  private addPatterns(target: DraftShape, added: readonly Property[], standing: Standing): void {
    const inherited = target.patternProperties;
    if (inherited === added) return;
    const again = ({ name }: Property): Property | undefined => added.find((pattern) => pattern.name === name);
    target.patternProperties = inherited ? [...added, ...inherited.filter((pattern) => !again(pattern))] : added;
    if (!inherited) return;
    const redeclared = (pattern: Property): Property => ({
      ...pattern,
      shape: this.intersection(pattern.shape, again(pattern)?.shape ?? pattern.shape, standing),
    });
    keepBeside(target, target, { patternProperties: standing === 'below' ? inherited.map(redeclared) : inherited });
  }

  /** A restriction on a union applies to each member; two unions give every pair. */
  private distribute(target: DraftShape, added: Shape, standing: Standing): void {
    const current = snapshot(target);
    if (isBlank(current)) {
      target.members = added.members;
      target.alsoFits = added.alsoFits;
    } else if (!isBlank(added)) {
      const pairs = choicesOf(current).flatMap((a) => choicesOf(added).map((b) => [a, b] as const));
      // A sketch's kind is a guess, so it rules out no schema.
      const possible = pairs.filter(([a, b]) => (a.jsonSchema ?? b.jsonSchema) !== undefined || shareAKind(a, b));
      const onMember = standing === 'below' && possible.length > 1 ? 'below-member' : standing;
      target.members = (possible.length > 0 ? possible : pairs).map(([a, b]) => {
        const member = this.createCombination(b);
        member.parents = [a, b].filter((parent) => parent !== current);
        this.restrict(member, a, onMember);
        this.restrict(member, b, onMember);
        return member;
      });
      const kept = [current, added].flatMap((shape) => (shape.members && shape.alsoFits) ?? []);
      target.alsoFits = kept.length > 0 ? kept : undefined;
    }
    target.kind = 'union';
    inheritEnum(target, added, standing);
    inheritNotes(target, added);
  }

  private createCombination(like: Shape): DraftShape {
    if (++this.combinations > MOST_COMBINATIONS) {
      throw new SetupError(`inheritance passes the limit of ${MOST_COMBINATIONS} combined types`, like.at);
    }
    return createShape('any', like.at);
  }

  /** The type of a property that two types both declare. */
  private intersection(earlier: Shape, later: Shape, standing: Standing): Shape {
    if (earlier === later) return later;
    const withEarlier = cached(this.pairs, earlier, () => new Map<Shape, Partial<Record<Standing, Shape>>>());
    const known = cached(withEarlier, later, () => ({}));
    return (known[standing] ??= this.defer(this.createCombination(later), (shape) => {
      this.settle(earlier);
      this.settle(later);
      shape.parents = this.partsInForce(earlier, later, standing);
      for (const parent of shape.parents) this.restrict(shape, parent, standing);
      shape.description = later.description ?? earlier.description;
      this.onIntersection?.(shape, later, earlier);
    }));
  }

  private partsInForce(earlier: Shape, later: Shape, standing: Standing): Shape[] {
    if (extendsShape(earlier, later)) return [earlier];
    if (extendsShape(later, earlier)) return [later];
    if (mayOverlap(earlier, later)) return [earlier, later];
    const isStringByDefault = later.kind === 'string' && !later.facetAt.type && later.name === undefined;
    if (standing !== 'beside' && isStringByDefault && !shareAKind(earlier, later)) {
      // A redeclaration that names no type means the inherited one, so its enum is not text either.
      const entries = later.enum?.map((entry) => (typeof entry === 'string' ? (tryParseJson(entry) ?? entry) : entry));
      return entries ? [earlier, createShape('any', later.at, { enum: entries, facetAt: later.facetAt })] : [earlier];
    }
    if (!earlier.isSketch && !later.isSketch) this.onClash?.(later, earlier, standing);
    return standing === 'below' ? [later] : [earlier, later];
  }
}
