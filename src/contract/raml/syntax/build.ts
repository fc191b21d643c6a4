// Builds the nodes of the tree.
import type { Problem } from '../../../base/data/problem.js';
import { entriesOf } from './node.js';
import type { BrokenNode, Entry, ListNode, Located, MapNode, Node, ScalarNode } from './tree.js';

export const sizeOf = (node: Node): number => (node.kind === 'map' || node.kind === 'list' ? node.size : 1);

const heightOf = (node: Node): number => (node.kind === 'map' || node.kind === 'list' ? node.height : 0);

export function scalarNode(
  { source, offset }: Located,
  text: string,
  style: ScalarNode['style'] = 'plain',
): ScalarNode {
  return { kind: 'scalar', source, offset, text, style };
}

export function listNode({ source, offset }: Located, items: readonly Node[]): ListNode {
  let size = 1;
  let height = 0;
  for (const item of items) {
    size += sizeOf(item);
    height = Math.max(height, heightOf(item));
  }
  return { kind: 'list', source, offset, items, size, height: height + 1 };
}

export function mapNode({ source, offset }: Located, entries: ReadonlyMap<string, Entry>): MapNode {
  let size = 1;
  let height = 0;
  for (const { value } of entries.values()) {
    size += sizeOf(value);
    height = Math.max(height, heightOf(value));
  }
  return { kind: 'map', source, offset, entries, size, height: height + 1 };
}

export function mapOfEntries(at: Located, entries: readonly Entry[]): MapNode {
  return mapNode(at, new Map(entries.map((entry) => [entry.key.text, entry])));
}

export function without(node: Node, unwanted: (entry: Entry) => boolean): Node {
  const kept = entriesOf(node).filter((entry) => !unwanted(entry));
  return node.kind === 'map' ? mapOfEntries(node, kept) : node;
}

/** A map of one entry, as if it had been written where `value` is. */
export function wrap(key: string, value: Node): MapNode {
  return mapOfEntries(value, [{ key: scalarNode(value, key), value }]);
}

export function brokenNode({ source, offset }: Located, problem: Problem): BrokenNode {
  return { kind: 'broken', source, offset, problem };
}
