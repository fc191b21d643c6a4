// The documents of a contract as written, as a list of nodes with the part that each plays.
import type { Document } from '../../contract/raml/files/documents.js';
import { child, entriesOf, itemsOf, unannotated } from '../../contract/raml/syntax/node.js';
import type { Node } from '../../contract/raml/syntax/tree.js';
import {
  isAnnotationKey,
  isMediaTypeKey,
  isResourceKey,
  isStatusKey,
  METHODS,
} from '../../contract/raml/syntax/vocabulary.js';

/** The specification's annotation targets, then the parts that it gives no such name. */
export type NodeRole =
  | 'API'
  | 'Library'
  | 'Overlay'
  | 'Extension'
  | 'DocumentationItem'
  | 'Resource'
  | 'ResourceType'
  | 'Method'
  | 'Trait'
  | 'Response'
  | 'RequestBody'
  | 'ResponseBody'
  | 'TypeDeclaration'
  | 'Example'
  | 'SecurityScheme'
  | 'SecuritySchemeSettings'
  | 'AnnotationType'
  | 'describedBy'
  | 'parameter'
  | 'scalar';

export interface ClassifiedNode {
  readonly node: Node;
  /** The first decides what the node may hold. */
  readonly roles: readonly [NodeRole, ...NodeRole[]];
  /** Inside a resource type or a trait, where text may hold `<<parameters>>`. */
  readonly isInTemplate: boolean;
}

type Part = [node: Node | undefined, ...roles: ClassifiedNode['roles']];

const SCALAR_KEYS = ['title', 'version', 'baseUri', 'displayName', 'description', 'usage', 'content'];
const FRAGMENT_ROLES: Record<string, NodeRole> = {
  DataType: 'TypeDeclaration',
  AnnotationTypeDeclaration: 'AnnotationType',
};

export const holdsPlaceholder = (node: Node): boolean =>
  node.kind === 'scalar'
    ? node.text.includes('<<')
    : (node.kind === 'list' ? node.items : entriesOf(node).flatMap(({ key, value }) => [key, value])).some(
        holdsPlaceholder,
      );

/** The values of the keys that pass `test`. A template may mark a key as optional. */
function under(node: Node | undefined, test: (key: string) => boolean, ...roles: ClassifiedNode['roles']): Part[] {
  return entriesOf(node)
    .filter(({ key }) => !isAnnotationKey(key.text) && test(key.text.replace(/\?$/, '')))
    .map(({ value }) => [value, ...roles]);
}

/** The declarations in a map of names, or in RAML 0.8's list of such maps. */
function named(holder: Node, key: string, ...roles: ClassifiedNode['roles']): Part[] {
  return itemsOf(child(holder, key)).flatMap((group) => under(group, () => true, ...roles));
}

function bodyParts(holder: Node, role: 'RequestBody' | 'ResponseBody'): Part[] {
  const body = child(holder, 'body');
  const typed = under(body, isMediaTypeKey, 'TypeDeclaration', role);
  return [...typed, typed.length > 0 ? [body, role] : [body, 'TypeDeclaration', role]];
}

function typeParts(node: Node): Part[] {
  const bases = itemsOf(unannotated(child(node, 'type') ?? child(node, 'schema')));
  // Only the long form of an example is RAML; any other is data.
  const examples = [child(node, 'example'), ...entriesOf(child(node, 'examples')).map(({ value }) => value)];
  return [
    ...['properties', 'facets', 'formParameters'].flatMap((key) => named(node, key, 'TypeDeclaration')),
    ...[...bases, child(node, 'items')].map((inner): Part => [inner, 'TypeDeclaration']),
    ...examples.filter((example) => child(example, 'value')).map((example): Part => [example, 'Example']),
  ];
}

const uriParts = (node: Node): Part[] =>
  ['uriParameters', 'baseUriParameters'].flatMap((key) => named(node, key, 'TypeDeclaration', 'parameter'));

function partsOf({ node, roles: [role] }: ClassifiedNode): Part[] {
  switch (role) {
    case 'API':
    case 'Library':
    case 'Overlay':
    case 'Extension':
      return [
        ...itemsOf(child(node, 'documentation')).map((page): Part => [page, 'DocumentationItem']),
        ...named(node, 'types', 'TypeDeclaration'),
        ...named(node, 'schemas', 'TypeDeclaration'),
        ...named(node, 'traits', 'Trait', 'Method'),
        ...named(node, 'resourceTypes', 'ResourceType', 'Resource'),
        ...named(node, 'securitySchemes', 'SecurityScheme'),
        ...named(node, 'annotationTypes', 'AnnotationType'),
        ...uriParts(node),
        ...under(node, isResourceKey, 'Resource'),
      ];
    case 'Resource':
    case 'ResourceType':
      return [
        ...uriParts(node),
        ...under(node, (key) => METHODS.has(key), 'Method'),
        ...under(node, isResourceKey, 'Resource'),
      ];
    case 'Method':
    case 'Trait':
    case 'describedBy':
      return [
        ...['headers', 'queryParameters'].flatMap((key) => named(node, key, 'TypeDeclaration', 'parameter')),
        [child(node, 'queryString'), 'TypeDeclaration', 'parameter'],
        ...bodyParts(node, 'RequestBody'),
        ...under(child(node, 'responses'), isStatusKey, 'Response'),
      ];
    case 'Response':
      return [...named(node, 'headers', 'TypeDeclaration', 'parameter'), ...bodyParts(node, 'ResponseBody')];
    case 'SecurityScheme':
      return [
        [child(node, 'describedBy'), 'describedBy', 'SecurityScheme'],
        [child(node, 'settings'), 'SecuritySchemeSettings'],
      ];
    case 'TypeDeclaration':
    case 'AnnotationType':
      return child(node, '$schema') ? [] : typeParts(node);
    default:
      return [];
  }
}

/** A node that aliases or includes put in several places is listed once for each way in which it is used. */
export function classifyNodes(documents: readonly Document[]): ClassifiedNode[] {
  const nodes: ClassifiedNode[] = [];
  const seen = new Map<Node, Set<string>>();
  const add = ([node, ...roles]: Part, isBelowTemplate: boolean): void => {
    if (!node) return;
    const isInTemplate = isBelowTemplate || roles[0] === 'Trait' || roles[0] === 'ResourceType';
    const use = `${roles.join()} ${isInTemplate}`;
    const uses = seen.get(node) ?? new Set<string>();
    if (!uses.has(use)) nodes.push({ node, roles, isInTemplate });
    seen.set(node, uses.add(use));
  };
  for (const { root, header, isIncluded } of documents) {
    const fragment = header?.fragment ?? 'API';
    const role = FRAGMENT_ROLES[fragment] ?? (fragment as NodeRole);
    if (!isIncluded && fragment !== 'NamedExample') add([root, role], false);
  }
  for (const classified of nodes) {
    const holdsScalars = !['Example', 'scalar', 'SecuritySchemeSettings'].includes(classified.roles[0]);
    const scalars = holdsScalars ? under(classified.node, (key) => SCALAR_KEYS.includes(key), 'scalar') : [];
    for (const part of [...partsOf(classified), ...scalars]) add(part, classified.isInTemplate);
  }
  return nodes;
}
