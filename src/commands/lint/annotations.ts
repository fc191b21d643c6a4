// Each annotation must be declared, stand on a target that its type allows, and have a value of that type.
import { noteUndeclaredAnnotation, OWN_ANNOTATIONS } from '../../contract/raml/annotations.js';
import { child, entriesOf, firstBroken, itemsOf, textOf } from '../../contract/raml/syntax/node.js';
import type { Entry } from '../../contract/raml/syntax/tree.js';
import type { ReadResult } from '../../contract/raml/read-contract.js';
import { findDeclaration } from '../../contract/raml/syntax/scope.js';
import { isAnnotationKey } from '../../contract/raml/syntax/vocabulary.js';
import { holdsPlaceholder, type ClassifiedNode } from './node-roles.js';
import { checkValue } from './values.js';

function checkTarget({ key }: Entry, declaration: Entry, classified: ClassifiedNode, { reading }: ReadResult): void {
  const allowed = itemsOf(child(declaration.value, 'allowedTargets')).flatMap((target) => textOf(target) ?? []);
  // What an overlay or an extension holds at its root ends up at the root of the API.
  const roles =
    classified.roles[0] === 'Overlay' || classified.roles[0] === 'Extension'
      ? [...classified.roles, 'API']
      : classified.roles;
  if (allowed.length > 0 && !roles.some((role) => allowed.includes(role))) {
    reading.problems.slip(key, `${key.text} cannot stand here; its allowedTargets are ${allowed.join(', ')}`);
  }
}

export function checkAnnotations(nodes: readonly ClassifiedNode[], read: ReadResult): void {
  const { reading, types } = read;
  const declarations = reading.namespaces.flatMap(({ annotationTypes }) => [...annotationTypes.values()]);
  const shapes = new Map(declarations.map((entry) => [entry, types.declare(entry.value)]));
  types.finish();

  for (const classified of nodes) {
    for (const entry of entriesOf(classified.node)) {
      const { key, value } = entry;
      const name = key.text.slice(1, -1);
      if (!isAnnotationKey(key.text) || holdsPlaceholder(key) || OWN_ANNOTATIONS.some((own) => own === name)) continue;
      const declaration = findDeclaration(key, 'annotationTypes', name);
      if (!declaration) {
        noteUndeclaredAnnotation(key, reading);
        continue;
      }
      checkTarget(entry, declaration, classified, read);
      if (firstBroken(value) || (classified.isInTemplate && holdsPlaceholder(value))) continue;
      checkValue(`the value of ${key.text}`, shapes.get(declaration)!, value, reading.problems);
    }
  }
}
