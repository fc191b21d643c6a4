import type { SourceFile } from '../../model/contract.js';
import type { Position } from '../../../base/data/position.js';
import { lineStartsOf, locateOffset } from '../../../base/text/lines.js';
import type { Located, Scope, Source } from './tree.js';

/** A file is not the YAML or the XML that it should be. */
export class SourceError extends Error {
  constructor(
    message: string,
    readonly at: Position,
  ) {
    super(message);
  }
}

export function createSource({ name, path, text, verbatim }: SourceFile, scope: Scope, origin?: Position): Source {
  return { name, path, text, verbatim, scope, origin, lineStarts: undefined };
}

export function positionOf({ source, offset }: Located): Position {
  const { name: file, origin } = source;
  // Most included examples are only ever pointed at as a whole.
  if (offset === 0) return origin ?? { file, line: 1, column: 1 };
  const { line, column } = locateOffset((source.lineStarts ??= lineStartsOf(source.text)), offset);
  return origin ? { file, line: origin.line + line - 1, column: origin.column + column - 1 } : { file, line, column };
}
