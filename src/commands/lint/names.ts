// The names that a run never looks up: those in templates that nothing applies, and above resources with no method.
import { facetMeantBy } from '../../contract/raml/messages.js';
import { child, entriesOf, isEmpty, itemsOf } from '../../contract/raml/syntax/node.js';
import type { DeclarationKind, Node, ScalarNode } from '../../contract/raml/syntax/tree.js';
import type { ReadResult } from '../../contract/raml/read-contract.js';
import { lookUp, unknownName } from '../../contract/raml/reading.js';
import { holdsPlaceholder, type NodeRole, type ClassifiedNode } from './node-roles.js';

const REFERRERS: [key: string, kind: DeclarationKind, roles: NodeRole[]][] = [
  ['is', 'traits', ['Resource', 'ResourceType', 'Method', 'Trait']],
  ['type', 'resourceTypes', ['Resource', 'ResourceType']],
  ['securedBy', 'securitySchemes', ['API', 'Overlay', 'Extension', 'Resource', 'ResourceType', 'Method', 'Trait']],
];

/** RAML 0.8 may put a whole definition where RAML 1.0 has a name with arguments. */
function namesIn(list: Node | undefined, version: string): ScalarNode[] {
  return itemsOf(list).flatMap((use) => {
    if (use.kind === 'scalar') return isEmpty(use) ? [] : use;
    return version === '0.8' ? [] : entriesOf(use).map(({ key }) => key);
  });
}

export function checkNames(nodes: readonly ClassifiedNode[], { reading, types }: ReadResult): void {
  for (const { node, roles, isInTemplate } of nodes) {
    for (const [key, kind, holders] of REFERRERS) {
      for (const name of holders.includes(roles[0]) ? namesIn(child(node, key), reading.version) : []) {
        if (!holdsPlaceholder(name) && !lookUp(reading, name, kind, name.text)) {
          unknownName(reading, name, kind, name.text);
        }
      }
    }
    const isType =
      roles[0] === 'TypeDeclaration' && node.kind === 'scalar' && !(roles.includes('parameter') && facetMeantBy(node));
    if (isInTemplate && isType && !holdsPlaceholder(node)) types.declare(node);
  }
  types.finish();
}
