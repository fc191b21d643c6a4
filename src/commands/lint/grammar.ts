// raml-1-parser's findings, less those that raml-runner judges better.
import path from 'node:path';
import type { SourceFile } from '../../contract/model/contract.js';
import type { Position } from '../../base/data/position.js';
import { headerLine } from '../../contract/raml/files/header.js';
import { child, itemsOf, textOf } from '../../contract/raml/syntax/node.js';
import type { ReadResult } from '../../contract/raml/read-contract.js';
import { truncate } from '../../base/text/printable.js';
import type { Remark } from './finding.js';
import type { GrammarThread } from './grammar-thread.js';
import type { ParserFinding } from './grammar-worker.js';
import { isOverruled } from './overruled.js';

function placeOf(finding: ParserFinding, root: SourceFile, files: ReadonlyMap<string, SourceFile>): Position {
  const file = files.get(finding.path) ?? files.get(path.resolve(path.dirname(root.path), finding.path));
  const { line = 0, column = 0 } = (file && finding.range?.start) ?? {};
  return { file: (file ?? root).name, line: line + 1, column: column + 1 };
}

// The parser only warns of a URI parameter that the path lacks, which the specification forbids.
const isAdvice = ({ isWarning, code }: ParserFinding): boolean => isWarning === true && code !== 'PROPERTY_UNUSED';

const lineKey = ({ file, line }: Position): string => `${file}:${line}`;

/** The parser reads nothing under a loosely written header. Mending one moves no other line. */
function textsFor({ contract, reading }: ReadResult): Map<string, string> {
  const texts = new Map(contract.files.map((file) => [file.path, file.text]));
  for (const { file, header } of reading.documents.all) {
    if (header && !header.isExact) texts.set(file.path, file.text.replace(/^.*/, headerLine(header)));
  }
  return texts;
}

/** A run tolerates whatever only the parser objects to, so none of this is a fault. */
export async function grammarRemarks(
  read: ReadResult,
  own: readonly Remark[],
  thread: GrammarThread,
): Promise<Remark[]> {
  const root = read.contract.files[0]!;
  const outcome = await thread.check({ rootFile: root.path, texts: textsFor(read) });
  if ('failure' in outcome) {
    const cause = truncate(outcome.failure.split('\n')[0]!, 120);
    const message = `the grammar is unchecked, since raml-1-parser stopped: ${cause}`;
    return [{ level: 'advice', message, at: { file: root.name, line: 1, column: 1 } }];
  }
  const files = new Map(read.contract.files.map((file) => [file.path, file]));
  // In a file that is not valid YAML, the parser reports on what it guessed.
  const parsed = new Set(read.reading.documents.all.map(({ file }) => file.name));
  // It often has several words for one mistake, and others than ours, so a line gets one finding of its at most.
  const taken = new Set(own.map(({ at }) => lineKey(at)));
  const errorsFirst = outcome.findings.toSorted((a, b) => Number(isAdvice(a)) - Number(isAdvice(b)));
  const lines = new Map(read.contract.files.map(({ name, text }) => [name, text.split(/\r\n?|\n/)]));
  const wholeValues = read.contract.files.flatMap(({ text }) => [...text.matchAll(/: *<<\s*([^<>|\s]+)\s*>>/g)]);
  const placeholders = new Set(wholeValues.map(([, name]) => name!));
  const defaultHasParameter = read.reading.documents.all.some(({ root }) =>
    itemsOf(child(root, 'mediaType')).some((each) => textOf(each)?.includes(';')),
  );
  return errorsFirst.flatMap((finding): Remark[] => {
    const at = placeOf(finding, root, files);
    const line = lines.get(at.file)?.[at.line - 1] ?? '';
    if (
      isOverruled(finding, line, { placeholders, defaultHasParameter }) ||
      !parsed.has(at.file) ||
      taken.has(lineKey(at))
    ) {
      return [];
    }
    taken.add(lineKey(at));
    const message = finding.message.split('\n')[0]!.trim();
    return [{ level: isAdvice(finding) ? 'advice' : 'slip', message, at, code: finding.code }];
  });
}
