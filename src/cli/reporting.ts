// Connects the reporters named on the command line to standard output and to files.
import path from 'node:path';
import { userCodeOf } from '../environment/config/project.js';
import type { Contract } from '../contract/model/contract.js';
import { messageOf, SetupError } from '../base/data/problem.js';
import { REPORTERS } from '../results/report/formats.js';
import type { Formats, ReporterContext } from '../results/report/reporter.js';
import { defuseCommands } from '../results/report/workflow-commands.js';
import type { RunEvent } from '../results/results.js';
import type { Setup } from '../run/load-plan.js';
import { assertWritable, writeAtomically } from '../base/system/files.js';
import { findUserModule } from '../base/system/user-module.js';
import { didYouMean } from '../base/text/suggest.js';
import { reserveStdout, stderr, stdout, type Output } from './terminal.js';

export interface ReporterChoice {
  readonly name: string;
  /** A file, else the stream. */
  readonly file?: string;
  readonly stream?: Output;
}

/** Annotations are lines among others in a job's log, so `github` shares standard output with the terminal report. */
const SHARES_STDOUT = new Set(['pretty', 'github']);
const STDOUT_NAMES = new Set(['', '-', '/dev/stdout']);

/** The terminal report is always there: on standard error where a machine format has standard output. */
export function chooseReporters(flags: readonly string[] = [], formats: object = REPORTERS): ReporterChoice[] {
  const chosen = [...new Set(flags)].map((flag) => {
    const [name = '', ...rest] = flag.split('=');
    const names = Object.keys(formats);
    if (!names.includes(name)) {
      throw new SetupError(`unknown reporter "${name}"; there are ${names.join(', ')}${didYouMean(name, names)}`);
    }
    if (rest.length > 0 && rest.join('') === '') throw new SetupError(`--reporter ${name}= needs a file after the "="`);
    const file = rest.join('=');
    return { name, file: STDOUT_NAMES.has(file) ? undefined : file };
  });
  const files = chosen.flatMap(({ file }) => (file === undefined ? [] : path.resolve(file)));
  if (new Set(files).size < files.length) throw new SetupError('two reporters name the same file');
  const printing = chosen.filter(({ file }) => file === undefined);
  const [machine, rival] = printing.filter(({ name }) => !SHARES_STDOUT.has(name));
  if (rival) {
    throw new SetupError(
      `${machine!.name} and ${rival.name} cannot share standard output; write one to a file with --reporter ${rival.name}=FILE`,
    );
  }
  if (machine) reserveStdout();
  if (!printing.some(({ name }) => name === 'pretty')) chosen.unshift({ name: 'pretty', file: undefined });
  return chosen.map((choice) =>
    choice.file === undefined ? { ...choice, stream: machine && choice !== machine ? stderr() : stdout() } : choice,
  );
}

/** A file that can no longer be written does not cost the others. */
function saveAll(reports: readonly { file?: string; chunks: string[] }[]): void {
  const faults: string[] = [];
  for (const { file, chunks } of reports) {
    try {
      if (file !== undefined) writeAtomically(file, chunks.join(''));
    } catch (error) {
      faults.push(messageOf(error));
    }
  }
  if (faults.length > 0) throw new SetupError(faults.join('; '));
}

export interface Sources extends Pick<Setup, 'project' | 'secrets' | 'variables'> {
  readonly contracts: readonly Contract[];
}

export interface ReportingOptions extends Pick<ReporterContext, 'isVerbose' | 'command'> {
  /** Further files that the command reads. */
  readonly inputs: readonly (string | undefined)[];
}

/** Finds an unwritable file now, before the first request. */
export async function openReporters<Event = RunEvent>(
  choices: readonly ReporterChoice[],
  { project, contracts, secrets, variables }: Sources,
  { inputs: named, ...style }: ReportingOptions,
  formats = REPORTERS as Formats<Event>,
): Promise<{ onEvent: (event: Event) => void; save: () => void }> {
  const files = contracts.flatMap((contract) => contract.files);
  const operations = contracts.flatMap((contract) => contract.operations);
  const inputs = new Set([
    project.configFile,
    ...project.contracts,
    ...named.map((file) => file && path.resolve(file)),
    ...files.map((file) => file.path),
    ...userCodeOf(project, operations).map(({ file }) => findUserModule(file)),
  ]);
  const opened = await Promise.all(
    choices.map(async ({ name, file, stream }) => {
      if (file !== undefined && inputs.has(path.resolve(file))) {
        throw new SetupError(`the ${name} report would overwrite ${file}, which the run reads`);
      }
      if (file !== undefined) assertWritable(file);
      const chunks: string[] = [];
      const write = (text: string): void =>
        stream ? stream.write(name === 'github' ? text : defuseCommands(text)) : void chunks.push(text);
      const context: ReporterContext = {
        ...style,
        write,
        hasColor: stream?.hasColor ?? false,
        columns: stream?.columns,
        files,
        mask: (text) => secrets.maskDocument(text),
        showsSecrets: secrets.areShown,
        variables,
        cwd: project.cwd,
      };
      // A hook may change the working folder.
      return { file: file && path.resolve(file), chunks, handle: (await formats[name]!())(context) };
    }),
  );
  return {
    onEvent: (event) => opened.forEach(({ handle }) => handle(event)),
    save: () => saveAll(opened),
  };
}
