import { cached } from '../../../base/data/cache.js';
import type { Position } from '../../../base/data/position.js';
import { hideExampleSecrets } from '../../../environment/secrets/examples.js';
import { truncate } from '../../../base/text/printable.js';
import type { ReporterContext } from '../reporter.js';

const LINES_BEFORE = 2;
const LINES_AFTER = 3;
const MOST_EXCERPTS = 4;
const LONGEST_LINE = 200;
/** A minified schema is one line; masking reads only this much of it. */
const LONGEST_MASKED = 4000;

export interface SourceExcerpt {
  readonly file: string;
  readonly lines: readonly { readonly number: number; readonly text: string }[];
}

/** The contract's text around the positions that a report names, with its secrets masked. */
export class SourceLines {
  private readonly linesByFile = new Map<string, readonly string[]>();
  private readonly masked = new Map<string, string>();

  constructor(private readonly context: ReporterContext) {}

  /** Positions that lie close together share an excerpt. */
  around(positions: readonly Position[]): SourceExcerpt[] {
    const ranges: { file: string; first: number; last: number }[] = [];
    for (const { file, line } of positions.toSorted((a, b) => a.file.localeCompare(b.file) || a.line - b.line)) {
      const [first, last] = [Math.max(1, line - LINES_BEFORE), line + LINES_AFTER];
      const previous = ranges.at(-1);
      if (previous?.file === file && first <= previous.last + 1) previous.last = last;
      else ranges.push({ file, first, last });
    }
    return ranges
      .slice(0, MOST_EXCERPTS)
      .map(({ file, first, last }) => ({
        file,
        lines: this.linesOf(file)
          .slice(first - 1, last)
          .map((text, index) => ({ number: first + index, text: this.mask(text) })),
      }))
      .filter(({ lines }) => lines.length > 0);
  }

  private linesOf(name: string): readonly string[] {
    return cached(this.linesByFile, name, () => {
      const { files, showsSecrets } = this.context;
      const text = files.find((file) => file.name === name)?.text.trimEnd();
      const lines = text?.split('\n').map((line) => line.slice(0, LONGEST_MASKED)) ?? [];
      return showsSecrets ? lines : hideExampleSecrets(lines);
    });
  }

  private mask(line: string): string {
    return cached(this.masked, line, () => truncate(this.context.mask(line), LONGEST_LINE));
  }
}
