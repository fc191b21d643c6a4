import type { Position } from '../../base/data/position.js';
import type { Problem, ProblemLevel } from '../../base/data/problem.js';

/** `advice` is no departure from the specification, so it stays a warning under `strict`. */
export interface Remark extends Omit<Problem, 'level'> {
  readonly level: ProblemLevel | 'advice';
  /** raml-1-parser's name for the rule; absent from our own remarks. */
  readonly code?: string;
}

export interface Finding extends Position {
  readonly message: string;
  readonly source: 'raml-runner' | 'raml-1-parser';
  readonly code?: string;
}

export interface Verdict {
  readonly errors: Finding[];
  readonly warnings: Finding[];
}

function severityOf({ level }: Remark, strict: boolean): keyof Verdict | undefined {
  if (level === 'advice') return 'warnings';
  if (strict || level === 'fault') return 'errors';
  return level === 'slip' ? 'warnings' : undefined;
}

export const findingKey = ({ file, line, column, message }: Finding): string => `${file}:${line}:${column} ${message}`;

/** Sorts remarks into errors and warnings, each once, in the order of their places. */
export function verdictOf(remarks: readonly Remark[], strict: boolean): Verdict {
  const verdict: Verdict = { errors: [], warnings: [] };
  const seen = new Set<string>();
  for (const remark of remarks.toSorted((a, b) => comparePlaces(a.at, b.at))) {
    const { at, message, code } = remark;
    const finding: Finding = { ...at, message, source: code === undefined ? 'raml-runner' : 'raml-1-parser', code };
    const severity = severityOf(remark, strict);
    if (severity && !seen.has(findingKey(finding))) verdict[severity].push(finding);
    seen.add(findingKey(finding));
  }
  return verdict;
}

export function comparePlaces(a: Position, b: Position): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}
