import type { SourceFile } from '../contract/contract.js';
import type { Position } from '../contract/position.js';
import { lineStartsOf, locateOffset } from '../text/lines.js';
import type { Scope } from './scope.js';

/** A piece of text that nodes point into: a file, or a JSON Schema written inside one. */
export interface Source {
  readonly name: string;
  /** An absolute path, or a URL. */
  readonly path: string;
  readonly text: string;
  /** Where the names used in this text are looked up. */
  scope: Scope;
  /** For text inside another file: where its first line starts there. */
  readonly origin?: Position;
  lineStarts?: number[];
}

export function createSource({ name, path, text }: SourceFile, scope: Scope, origin?: Position): Source {
  return { name, path, text, scope, origin, lineStarts: undefined };
}

export interface Located {
  readonly source: Source;
  readonly offset: number;
}

export function positionOf({ source, offset }: Located): Position {
  const { name: file, origin } = source;
  // Most included examples are only ever pointed at as a whole.
  if (offset === 0) return origin ?? { file, line: 1, column: 1 };
  const { line, column } = locateOffset((source.lineStarts ??= lineStartsOf(source.text)), offset);
  return origin ? { file, line: origin.line + line - 1, column: origin.column + column - 1 } : { file, line, column };
}
