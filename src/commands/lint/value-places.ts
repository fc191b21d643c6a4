// Finds the line of a long value at which it goes wrong.
import { splitPointer } from '../../base/data/pointer.js';
import { formatPosition } from '../../base/data/position.js';
import type { Example } from '../../contract/model/shape.js';
import { parseSchemaText } from '../../contract/raml/json-schema/document.js';
import { child, entriesOf, entryOf, itemsOf } from '../../contract/raml/syntax/node.js';
import type { MapNode, Node } from '../../contract/raml/syntax/tree.js';
import { Problems } from '../../contract/raml/syntax/problems.js';
import { positionOf } from '../../contract/raml/syntax/source.js';

/** Where an example's value is written. JSON text is parsed again, since reading keeps no positions inside it. */
export function exampleNode(declaration: MapNode, { at, syntax }: Example): Node | undefined {
  const many = child(declaration, 'examples');
  const written = [child(declaration, 'example'), ...itemsOf(many), ...entriesOf(many).map(({ value }) => value)];
  const node = written
    .flatMap((each) => [child(each, 'value'), each])
    .find((each) => each && formatPosition(positionOf(each)) === formatPosition(at));
  const keepsItsLines = node?.kind === 'scalar' && (node.style === 'file' || node.style === 'block');
  return keepsItsLines && syntax === 'json' ? parseSchemaText(node, new Problems()) : node;
}

/** The key or item that a pointer names or, where that is missing, the nearest one above it. */
export function nodeAt(root: Node, pointer: string): Node {
  let [node, place]: [Node | undefined, Node] = [root, root];
  for (const segment of splitPointer(pointer)) {
    const item: Node | undefined = node?.kind === 'list' ? node.items[Number(segment)] : undefined;
    place = item ?? entryOf(node, segment)?.key ?? place;
    node = item ?? child(node, segment);
  }
  return place;
}
