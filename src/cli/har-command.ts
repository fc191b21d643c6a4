import fs from 'node:fs';
import path from 'node:path';
import { SetupError } from '../base/data/problem.js';
import { writeContract } from '../commands/har/contract/contract.js';
import { scenarioFor } from '../commands/har/scenario/project-scenario.js';
import { readRecording } from '../commands/har/recording/recording.js';
import { isFile, writeAtomically } from '../base/system/files.js';
import { printable } from '../base/text/printable.js';
import { surroundings } from '../environment/host/surroundings.js';
import { stderr, stdout } from './terminal.js';

export interface HarFlags {
  readonly file?: string;
  readonly output?: string;
  readonly filter?: string;
  readonly force?: boolean;
}

const CONTRACT = /\.raml$/i;
const SCENARIO = /\.([cm]?js|ts)$/;

function checkOutput(output: string, recording: string, force = false): void {
  if (!CONTRACT.test(output) && !SCENARIO.test(output)) {
    throw new SetupError(`cannot tell what to write to ${output}; name a .raml contract or a .spec.js scenario`);
  }
  if (!isFile(output)) return;
  if (isFile(recording) && fs.realpathSync(recording) === fs.realpathSync(output)) {
    throw new SetupError(`${output} is the recording itself; name another output`);
  }
  if (!force) throw new SetupError(`${output} already exists; --force replaces it`);
}

export function har(argument: string | undefined, { file, output, filter, force }: HarFlags): number {
  const recording = argument ?? file;
  if (recording === undefined) throw new SetupError('name a recording: raml-runner har session.har -o api.raml');
  if (file !== undefined && file !== recording) {
    throw new SetupError(`name one recording, not both ${argument} and ${file}`);
  }
  if (output !== undefined) checkOutput(output, recording, force);

  const { cwd } = surroundings();
  const { calls, notes } = readRecording(path.resolve(cwd, recording), recording, filter);
  const isScenario = output !== undefined && SCENARIO.test(output);
  const result = isScenario ? scenarioFor(calls, path.resolve(cwd, output), cwd) : writeContract(calls);
  if (output !== undefined) writeAtomically(output, result.text);
  for (const note of [...notes, ...result.notes]) stderr().write(`note: ${printable(note)}\n`);
  stdout().write(output === undefined ? result.text : `${printable(`Wrote ${output}: ${result.summary}`)}\n`);
  return 0;
}
