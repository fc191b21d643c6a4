import type { Position } from '../../base/data/position.js';
import type { Problem } from '../../base/data/problem.js';
import type { Numeric, Value, ValueObject } from '../../base/data/value.js';

export const DATE_KINDS = ['date-only', 'time-only', 'datetime-only', 'datetime'] as const;

/** The kinds that RAML has a built-in type for. */
export const BUILT_IN_KINDS = [
  'any',
  'nil',
  'boolean',
  'string',
  'number',
  'integer',
  'file',
  'object',
  'array',
  ...DATE_KINDS,
] as const;

export type ShapeKind = (typeof BUILT_IN_KINDS)[number] | 'union';

export interface Example {
  /** Set for an entry of `examples`. */
  readonly name?: string;
  readonly description?: string;
  readonly value: Value;
  /** The value by YAML alone, where its type turned a number or a boolean in a named example into text. */
  readonly literal?: Value;
  /** The document as written, where the example is JSON, XML or a stream. */
  readonly text?: string;
  /** `malformed` is text that was meant as JSON and is not; `value` is then that text. */
  readonly syntax?: 'json' | 'xml' | 'malformed';
  /** False under `strict: false`. */
  readonly strict: boolean;
  readonly at: Position;
}

/** A property of an object, and equally a URI parameter, a query parameter or a header. */
export interface Property {
  readonly name: string;
  readonly required: boolean;
  readonly shape: Shape;
  readonly at: Position;
}

export interface XmlFacet {
  readonly attribute?: boolean;
  readonly wrapped?: boolean;
  readonly name?: string;
  readonly namespace?: string;
  readonly prefix?: string;
}

/** A JSON Schema of any draft, rewritten as one self-contained 2020-12 document. */
export interface JsonSchema {
  readonly document: ValueObject;
  /** Where a keyword of one of the document's subschemas was written. */
  readonly locate: (subschema: unknown, ...keys: string[]) => Position | undefined;
}

export interface XmlSchema {
  /** The main file first, then those that it imports. */
  readonly files: readonly { readonly fileName: string; readonly contents: string }[];
  /** The element or type named by `file.xsd#Name`. */
  readonly root?: string;
}

/** A type with inheritance already applied. Recursive types make the graph of shapes cyclic. */
export interface Shape {
  readonly kind: ShapeKind;
  readonly at: Position;
  /** Set on a declared type, with its library's prefix. */
  readonly name?: string;
  /** What it extends. Their facets are already copied in. */
  readonly parents: readonly Shape[];
  readonly displayName?: string;
  readonly description?: string;
  /** Its own or, where it adds no restriction, those of the type that it wraps. */
  readonly examples: readonly Example[];
  readonly default?: Value;
  /** Where each facet was written, by its RAML name; `type` for the kind. */
  readonly facetAt: Readonly<Record<string, Position>>;
  readonly enum?: readonly Value[];

  readonly minLength?: number;
  readonly maxLength?: number;
  /** Each must match; inheritance can add up several. */
  readonly patterns?: readonly string[];
  readonly minimum?: Numeric;
  readonly maximum?: Numeric;
  readonly multiplesOf?: readonly number[];
  readonly format?: string;
  readonly fileTypes?: readonly string[];

  readonly items?: Shape;
  /** The first items of a JSON Schema tuple, each with its own type. */
  readonly tuple?: readonly Shape[];
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly uniqueItems?: boolean;

  readonly properties?: readonly Property[];
  /** Each `name` is a regular expression. */
  readonly patternProperties?: readonly Property[];
  readonly additionalProperties?: boolean;
  readonly minProperties?: number;
  readonly maxProperties?: number;
  readonly discriminator?: string;
  readonly discriminatorValue?: Value;
  /** The declared types that the discriminator can select: this one and its subtypes. */
  readonly variants?: readonly Shape[];
  /** On a declared type that is no subtype of its own: the type whose variants it stands for too. */
  readonly secondNameOf?: Shape;
  /** On a declared base type that has nothing to tell apart. */
  readonly takesAnyTag?: boolean;

  readonly members?: readonly Shape[];
  readonly xml?: XmlFacet;

  /** What it inherits that the facets above cannot hold, such as a second parent's patterns. Each must fit too. */
  readonly alsoFits?: readonly Shape[];

  /** Judges values in place of the facets above, which then only sketch it for generators and docs. */
  readonly jsonSchema?: JsonSchema;
  /** The facets approximate a JSON Schema or a part of one, and may give no verdict. */
  readonly isSketch?: boolean;
  /** JSON Schema's `readOnly`: the server sets this value. */
  readonly readOnly?: boolean;
  readonly xmlSchema?: XmlSchema;
  /** Why this type could not be read. */
  readonly fault?: Problem;
}

/** A shape while it is being built. */
export type DraftShape = { -readonly [Facet in keyof Shape]: Shape[Facet] } & { facetAt: Record<string, Position> };

const NONE: readonly never[] = Object.freeze([]);

export function createShape(kind: ShapeKind, at: Position, facets?: Partial<Shape>): DraftShape {
  // With every key present from the start, all shapes share one layout in V8, and code that reads them stays compiled.
  // prettier-ignore
  const shape: DraftShape = {
    kind, at, parents: NONE, examples: NONE, facetAt: {},
    name: undefined, displayName: undefined, description: undefined, default: undefined,
    enum: undefined, minLength: undefined, maxLength: undefined, patterns: undefined,
    minimum: undefined, maximum: undefined, multiplesOf: undefined, format: undefined,
    fileTypes: undefined, items: undefined, minItems: undefined, maxItems: undefined,
    uniqueItems: undefined, properties: undefined, patternProperties: undefined, additionalProperties: undefined,
    minProperties: undefined, maxProperties: undefined, discriminator: undefined, discriminatorValue: undefined,
    variants: undefined, members: undefined, xml: undefined, jsonSchema: undefined,
    readOnly: undefined, xmlSchema: undefined, fault: undefined, tuple: undefined,
    alsoFits: undefined, isSketch: undefined, secondNameOf: undefined, takesAnyTag: undefined,
  };
  return facets ? Object.assign(shape, facets) : shape;
}

export function isDateKind(kind: ShapeKind): boolean {
  return (DATE_KINDS as readonly string[]).includes(kind);
}

/** Whether values of this kind are strings in JSON. */
export function isTextKind(kind: ShapeKind): boolean {
  return kind === 'string' || kind === 'file' || isDateKind(kind);
}

/** Whether the shape says nothing about its values. */
export function isUntyped(shape: Shape): boolean {
  return shape.kind === 'any' && !shape.jsonSchema && !shape.xmlSchema && !shape.enum;
}

/** The members of a union, nested unions expanded; any other shape alone. */
export function alternativesOf(shape: Shape): readonly Shape[] {
  return shape.members ? expandUnions(shape.members, () => true) : [shape];
}

export const withoutNil = (shape: Shape): Shape[] => alternativesOf(shape).filter(({ kind }) => kind !== 'nil');

/** As `alternativesOf`, but a nested union stays whole where it says more than that one of its members fits. */
export function choicesOf(shape: Shape): readonly Shape[] {
  return shape.members
    ? expandUnions(shape.members, (union) => !union.enum && !union.jsonSchema && !union.alsoFits)
    : [shape];
}

/** Replaces each union that `expands` with its members. A union that is reached twice is expanded once. */
function expandUnions(shapes: readonly Shape[], expands: (union: Shape) => boolean): Shape[] {
  const [seen, found] = [new Set<Shape>(), [] as Shape[]];
  const visit = (shape: Shape): void => {
    if (seen.has(shape)) return;
    seen.add(shape);
    if (shape.members && expands(shape)) shape.members.forEach(visit);
    else found.push(shape);
  };
  shapes.forEach(visit);
  return found;
}

export function propertyNamed(shape: Shape, name: string): Property | undefined {
  return shape.properties?.find((property) => property.name === name);
}

/** The declared type that a shape is, or wraps. */
export function declaredTypeOf(shape: Shape): Shape | undefined {
  if (shape.name !== undefined) return shape;
  const [parent, second] = shape.parents;
  return parent && !second ? declaredTypeOf(parent) : undefined;
}

/** The shape as a type expression, such as `Product[]` or `string | nil`. */
export function typeLabel(shape: Shape, depth = 0): string {
  const name = declaredTypeOf(shape)?.name;
  if (name !== undefined || depth > 3) return name ?? shape.kind;
  if (shape.members) return [...new Set(shape.members.map((member) => typeLabel(member, depth + 1)))].join(' | ');
  if (!shape.items) return shape.kind;
  const items = typeLabel(shape.items, depth + 1);
  return items.includes('|') ? `(${items})[]` : `${items}[]`;
}

/** The shapes that checking a value against `shape` can lead to. */
export function partsOf(shape: Shape): Shape[] {
  const properties = [...(shape.properties ?? []), ...(shape.patternProperties ?? [])];
  return [
    ...properties.map((property) => property.shape),
    ...(shape.items ? [shape.items] : []),
    ...(shape.members ?? []),
    ...(shape.variants ?? []),
    ...(shape.alsoFits ?? []),
  ];
}
