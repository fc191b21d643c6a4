import { loadProject } from '../environment/config/project.js';
import { GrammarThread } from '../commands/lint/grammar-thread.js';
import { lintFile, type FileReport } from '../commands/lint/lint.js';
import { Listing } from '../commands/lint/listing.js';
import { locationOf, openAsset } from '../contract/raml/files/asset.js';
import { paletteFor } from '../results/report/palette.js';
import { displayPath, onFile } from '../base/system/files.js';
import { printable, printableLines, truncate } from '../base/text/printable.js';
import { surroundings } from '../environment/host/surroundings.js';
import { stderr, stdout } from './terminal.js';

interface LintFlags {
  readonly config?: string;
  readonly allowRemote?: boolean;
  readonly strict?: boolean;
  readonly quick?: boolean;
  readonly json?: boolean;
}

const CLEAR_LINE = '\r\x1b[2K';
const HINT_AFTER_SECONDS = 5;

function assertReadable(file: string, cwd: string): void {
  onFile(`read the contract ${displayPath(file, cwd)}`, () => {
    const { rootFile, tree } = openAsset(file, cwd);
    if (tree.entry(rootFile).kind === 'file') tree.bytes(rootFile);
  });
}

/** Keeps one line on a terminal up to date while `work` runs. */
async function withProgress<T>(label: string, isQuick: boolean, work: () => Promise<T>): Promise<T> {
  const { columns, write } = stderr();
  if (columns === undefined) return work();
  let seconds = 0;
  const draw = (): void => {
    const hint = seconds >= HINT_AFTER_SECONDS && !isQuick ? '; --quick leaves out the slow grammar check' : '';
    write(CLEAR_LINE + truncate(`${printable(label)}${seconds > 0 ? `, ${seconds} s` : ''}${hint}`, columns - 1));
    seconds++;
  };
  draw();
  const timer = setInterval(draw, 1000);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    write(CLEAR_LINE);
  }
}

export async function lint(named: string[], flags: LintFlags): Promise<number> {
  const { cwd } = surroundings();
  const project = loadProject({ cwd, file: named[0], config: flags.config });
  const files = [...new Set(named.length > 0 ? named.map((file) => locationOf(file, cwd)) : project.contracts)];
  for (const file of files) assertReadable(file, cwd);
  for (const warning of project.warnings) stderr().write(`warning: ${printable(warning)}\n`);

  const grammar = flags.quick ? undefined : new GrammarThread();
  const options = { project, grammar, strict: flags.strict, allowRemote: flags.allowRemote };
  const listing = new Listing(cwd, paletteFor(stdout().hasColor));
  const reports: Omit<FileReport, 'sources'>[] = [];
  for (const [index, file] of files.entries()) {
    const label = `checking ${displayPath(file, cwd)} (${index + 1} of ${files.length})`;
    const report = await withProgress(label, !grammar, () => lintFile(file, options));
    reports.push({ path: report.path, errors: report.errors, warnings: report.warnings });
    if (!flags.json) stdout().write(listing.add(report));
  }
  await grammar?.close();
  stdout().write(
    flags.json
      ? `${printableLines(JSON.stringify({ version: 1, files: reports }, undefined, 2))}\n`
      : listing.summary(),
  );
  return reports.some(({ errors }) => errors.length > 0) ? 1 : 0;
}
