import { EVENT_ID, getScalarValue, SCALAR_STYLE, type Event, type ScalarEvent } from 'js-yaml';
import { LIMITS } from '../../../base/data/limits.js';
import { SetupError } from '../../../base/data/problem.js';
import { listNode, mapNode, scalarNode } from './build.js';
import { entriesOf, isEmpty, itemsOf } from './node.js';
import type { Entry, Node, ScalarNode, Source } from './tree.js';
import type { Problems } from './problems.js';
import { positionOf, SourceError } from './source.js';

export function refuseIfOversized(node: Node): void {
  if (node.kind !== 'map' && node.kind !== 'list') return;
  if (node.size > LIMITS.nodes) {
    throw new SetupError('aliases, includes or templates expand past the limit of 10 million nodes', positionOf(node));
  }
  if (node.height > LIMITS.nesting) {
    throw new SetupError(`nesting passes the limit of ${LIMITS.nesting} levels`, positionOf(node));
  }
}

/** A key written twice: maps are joined, so that no method is lost; otherwise the later value holds. */
function joinRepeated(earlier: Node, later: Node): Node {
  if (earlier.kind !== 'map' || later.kind !== 'map') return isEmpty(later) ? earlier : later;
  const entries = new Map(earlier.entries);
  for (const [name, entry] of later.entries) {
    const other = entries.get(name);
    entries.set(name, other ? { key: entry.key, value: joinRepeated(other.value, entry.value) } : entry);
  }
  return mapNode(earlier, entries);
}

export interface TreeOptions {
  readonly problems: Problems;
  /** Gives the node that `!include` stands for. */
  readonly include: (path: ScalarNode) => Node;
}

/** Builds the tree of the first document in `events`. */
export function buildTree(source: Source, events: readonly Event[], { problems, include }: TreeOptions): Node {
  const { text } = source;
  const anchors = new Map<string, Node>();
  let next = 1;
  // An empty value has no place of its own, so it takes that of its key.
  let lastOffset = 0;

  function fail(offset: number, reason: string): never {
    throw new SourceError(`not valid YAML: ${reason}`, positionOf({ source, offset }));
  }

  function readScalar(event: ScalarEvent): Node {
    const isBlock = event.style >= SCALAR_STYLE.LITERAL_BLOCK;
    if (event.valueStart >= 0) lastOffset = event.valueStart + (isBlock ? Math.max(event.indent, 0) : 0);
    const tag = event.tagStart < 0 ? '' : text.slice(event.tagStart, event.tagEnd);
    const isPlain = event.style === SCALAR_STYLE.PLAIN && tag !== '!!str';
    const style = isBlock
      ? 'block'
      : isPlain || (tag !== '' && /^!!(null|int|float|bool)$/.test(tag))
        ? 'plain'
        : 'quoted';
    const node: ScalarNode = { kind: 'scalar', source, offset: lastOffset, text: getScalarValue(text, event), style };
    if (tag === '' || tag.startsWith('!!')) return node;
    if (tag !== '!include') problems.slip(node, `unknown tag ${tag}`);
    return /^!in[cl]/i.test(tag) ? include(node) : node;
  }

  function readList(offset: number): Node {
    const items: Node[] = [];
    while (events[next]!.type !== EVENT_ID.POP) items.push(readNode());
    next++;
    return listNode({ source, offset }, items);
  }

  function readMap(offset: number): Node {
    const entries = new Map<string, Entry>();
    let merged: Node | undefined;
    while (events[next]!.type !== EVENT_ID.POP) {
      const key = readNode();
      const value = readNode();
      if (key.kind !== 'scalar') problems.slip(key, 'a key must be text; this entry is ignored');
      else if (key.text === '<<' && value.kind !== 'scalar') merged = value;
      else {
        const earlier = entries.get(key.text);
        if (earlier) problems.slip(key, `the key "${key.text}" is repeated`);
        entries.set(key.text, { key, value: earlier ? joinRepeated(earlier.value, value) : value });
      }
    }
    next++;
    if (!merged) return mapNode({ source, offset }, entries);
    for (const entry of itemsOf(merged).flatMap(entriesOf)) {
      if (!entries.has(entry.key.text)) entries.set(entry.key.text, entry);
    }
    return mapNode({ source, offset }, entries);
  }

  function readNode(): Node {
    const event = events[next++];
    if (!event || event.type === EVENT_ID.POP || event.type === EVENT_ID.DOCUMENT) {
      return scalarNode({ source, offset: 0 }, '');
    }
    const anchor = event.anchorStart < 0 ? undefined : text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) {
      return anchors.get(anchor!) ?? fail(event.anchorStart, `no anchor &${anchor} is complete before this alias`);
    }
    let node: Node;
    if (event.type === EVENT_ID.SCALAR) node = readScalar(event);
    else refuseIfOversized((node = event.type === EVENT_ID.MAPPING ? readMap(event.start) : readList(event.start)));
    if (anchor === undefined) return node;
    if (anchors.has(anchor)) problems.nit(node, `the anchor &${anchor} is defined again; later aliases get this one`);
    anchors.set(anchor, node);
    return node;
  }

  // `---` after the header comment, or at the end, leaves empty documents.
  let root = readNode();
  while (++next < events.length) {
    next++;
    const further = readNode();
    if (!isEmpty(root) && !isEmpty(further)) {
      problems.slip(further, 'a second YAML document; it is joined to the first');
    }
    root = joinRepeated(root, further);
  }
  return root;
}
