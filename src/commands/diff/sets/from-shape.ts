// A RAML type as a set of values. It must agree with src/schema/validate.ts, which a property test holds it to.
import { cached } from '../../../base/data/cache.js';
import { ancestorsOf } from '../../../contract/model/ancestry.js';
import { declaredTypeOf, isDateKind, propertyNamed, type Property, type Shape } from '../../../contract/model/shape.js';
import type { Numeric, Value, ValueObject } from '../../../base/data/value.js';
import { INTEGER_RANGES, LARGEST_FLOAT } from '../../../contract/schema/numbers.js';
import { toJsonSchema } from '../../../contract/schema/to-json-schema.js';
import { fits } from '../../../contract/schema/validate.js';
import { additionsOf, hasUnknownTag, readingsOf, type Reading } from '../../../contract/schema/variants.js';
import { lazy } from '../../../base/system/libraries.js';
import { stringifyJson } from '../../../base/text/json.js';
import type { Bound, Branch, Extras, Facet, Member, Source } from './branch.js';
import { fingerprintOf, sourceOfSchema } from './from-schema.js';
import { kindOf, KINDS, SIZE_RULES, type Kind } from './kinds.js';
import { DATE_FORMATS } from './membership.js';
import { createBranch, createSource, intersect, limitedTo, merge, NOTHING } from './value-set.js';

const sources = new WeakMap<Shape, Source>();
const memberMaps = new WeakMap<readonly Property[], Map<string, Member>>();
const SHARED_WITH_WRAPPED = [
  'kind',
  'properties',
  'items',
  'members',
  'variants',
  'enum',
  'jsonSchema',
  'alsoFits',
  'xml',
] as const;

/** `{ type: Order, description: … }` is Order, and must not make all of its subtypes again. */
function unwrapped(shape: Shape): Shape {
  const [parent, second] = shape.parents;
  const addsNothing =
    parent &&
    !second &&
    (shape.name === undefined || parent.name !== undefined) &&
    SHARED_WITH_WRAPPED.every((key) => shape[key] === parent[key]) &&
    Object.keys(shape.facetAt).every((facet) => shape.facetAt[facet] === parent.facetAt[facet]);
  return addsNothing ? unwrapped(parent) : shape;
}

export function sourceOf(given: Shape): Source {
  const shape = unwrapped(given);
  return cached(sources, shape, () =>
    createSource(() => branchesOf(shape), shape.facetAt.type ?? shape.at, shape.name),
  );
}

/** The farthest declared ancestor of which `states` still holds. */
function ownerOf(shape: Shape, states: (ancestor: Shape) => boolean): string | undefined {
  const parent = shape.parents.find(states);
  return (parent && ownerOf(parent, states)) ?? shape.name;
}

const lineageOf = (shape: Shape): string[] => [shape, ...ancestorsOf(shape)].flatMap(({ name }) => name ?? []);

function facetOf(shape: Shape, rule: string, text: string): Facet {
  const at = shape.facetAt[rule];
  return { text, at: at ?? shape.at, owner: at && ownerOf(shape, (ancestor) => ancestor.facetAt[rule] === at) };
}

function kindsOf({ kind }: Shape): readonly Kind[] {
  if (kind === 'any' || kind === 'union') return KINDS;
  if (kind === 'nil' || kind === 'integer') return [kind === 'nil' ? 'null' : 'number'];
  return [kind === 'file' || isDateKind(kind) ? 'string' : (kind as Kind)];
}

function numberParts({ kind, format = '', minimum, maximum, multiplesOf = [] }: Shape): Partial<Branch> {
  const whole = INTEGER_RANGES.get(format);
  const [lowest, highest] =
    format === 'int' ? [] : (whole ?? (format === 'float' ? [-LARGEST_FLOAT, LARGEST_FLOAT] : []));
  const bound = (
    rule: string,
    stated: Numeric | undefined,
    ofFormat: Numeric | undefined,
    direction: 1 | -1,
  ): Bound | undefined =>
    ofFormat !== undefined && (stated === undefined || ofFormat > stated === direction > 0)
      ? { value: ofFormat, rule: 'format' }
      : stated === undefined
        ? undefined
        : { value: stated, rule };
  return {
    low: bound('minimum', minimum, lowest, 1),
    high: bound('maximum', maximum, highest, -1),
    steps: [...(kind === 'integer' || whole ? [1] : []), ...multiplesOf],
  };
}

function membersOf(shape: Shape): Map<string, Member> {
  const { properties = [] } = shape;
  return cached(memberMaps, properties, () => {
    const entries = properties.map((property): [string, Member] => {
      const { name, required, shape: inner, at } = property;
      const owner = ownerOf(shape, (ancestor) => propertyNamed(ancestor, name)?.at === at);
      return [name, { required, sources: [sourceOf(inner)], at, owner }];
    });
    return new Map(entries);
  });
}

/** What `companions` declare is no additional property. */
function extrasOf(shape: Shape, companions: readonly Shape[]): Extras[] {
  const { patternProperties = [], additionalProperties } = shape;
  if (patternProperties.length === 0 && additionalProperties !== false) return [];
  const owners = [shape, ...companions];
  const patterns = owners.flatMap((owner) => owner.patternProperties?.map(({ name }) => name) ?? []);
  const sourcesFor: Extras['sourcesFor'] = (matches, name) => {
    if (name !== undefined && owners.some((owner) => propertyNamed(owner, name))) return [];
    const first = patternProperties.find((property) => matches(property.name));
    return first ? [sourceOf(first.shape)] : additionalProperties === false && !patterns.some(matches) ? [NOTHING] : [];
  };
  return [{ patterns, sourcesFor }];
}

function ownBranch(shape: Shape, kind: Kind, companions: readonly Shape[]): Branch {
  const sizeRules = (SIZE_RULES[kind] ?? []) as readonly 'minLength'[];
  const [least = 0, most = Infinity] = sizeRules.map((rule) => shape[rule]);
  const date = Object.keys(DATE_FORMATS).findLast(
    (name) => DATE_FORMATS[name]!.kind === shape.kind && (DATE_FORMATS[name]!.format ?? shape.format) === shape.format,
  );
  const written: Record<string, Numeric | string | boolean | undefined> = {
    ...Object.fromEntries(sizeRules.map((rule) => [rule, shape[rule]])),
    ...(kind === 'number' && {
      minimum: shape.minimum,
      maximum: shape.maximum,
      multipleOf: shape.multiplesOf?.join(' and '),
      format: shape.format,
    }),
    ...(kind === 'string' && {
      pattern: shape.patterns?.join(' and '),
      format: date,
      fileTypes: shape.fileTypes?.join(', '),
    }),
    type: shape.kind === 'integer' ? 'integer' : undefined,
    uniqueItems: (kind === 'array' && shape.uniqueItems) || undefined,
    additionalProperties: kind === 'object' && shape.additionalProperties === false ? false : undefined,
    xml: shape.xml && JSON.stringify(shape.xml),
  };
  const facets: Record<string, Facet> = {};
  for (const rule in written) {
    if (written[rule] !== undefined) facets[rule] = facetOf(shape, rule, String(written[rule]));
  }
  if (date !== undefined && !shape.facetAt.format) facets.format = facetOf(shape, 'type', date);
  return createBranch(kind, (declaredTypeOf(shape) ?? shape).at, {
    lineage: lineageOf(shape),
    facets,
    least,
    most,
    ...(kind === 'number' && numberParts(shape)),
    ...(kind === 'string' && {
      patterns: shape.patterns ?? [],
      formats: date ? [date] : [],
      fileTypes: shape.fileTypes,
    }),
    ...(kind === 'array' && {
      items: shape.items ? [sourceOf(shape.items)] : [],
      isUnique: shape.uniqueItems === true,
    }),
    ...(kind === 'object' && { members: membersOf(shape), extras: extrasOf(shape, companions) }),
  });
}

/** For the corners of discriminators that branches cannot say: the whole type is one further rule. */
function withWholeAsRule(branches: readonly Branch[], shape: Shape): Branch[] {
  const fingerprint = lazy(() => {
    const document = toJsonSchema(shape);
    return fingerprintOf(document, document);
  });
  const rule = {
    text: 'discriminator',
    at: shape.at,
    fingerprint,
    test: (value: Value) => fits(shape, value),
    hints: () => [],
  };
  return branches.map((branch) =>
    branch.kind === 'object' ? { ...branch, opaque: [...branch.opaque, rule] } : branch,
  );
}

function ownBranches(shape: Shape, companions: readonly Shape[] = []): readonly Branch[] {
  if (shape.jsonSchema) return sourceOfSchema(shape.jsonSchema, shape.at).branches();
  let branches =
    shape.members?.flatMap((member) => sourceOf(member).branches()) ??
    kindsOf(shape).map((kind) => ownBranch(shape, kind, companions));
  const takesAnyTag = shape.members?.find((member) => member.variants?.[0]?.takesAnyTag);
  if (
    takesAnyTag &&
    shape.members!.some((other) => other !== takesAnyTag && other.discriminator === takesAnyTag.discriminator)
  ) {
    branches = withWholeAsRule(branches, shape);
  }
  return shape.enum
    ? limitedTo([...new Set(branches)], shape.enum, facetOf(shape, 'enum', stringifyJson([...shape.enum])))
    : [...new Set(branches)];
}

const isTagged = (shape: Shape): boolean => shape.variants !== undefined && !shape.members && !shape.jsonSchema;

/** The objects that have `probe`'s tag, or none where `probe` is empty. */
function objectsLike(shape: Shape, probe: ValueObject, name: string | undefined): Branch[] {
  const ofReading = ({ shapes, selecting }: Reading): readonly Branch[] => {
    if (shapes.some((each) => isTagged(each) && !selecting.includes(each) && hasUnknownTag(each, probe))) return [];
    const companions = shapes.filter((each) => !each.jsonSchema && !each.members);
    const parts = shapes.flatMap((each) => (selecting.includes(each) ? (additionsOf(each) ?? []) : each));
    const branches = intersect(parts.map((part) => ownBranches(part, companions))).filter(
      ({ kind }) => kind === 'object',
    );
    return shapes.some((each) => isTagged(each) && each.discriminator !== name)
      ? withWholeAsRule(branches, shape)
      : branches;
  };
  return readingsOf(shape, probe).flatMap(ofReading);
}

function withTag(branch: Branch, name: string, value: Value | undefined, tags?: Facet): Branch[] {
  const { at, required = false, owner } = branch.members.get(name) ?? { at: branch.at };
  if (value === undefined && required) return [];
  const only =
    value === undefined
      ? NOTHING
      : createSource(() => [createBranch(kindOf(value), at, { values: [value], facets: tags ? { enum: tags } : {} })]);
  const members = new Map([[name, { required: value !== undefined, sources: [only], at, owner }]]);
  return [
    merge(
      branch,
      createBranch('object', branch.at, { members, tag: value === undefined ? undefined : [name, value] }),
    )!,
  ];
}

function branchesOf(shape: Shape): readonly Branch[] {
  if (!shape.variants && !shape.alsoFits) return ownBranches(shape);
  const others =
    shape.kind === 'object' && !shape.jsonSchema
      ? []
      : intersect([ownBranches(shape), ...(shape.alsoFits ?? []).map((each) => sourceOf(each).branches())]);
  const tagged = readingsOf(shape, {})[0]!.shapes.filter(isTagged);
  const name = tagged[0]?.discriminator;
  const families = tagged.filter(({ discriminator }) => discriminator === name);
  const tags = new Set(
    families.flatMap(({ variants }) => variants!.map((variant) => variant.discriminatorValue ?? null)),
  );
  const takesAnyTag = families.every(({ variants }) => variants![0]!.takesAnyTag);
  const known = { text: stringifyJson([...tags]), at: families[0]?.facetAt.discriminator ?? shape.at };
  const untagged = objectsLike(shape, {}, name);
  return [
    ...(takesAnyTag ? untagged : untagged.flatMap((branch) => withTag(branch, name!, undefined))),
    ...(takesAnyTag && tags.size <= 1 ? [] : [...tags]).flatMap((tag) =>
      objectsLike(shape, { [name!]: tag }, name).flatMap((branch) => withTag(branch, name!, tag, known)),
    ),
    ...others.filter(({ kind }) => kind !== 'object'),
  ];
}
