// Approximates a JSON Schema as a shape, so that generators, probes and docs need to know only shapes.
import { cached } from '../../base/data/cache.js';
import type { Position } from '../../base/data/position.js';
import { BOUNDS } from '../model/bounds.js';
import {
  createShape,
  type DraftShape,
  type Example,
  type JsonSchema,
  type Property,
  type Shape,
  type ShapeKind,
} from '../model/shape.js';
import { isObject, type Value, type ValueObject } from '../../base/data/value.js';
import type { ShapeBuilder } from './intersect.js';

const SAME_NAME = [...BOUNDS, 'uniqueItems', 'enum', 'format', 'readOnly'];
// Past this many alternatives, combining them further costs more than it tells.
const MOST_ALTERNATIVES = 200;

function kindsOf(schema: ValueObject): ShapeKind[] {
  if (schema.type) return [schema.type].flat().map((type) => (type === 'null' ? 'nil' : (type as ShapeKind)));
  if (schema.properties ?? schema.required ?? schema.patternProperties) return ['object'];
  return [(schema.items ?? schema.prefixItems) ? 'array' : 'any'];
}

/** The nearest value inside an exclusive bound that is still short to write. */
function inside(bound: number, direction: 1 | -1, kind: ShapeKind): number {
  if (kind === 'integer') return direction > 0 ? Math.floor(bound) + 1 : Math.ceil(bound) - 1;
  return Number((bound + direction * Math.max(1e-6, Math.abs(bound) * 1e-12)).toPrecision(15));
}

const createSketch = (kind: ShapeKind, at: Position, facets?: Partial<Shape>): DraftShape =>
  createShape(kind, at, { isSketch: true, ...facets });

export function sketchSchema(jsonSchema: JsonSchema, rootAt: Position, builder: ShapeBuilder): Shape {
  const { document, locate } = jsonSchema;
  const shapes = new Map<Value, Shape>();
  const referenced = (schema: ValueObject): Value | undefined =>
    typeof schema.$ref === 'string' ? (document.$defs as ValueObject)[schema.$ref.slice('#/$defs/'.length)] : undefined;

  function sketch(schema: Value | undefined): Shape {
    if (!isObject(schema)) return createSketch('any', rootAt);
    return cached(shapes, schema, () =>
      builder.defer(createSketch('any', locate(schema) ?? rootAt), (shape) => fill(shape, schema)),
    );
  }

  function settled(schema: Value): Shape {
    const shape = sketch(schema);
    builder.settle(shape);
    return shape;
  }

  function propertiesOf(schema: ValueObject, at: Position): Property[] {
    const declared = isObject(schema.properties) ? schema.properties : {};
    const required = (schema.required ?? []) as string[];
    return [...new Set([...Object.keys(declared), ...required])].map((name) => ({
      name,
      required: required.includes(name),
      shape: sketch(declared[name]),
      at: locate(schema, 'properties', name) ?? at,
    }));
  }

  function ofKind(kind: ShapeKind, schema: ValueObject, at: Position): Shape {
    const shape = createSketch(kind, at);
    for (const facet of SAME_NAME.filter((name) => schema[name] !== undefined)) {
      Object.assign(shape, { [facet]: schema[facet] });
      shape.facetAt[facet] = at;
    }
    if (kind !== 'any') shape.facetAt.type = at;
    if (schema.const !== undefined) shape.enum = [schema.const];
    if (typeof schema.pattern === 'string') shape.patterns = [schema.pattern];
    if (typeof schema.multipleOf === 'number') shape.multiplesOf = [schema.multipleOf];
    if (typeof schema.exclusiveMinimum === 'number') shape.minimum = inside(schema.exclusiveMinimum, 1, kind);
    if (typeof schema.exclusiveMaximum === 'number') shape.maximum = inside(schema.exclusiveMaximum, -1, kind);
    if (kind === 'array' && Array.isArray(schema.prefixItems)) shape.tuple = schema.prefixItems.map(sketch);
    else if (kind === 'array' && schema.items !== undefined) shape.items = sketch(schema.items);
    if (kind !== 'object') return shape;

    shape.properties = propertiesOf(schema, at);
    const patterns = Object.entries(isObject(schema.patternProperties) ? schema.patternProperties : {});
    if (isObject(schema.additionalProperties)) patterns.push(['', schema.additionalProperties]);
    if (patterns.length > 0) {
      shape.patternProperties = patterns.map(([name, inner]) => ({ name, required: false, shape: sketch(inner), at }));
    }
    if (schema.additionalProperties === false) shape.additionalProperties = false;
    return shape;
  }

  function fill(shape: DraftShape, schema: ValueObject): void {
    const { at } = shape;
    const unionOf = (members: Shape[]): Shape =>
      members.length === 1 ? members[0]! : createSketch('union', at, { members });
    const target = referenced(schema);
    const parts = [
      ...(target === undefined ? [] : [settled(target)]),
      ...((schema.allOf ?? []) as Value[]).map(settled),
      unionOf(kindsOf(schema).map((kind) => ofKind(kind, schema, at))),
      ...[schema.anyOf, schema.oneOf].filter(Array.isArray).map((branches: Value[]) => unionOf(branches.map(settled))),
    ];
    for (const part of parts) {
      if ((shape.members?.length ?? 1) * (part.members?.length ?? 1) <= MOST_ALTERNATIVES || !shape.members) {
        builder.restrict(shape, part, 'below');
      }
    }
    const written = [...(Array.isArray(schema.examples) ? schema.examples : []), schema.example];
    const examples = written.flatMap((value): Example[] => (value === undefined ? [] : [{ value, strict: false, at }]));
    const wrapped = target === undefined ? undefined : parts[0];
    shape.examples = examples.length > 0 ? examples : (wrapped?.examples ?? []);
    shape.default = schema.default ?? wrapped?.default;
    shape.description = typeof schema.description === 'string' ? schema.description : wrapped?.description;
    if (typeof schema.title === 'string') shape.displayName = schema.title;
  }

  return builder.defer(createSketch('any', rootAt), (shape) => {
    fill(shape, document);
    shape.jsonSchema = jsonSchema;
    // What the sketch could not merge must not judge beside the schema.
    shape.alsoFits = undefined;
  });
}
