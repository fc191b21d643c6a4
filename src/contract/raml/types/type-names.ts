// Turns the value of a `type` facet, be it a name, an expression or a schema, into a shape.
import type { Problem } from '../../../base/data/problem.js';
import { createShape, type Shape } from '../../model/shape.js';
import type { ShapeBuilder } from '../../schema/intersect.js';
import { truncate } from '../../../base/text/printable.js';
import { BUILT_IN_TYPES, builtInAsMeant, DATE_OF_RAML_08, type BuiltIn } from './built-in-types.js';
import { JsonSchemas } from '../json-schema/read.js';
import type { Entry, Located, ScalarNode } from '../syntax/tree.js';
import { lookUp, unknownName, type Reading } from '../reading.js';
import { positionOf } from '../syntax/source.js';
import { parseTypeExpression, type TypeExpression } from './type-expression.js';
import { readXmlSchema } from './xml-schema.js';

export function faultyShape(at: Located, fault: Problem): Shape {
  return createShape('any', positionOf(at), { fault });
}

function builtInShape({ kind, format }: BuiltIn, site: Located): Shape {
  const shape = createShape(kind, positionOf(site));
  shape.facetAt.type = shape.at;
  if (format) shape.format = format;
  return shape;
}

export class TypeNames {
  /** The shape of each declared type. */
  readonly declared = new Map<Entry, Shape>();
  readonly jsonSchemas: JsonSchemas;

  constructor(
    private readonly reading: Reading,
    private readonly builder: ShapeBuilder,
    private readonly onUnion: (union: Shape) => void,
  ) {
    this.jsonSchemas = new JsonSchemas(reading, builder);
  }

  resolve(site: ScalarNode, isParameter = false): Shape {
    const text = site.text.trim();
    const builtIn = text === 'date' && this.reading.version === '0.8' ? DATE_OF_RAML_08 : BUILT_IN_TYPES.get(text);
    // RAML 0.8 lets a schema be called `file` or `date`, but only a body can have a schema.
    if (builtIn && (isParameter || this.reading.version !== '0.8')) return builtInShape(builtIn, site);
    if (text.startsWith('{') || /^\/[/*]/.test(text)) return this.jsonSchemas.read(site);
    if (/^<[^<]/.test(text)) return readXmlSchema(site, this.reading);
    const [placeholder] = /<<.*?>>/.exec(text) ?? [];
    if (placeholder !== undefined) {
      const message = `${truncate(placeholder, 80)} is filled in only inside a trait or a resource type; name the type here`;
      return faultyShape(site, this.reading.problems.fault(site, message));
    }
    const isDeclaredAsWritten = /[^\w.]/.test(text) && site.source.scope.home.types.has(text);
    const expression = isDeclaredAsWritten ? ({ kind: 'name', name: text } as const) : parseTypeExpression(text);
    if (expression.kind !== 'error') return this.build(expression, site);
    const message = `"${truncate(text, 60)}" is neither a schema nor a type expression: ${expression.reason}`;
    return faultyShape(site, this.reading.problems.fault(site, message));
  }

  /** A parent or a member must be complete before what builds on it. */
  settled(shape: Shape, site: Located): Shape {
    if (this.builder.settle(shape)) return shape;
    return faultyShape(site, this.reading.problems.fault(site, `the type "${shape.name ?? 'here'}" extends itself`));
  }

  private build(expression: TypeExpression, site: ScalarNode): Shape {
    if (expression.kind === 'name') return this.named(expression.name, site);
    const at = positionOf(site);
    if (expression.kind === 'array') {
      return createShape('array', at, { facetAt: { type: at }, items: this.build(expression.items, site) });
    }
    const members = expression.members.map((member) => this.build(member, site));
    return this.builder.defer(createShape('union', at, { facetAt: { type: at } }), (union) => {
      union.members = members.map((member) => this.settled(member, site));
      this.onUnion(union);
    });
  }

  private named(name: string, site: ScalarNode): Shape {
    const { version, problems } = this.reading;
    let builtIn = BUILT_IN_TYPES.get(name);
    if (!builtIn || version === '0.8') {
      const entry = lookUp(this.reading, site, 'types', name);
      if (entry) return this.declared.get(entry)!;
    }
    if (name === 'date' && version === '0.8') builtIn = DATE_OF_RAML_08;
    if (!builtIn) {
      builtIn = this.reading.documents.unreadable.length > 0 ? undefined : builtInAsMeant(name);
      if (!builtIn) return faultyShape(site, unknownName(this.reading, site, 'types', name, BUILT_IN_TYPES.keys()));
      problems.slip(site, `"${name}" is not a type; it is read as ${builtIn.kind}`);
    }
    return builtInShape(builtIn, site);
  }
}
