import { mapScalars } from '../../base/data/map-scalars.js';
import { toPointer } from '../../base/data/pointer.js';
import { BOUNDS } from '../model/bounds.js';
import type { Shape } from '../model/shape.js';
import { narrowInteger, setOwn, type Value, type ValueObject } from '../../base/data/value.js';
import { INTEGER_RANGES } from './numbers.js';
import { matchesPattern } from './patterns/patterns.js';
import { discriminatorValues } from './variants.js';

const SAME_NAME = ['description', 'default', ...BOUNDS, 'uniqueItems', 'additionalProperties'] as const;
const TIME = String.raw`([01]\d|2[0-3]):[0-5]\d:([0-5]\d|60)(\.\d+)?`;

function typeKeywords({ kind, format = '', minimum, maximum }: Shape): ValueObject {
  if (kind === 'any' || kind === 'union') return {};
  if (kind === 'nil') return { type: 'null' };
  if (kind === 'date-only') return { type: 'string', format: 'date' };
  if (kind === 'time-only') return { type: 'string', pattern: `^${TIME}$` };
  if (kind === 'datetime-only') return { type: 'string', pattern: String.raw`^\d{4}-\d\d-\d\dT${TIME}$` };
  if (kind === 'datetime' && format !== 'rfc2616') return { type: 'string', format: 'date-time' };
  if (kind === 'datetime' || kind === 'file') return { type: 'string' };
  const range = INTEGER_RANGES.get(format);
  if (!range || (kind !== 'number' && kind !== 'integer')) return { type: kind };
  if (format === 'int') return { type: 'integer' };
  const [lowest, highest] = [narrowInteger(BigInt(range[0])), narrowInteger(BigInt(range[1]))];
  return {
    type: 'integer',
    minimum: minimum !== undefined && minimum > lowest ? minimum : lowest,
    maximum: maximum !== undefined && maximum < highest ? maximum : highest,
  };
}

/** JSON Schema applies every pattern that matches a name. RAML applies the first, and none to a declared property. */
function exclusivePattern({ properties = [], patternProperties = [] }: Shape, index: number): string {
  const pattern = patternProperties[index]!.name;
  const anywhere = (source: string): string => String.raw`[\s\S]*?(?:${source})`;
  const excluded = [
    ...properties
      .filter(({ name }) => matchesPattern(pattern, name))
      .map(({ name }) => `${name.replace(/[.*+?^${}()|[\]\\]/g, '\\$&')}$`),
    ...patternProperties.slice(0, index).map(({ name }) => anywhere(name)),
  ];
  return excluded.length === 0 ? pattern : `^(?!${excluded.join('|')})${anywhere(pattern)}`;
}

/** Points the references of a schema that is placed inside another at its new home. */
function rebase(schema: Value, home: string): Value {
  return mapScalars(schema, (item, key) => (key === '$ref' && typeof item === 'string' ? home + item.slice(1) : item));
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
    for (const facet of SAME_NAME) if (shape[facet] !== undefined) schema[facet] ??= shape[facet];
    if (shape.enum) schema.enum = [...shape.enum];
    if (shape.items) schema.items = nest(shape.items);
    if (shape.members) schema.anyOf = shape.members.map(nest);
    const { properties, patternProperties } = shape;
    if (properties) schema.properties = Object.fromEntries(properties.map((each) => [each.name, nest(each.shape)]));
    if (patternProperties) {
      const entries = patternProperties.map((each, index) => [exclusivePattern(shape, index), nest(each.shape)]);
      schema.patternProperties = Object.fromEntries(entries) as ValueObject;
    }
    const required = shape.properties?.filter((property) => property.required).map(({ name }) => name);
    if (required?.length) schema.required = required;
    const [pattern, ...morePatterns] = (shape.patterns ?? []).map((pattern) => ({ pattern }));
    const [step, ...moreSteps] = (shape.multiplesOf ?? []).map((multipleOf) => ({ multipleOf }));
    const allOf: Value[] = [...morePatterns, ...moreSteps, ...subtypeRules(shape), ...(shape.alsoFits ?? []).map(nest)];
    return { ...schema, ...pattern, ...step, ...(allOf.length > 0 && { allOf }) };
  }

  function subtypeRules(shape: Shape): Value[] {
    const { discriminator = '', variants = [] } = shape;
    const tags = discriminatorValues(shape);
    const rules = variants
      .filter(
        (variant) =>
          variant.variants !== variants && !variant.secondNameOf && !variant.variants!.includes(variants[0]!),
      )
      .map((variant) => ({
        if: {
          required: [discriminator],
          properties: { [discriminator]: { const: variant.discriminatorValue ?? null } },
        },
        then: refer(variant),
      }));
    return tags ? [{ properties: { [discriminator]: { enum: tags } } }, ...rules] : rules;
  }

  const schema = convert(root);
  return { $schema, ...schema, ...(references.size > 0 && { $defs }) };
}
