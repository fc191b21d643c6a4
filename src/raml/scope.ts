import type { Entry, ScalarNode } from './node.js';

export const DECLARATION_KINDS = ['types', 'traits', 'resourceTypes', 'securitySchemes', 'annotationTypes'] as const;
export type DeclarationKind = (typeof DECLARATION_KINDS)[number];

/** What the root document, or one library, declares. */
export type Namespace = Record<DeclarationKind, Map<string, Entry>> & {
  /** `lib.` for a library, under the name that first used it. */
  readonly prefix: string;
};

/** The names that one file can see. */
export interface Scope {
  readonly home: Namespace;
  /** A library that could not be read maps to undefined. */
  readonly uses: Map<string, Namespace | undefined>;
  /** That of the including file. */
  readonly outer?: Scope;
}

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
