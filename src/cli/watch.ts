// --watch. Each run has a process of its own, so hooks start afresh and a run ends and cleans up as any other does.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { loadProject, type Project } from '../environment/config/project.js';
import { selectTarget } from '../environment/config/target.js';
import { messageOf, SetupError } from '../base/data/problem.js';
import { watchedFiles } from '../mock/watched-files.js';
import { loadContracts, type SetupOptions } from '../run/load-plan.js';
import { FileWatcher } from '../base/system/file-watcher.js';
import { printable } from '../base/text/printable.js';
import { stderr } from './terminal.js';

/** As many as can be found. The run itself reports what is wrong. */
async function inputsOf(first: Project, options: SetupOptions): Promise<{ files: string[]; isWhole: boolean }> {
  const files = watchedFiles({ project: first, contracts: [] });
  try {
    const project = loadProject(options);
    files.push(...watchedFiles({ project, contracts: [] }));
    const contracts = await loadContracts(project, options.allowRemote);
    files.push(...watchedFiles({ project, contracts }), ...selectTarget(project, options, options.variables).envFiles);
    return { files, isWhole: contracts.every(({ problems }) => problems.every(({ level }) => level !== 'fault')) };
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    return { files, isWhole: false };
  }
}

/** Ends at a signal, with the code of the last run. `outputs` are the files that a run writes. */
export async function watchRuns(
  options: SetupOptions,
  outputs: readonly (string | undefined)[],
  variables: Readonly<Record<string, string>>,
): Promise<number> {
  const project = loadProject(options);
  const written = outputs.flatMap((file) => (file === undefined ? [] : path.resolve(file)));
  let [hasChanged, isStopped, code] = [false, false, 0];
  let wake = (): void => undefined;
  let child: ChildProcess | undefined;
  const watcher = new FileWatcher({
    onChange: () => ((hasChanged = true), wake()),
    onError: (error) => stderr().write(`error: ${printable(messageOf(error))}\n`),
    matters: (file) =>
      written.some((each) => file.startsWith(each) || each.startsWith(file + path.sep)) ? false : undefined,
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => ((isStopped = true), child?.kill(signal), wake()));
  }

  while (!isStopped) {
    const { files, isWhole } = await inputsOf(project, options);
    await watcher.follow(files, project.root, !isWhole);
    if (isStopped) break;
    const env = { ...process.env, ...variables };
    child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], { stdio: 'inherit', env });
    code = ((await once(child, 'exit')) as [number | null])[0] ?? 130;
    if (isStopped) break;
    stderr().write('\nwatching for changes; Ctrl-C ends it\n');
    await stderr().flush();
    if (!hasChanged) await new Promise<void>((resolve) => (wake = resolve));
    hasChanged = false;
  }
  return code;
}
