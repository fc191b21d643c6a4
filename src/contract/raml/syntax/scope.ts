import {
  DECLARATION_KINDS,
  type DeclarationKind,
  type Entry,
  type Namespace,
  type ScalarNode,
  type Scope,
} from './tree.js';

export function createNamespace(prefix: string): Namespace {
  const tables = Object.fromEntries(DECLARATION_KINDS.map((kind) => [kind, new Map<string, Entry>()]));
  return { ...(tables as Record<DeclarationKind, Map<string, Entry>>), prefix };
}

function findIn(scope: Scope, kind: DeclarationKind, name: string): Entry | undefined {
  const own = scope.home[kind].get(name);
  if (own) return own;
  for (let dot = name.indexOf('.'); dot > 0; dot = name.indexOf('.', dot + 1)) {
    for (let level: Scope | undefined = scope; level; level = level.outer) {
      const found = level.uses.get(name.slice(0, dot))?.[kind].get(name.slice(dot + 1));
      if (found) return found;
    }
  }
  return undefined;
}

/** The declaration that `name` means where `site` was written. */
export function findDeclaration(site: ScalarNode, kind: DeclarationKind, name: string): Entry | undefined {
  for (const scope of site.argumentScopes ?? []) {
    const found = findIn(scope, kind, name);
    if (found) return found;
  }
  return findIn(site.source.scope, kind, name);
}

/** Every name that could have been written at `site`. */
export function visibleNames(site: ScalarNode, kind: DeclarationKind): string[] {
  const names = [...site.source.scope.home[kind].keys()];
  for (let level: Scope | undefined = site.source.scope; level; level = level.outer) {
    for (const [alias, library] of level.uses) {
      for (const name of library?.[kind].keys() ?? []) names.push(`${alias}.${name}`);
    }
  }
  return names;
}
