// Lays one declaration over another: a method over its traits, a resource over its type, an extension over its base.
import { valuesEqual } from '../../../base/data/value.js';
import { listNode, mapNode, mapOfEntries, scalarNode, wrap } from './build.js';
import { entriesOf, isEmpty, toValue } from './node.js';
import type { Entry, MapNode, Node } from './tree.js';
import { DECLARATION_MAPS, isAnnotationKey, isMediaTypeKey } from './vocabulary.js';

export interface MergeRules {
  readonly version: '0.8' | '1.0';
  readonly defaultMediaTypes: readonly string[];
  /** An extension adds after what its base has; a trait adds after what the method has. */
  readonly nearComesLast?: boolean;
}

/** What the keys of a map are: RAML's own words, or names of declarations. */
type Place = 'syntax' | 'names' | 'declaration';

const WHOLE_VALUES = new Set(['example', 'default', 'type', 'schema', 'mediaType']);
const RIVALS = new Map([
  ['example', 'examples'],
  ['examples', 'example'],
  ['type', 'schema'],
  ['schema', 'type'],
  ['queryString', 'queryParameters'],
  ['queryParameters', 'queryString'],
]);

const hasMediaTypes = (node: Node): boolean => entriesOf(node).some(({ key }) => isMediaTypeKey(key.text));
const withoutMark = (key: string): string => (key.endsWith('?') ? key.slice(0, -1) : key);

/** `near` wins wherever the two differ. */
export function merge(near: Node, far: Node, rules: MergeRules, place: Place = 'syntax'): Node {
  if (near === far || isEmpty(far)) return near;
  if (isEmpty(near)) return far;
  // What could not be read must stay in sight, or its checks would silently be gone.
  if (near.kind === 'broken' || far.kind === 'broken') return near.kind === 'broken' ? near : far;
  if (near.kind === 'map' && far.kind === 'map') return mergeMaps(near, far, rules, place);
  if (place === 'declaration') {
    const [a, b] = [near, far].map((node) => (node.kind === 'map' ? node : wrap('type', node)));
    return near.kind === 'map' || far.kind === 'map' ? mergeMaps(a!, b!, rules, place) : near;
  }
  if (near.kind !== 'list' || far.kind !== 'list') return near;
  const [first, second] = rules.nearComesLast ? [far, near] : [near, far];
  const present = first.items.map(toValue);
  const added = second.items.filter((item) => !present.some((value) => valuesEqual(value, toValue(item))));
  return listNode(near, [...first.items, ...added]);
}

function mergeMaps(near: MapNode, far: MapNode, rules: MergeRules, place: Place): MapNode {
  const entries = new Map<string, Entry>(near.entries);
  const order: string[] = [];
  const marksOptional = place === 'names' || rules.version === '0.8';
  for (const [name, entry] of far.entries) {
    const own =
      near.entries.get(name) ??
      (marksOptional ? (near.entries.get(withoutMark(name)) ?? near.entries.get(`${name}?`)) : undefined);
    if (own) {
      // In a RAML 0.8 template, `key?` waits for a declaration without the mark.
      const key = rules.version === '0.8' && own.key.text.endsWith('?') ? entry.key : own.key;
      if (key.text !== own.key.text) entries.delete(own.key.text);
      entries.set(key.text, { key, value: mergeValues(withoutMark(name), own.value, entry.value, rules, place) });
      order.push(key.text);
    } else if (place === 'names' || !near.entries.has(RIVALS.get(name) ?? name)) {
      entries.set(name, entry);
      order.push(name);
    }
  }
  if (!rules.nearComesLast) return mapNode(near, entries);
  return mapNode(near, new Map([...order.map((name) => [name, entries.get(name)!] as const), ...entries]));
}

function mergeValues(key: string, near: Node, far: Node, rules: MergeRules, place: Place): Node {
  if (place === 'names') return merge(near, far, rules, 'declaration');
  if (WHOLE_VALUES.has(key) || key === 'description') return isEmpty(near) ? far : near;
  if (isAnnotationKey(key)) return near;
  if (key === 'examples' && near.kind === 'map') {
    return mapOfEntries(near, [...entriesOf(near), ...entriesOf(far).filter(({ key }) => !near.entries.has(key.text))]);
  }
  if (DECLARATION_MAPS.has(key)) return merge(near, far, rules, 'names');
  if (key === 'body' && (hasMediaTypes(near) || hasMediaTypes(far))) {
    return merge(underMediaTypes(near, far, rules), underMediaTypes(far, near, rules), rules);
  }
  const declares = key === 'body' || key === 'items' || key === 'queryString' || isMediaTypeKey(key);
  return merge(near, far, rules, declares ? 'declaration' : 'syntax');
}

/** Writes a body that relies on the default media type out in full, so that it lines up with `other`. */
function underMediaTypes(body: Node, other: Node, { defaultMediaTypes }: MergeRules): Node {
  if (isEmpty(body) || body.kind === 'broken' || hasMediaTypes(body)) return body;
  const named = entriesOf(other)
    .map(({ key }) => key.text)
    .filter(isMediaTypeKey);
  const mediaTypes = defaultMediaTypes.length > 0 ? defaultMediaTypes : named;
  return mapOfEntries(
    body,
    mediaTypes.map((mediaType) => ({ key: scalarNode(body, mediaType), value: body })),
  );
}
