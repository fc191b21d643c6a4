import { toPointer } from '../contract/pointer.js';
import type { Shape } from '../contract/shape.js';
import { isObject, setOwn, type Value, type ValueObject } from '../contract/value.js';
import { INTEGER_RANGES } from './numbers.js';

const SAME_NAME = [
  'description',
  'default',
  'minimum',
  'maximum',
  'minLength',
  'maxLength',
  'minItems',
  'maxItems',
  'uniqueItems',
  'minProperties',
  'maxProperties',
  'additionalProperties',
] as const;
const TIME = String.raw`([01]\d|2[0-3]):[0-5]\d:([0-5]\d|60)(\.\d+)?`;

function typeKeywords({ kind, format = '' }: Shape): ValueObject {
  if (kind === 'any' || kind === 'union') return {};
  if (kind === 'nil') return { type: 'null' };
  if (kind === 'date-only') return { type: 'string', format: 'date' };
  if (kind === 'time-only') return { type: 'string', pattern: `^${TIME}$` };
  if (kind === 'datetime-only') return { type: 'string', pattern: String.raw`^\d{4}-\d\d-\d\dT${TIME}$` };
  if (kind === 'datetime' && format !== 'rfc2616') return { type: 'string', format: 'date-time' };
  if (kind === 'datetime' || kind === 'file') return { type: 'string' };
  const range = INTEGER_RANGES.get(format);
  if (!range || (kind !== 'number' && kind !== 'integer')) return { type: kind };
  return format === 'int' ? { type: 'integer' } : { type: 'integer', minimum: range[0], maximum: range[1] };
}

/** Points the references of a schema that is placed inside another at its new home. */
function rebase(value: Value, home: string): Value {
  if (Array.isArray(value)) return value.map((item) => rebase(item, home));
  if (!isObject(value)) return value;
  const moved = Object.entries(value).map(([key, item]): [string, Value] => [
    key,
    key === '$ref' && typeof item === 'string' ? home + item.slice(1) : rebase(item, home),
  ]);
  return Object.fromEntries(moved);
}

/** The shape as one self-contained JSON Schema 2020-12 document. */
export function toJsonSchema(root: Shape): ValueObject {
  const $schema = 'https://json-schema.org/draft/2020-12/schema';
  if (root.jsonSchema) return { $schema, ...root.jsonSchema.document };
  const $defs: ValueObject = {};
  const references = new Map<Shape, string>();
  const open = new Set<Shape>();

  function refer(shape: Shape): ValueObject {
    if (!references.has(shape)) {
      const name = shape.name !== undefined && !Object.hasOwn($defs, shape.name) ? shape.name : `_${references.size}`;
      const home = `#${encodeURI(toPointer(['$defs', name]))}`;
      references.set(shape, home);
      setOwn($defs, name, true);
      setOwn($defs, name, shape.jsonSchema ? rebase(shape.jsonSchema.document, home) : convert(shape));
    }
    return { $ref: references.get(shape)! };
  }

  function nest(shape: Shape): ValueObject {
    const wrapped = shape.parents.find((parent) => parent.properties && parent.properties === shape.properties);
    if (shape.name !== undefined || shape.jsonSchema || wrapped || open.has(shape)) return refer(shape);
    open.add(shape);
    const schema = convert(shape);
    open.delete(shape);
    return schema;
  }

  function convert(shape: Shape): ValueObject {
    const schema = typeKeywords(shape);
    for (const facet of SAME_NAME) if (shape[facet] !== undefined) schema[facet] = shape[facet];
    if (shape.enum) schema.enum = [...shape.enum];
    if (shape.items) schema.items = nest(shape.items);
    if (shape.members) schema.anyOf = shape.members.map(nest);
    for (const key of ['properties', 'patternProperties'] as const) {
      if (shape[key]) schema[key] = Object.fromEntries(shape[key].map(({ name, shape }) => [name, nest(shape)]));
    }
    const required = shape.properties?.filter((property) => property.required).map(({ name }) => name);
    if (required?.length) schema.required = required;
    const [pattern, ...morePatterns] = (shape.patterns ?? []).map((pattern) => ({ pattern }));
    const [step, ...moreSteps] = (shape.multiplesOf ?? []).map((multipleOf) => ({ multipleOf }));
    const allOf: Value[] = [...morePatterns, ...moreSteps, ...subtypeRules(shape)];
    return { ...schema, ...pattern, ...step, ...(allOf.length > 0 && { allOf }) };
  }

  function subtypeRules({ discriminator = '', variants = [] }: Shape): Value[] {
    return variants
      .filter((variant) => variant.variants !== variants)
      .map((variant) => ({
        if: {
          required: [discriminator],
          properties: { [discriminator]: { const: variant.discriminatorValue ?? null } },
        },
        then: refer(variant),
      }));
  }

  const schema = convert(root);
  return { $schema, ...schema, ...(references.size > 0 && { $defs }) };
}
