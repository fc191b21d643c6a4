import fs from 'node:fs';
import path from 'node:path';
import { faultsIn } from '../contract/model/operation.js';
import { loadProject } from '../environment/config/project.js';
import { formatProblem, SetupError } from '../base/data/problem.js';
import { describeContracts, type Documentation } from '../commands/docs/describe.js';
import { renderPage } from '../commands/docs/html/page.js';
import { isGenerated } from '../commands/docs/mark.js';
import { renderMarkdown } from '../commands/docs/markdown/document.js';
import { paletteFor } from '../results/report/palette.js';
import { renderWarnings } from '../results/report/pretty.js';
import { loadContracts } from '../run/load-plan.js';
import { displayPath, isFile, onFile, writeAtomically } from '../base/system/files.js';
import { countOf, printable } from '../base/text/printable.js';
import { surroundings } from '../environment/host/surroundings.js';
import { stderr, stdout } from './terminal.js';

interface DocsFlags {
  readonly config?: string;
  readonly allowRemote?: boolean;
  readonly output?: string;
  readonly force?: boolean;
}

function rendererFor(output: string): (documentation: Documentation) => string {
  if (/\.html?$/i.test(output)) return renderPage;
  if (/\.(md|markdown)$/i.test(output)) return renderMarkdown;
  throw new SetupError(`cannot tell the format of ${output}; end --output in .html or .md`);
}

function refuseForeignFile(file: string, name: string): void {
  const text = onFile(`read ${name}`, () => (isFile(file) ? fs.readFileSync(file, 'latin1') : ''));
  if (text !== '' && !isGenerated(text)) {
    throw new SetupError(
      `${name} exists and was not written by raml-runner docs; choose another --output, or replace it with --force`,
    );
  }
}

export async function docs(file: string | undefined, flags: DocsFlags): Promise<number> {
  const { cwd } = surroundings();
  const output = path.resolve(cwd, flags.output ?? 'api.html');
  const name = displayPath(output, cwd);
  const render = rendererFor(name);
  const project = loadProject({ cwd, file, config: flags.config });
  if (!flags.force) refuseForeignFile(output, name);
  const contracts = await loadContracts(project, flags.allowRemote);
  writeAtomically(output, render(describeContracts(contracts)));

  const paint = paletteFor(stdout().hasColor);
  for (const { title, operations, types } of contracts) {
    const counts = `${countOf(operations.length, 'operation')} and ${countOf(types.length, 'type')}`;
    stdout().write(`${paint.bold(printable(title))}: wrote ${counts} to ${printable(name)}\n`);
  }
  const faults = new Set(faultsIn(contracts));
  const slips = contracts
    .flatMap(({ problems }) => problems)
    .filter((each) => each.level !== 'nit' && !faults.has(each));
  stdout().write(renderWarnings([...project.warnings.map((message) => ({ message })), ...slips], paint));
  await stdout().flush();
  for (const fault of new Set([...faults].map(formatProblem))) stderr().write(`error: ${printable(fault)}\n`);
  return faults.size > 0 ? 2 : 0;
}
