import { alternativesOf, isTextKind, type Shape } from '../../model/shape.js';
import type { Value } from '../../../base/data/value.js';
import { hasKind } from '../../schema/scalar-rules.js';
import { tryParseJson } from '../../../base/text/json.js';
import { shapeOfField } from '../../wire/parameters.js';
import { child, objectOf, scalarValue, textOf, toValue } from '../syntax/node.js';
import type { Node, ScalarNode } from '../syntax/tree.js';
import type { Problems } from '../syntax/problems.js';

function withVariant(shape: Shape, node: Node): Shape[] {
  const tag = shape.discriminator === undefined ? undefined : textOf(child(node, shape.discriminator));
  const variant = tag === undefined ? undefined : shape.variants?.find((each) => each.discriminatorValue === tag);
  return variant ? [variant, shape] : [shape];
}

function typedScalar(node: ScalarNode, candidates: readonly Shape[], problems: Problems): Value {
  if (node.style === 'file' && candidates.some(({ kind }) => kind === 'file')) return node.source.verbatim ?? node.text;
  const value = scalarValue(node);
  if (value === null || candidates.some((shape) => hasKind(shape, value))) return value;
  if (typeof value === 'string') {
    const isStructured = candidates.some(({ kind }) => kind === 'object' || kind === 'array');
    return (isStructured && /^\s*[[{]/.test(value) ? tryParseJson(value) : undefined) ?? value;
  }
  if (!candidates.some(({ kind }) => isTextKind(kind))) return value;
  problems.nit(
    node,
    `${node.text} is a ${typeof value === 'boolean' ? 'boolean' : 'number'} in YAML; its type makes it text`,
  );
  return node.text;
}

/** The data that a node holds. Where the type is text, `007` and `1.10` stay as they were typed. */
export function typedValue(node: Node, shapes: readonly Shape[], problems: Problems): Value {
  if (shapes.length === 0 || node.kind === 'broken') return toValue(node);
  const candidates = shapes.flatMap(alternativesOf);
  if (node.kind === 'scalar') return typedScalar(node, candidates, problems);
  if (node.kind === 'list') {
    const itemShapes = candidates.flatMap((shape) => shape.items ?? []);
    return node.items.map((item) => typedValue(item, itemShapes, problems));
  }
  const owners = candidates.flatMap((shape) => withVariant(shape, node));
  const shapesOf = (name: string): Shape[] => [...new Set(owners.flatMap((owner) => shapeOfField(owner, name) ?? []))];
  return objectOf(node, (value, name) => typedValue(value, shapesOf(name), problems));
}
