import assert from 'node:assert/strict';
import { formatProblem } from '../../../dist/base/data/problem.js';
import { loadContractSync } from '../../../dist/contract/raml/load.js';
import { createProject } from '../../support/project.js';

/** Reads `main` as api.raml, beside `files`. */
export function read(main, files) {
  return loadContractSync('api.raml', createProject({ 'api.raml': main, ...files }).root);
}

export const problemsOf = (contract) =>
  contract.problems.map((problem) => `${problem.level} ${formatProblem(problem)}`);

/** As `read`, for a contract that must have no problem at all. */
export function readSound(main, files) {
  const contract = read(main, files);
  assert.deepEqual(problemsOf(contract), []);
  return contract;
}

export const operationOf = (contract, key) => contract.operations.find((operation) => operation.key === key);

/** `limit?: integer` for each parameter. */
export const signatures = (parameters) =>
  parameters.map(({ name, required, shape }) => `${name}${required ? '' : '?'}: ${shape.kind}`);

export const examplesOf = ({ shape }) => shape.examples.map(({ value }) => value);
