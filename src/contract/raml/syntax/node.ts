// Builds and reads the nodes of the tree.
import type { Problem } from '../../../base/data/problem.js';
import { narrowInteger, setOwn, type Value, type ValueObject } from '../../../base/data/value.js';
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

/** A map of one entry, as if it had been written where `value` is. */
export function wrap(key: string, value: Node): MapNode {
  return mapOfEntries(value, [{ key: scalarNode(value, key), value }]);
}

export function brokenNode({ source, offset }: Located, problem: Problem): BrokenNode {
  return { kind: 'broken', source, offset, problem };
}

export function entryOf(node: Node | undefined, key: string): Entry | undefined {
  return node?.kind === 'map' ? node.entries.get(key) : undefined;
}

export function child(node: Node | undefined, key: string): Node | undefined {
  return entryOf(node, key)?.value;
}

export function entriesOf(node: Node | undefined): Entry[] {
  return node?.kind === 'map' ? [...node.entries.values()] : [];
}

/** The items of a list; any other node that is not empty counts as a list of one. */
export function itemsOf(node: Node | undefined): readonly Node[] {
  if (node?.kind === 'list') return node.items;
  return node === undefined || isEmpty(node) ? [] : [node];
}

export function isEmpty(node: Node | undefined): boolean {
  if (node?.kind !== 'scalar') return node === undefined;
  return node.style === 'plain' && node.text.length <= 4 && /^(|~|null|Null|NULL)$/.test(node.text);
}

export function isAnnotationKey(key: string): boolean {
  return key.startsWith('(') && key.endsWith(')');
}

/** A scalar may be written `{ value: …, (annotation): … }`. */
export function unannotated(node: Node | undefined): Node | undefined {
  const value = child(node, 'value');
  return value && entriesOf(node).every(({ key }) => key.text === 'value' || isAnnotationKey(key.text)) ? value : node;
}

export function textOf(node: Node | undefined): string | undefined {
  const scalar = node?.kind === 'map' ? unannotated(node) : node;
  return scalar?.kind === 'scalar' && !isEmpty(scalar) ? scalar.text : undefined;
}

/** A scalar under YAML 1.2's core schema. */
export function scalarValue(node: ScalarNode): Value {
  const { text, style } = node;
  if (style !== 'plain') return text;
  if (isEmpty(node)) return null;
  if (/^(true|True|TRUE|false|False|FALSE)$/.test(text)) return text.length === 4;
  if (/^([-+]?\d{1,400}|0x[\da-fA-F]{1,400}|0o[0-7]{1,400})$/.test(text)) return narrowInteger(BigInt(text));
  const isFloat = /^[-+]?(\.\d+|\d+(\.\d*)?)([eE][-+]?\d+)?$/.test(text) && Number.isFinite(Number(text));
  return isFloat ? Number(text) : text;
}

/** The data that a node holds, with no type to guide it. */
export function toValue(node: Node | undefined): Value {
  if (node?.kind === 'scalar') return scalarValue(node);
  if (node?.kind === 'list') return node.items.map(toValue);
  if (node?.kind !== 'map') return null;
  const object: ValueObject = {};
  for (const [name, { value }] of node.entries) setOwn(object, name, toValue(value));
  return object;
}

export function firstBroken(node: Node): BrokenNode | undefined {
  if (node.kind === 'broken' || node.kind === 'scalar') return node.kind === 'broken' ? node : undefined;
  for (const inner of node.kind === 'list' ? node.items : entriesOf(node).map((entry) => entry.value)) {
    const broken = firstBroken(inner);
    if (broken) return broken;
  }
  return undefined;
}
