// Moves keys that people write one level off, or misspell, to where they were meant.
import { editDistance, didYouMean } from '../../text/suggest.js';
import { child, entriesOf, isAnnotationKey, isEmpty, mapOfEntries, scalarNode, wrap } from './node.js';
import type { Entry, Node } from './tree.js';
import type { Problems } from './problems.js';
import {
  isMediaTypeKey,
  isResourceKey,
  isStatusKey,
  METHOD_KEYS,
  METHODS,
  RESOURCE_KEYS,
  RESPONSE_KEYS,
  ROOT_KEYS,
} from './vocabulary.js';

const BODY_KEYS = new Set(['example', 'examples', 'type', 'schema', 'properties', 'formParameters']);

function hasOnly(node: Node, known: ReadonlySet<string>): boolean {
  if (node.kind !== 'map') return false;
  for (const key of node.entries.keys()) if (!known.has(key) && !isAnnotationKey(key)) return false;
  return true;
}

function without(node: Node, unwanted: (entry: Entry) => boolean): Node {
  return node.kind === 'map'
    ? mapOfEntries(
        node,
        entriesOf(node).filter((entry) => !unwanted(entry)),
      )
    : node;
}

/** `node` with `entries` added; its own entries stay as they are. */
function withEntries(node: Node | undefined, entries: readonly Entry[]): Node {
  if (node?.kind === 'broken') return node;
  const own = node === undefined || isEmpty(node) ? [] : entriesOf(node.kind === 'map' ? node : wrap('type', node));
  const added = entries.filter(({ key }) => !own.some((entry) => entry.key.text === key.text));
  return mapOfEntries(node ?? entries[0]!.key, [...own, ...added]);
}

function replace(node: Node, name: string, value: Node): Node {
  const own = entriesOf(node);
  const entry = { key: own.find(({ key }) => key.text === name)?.key ?? scalarNode(value, name), value };
  return mapOfEntries(node, [...own, entry]);
}

export class Layout {
  /** Examples that were found in the wrong place, and so count only if they fit their type. */
  readonly strayExamples = new Set<Node>();

  constructor(private readonly problems: Problems) {}

  root(node: Node): Node {
    return this.respell(node, ROOT_KEYS, isResourceKey);
  }

  resource(written: Node): Node {
    let node = this.respell(written, RESOURCE_KEYS, (key) => isResourceKey(key) || METHOD_KEYS.has(key));
    let method: string | undefined;
    for (const entry of entriesOf(node)) {
      const name = entry.key.text;
      if (METHODS.has(name)) method = name;
      else if (METHOD_KEYS.has(name) && !RESOURCE_KEYS.has(name)) {
        this.problems.slip(
          entry.key,
          `${name} belongs under a method; it is ${method ? `read as part of ${method}` : 'ignored'}`,
        );
        if (method) node = replace(node, method, withEntries(child(node, method), [entry]));
      }
    }
    return node;
  }

  method(written: Node): Node {
    const isAllowed = (key: string): boolean =>
      isStatusKey(key) || BODY_KEYS.has(key) || isMediaTypeKey(key) || key === 'uriParameters' || key === 'usage';
    const node = this.hoistResponses(this.respell(written, METHOD_KEYS, isAllowed));
    if (hasOnly(node, METHOD_KEYS)) return node;
    return this.lowerIntoBody(this.lower(node, 'responses', ({ key }) => isStatusKey(key.text)));
  }

  response(written: Node): Node {
    if (hasOnly(written, RESPONSE_KEYS)) return written;
    return this.lowerIntoBody(this.respell(written, RESPONSE_KEYS, (key) => BODY_KEYS.has(key) || isMediaTypeKey(key)));
  }

  /** Facets beside the media types of a body go under each of them. */
  body(node: Node): Node {
    const [mediaTypes, others] = [true, false].map((wanted) =>
      entriesOf(node).filter(({ key }) => isMediaTypeKey(key.text) === wanted),
    );
    const strays = others!.filter(({ key }) => !isAnnotationKey(key.text));
    if (mediaTypes!.length === 0 || strays.length === 0) return node;
    this.noteMoved(strays, 'a media type');
    return mapOfEntries(
      node,
      mediaTypes!.map(({ key, value }) => ({ key, value: withEntries(value, strays) })),
    );
  }

  private respell(node: Node, known: ReadonlySet<string>, isAllowed: (key: string) => boolean): Node {
    if (node.kind !== 'map' && node.kind !== 'broken' && !isEmpty(node)) {
      this.problems.slip(node, 'expected a map here; this is ignored');
    }
    const isKnown = ({ key }: Entry): boolean =>
      known.has(key.text) || isAnnotationKey(key.text) || isAllowed(key.text);
    if (entriesOf(node).every(isKnown)) return node;
    const entries = entriesOf(node).flatMap((entry) => {
      if (isKnown(entry)) return [entry];
      const { key, value } = entry;
      const room = key.text.length > 12 ? 2 : key.text.length > 5 ? 1 : 0;
      const meant = [...known].find(
        (name) => editDistance(name.toLowerCase(), key.text.slice(0, 40).toLowerCase()) <= room && !child(node, name),
      );
      this.problems.slip(
        key,
        `unknown key "${key.text}"${meant ? `; it is read as ${meant}` : didYouMean(key.text, known)}`,
      );
      return meant ? [{ key: scalarNode(key, meant), value }] : [];
    });
    return mapOfEntries(node, entries);
  }

  private hoistResponses(method: Node): Node {
    if (child(method, 'responses')) return method;
    const isResponses = ({ key, value }: Entry): boolean =>
      key.text === 'responses' && entriesOf(value).some((entry) => isStatusKey(entry.key.text));
    const found: Entry[] = [];
    const extract = (node: Node): Node => {
      found.push(...entriesOf(node).filter(isResponses));
      const kept = entriesOf(without(node, isResponses)).map(({ key, value }) => ({
        key,
        value: isMediaTypeKey(key.text) ? extract(value) : value,
      }));
      return node.kind === 'map' ? mapOfEntries(node, kept) : node;
    };
    let node = method;
    for (const holder of ['body', 'queryParameters', 'headers']) {
      const inner = child(node, holder);
      const before = found.length;
      const cleaned = inner && extract(inner);
      if (cleaned && found.length > before) node = replace(node, holder, cleaned);
    }
    for (const { key } of found) {
      this.problems.slip(key, 'responses is indented too far; it is read as part of the method');
    }
    return found.length > 0 ? withEntries(node, found) : node;
  }

  private lowerIntoBody(node: Node): Node {
    const withMediaTypes = this.lower(node, 'body', ({ key }) => isMediaTypeKey(key.text));
    return this.lower(withMediaTypes, 'body', ({ key }) => BODY_KEYS.has(key.text));
  }

  private lower(node: Node, parent: string, belongsThere: (entry: Entry) => boolean): Node {
    const strays = entriesOf(node).filter(belongsThere);
    if (strays.length === 0) return node;
    this.noteMoved(strays, parent);
    return replace(without(node, belongsThere), parent, withEntries(child(node, parent), strays));
  }

  private noteMoved(strays: readonly Entry[], parent: string): void {
    for (const { key, value } of strays) {
      if (this.strayExamples.has(value)) continue;
      const isExample = key.text.startsWith('example');
      if (isExample) this.strayExamples.add(value);
      this.problems.slip(
        key,
        `${key.text} belongs under ${parent}; it is read there${isExample ? ' if it fits its type' : ''}`,
      );
    }
  }
}
