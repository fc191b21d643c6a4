import { createShape, type Shape } from '../../model/shape.js';
import type { ShapeBuilder } from '../../schema/intersect.js';
import { sketchSchema } from '../../schema/sketch.js';
import type { Node } from '../syntax/tree.js';
import type { Reading } from '../reading.js';
import { positionOf } from '../syntax/source.js';
import { bundleSchema } from './bundle.js';
import { SchemaFault } from './document.js';
import { inner, References } from './references.js';

/** Reads each JSON Schema of a contract once. */
export class JsonSchemas {
  private readonly references: References;
  private readonly shapes = new Map<Node, Shape>();

  constructor(
    private readonly reading: Reading,
    private readonly builder: ShapeBuilder,
  ) {
    this.references = new References(reading);
  }

  /** `site` is the schema's text, or the schema written as YAML. */
  read(site: Node): Shape {
    const { problems } = this.reading;
    try {
      const document = this.references.documentAt(site);
      const fragment = (site.kind === 'scalar' ? site.fragment : undefined) ?? '';
      const start = inner({ node: document.root, document }, fragment);
      if (!start) throw new SchemaFault(`the schema has nothing at #${fragment}`, site);
      if (!this.shapes.has(start.node)) {
        const schema = bundleSchema(start, this.references, problems);
        this.shapes.set(start.node, sketchSchema(schema, positionOf(start.node), this.builder));
      }
      return this.shapes.get(start.node)!;
    } catch (error) {
      if (!(error instanceof SchemaFault)) throw error;
      return createShape('any', positionOf(site), { fault: problems.fault(error.site, error.message) });
    }
  }
}
