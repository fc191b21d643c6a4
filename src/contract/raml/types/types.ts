// Reads type declarations into shapes.
import {
  alternativesOf,
  createShape,
  typeLabel,
  type DraftShape,
  type Property,
  type Shape,
  type ShapeKind,
} from '../../model/shape.js';
import { formatPosition } from '../../../base/data/position.js';
import { ShapeBuilder } from '../../schema/intersect.js';
import { compilePattern } from '../../schema/patterns/patterns.js';
import { wrap } from '../syntax/build.js';
import { Families } from './discriminators.js';
import { readExamples, readValue } from './examples.js';
import { facetNear, respellFacets } from './facet-spelling.js';
import { facetApplies, impliedKind, readFlag, readScalarFacet, readXmlFacet } from './facets.js';
import { child, entriesOf, firstBroken, isEmpty, itemsOf, textOf, unannotated } from '../syntax/node.js';
import type { Entry, MapNode, Node } from '../syntax/tree.js';
import type { Reading } from '../reading.js';
import { positionOf } from '../syntax/source.js';
import { faultyShape, TypeNames } from './type-names.js';
import { typedValue } from './typed-value.js';
import { isAnnotationKey, isPatternName, RESTRICTING_FACETS } from '../syntax/vocabulary.js';

/** Where a declaration stands. */
export interface Usage {
  /** Set for a body, whose default type is `any`. */
  readonly mediaType?: string;
  /** A parameter, a header or a form field. */
  readonly isParameter?: boolean;
  /** For RAML 0.8, where only URI parameters are required unless they say so. */
  readonly isInUri?: boolean;
}

export class TypeReader {
  /** The declared types, in order. */
  readonly types: Shape[] = [];
  /** The declaration behind each shape that has one of its own. */
  readonly declarations = new Map<Shape, MapNode>();
  private readonly builder = new ShapeBuilder();
  private readonly names: TypeNames;
  private readonly families: Families;
  private readonly userFacets = new Map<Shape, ReadonlySet<string>>();
  /** Examples and defaults are read last, parents first: their types must be complete to guide them. */
  private readonly lastSteps: (() => void)[] = [];

  constructor(private readonly reading: Reading) {
    this.families = new Families(this.builder, reading.problems);
    this.names = new TypeNames(reading, this.builder, (union) => this.families.unions.push(union));
    this.builder.onClash = (later, earlier, standing) => {
      if (standing === 'below-member') return;
      const outcome = standing === 'below' ? 'this declaration replaces it' : 'so none passes';
      const inherited = `the inherited ${typeLabel(earlier)} at ${formatPosition(earlier.at)}`;
      reading.problems.slip(later.at, `no value fits both ${typeLabel(later)} and ${inherited}; ${outcome}`);
    };
    this.builder.onIntersection = (shape, later, earlier) =>
      this.lastSteps.push(() => {
        shape.examples = later.examples;
        shape.default = later.default === undefined && !later.enum ? earlier.default : later.default;
      });
    for (const { prefix, types } of reading.namespaces) {
      for (const entry of types.values()) {
        const shape = createShape('any', positionOf(entry.key), { name: prefix + entry.key.text });
        this.builder.defer(shape, () => this.fill(shape, entry.value, {}, entry.key.text));
        this.names.declared.set(entry, shape);
        this.types.push(shape);
      }
    }
  }

  /** The shape is complete only after `finish`. */
  declare(node: Node, usage: Usage = {}): Shape {
    if (node.kind === 'scalar' && !isEmpty(node)) return this.names.resolve(node, usage.isParameter);
    return this.builder.defer(createShape('any', positionOf(node)), (shape) => this.fill(shape, node, usage));
  }

  /** The entries of `properties`, `queryParameters`, `headers` and the like. */
  declareProperties(node: Node | undefined, usage: Usage = {}): Property[] {
    if (node?.kind === 'broken') {
      return [{ name: '', required: false, shape: this.declare(node), at: positionOf(node) }];
    }
    if (node && node.kind !== 'map' && !isEmpty(node)) {
      this.reading.problems.slip(node, 'expected a map of names to declarations');
    }
    const entries = node?.kind === 'list' ? node.items.flatMap(entriesOf) : entriesOf(node);
    return entries.filter(({ key }) => !isAnnotationKey(key.text)).map((entry) => this.declareProperty(entry, usage));
  }

  finish(): void {
    this.builder.settleAll();
    this.families.finish();
    for (const step of this.lastSteps.splice(0)) step();
  }

  private declareProperty({ key, value }: Entry, usage: Usage): Property {
    const isOld = this.reading.version === '0.8' && usage.isParameter === true;
    const isChoice = value.kind === 'list' && usage.isParameter && value.items.some((item) => item.kind === 'map');
    const stating = isChoice ? value.items.find((item) => child(item, 'required')) : value;
    const stated = readFlag(facetNear(stating, 'required'));
    // In RAML 1.0 the mark is part of the name where `required` is stated too; `name?` with `required: false` rarely means that.
    const isMarked = key.text.endsWith('?') && (stated === undefined || (!stated && usage.isParameter === true));
    const required = stated ?? (!isMarked && (!isOld || usage.isInUri === true));
    const at = positionOf(key);
    const shape = isChoice
      ? this.unionOf(
          value.items.map((node) => this.declareRepeatable(node, usage)),
          value,
        )
      : this.declareRepeatable(value, usage);
    return { name: isMarked ? key.text.slice(0, -1) : key.text, required, shape, at };
  }

  /** RAML 0.8's `repeat`, and its list of types below. */
  private declareRepeatable(node: Node, usage: Usage): Shape {
    const items = this.declare(node, usage);
    if (!readFlag(child(node, 'repeat'))) return items;
    const description = textOf(child(node, 'description'));
    return this.builder.defer(createShape('array', items.at, { items, description }), (shape) => {
      this.builder.settle(items);
      this.lastSteps.push(
        () => (shape.examples = items.examples.map((example) => ({ ...example, value: [example.value].flat() }))),
      );
    });
  }

  private unionOf(members: readonly Shape[], node: Node): Shape {
    if (members.length === 1) return members[0]!;
    return this.builder.defer(createShape('union', positionOf(node)), (shape) => {
      shape.members = members.map((member) => this.names.settled(member, node));
      this.lastSteps.push(() => (shape.examples = members.flatMap((member) => member.examples)));
    });
  }

  private fill(shape: DraftShape, node: Node, usage: Usage, declaredName?: string): void {
    const written = node.kind === 'map' ? node : wrap('type', node);
    const isJsonSchema = written.entries.has('$schema');
    const stated = child(written, 'type') ?? child(written, 'schema');
    const base = unannotated(stated ?? facetNear(written, 'type') ?? facetNear(written, 'schema'));
    const parents = isJsonSchema
      ? [this.names.settled(this.names.jsonSchemas.read(written), written)]
      : itemsOf(base).map((parent) =>
          this.names.settled(
            parent.kind === 'broken' ? faultyShape(parent, parent.problem) : this.declare(parent, usage),
            parent,
          ),
        );
    shape.parents = parents;
    for (const parent of parents) this.builder.restrict(shape, parent, 'beside');
    const userFacets = isJsonSchema ? undefined : this.inheritUserFacets(shape, written);
    // Under a parent that could not be read, any facet may be one that it defines.
    const { declaration, fault } =
      isJsonSchema || shape.fault
        ? { declaration: written }
        : respellFacets(written, userFacets, this.reading.problems);
    shape.fault ??= fault;
    if (parents.length === 0) {
      shape.kind = impliedKind(declaration) ?? (usage.mediaType === undefined ? 'string' : 'any');
    }
    shape.displayName = textOf(child(declaration, 'displayName'));
    shape.description =
      textOf(child(declaration, 'description')) ??
      (parents[0]?.name === undefined ? parents[0]?.description : undefined);

    const own = isJsonSchema ? undefined : this.readRestrictions(shape, declaration, usage, userFacets);
    if (own) this.builder.restrict(shape, own, 'below');
    const xml = child(declaration, 'xml');
    if (xml) shape.xml = readXmlFacet(xml);
    const wrapped = !own && parents.length === 1 ? parents[0] : undefined;
    if (declaredName !== undefined) {
      this.families.link(shape, node.kind === 'map' ? declaration : node, declaredName);
    }
    this.declarations.set(shape, declaration);
    this.lastSteps.push(() => this.readValues(shape, declaration, usage, wrapped));
  }

  /** The declaration's own restrictions, as a shape; undefined where it only wraps its parents. */
  private readRestrictions(
    shape: Shape,
    declaration: MapNode,
    usage: Usage,
    userFacets?: ReadonlySet<string>,
  ): Shape | undefined {
    const { problems } = this.reading;
    let own: DraftShape | undefined;
    for (const entry of declaration.entries.values()) {
      const name = entry.key.text;
      if (!RESTRICTING_FACETS.has(name) || userFacets?.has(name) || isEmpty(entry.value)) continue;
      const kinds = alternativesOf(shape).map(({ kind }) => kind);
      if (shape.jsonSchema ?? shape.xmlSchema) {
        problems.slip(entry.key, `a schema cannot be extended with ${name}; it is ignored`);
      } else if (!kinds.some((kind) => facetApplies(name, kind))) {
        problems.slip(entry.key, `${name} does not apply to ${kinds.join(' | ')}; it is ignored`);
      } else this.readRestriction((own ??= createShape('any', shape.at)), entry, { shape, kinds, usage });
    }
    return own;
  }

  private readRestriction(own: DraftShape, entry: Entry, on: { shape: Shape; kinds: ShapeKind[]; usage: Usage }): void {
    const { problems } = this.reading;
    const { key, value } = entry;
    own.facetAt[key.text] = positionOf(key);
    if (value.kind === 'broken') own.fault = value.problem;
    else if (key.text === 'items') own.items = this.declare(value, { isParameter: on.usage.isParameter });
    else if (key.text === 'enum') own.enum = itemsOf(value).map((item) => typedValue(item, [on.shape], problems));
    else if (key.text === 'properties' || key.text === 'formParameters') {
      const all = this.declareProperties(value, { isParameter: key.text === 'formParameters' });
      const isPattern = ({ name }: Property): boolean => isPatternName(name);
      const patterns = all
        .filter(isPattern)
        .map((property) => ({ ...property, name: property.name.slice(1, -1), required: false }));
      const bad = patterns.find(({ name }) => !compilePattern(name));
      if (bad) own.fault = problems.fault(bad.at, `/${bad.name}/ is not an ECMAScript regular expression`);
      own.properties = patterns.length > 0 ? all.filter((property) => !isPattern(property)) : all;
      if (patterns.length > 0) own.patternProperties = patterns;
    } else readScalarFacet(own, entry, on.kinds.includes('datetime'), problems);
  }

  /** Records the facets that a type defines for its subtypes, and returns those that it may itself set. */
  private inheritUserFacets(shape: Shape, declaration: MapNode): ReadonlySet<string> | undefined {
    if (this.userFacets.size === 0 && !declaration.entries.has('facets')) return undefined;
    const defined = entriesOf(child(declaration, 'facets')).map(({ key }) => key.text.replace(/\?$/, ''));
    const inherited = [...shape.parents, ...alternativesOf(shape)].flatMap((parent) => [
      ...(this.userFacets.get(parent) ?? []),
    ]);
    if (inherited.length + defined.length === 0) return undefined;
    this.userFacets.set(shape, new Set([...inherited, ...defined]));
    return new Set([...inherited, ...defined.filter((name) => !RESTRICTING_FACETS.has(name))]);
  }

  /** `parent` is what a declaration that adds no restriction wraps; its examples then serve here too. */
  private readValues(shape: DraftShape, declaration: MapNode, usage: Usage, parent?: Shape): void {
    const context = {
      shape,
      mediaType: usage.mediaType,
      isParameter: usage.isParameter,
      problems: this.reading.problems,
    };
    const written = child(declaration, 'example') ?? child(declaration, 'examples');
    const broken = written && firstBroken(written);
    if (broken && !broken.isUnfilled) shape.fault ??= broken.problem;
    if (written && !broken) shape.examples = readExamples(declaration, context);
    if (shape.examples.length === 0 && parent) shape.examples = parent.examples;

    const stated = child(declaration, 'default');
    const fallback = shape.kind === 'object' || shape.kind === 'any' ? stated : unannotated(stated);
    const value =
      fallback && !isEmpty(fallback) && !firstBroken(fallback) ? readValue(fallback, context) : parent?.default;
    if (value !== undefined) shape.default = value;
  }
}
