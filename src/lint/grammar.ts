// raml-1-parser's findings, less those that raml-runner judges better.
import path from 'node:path';
import type { Contract, SourceFile } from '../contract/contract.js';
import type { Position } from '../contract/position.js';
import { truncate } from '../text/printable.js';
import type { Remark } from './finding.js';
import type { GrammarThread } from './grammar-thread.js';
import type { ParserFinding } from './grammar-worker.js';
import { isOverruled } from './overruled.js';

function placeOf(finding: ParserFinding, root: SourceFile, files: ReadonlyMap<string, SourceFile>): Position {
  const file = files.get(finding.path) ?? files.get(path.resolve(path.dirname(root.path), finding.path));
  const { line = 0, column = 0 } = (file && finding.range?.start) ?? {};
  return { file: (file ?? root).name, line: line + 1, column: column + 1 };
}

const lineKey = ({ file, line }: Position): string => `${file}:${line}`;

/** A run tolerates whatever only the parser objects to, so none of this is a fault. */
export async function grammarRemarks(
  contract: Contract,
  own: readonly Remark[],
  thread: GrammarThread,
): Promise<Remark[]> {
  const root = contract.files[0]!;
  const outcome = await thread.check({
    rootFile: root.path,
    texts: new Map(contract.files.map((file) => [file.path, file.text])),
  });
  if ('failure' in outcome) {
    const cause = truncate(outcome.failure.split('\n')[0]!, 120);
    const message = `the grammar is unchecked, since raml-1-parser stopped: ${cause}`;
    return [{ level: 'advice', message, at: { file: root.name, line: 1, column: 1 } }];
  }
  const files = new Map(contract.files.map((file) => [file.path, file]));
  const taken = new Set(own.map(({ at }) => lineKey(at)));
  return outcome.findings.flatMap((finding): Remark[] => {
    const at = placeOf(finding, root, files);
    if (isOverruled(finding) || taken.has(lineKey(at))) return [];
    const message = finding.message.split('\n')[0]!.trim();
    // The parser only warns of a URI parameter that the path lacks, which the specification forbids.
    return [
      {
        level: finding.isWarning && finding.code !== 'PROPERTY_UNUSED' ? 'advice' : 'slip',
        message,
        at,
        code: finding.code,
      },
    ];
  });
}
