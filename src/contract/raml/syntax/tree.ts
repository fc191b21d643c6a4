// The YAML tree with includes resolved. Nodes are shared by aliases and templates, so they never change.
// A node lies in a source, whose scope names other nodes, so these types are declared together.
import type { Position } from '../../../base/data/position.js';
import type { Problem } from '../../../base/data/problem.js';
import type { SourceFile } from '../../model/contract.js';

/** A piece of text that nodes point into: a file, or a JSON Schema written inside one. */
export interface Source extends SourceFile {
  /** Where the names used in this text are looked up. */
  scope: Scope;
  /** For text inside another file: where its first line starts there. */
  readonly origin?: Position;
  lineStarts?: number[];
}

export interface Located {
  readonly source: Source;
  readonly offset: number;
}

export interface ScalarNode extends Located {
  readonly kind: 'scalar';
  readonly text: string;
  /** Only a `plain` scalar can be a number, a boolean or null. `file` is the content of an include. */
  readonly style: 'plain' | 'quoted' | 'block' | 'file';
  /** What followed `#` in an include path. */
  readonly fragment?: string;
  /** For text made from a template: the scopes of the arguments, which are searched first. */
  readonly argumentScopes?: readonly Scope[];
}

interface Collection extends Located {
  /** Nodes and levels below this one, aliases expanded. */
  readonly size: number;
  readonly height: number;
}

export interface ListNode extends Collection {
  readonly kind: 'list';
  readonly items: readonly Node[];
}

export interface Entry {
  readonly key: ScalarNode;
  readonly value: Node;
}

export interface MapNode extends Collection {
  readonly kind: 'map';
  readonly entries: ReadonlyMap<string, Entry>;
}

/** Stands where something could not be read, such as a missing include. */
export interface BrokenNode extends Located {
  readonly kind: 'broken';
  readonly problem: Problem;
  /** A template's parameter could not be filled. In an example that only means there is no example. */
  readonly isUnfilled?: boolean;
}

export type Node = ScalarNode | ListNode | MapNode | BrokenNode;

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
