// Gathers a schema and all that it refers to into one 2020-12 document, so that Ajv resolves and fetches nothing.
import type { JsonSchema } from '../../model/shape.js';
import { isObject, type Value, type ValueObject } from '../../../base/data/value.js';
import { readFlag } from '../types/facets.js';
import { child, entryOf, itemsOf, textOf, toValue } from '../syntax/node.js';
import type { MapNode, Node } from '../syntax/tree.js';
import type { Problems } from '../syntax/problems.js';
import { positionOf } from '../syntax/source.js';
import { SchemaFault } from './document.js';
import { convertKeywords } from './keywords.js';
import type { References, Subschema } from './references.js';

const REFERENCE_KEYWORDS = ['$ref', '$recursiveRef', '$dynamicRef'];
const META_SCHEMA = /^https?:\/\/json-schema\.org\/(draft[^#]*\/)?schema#?$/;

export function bundleSchema(start: Subschema, references: References, problems: Problems): JsonSchema {
  const $defs: ValueObject = {};
  const names = new Map<Node, string>();
  const origins = new Map<unknown, Node>();
  const pending: (() => void)[] = [];

  function refer(target: Subschema): string {
    if (!names.has(target.node)) {
      const name = `s${names.size}`;
      names.set(target.node, name);
      pending.push(() => ($defs[name] = convert(target)));
    }
    return `#/$defs/${names.get(target.node)}`;
  }

  function follow(keyword: string, from: Subschema): Subschema | undefined {
    const reference = child(from.node, keyword);
    if (reference?.kind !== 'scalar' || META_SCHEMA.test(reference.text)) return undefined;
    const target = references.resolve(reference, from);
    // A dynamic reference goes to the outermost schema with the same anchor, which is where the bundle starts.
    const anchorKeyword = keyword.replace('Ref', 'Anchor');
    const anchor = keyword === '$ref' ? undefined : textOf(child(target.node, anchorKeyword));
    const namesAnchor = keyword === '$recursiveRef' ? anchor === 'true' : reference.text.endsWith(`#${anchor}`);
    if (!namesAnchor) return target;
    const { document } = start;
    const outer =
      keyword === '$recursiveRef'
        ? document.root
        : document.byUri.get(`${document.baseOf.get(document.root)}#${anchor}`);
    return outer && textOf(child(outer, anchorKeyword)) === anchor ? { node: outer, document } : target;
  }

  function fillReferences(schema: ValueObject, from: Subschema): void {
    if (META_SCHEMA.test(textOf(child(from.node, '$ref')) ?? '')) schema.type = ['object', 'boolean'];
    for (const keyword of REFERENCE_KEYWORDS) {
      const target = follow(keyword, from);
      if (target && schema.$ref === undefined) schema.$ref = refer(target);
      else if (target) schema.allOf = [...((schema.allOf as Value[] | undefined) ?? []), { $ref: refer(target) }];
    }
  }

  function convert({ node, document }: Subschema): Value {
    if (node.kind === 'broken') throw new SchemaFault(node.problem.message, node);
    if (node.kind !== 'map') {
      const value = toValue(node);
      if (typeof value !== 'boolean') problems.slip(node, 'expected a schema here; any value is accepted');
      return value !== false;
    }
    const schema: ValueObject = {};
    origins.set(schema, node);
    const { draft } = document;
    const isRequired = (property: Node): boolean =>
      readFlag(
        child(property, 'required') ??
          (draft === 3 ? child(follow('$ref', { node: property, document })?.node, 'required') : undefined),
      ) === true;
    // Up to draft 7, `$ref` replaces the keywords beside it.
    const isReplaced = child(node, '$ref')?.kind === 'scalar' && (draft ?? (node.entries.has('$defs') ? 2020 : 7)) <= 7;
    const kept: MapNode = isReplaced
      ? { ...node, entries: new Map([...node.entries].filter(([key]) => /^(description|read[oO]nly)$/.test(key))) }
      : node;
    convertKeywords(schema, kept, {
      draft,
      problems,
      isRequired,
      convert: (inner) => convert({ node: inner, document }),
    });
    fillReferences(schema, { node, document });
    return schema;
  }

  const root = convert(start);
  for (const step of pending) step();
  const document = isObject(root) ? root : { allOf: [root] };
  if (names.size > 0) document.$defs = $defs;
  refuseEmptyCycles($defs, origins);

  const locate: JsonSchema['locate'] = (subschema, ...keys) => {
    let node = origins.get(subschema);
    let site: Node | undefined = node;
    for (const key of keys) {
      site = entryOf(node, key)?.key ?? itemsOf(node).find((item) => textOf(item) === key) ?? site;
      node = child(node, key);
    }
    return site && positionOf(site);
  };
  return { document, locate };
}

/** A reference that comes back to itself without going into a property or an item would never end. */
function refuseEmptyCycles($defs: ValueObject, origins: ReadonlyMap<unknown, Node>): void {
  const state = new Map<ValueObject, 'open' | 'done'>();
  function visit(schema: Value | undefined): void {
    if (!isObject(schema) || state.get(schema) === 'done') return;
    if (state.has(schema)) throw new SchemaFault('this schema refers to itself without end', origins.get(schema)!);
    state.set(schema, 'open');
    if (typeof schema.$ref === 'string') visit($defs[schema.$ref.slice('#/$defs/'.length)]);
    for (const applied of [schema.allOf, schema.anyOf, schema.oneOf, schema.not, schema.if].flat()) visit(applied);
    state.set(schema, 'done');
  }
  Object.values($defs).forEach(visit);
}
