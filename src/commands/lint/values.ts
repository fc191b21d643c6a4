// Holds each example, default, enum entry and facet value against its type.
import { checkBody } from '../../contract/check/body.js';
import { exampleMismatches, exampleProblem } from '../../contract/check/examples.js';
import { SetupError } from '../../base/data/problem.js';
import type { Example, Shape, XmlSchema } from '../../contract/model/shape.js';
import type { Value } from '../../base/data/value.js';
import { child, entriesOf, firstBroken, isEmpty, itemsOf } from '../../contract/raml/syntax/node.js';
import type { MapNode, Node } from '../../contract/raml/syntax/tree.js';
import type { Problems } from '../../contract/raml/syntax/problems.js';
import type { ReadResult } from '../../contract/raml/read-contract.js';
import { typedValue } from '../../contract/raml/types/typed-value.js';
import { describeMismatches, type Mismatch } from '../../contract/schema/mismatch.js';
import { validate } from '../../contract/schema/validate.js';
import { exampleNode, nodeAt } from './value-places.js';

/** `value` is what the reader made of `node`, where it has read it. */
export function checkValue(
  what: string,
  shape: Shape,
  node: Node,
  problems: Problems,
  value: Value = typedValue(node, [shape], problems),
): void {
  const mismatches = shape.fault || firstBroken(node) ? [] : validate(shape, value);
  if (mismatches[0]) {
    problems.slip(nodeAt(node, mismatches[0].pointer), `${what} breaks its type: ${describeMismatches(mismatches)}`);
  }
}

async function xmlMismatches(shape: Shape, text: string): Promise<Mismatch[]> {
  const mediaType = 'application/xml; charset=utf-8';
  return (await checkBody({ mediaType, shape, at: shape.at }, Buffer.from(text), mediaType)).violations;
}

async function checkExample(
  example: Example,
  shape: Shape,
  declaration: MapNode | undefined,
  problems: Problems,
): Promise<void> {
  const mismatches =
    example.syntax === 'xml' ? await xmlMismatches(shape, example.text ?? '') : exampleMismatches(shape, example);
  for (const { at, message } of exampleProblem(example, mismatches)) {
    const node = example.syntax === 'xml' || !declaration ? undefined : exampleNode(declaration, example);
    problems.slip(node ? nodeAt(node, mismatches[0]!.pointer) : at, message);
  }
}

/** The types of the facets that a shape's ancestors define, by name. */
function inheritedFacets(shape: Shape, { types }: ReadResult): [string, Node][] {
  const ancestors = new Set(shape.parents);
  for (const ancestor of ancestors) for (const parent of ancestor.parents) ancestors.add(parent);
  return [...ancestors]
    .flatMap((ancestor) => entriesOf(child(types.declarations.get(ancestor), 'facets')))
    .map(({ key, value }) => [key.text.replace(/\?$/, ''), value]);
}

function checkFacetValues(shape: Shape, declaration: MapNode, read: ReadResult): void {
  const { problems } = read.reading;
  const fallback = child(declaration, 'default');
  if (fallback && !isEmpty(fallback) && shape.default !== undefined) {
    checkValue('the default', shape, fallback, problems, shape.default);
  }
  // An entry is held against the enum that it inherits, and passes its own.
  for (const entry of itemsOf(child(declaration, 'enum'))) {
    checkValue('this enum entry', { ...shape, enum: shape.parents[0]?.enum }, entry, problems);
  }
  for (const [name, type] of inheritedFacets(shape, read)) {
    const node = child(declaration, name);
    if (!node) continue;
    const facetType = read.types.declare(type);
    read.types.finish();
    checkValue(`the facet ${name}`, facetType, node, problems);
  }
}

export async function checkValues(read: ReadResult): Promise<void> {
  const { problems } = read.reading;
  // A type that only wraps another shares its examples and its schema; parents come first.
  const seen = new Set<Example | XmlSchema>();
  const isNew = (thing: Example | XmlSchema): boolean => !seen.has(thing) && Boolean(seen.add(thing));
  const { declarations } = read.types;
  const bodies = read.contract.operations
    .flatMap((operation) => [operation, ...operation.responses])
    .flatMap((message) => message.bodies);
  for (const shape of new Set([...declarations.keys(), ...bodies.map((body) => body.shape)])) {
    if (shape.fault) continue;
    const declaration = declarations.get(shape);
    try {
      if (declaration && !declaration.entries.has('$schema')) checkFacetValues(shape, declaration, read);
      // Only checking a document compiles an XML Schema.
      if (shape.xmlSchema && isNew(shape.xmlSchema)) await xmlMismatches(shape, `<${shape.xmlSchema.root ?? 'any'}/>`);
      for (const example of shape.examples) {
        if (example.strict && isNew(example)) await checkExample(example, shape, declaration, problems);
      }
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
      problems.fault(error.at ?? shape.at, error.reason);
    }
  }
}
