import path from 'node:path';
import { formatPosition } from '../../base/data/position.js';
import { openAsset } from '../../contract/raml/files/asset.js';
import { FileStore } from '../../contract/raml/files/file-store.js';
import { Problems } from '../../contract/raml/syntax/problems.js';
import type { Palette } from '../../results/report/palette.js';
import { unlessRefused } from '../../base/data/problem.js';
import { countOf, printable } from '../../base/text/printable.js';
import { codeFrame } from './code-frame.js';
import { comparePlaces, findingKey, type Finding } from './finding.js';
import type { FileReport } from './lint.js';

/** Findings as text. One in a file that several contracts include is shown and counted once. */
export class Listing {
  private readonly shown = { error: new Set<string>(), warning: new Set<string>() };
  private fileCount = 0;

  constructor(
    private readonly cwd: string,
    private readonly paint: Palette,
  ) {}

  add({ errors, warnings, sources }: FileReport): string {
    this.fileCount++;
    const texts = new Map(sources.map(({ name, text }) => [name, text]));
    const lines = new Map<string, string[]>();
    const entries = [
      ...errors.map((finding) => ({ finding, severity: 'error' as const })),
      ...warnings.map((finding) => ({ finding, severity: 'warning' as const })),
    ];
    let output = '';
    for (const { finding, severity } of entries.sort((a, b) => comparePlaces(a.finding, b.finding))) {
      if (this.shown[severity].has(findingKey(finding))) continue;
      this.shown[severity].add(findingKey(finding));
      const { file } = finding;
      if (!lines.has(file)) lines.set(file, (texts.get(file) ?? this.readAgain(file))?.split('\n') ?? []);
      output += `${this.heading(finding, severity)}\n${codeFrame(lines.get(file)!, finding, this.paint)}\n`;
    }
    return output;
  }

  summary(): string {
    const { paint, shown } = this;
    const counts = `${countOf(shown.error.size, 'error')}, ${countOf(shown.warning.size, 'warning')}`;
    const mark = shown.error.size > 0 ? paint.red('✖') : paint.green('✔');
    return `${mark} ${counts} in ${countOf(this.fileCount, 'file')}\n`;
  }

  private heading(finding: Finding, severity: 'error' | 'warning'): string {
    const { paint } = this;
    const label = (severity === 'error' ? paint.red : paint.yellow)(severity);
    const credit = finding.code === undefined ? '' : paint.dim(` (${finding.source})`);
    return `${paint.bold(printable(formatPosition(finding)))}: ${label}: ${printable(finding.message)}${credit}`;
  }

  /** Where reading stopped at a syntax error or a limit, the report holds no text. */
  private readAgain(name: string): string | undefined {
    const location = path.resolve(this.cwd, name);
    return unlessRefused(() => {
      const { tree } = openAsset(location, this.cwd);
      const file = new FileStore({ rootFile: location, tree, base: this.cwd }, new Problems()).read(location);
      return typeof file === 'string' ? undefined : file.text;
    });
  }
}
