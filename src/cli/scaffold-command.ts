import { loadProject } from '../environment/config/project.js';
import { loadContracts } from '../run/load-plan.js';
import { scaffoldHandlers } from './scaffold/scaffold.js';
import { countOf, printable } from '../base/text/printable.js';
import { surroundings } from '../environment/host/surroundings.js';
import { stdout } from './terminal.js';

export async function scaffold(
  file: string | undefined,
  flags: { config?: string; allowRemote?: boolean },
): Promise<number> {
  const project = loadProject({ ...surroundings(), file, config: flags.config });
  const operations = (await loadContracts(project, flags.allowRemote)).flatMap((contract) => contract.operations);
  const { file: written, added, kept } = await scaffoldHandlers(project, operations);
  stdout().write(
    `${printable(written)}: added ${countOf(added.length, 'handler')}, kept ${kept}\n${added.map((name) => `  ${name}\n`).join('')}`,
  );
  return 0;
}
