// Moves keys that people write one level off, or misspell, to where they were meant.
import type { Problem } from '../../../base/data/problem.js';
import { didYouMean } from '../../../base/text/suggest.js';
import { mapOfEntries, scalarNode, without, wrap } from './build.js';
import { child, entriesOf, hasOnly, isEmpty, withoutAnnotations } from './node.js';
import type { Entry, Node } from './tree.js';
import type { Problems } from './problems.js';
import { hidesOperation, hidesType, keyMeant, looksLikeResource } from './spelling.js';
import {
  isAnnotationKey,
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

/** One level of a contract: the keys that it has, those that are moved later, and what an unknown one may hide. */
interface Level {
  readonly known: ReadonlySet<string>;
  readonly isAllowed: (key: string) => boolean;
  readonly holdsResources?: boolean;
}

const ROOT: Level = { known: ROOT_KEYS, isAllowed: isResourceKey, holdsResources: true };
const RESOURCE: Level = {
  known: RESOURCE_KEYS,
  isAllowed: (key) => isResourceKey(key) || METHOD_KEYS.has(key),
  holdsResources: true,
};
const METHOD: Level = {
  known: METHOD_KEYS,
  isAllowed: (key) =>
    isStatusKey(key) || BODY_KEYS.has(key) || isMediaTypeKey(key) || key === 'uriParameters' || key === 'usage',
};
const RESPONSE: Level = { known: RESPONSE_KEYS, isAllowed: (key) => BODY_KEYS.has(key) || isMediaTypeKey(key) };

/** Each method that takes `faults` adds to it the unknown keys that hide a body, a type or an operation. */
export class Layout {
  /** Examples that were found in the wrong place, and so count only if they fit their type. */
  readonly strayExamples = new Set<Node>();

  constructor(private readonly problems: Problems) {}

  root(node: Node, faults: Problem[]): Node {
    return this.respell(node, ROOT, faults);
  }

  resourceType(written: Node, faults: Problem[]): Node {
    const isAllowed = (key: string): boolean => RESOURCE.isAllowed(key) || /<<|\?$|^(usage|uses)$/.test(key);
    return this.respell(written, { ...RESOURCE, isAllowed }, faults);
  }

  resource(written: Node, faults: Problem[]): Node {
    let node = this.respell(written, RESOURCE, faults);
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

  method(written: Node, faults: Problem[]): Node {
    const node = this.hoistResponses(this.respell(written, METHOD, faults));
    if (hasOnly(node, METHOD_KEYS)) return node;
    return this.lowerIntoBody(this.lower(node, 'responses', ({ key }) => isStatusKey(key.text)));
  }

  response(written: Node, faults: Problem[]): Node {
    if (hasOnly(written, RESPONSE_KEYS)) return written;
    return this.lowerIntoBody(this.respell(written, RESPONSE, faults));
  }

  /** Facets beside the media types of a body go under each of them. */
  body(node: Node): Node {
    const mediaTypes = entriesOf(node).filter(({ key }) => isMediaTypeKey(key.text));
    const strays = withoutAnnotations(node).filter(({ key }) => !isMediaTypeKey(key.text));
    if (mediaTypes.length === 0 || strays.length === 0) return node;
    this.noteMoved(strays, 'a media type');
    return mapOfEntries(
      node,
      mediaTypes.map(({ key, value }) => ({ key, value: withEntries(value, strays) })),
    );
  }

  private respell(node: Node, level: Level, faults: Problem[]): Node {
    if (node.kind !== 'map' && node.kind !== 'broken' && !isEmpty(node)) {
      this.problems.slip(node, 'expected a map here; this is ignored');
    }
    const isKnown = ({ key }: Entry): boolean =>
      level.known.has(key.text) || isAnnotationKey(key.text) || level.isAllowed(key.text);
    if (entriesOf(node).every(isKnown)) return node;
    const entries = entriesOf(node).flatMap((entry) => {
      if (isKnown(entry)) return [entry];
      const meant = this.readUnknown(entry, node, level, faults);
      return meant ? [{ key: scalarNode(entry.key, meant), value: entry.value }] : [];
    });
    return mapOfEntries(node, entries);
  }

  /** Reports an unknown key, and gives the key that it is read as, if any. */
  private readUnknown(
    entry: Entry,
    holder: Node,
    { known, holdsResources }: Level,
    faults: Problem[],
  ): string | undefined {
    const { key } = entry;
    const unknown = `unknown key "${key.text}"`;
    const meant = keyMeant(key.text, known, holder);
    // `posts:` and `users:` are nearer to a path than to `post` and `uses`.
    const isPath = holdsResources && looksLikeResource(entry) && (!meant || METHODS.has(meant) || meant === 'uses');
    if (isPath && !child(holder, `/${key.text}`)) {
      this.problems.fault(key, `${unknown}; a path starts with a slash, and it is read as /${key.text}`);
      return `/${key.text}`;
    }
    if (meant) {
      this.problems.slip(key, `${unknown}; it is read as ${meant}`);
      return meant;
    }
    const hint = didYouMean(key.text, known);
    if (holdsResources ? hidesOperation(entry) : hidesType(entry, child(holder, 'body') !== undefined)) {
      faults.push(this.problems.fault(key, `${unknown} hides ${holdsResources ? 'an operation' : 'a type'}${hint}`));
    } else this.problems.slip(key, unknown + hint);
    return undefined;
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
