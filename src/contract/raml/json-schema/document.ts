// One JSON Schema file as written, with its draft and the ids that it declares.
import { LIMITS } from '../../../base/data/limits.js';
import { SetupError } from '../../../base/data/problem.js';
import { isObject, type Value } from '../../../base/data/value.js';
import { JsonError, parseJson, stringifyJson } from '../../../base/text/json.js';
import { listNode, mapOfEntries, scalarNode } from '../syntax/build.js';
import { child, entriesOf, itemsOf, textOf } from '../syntax/node.js';
import type { Located, Node, ScalarNode } from '../syntax/tree.js';
import type { Problems } from '../syntax/problems.js';
import { createSource, positionOf, SourceError } from '../syntax/source.js';
import { tokenise } from '../syntax/yaml-events.js';
import { buildTree } from '../syntax/yaml.js';

export type Draft = 3 | 4 | 6 | 7 | 2019 | 2020;

export interface SchemaDocument {
  readonly root: Node;
  /** Undefined where none is named: each keyword then means what its form says. */
  readonly draft?: Draft;
  /** Subschemas by absolute URI, anchors included. */
  readonly byUri: Map<string, Node>;
  /** The URI that references inside each subschema start from. */
  readonly baseOf: Map<Node, string>;
}

export class SchemaFault extends Error {
  constructor(
    message: string,
    readonly site: Located,
  ) {
    super(message);
  }
}

/** Keywords whose value maps names to subschemas. */
const SCHEMA_MAPS = new Set([
  'properties',
  'patternProperties',
  'definitions',
  '$defs',
  'dependencies',
  'dependentSchemas',
]);
const DATA_KEYWORDS = new Set(['enum', 'const', 'default', 'examples', 'example']);
/** The base of a document without an id. It only tells ids apart, and nothing is fetched from it. */
const NO_BASE = 'schema:/document/';

export function resolveUri(reference: string, base: string): string {
  return (URL.canParse(reference, base) ? new URL(reference, base).href : reference).replace(/#$/, '');
}

function draftOf(root: Node): Draft | undefined {
  const match = /draft-?0?([1-7])\b|draft\/(2019|2020)-/.exec(textOf(child(root, '$schema')) ?? '');
  const number = Number(match?.[1] ?? match?.[2]);
  return match ? ((number <= 3 ? 3 : number === 5 ? 4 : number) as Draft) : undefined;
}

export function indexDocument(root: Node): SchemaDocument {
  const document: SchemaDocument = { root, draft: draftOf(root), byUri: new Map([[NO_BASE, root]]), baseOf: new Map() };
  // Generators often give many subschemas one id; the first keeps it.
  const register = (uri: string, node: Node): unknown => document.byUri.has(uri) || document.byUri.set(uri, node);

  function visit(node: Node, outerBase: string): void {
    if (node.kind === 'list') for (const item of node.items) visit(item, outerBase);
    if (node.kind !== 'map') return;
    const isOverridden = node !== root && node.entries.has('$ref') && (document.draft ?? 4) <= 7;
    const id = isOverridden ? undefined : textOf(child(node, '$id') ?? child(node, 'id'));
    const uri = id === undefined ? undefined : resolveUri(id, outerBase);
    if (uri !== undefined) register(uri, node);
    const base = uri?.split('#')[0] ?? outerBase;
    document.baseOf.set(node, base);
    for (const [keyword, { value }] of node.entries) {
      if (keyword === '$anchor' || keyword === '$dynamicAnchor') register(`${base}#${textOf(value)}`, node);
      else if (SCHEMA_MAPS.has(keyword)) {
        for (const entry of itemsOf(value).flatMap(entriesOf)) visit(entry.value, base);
      } else if (!DATA_KEYWORDS.has(keyword)) visit(value, base);
    }
  }

  visit(root, NO_BASE);
  return document;
}

/** For the rare JSON that is not also YAML. Every node takes the position of the document. */
function nodeOfValue(value: Value, at: Located): Node {
  if (Array.isArray(value)) {
    return listNode(
      at,
      value.map((item) => nodeOfValue(item, at)),
    );
  }
  if (!isObject(value)) {
    return typeof value === 'string' ? scalarNode(at, value, 'quoted') : scalarNode(at, stringifyJson(value));
  }
  return mapOfEntries(
    at,
    Object.entries(value).map(([name, item]) => ({ key: scalarNode(at, name), value: nodeOfValue(item, at) })),
  );
}

const blankComments = (text: string): string =>
  text.replace(/"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[\s\S]*?\*\//g, (match) =>
    match.startsWith('"') ? match : match.replace(/./g, ' '),
  );

/** Parses as YAML, for the positions. Comments and trailing commas are slips; other faults are not guessed at. */
export function parseSchemaText(site: ScalarNode, problems: Problems): Node {
  const origin = site.style === 'file' ? undefined : positionOf(site);
  let source = createSource({ ...site.source, text: site.text }, site.source.scope, origin);
  let value: Value;
  try {
    value = parseJson(source.text);
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    const offset = source.text.split('\n', error.line - 1).join('\n').length + error.column - (error.line > 1 ? 0 : 1);
    if (error.isLimit) {
      throw new SetupError(`nesting passes the limit of ${LIMITS.nesting} levels`, positionOf({ source, offset }));
    }
    const text = blankComments(source.text).replace(/"(?:[^"\\\n]|\\.)*"|,(?=\s*[\]}])/g, (match) =>
      match === ',' ? ' ' : match,
    );
    try {
      value = parseJson(text);
    } catch {
      throw new SchemaFault(`the schema is not valid JSON: ${error.reason}`, { source, offset });
    }
    problems.slip({ source, offset }, 'JSON allows no comments and no trailing commas; they are ignored');
    source = { ...source, text, lineStarts: undefined };
  }
  try {
    const tokens = tokenise(source, problems);
    return buildTree(tokens.source, tokens.events, { problems, include: (path) => path });
  } catch (error) {
    if (error instanceof SourceError) return nodeOfValue(value, { source, offset: 0 });
    throw error;
  }
}
