import type { Problem } from '../../base/data/problem.js';
import { didYouMean } from '../../base/text/suggest.js';
import type { Documents } from './files/documents.js';
import type { FileStore } from './files/file-store.js';
import type { DeclarationKind, Entry, Namespace, ScalarNode } from './syntax/tree.js';
import type { Problems } from './syntax/problems.js';
import { findDeclaration, visibleNames } from './syntax/scope.js';

/** What every step of reading one contract shares. */
export interface Reading {
  readonly version: '0.8' | '1.0';
  readonly problems: Problems;
  readonly store: FileStore;
  readonly documents: Documents;
  /** The root document's declarations first, then each library's. */
  readonly namespaces: readonly Namespace[];
  readonly defaultMediaTypes: readonly string[];
}

const NOUNS: Record<DeclarationKind, string> = {
  types: 'type',
  traits: 'trait',
  resourceTypes: 'resource type',
  securitySchemes: 'security scheme',
  annotationTypes: 'annotation',
};

/** The declaration that a name means. One that is out of scope is accepted where only one can be meant. */
export function lookUp(reading: Reading, site: ScalarNode, kind: DeclarationKind, name: string): Entry | undefined {
  const inScope = findDeclaration(site, kind, name);
  if (inScope) return inScope;
  const parts = name.split('.');
  const [bare = '', alias] = [parts.at(-1), parts.at(-2)];
  const [home, ...libraries] = reading.namespaces;
  const near = libraries.filter((library) => alias === undefined || library.prefix === `${alias}.`);
  const owners =
    alias === undefined && home?.[kind].has(name) ? [home] : near.filter((library) => library[kind].has(bare));
  if (owners.length !== 1) return undefined;
  reading.problems.slip(
    site,
    `the ${NOUNS[kind]} "${name}" is not in scope here; it is read as ${owners[0]!.prefix}${bare}`,
  );
  return owners[0]![kind].get(bare);
}

export function unknownName(
  reading: Reading,
  site: ScalarNode,
  kind: DeclarationKind,
  name: string,
  builtIn: Iterable<string> = [],
): Problem {
  const { documents, store, problems } = reading;
  const alias = name.split('.').at(-2);
  // A name with no library's alias can only be missing for a list of declarations that could not be read.
  const { fault } = documents.unreadable.find((each) => each.alias === alias) ?? {};
  if (fault && fault === store.dependencyFault) return fault;
  const cause = fault ? ` (${fault.message})` : didYouMean(name, [...visibleNames(site, kind), ...builtIn]);
  return problems.unknownName('fault', site, name, `unknown ${NOUNS[kind]} "${name}"${cause}`);
}
