// Types as rows. A declared type is linked, not unfolded, so recursion ends and the page stays small.
import { formatPosition } from '../../base/data/position.js';
import { declaredTypeOf, type Property, type Shape } from '../../contract/model/shape.js';
import type { Anchors } from './anchors.js';
import { factList, joinSpans, table } from './blocks.js';
import { constraintsOf, hasStructure, valueSpan, valuesFact } from './constraints.js';
import type { Block, Fact, Row, Span } from './manual.js';

const DEEPEST_EXPRESSION = 4;
const DEEPEST_ROW = 12;
const MOST_BORROWED_VARIANTS = 12;

/** The type as an expression, with a link for each declared type in it. */
export function typeSpans(shape: Shape, anchors: Anchors, depth = 0): Span[] {
  const declared = declaredTypeOf(shape);
  if (!declared) return structureSpans(shape, anchors, depth);
  const link = { code: declared.name!, anchor: anchors.of(declared) };
  const hasOwnItems = shape.items !== undefined && shape.items !== declared.items;
  return hasOwnItems ? structureSpans(shape, anchors, depth) : [link];
}

function structureSpans({ kind, members, items }: Shape, anchors: Anchors, depth: number): Span[] {
  if (depth > DEEPEST_EXPRESSION) return [{ code: kind }];
  if (members) {
    const expressions = members.map((member) => typeSpans(member, anchors, depth + 1));
    return joinSpans([...new Map(expressions.map((spans) => [JSON.stringify(spans), spans])).values()], ' or ');
  }
  if (!items) return [{ code: kind }];
  const inner = typeSpans(items, anchors, depth + 1);
  return inner.includes(' or ') ? ['array of (', ...inner, ')'] : ['array of ', ...inner];
}

/** Where a row stands in its table. */
interface Place {
  readonly prefix: string;
  readonly depth: number;
}

const TOP: Place = { prefix: '', depth: 0 };

type Part = Property | Shape;

/** The root of a JSON Schema is a copy of what its own `$ref: "#"` leads to, so there the place in the file decides. */
function haveSameParts(earlier: readonly Part[], parts: readonly Part[], isRoot: boolean): boolean {
  const isSame = (a: Part, b: Part): boolean =>
    a === b || (isRoot && a.name === b.name && formatPosition(a.at) === formatPosition(b.at));
  return earlier.length === parts.length && earlier.every((part, index) => isSame(part, parts[index]!));
}

/** Builds one table. */
class RowWriter {
  readonly rows: Row[] = [];
  /** JSON Schemas recur without names, so each structure is unfolded once and referred to after that. */
  private readonly unfolded: { parts: readonly Part[]; path: string }[] = [];

  constructor(private readonly anchors: Anchors) {}

  add({ name, required, shape }: Omit<Property, 'at'>, place: Place, tag: Fact[] = []): void {
    const isScalar = !hasStructure(shape);
    const examples = shape.examples.map(({ value }) => value).filter((value) => isScalar || Array.isArray(value));
    const facts = [
      ...(tag.length > 0 ? tag : constraintsOf(shape)),
      ...(shape.items && hasStructure(shape.items)
        ? []
        : valuesFact(examples.length > 1 ? 'Examples' : 'Example', examples)),
    ];
    const description = shape.description ?? (isScalar ? declaredTypeOf(shape)?.description : undefined);
    this.rows.push({ name, ...place, isRequired: required, type: typeSpans(shape, this.anchors), description, facts });
    facts.push(...this.unfold(shape, place.prefix + name, place.depth + 1, false));
  }

  /** Adds the rows below a type, and gives what is left to say about them. `opens` unfolds a declared type too. */
  unfold(shape: Shape, path: string, depth: number, opens: boolean): Fact[] {
    const linked = opens ? undefined : declaredTypeOf(shape);
    const own = <Each>(all: readonly Each[] = [], inherited: readonly Each[] = []): Each[] =>
      all.filter((part) => !inherited.includes(part));
    const properties = own(shape.properties, linked?.properties);
    const patterns = own(shape.patternProperties, linked?.patternProperties);
    const members = own(shape.members, linked?.members).filter((each) => !declaredTypeOf(each) && hasStructure(each));
    const items = shape.items === linked?.items ? undefined : shape.items;
    const parts = [...properties, ...patterns, ...members];
    if (parts.length === 0 && !items) return [];
    if (depth > DEEPEST_ROW || path.endsWith('[]'.repeat(DEEPEST_EXPRESSION))) {
      return [{ label: 'Nested', value: ['deeper than this table shows'] }];
    }
    if (items) return this.unfold(items, `${path}[]`, depth, opens);
    // The type's expression already tells a lone structure from the other members.
    if (members.length === 1) return [...constraintsOf(members[0]!), ...this.unfold(members[0]!, path, depth, false)];

    const earlier = this.unfolded.find((each) => haveSameParts(each.parts, parts, each.path === ''));
    if (earlier) return [{ label: 'Same structure as', value: [earlier.path ? { code: earlier.path } : 'the whole'] }];
    this.unfolded.push({ parts, path: depth === 0 ? '' : path });

    const place = { prefix: depth === 0 ? '' : `${path}.`, depth };
    for (const property of properties) {
      const isTag = property.name === shape.discriminator && shape.variants?.length === 1;
      const value = isTag ? shape.discriminatorValue : undefined;
      this.add(property, place, value === undefined ? [] : [{ label: 'Always', value: [valueSpan(value)] }]);
    }
    for (const pattern of patterns) this.add({ ...pattern, name: pattern.name ? `/${pattern.name}/` : '*' }, place);
    for (const member of members) {
      const name = `(${member.displayName ?? member.items?.displayName ?? `option ${shape.members!.indexOf(member) + 1}`})`;
      this.add({ name, required: false, shape: member }, place);
    }
    return [];
  }
}

export function parameterTable(parameters: readonly Property[], anchors: Anchors): Block[] {
  const writer = new RowWriter(anchors);
  for (const parameter of parameters) if (parameter.name !== '') writer.add(parameter, TOP);
  return table(writer.rows);
}

function variantFacts(shape: Shape, anchors: Anchors, isDeclaration: boolean): Fact[] {
  const subtypes = shape.variants?.filter((variant) => variant !== declaredTypeOf(shape)) ?? [];
  if (shape.discriminator === undefined || subtypes.length === 0) return [];
  const choices = subtypes.map((each) => [
    ...typeSpans(each, anchors),
    ' for ',
    valueSpan(each.discriminatorValue ?? ''),
  ]);
  const isListed = isDeclaration || subtypes.length <= MOST_BORROWED_VARIANTS;
  return [
    { label: 'Discriminator', value: [{ code: shape.discriminator }] },
    { label: 'Subtypes', value: isListed ? joinSpans(choices, ', ') : [String(subtypes.length)] },
  ];
}

/** A type with its properties, after the facts in `lead`. */
export function typeTable(shape: Shape, anchors: Anchors, lead: Fact[], isDeclaration = false): Block[] {
  const writer = new RowWriter(anchors);
  const rest = writer.unfold(shape, '', 0, true);
  const facts = [
    ...lead,
    ...constraintsOf(shape, isDeclaration),
    ...variantFacts(shape, anchors, isDeclaration),
    ...rest,
  ];
  const notices: Block[] = shape.fault
    ? [{ kind: 'notice', text: `This type cannot be read: ${shape.fault.message}` }]
    : [];
  return [...notices, ...factList(facts), ...table(writer.rows)];
}

export function declarationTable(shape: Shape, anchors: Anchors): Block[] {
  const parents = shape.parents.filter((parent) => declaredTypeOf(parent)).map((parent) => typeSpans(parent, anchors));
  const lead: Fact[] = [
    { label: 'Type', value: shape.xmlSchema ? ['XML Schema'] : structureSpans(shape, anchors, 0) },
    ...(parents.length > 0 ? [{ label: 'Extends', value: joinSpans(parents, ', ') }] : []),
  ];
  return typeTable(shape, anchors, lead, true);
}
