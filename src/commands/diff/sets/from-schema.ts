// A JSON Schema as a set of values. The reader has already rewritten every draft as 2020-12.
import { cached } from '../../../base/data/cache.js';
import type { Position } from '../../../base/data/position.js';
import type { JsonSchema } from '../../../contract/model/shape.js';
import { isObject, type Value, type ValueObject } from '../../../base/data/value.js';
import { fitsJsonSchema } from '../../../contract/schema/json-schema-validator.js';
import { lazy } from '../../../base/system/libraries.js';
import { stringifyJson } from '../../../base/text/json.js';
import type { Bound, Branch, Extras, Facet, Member, Opaque, Source } from './branch.js';
import { KINDS, SIZE_RULES, type Kind } from './kinds.js';
import { areApart } from './membership.js';
import { createBranch, createSource, intersect, limitedTo, NOTHING } from './value-set.js';

/** Keywords that mean something only together, with the kind that they restrict. */
const OPAQUE: readonly (readonly [keywords: readonly string[], kind?: Kind])[] = [
  [['not']],
  [['if', 'then', 'else']],
  [['prefixItems', 'items'], 'array'],
  [['contains', 'minContains', 'maxContains'], 'array'],
  [['dependentSchemas'], 'object'],
  [['propertyNames'], 'object'],
];
/** What these allow depends on the whole schema around them. */
const UNEVALUATED = ['unevaluatedProperties', 'unevaluatedItems'];
const ANNOTATION = /^(title|description|default|examples?|readOnly|\$defs|\$schema)$/;
const HOLDS_NAMES = /^(properties|patternProperties|dependentSchemas)$/;

const referenced = ({ $defs }: ValueObject, reference: Value): Value =>
  ($defs as ValueObject)[decodeURI(reference as string).slice('#/$defs/'.length)] ?? true;

/** The same text for the same rules, whatever their order, their annotations and the names of their parts. */
export function fingerprintOf(root: Value, document: ValueObject): string {
  const targets: Value[] = [root];
  const numberOf = (target: Value): number =>
    targets.includes(target) ? targets.indexOf(target) : targets.push(target) - 1;
  const write = (value: Value, areNames = false): Value => {
    if (Array.isArray(value)) return value.map((item) => write(item));
    if (!isObject(value)) return value;
    const keys = Object.keys(value).filter((key) => areNames || !ANNOTATION.test(key));
    return keys.sort().map((key) => {
      const item = value[key]!;
      if (areNames) return [key, write(item)];
      if (key === 'enum' || key === 'required') {
        return [key, (item as Value[]).map((each) => stringifyJson(each)).sort()];
      }
      if (key === '$ref') return [key, numberOf(referenced(document, item))];
      return [key, key === 'const' ? item : write(item, HOLDS_NAMES.test(key))];
    });
  };
  const written: Value[] = [];
  for (const target of targets) written.push(write(target));
  return stringifyJson(written);
}

function hintsIn(value: Value): Value[] {
  if (Array.isArray(value)) return value.flatMap(hintsIn);
  if (!isObject(value)) return [value];
  return Object.entries(value).flatMap(([key, item]) => [
    ...(HOLDS_NAMES.test(key) && isObject(item) ? Object.keys(item) : []),
    ...(ANNOTATION.test(key) || key === 'type' || key === '$ref' ? [] : hintsIn(item)),
  ]);
}

class SchemaReader {
  private readonly sources = new Map<Value, Source>();

  constructor(
    private readonly whole: JsonSchema,
    private readonly rootAt: Position,
  ) {}

  sourceOf(schema: Value): Source {
    if (schema === false) return NOTHING;
    const rules = isObject(schema) ? Object.keys(schema).filter((key) => !ANNOTATION.test(key)) : [];
    if (rules.join() === '$ref') return this.sourceOf(referenced(this.whole.document, (schema as ValueObject).$ref!));
    return cached(this.sources, schema, () =>
      createSource(() => this.branchesOf(isObject(schema) ? schema : {}), this.locate(schema, 'type')),
    );
  }

  private locate(schema: Value, ...keys: string[]): Position {
    return this.whole.locate(schema, ...keys) ?? this.rootAt;
  }

  private branchesOf(schema: ValueObject): readonly Branch[] {
    const types = [schema.type ?? KINDS].flat() as string[];
    const kinds = KINDS.filter((kind) => types.includes(kind) || (kind === 'number' && types.includes('integer')));
    const listed = (keyword: string): (readonly Branch[])[] =>
      ((schema[keyword] ?? []) as Value[]).map((each) => this.sourceOf(each).branches());
    let branches = intersect([
      kinds.map((kind) => this.ownBranch(schema, kind, kind === 'number' && !types.includes('number'))),
      ...(schema.$ref === undefined ? [] : [this.sourceOf(referenced(this.whole.document, schema.$ref)).branches()]),
      ...listed('allOf'),
      ...(schema.anyOf ? [listed('anyOf').flat()] : []),
      ...(schema.oneOf ? [this.exactlyOne(schema, listed('oneOf'))] : []),
    ]);
    for (const keyword of ['enum', 'const'].filter((key) => schema[key] !== undefined)) {
      const values = keyword === 'enum' ? (schema.enum as Value[]) : [schema.const!];
      branches = limitedTo(branches, values, { text: stringifyJson(values), at: this.locate(schema, keyword) });
    }
    return branches;
  }

  private exactlyOne(schema: ValueObject, choices: readonly (readonly Branch[])[]): Branch[] {
    const rule = this.opaque(schema, ['oneOf']);
    // A schema with no `type` lets other kinds pass, which the `type` beside the `oneOf` then takes out again.
    return choices.flatMap((own, index) =>
      own.map((branch) => {
        const isAlone = choices.every((others, at) => at === index || others.every((other) => areApart(branch, other)));
        return isAlone ? branch : { ...branch, opaque: [...branch.opaque, rule] };
      }),
    );
  }

  private opaque(schema: ValueObject, keywords: readonly string[], name = keywords[0]!): Opaque {
    const { document, locate } = this.whole;
    const part = Object.fromEntries(Object.entries(schema).filter(([key]) => keywords.includes(key)));
    const alone: JsonSchema = { document: { ...part, $defs: document.$defs ?? {} }, locate };
    const at = this.locate(schema, name);
    return {
      text: name,
      at,
      fingerprint: lazy(() => fingerprintOf(part, document)),
      test: (value) => fitsJsonSchema(alone, value, at),
      hints: () => hintsIn(part),
    };
  }

  private ownBranch(schema: ValueObject, kind: Kind, isInteger: boolean): Branch {
    const facets: Record<string, Facet> = {};
    const read = <T extends Value>(keyword: string | undefined, rule = keyword!, prefix = ''): T | undefined => {
      const value = keyword === undefined ? undefined : (schema[keyword] as T | undefined);
      if (value !== undefined) {
        facets[rule] = {
          text: prefix + (typeof value === 'string' ? value : stringifyJson(value)),
          at: this.locate(schema, keyword!),
        };
      }
      return value;
    };
    const bound = (rule: string, exclusive: string, direction: 1 | -1): Bound | undefined => {
      const [closed, open] = [schema[rule], schema[exclusive]] as (number | undefined)[];
      const isExclusive = open !== undefined && (closed === undefined || (open - closed) * direction >= 0);
      const value = isExclusive
        ? read<number>(exclusive, rule, direction > 0 ? 'above ' : 'below ')
        : read<number>(rule);
      return value === undefined ? undefined : { value, isExclusive, rule };
    };
    const listOf = <T>(value: T | undefined): T[] => (value === undefined ? [] : [value]);
    if (isInteger) read('type');
    const [leastRule, mostRule] = SIZE_RULES[kind] ?? [];
    return createBranch(kind, this.locate(schema), {
      facets,
      least: read<number>(leastRule) ?? 0,
      most: read<number>(mostRule) ?? Infinity,
      opaque: [
        ...OPAQUE.filter(([[first], only]) => schema[first!] !== undefined && (only ?? kind) === kind).map(([keys]) =>
          this.opaque(schema, keys),
        ),
        ...UNEVALUATED.filter((key) => schema[key] !== undefined).map((key) =>
          this.opaque(schema, Object.keys(schema), key),
        ),
      ],
      ...(kind === 'number' && {
        low: bound('minimum', 'exclusiveMinimum', 1),
        high: bound('maximum', 'exclusiveMaximum', -1),
        steps: [...(isInteger ? [1] : []), ...listOf(read<number>('multipleOf'))],
      }),
      ...(kind === 'string' && { patterns: listOf(read<string>('pattern')), formats: listOf(read<string>('format')) }),
      ...(kind === 'array' && {
        isUnique: schema.uniqueItems === true && read('uniqueItems') === true,
        items: schema.prefixItems ? [] : listOf(schema.items).map((items) => this.sourceOf(items)),
      }),
      ...(kind === 'object' && { members: this.membersOf(schema), extras: this.extrasOf(schema, facets) }),
    });
  }

  private membersOf(schema: ValueObject): Map<string, Member> {
    const required = (schema.required ?? []) as string[];
    const members = new Map<string, Member>(
      required.map((name) => [name, { required: true, sources: [], at: this.locate(schema, 'required', name) }]),
    );
    for (const [name, inner] of Object.entries((schema.properties ?? {}) as ValueObject)) {
      members.set(name, {
        required: required.includes(name),
        sources: [this.sourceOf(inner)],
        at: this.locate(schema, 'properties', name),
      });
    }
    return members;
  }

  private extrasOf(schema: ValueObject, facets: Record<string, Facet>): Extras[] {
    const { properties = {}, patternProperties = {}, additionalProperties: rest = true } = schema;
    const patterns = Object.entries(patternProperties as ValueObject);
    if (rest === true && patterns.length === 0) return [];
    if (rest === false) {
      facets.additionalProperties = { text: 'false', at: this.locate(schema, 'additionalProperties') };
    }
    const sourcesFor: Extras['sourcesFor'] = (matches, name) => {
      const matching = patterns.filter(([pattern]) => matches(pattern)).map(([, inner]) => this.sourceOf(inner));
      const isDeclared = name !== undefined && Object.hasOwn(properties as ValueObject, name);
      return matching.length > 0 || isDeclared || rest === true ? matching : [this.sourceOf(rest)];
    };
    return [{ patterns: patterns.map(([pattern]) => pattern), sourcesFor }];
  }
}

const roots = new WeakMap<JsonSchema, Source>();

export function sourceOfSchema(schema: JsonSchema, at: Position): Source {
  return cached(roots, schema, () => new SchemaReader(schema, at).sourceOf(schema.document));
}
