// Fits a scenario to the project that it is written into.
import path from 'node:path';
import { CONFIG_NAME, findConfig, loadProject } from '../../../environment/config/project.js';
import type { Operation } from '../../../contract/model/contract.js';
import { loadContractSync } from '../../../contract/raml/load.js';
import { isFile } from '../../../base/system/files.js';
import type { Call } from '../recording/call.js';
import type { Output } from '../contract/contract.js';
import { moduleStyleFor } from './module-style.js';
import { writeScenario } from './scenario.js';
import { stepsOfContract, stepsOfRecording } from './steps.js';

function operationsOf(config: string, cwd: string): Operation[] {
  const { contracts } = loadProject({ cwd, config });
  return contracts.filter(isFile).flatMap((file) => loadContractSync(file, cwd).operations);
}

/** `file` is the absolute path that the scenario will have. */
export function scenarioFor(calls: readonly Call[], file: string, cwd: string): Output {
  const config = findConfig(path.dirname(file)) ?? findConfig(cwd);
  const matched = stepsOfContract(calls, config === undefined ? [] : operationsOf(config, cwd));
  const hasContract = matched.some(({ name }) => name !== undefined);
  const title = path.basename(file).replace(/(\.spec|\.test)?\.\w+$/, '');
  const output = writeScenario(hasContract ? matched : stepsOfRecording(calls), title, moduleStyleFor(file));
  if (hasContract) return output;
  const remedy = `convert the recording to a .raml file too, and name that in ${CONFIG_NAME}`;
  return { ...output, notes: [...output.notes, `no contract of the project has these calls; ${remedy}`] };
}
