import type { Project } from '../../environment/config/project.js';
import type { SourceFile } from '../../contract/model/contract.js';
import { SetupError } from '../../base/data/problem.js';
import { loadWithReaders } from '../../contract/raml/load.js';
import { displayPath } from '../../base/system/files.js';
import { verdictOf, type Remark, type Verdict } from './finding.js';
import type { GrammarThread } from './grammar-thread.js';
import { grammarRemarks } from './grammar.js';
import { ownRemarks } from './own-checks.js';
import { missingUserCode } from './user-code.js';

export interface LintOptions {
  readonly project: Project;
  readonly strict?: boolean;
  readonly allowRemote?: boolean;
  /** Without it, raml-1-parser is left out. */
  readonly grammar?: GrammarThread;
}

export interface FileReport extends Verdict {
  readonly path: string;
  /** What was read, for code frames; empty where reading stopped early. */
  readonly sources: readonly SourceFile[];
}

/** Checks one contract, library or fragment with all that it includes. */
export async function lintFile(file: string, options: LintOptions): Promise<FileReport> {
  const { project, strict = false, allowRemote, grammar } = options;
  const path = displayPath(file, project.cwd);
  try {
    const read = await loadWithReaders(file, { base: project.cwd, allowRemote });
    const { contract } = read;
    const own: Remark[] = [
      ...(await ownRemarks(read)),
      ...missingUserCode(contract, { ...project, contracts: [file] }),
    ];
    const others = grammar ? await grammarRemarks(read, own, grammar) : [];
    return { path, sources: contract.files, ...verdictOf([...own, ...others], strict) };
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    const at = error.at ?? { file: path, line: 1, column: 1 };
    return { path, sources: [], ...verdictOf([{ level: 'fault', message: error.reason, at }], strict) };
  }
}
