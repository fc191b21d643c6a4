// Reads the nodes of the tree.
import { narrowInteger, setOwn, type Value, type ValueObject } from '../../../base/data/value.js';
import type { BrokenNode, Entry, Node, ScalarNode } from './tree.js';
import { isAnnotationKey } from './vocabulary.js';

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

/** Whether it is a map with no keys but these and annotations. */
export function hasOnly(node: Node, known: ReadonlySet<string>): boolean {
  if (node.kind !== 'map') return false;
  for (const key of node.entries.keys()) if (!known.has(key) && !isAnnotationKey(key)) return false;
  return true;
}

export function withoutAnnotations(node: Node | undefined): Entry[] {
  return entriesOf(node).filter(({ key }) => !isAnnotationKey(key.text));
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
  return node?.kind === 'map' ? objectOf(node, toValue) : null;
}

/** A map as data, with each value as `read` gives it. */
export function objectOf(node: Node, read: (value: Node, name: string) => Value): ValueObject {
  const object: ValueObject = {};
  if (node.kind === 'map') for (const [name, { value }] of node.entries) setOwn(object, name, read(value, name));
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
