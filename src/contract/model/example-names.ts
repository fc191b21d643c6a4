// Request and response examples that share a name belong together.
import type { Operation, Response } from './contract.js';
import { requestShapes, responseShapes, successResponses } from './operation.js';
import type { Example, Shape } from './shape.js';

function namesIn(shapes: readonly Shape[]): string[] {
  return [...new Set(shapes.flatMap((shape) => shape.examples.flatMap(({ name }) => name ?? [])))];
}

export function requestExampleNames(operation: Operation): string[] {
  return namesIn(requestShapes(operation));
}

export function requestExamples(operation: Operation): Example[] {
  return requestShapes(operation).flatMap((shape) => shape.examples);
}

/** The responses that have an example of this name; where a successful one has, only the successful ones. */
export function pairedResponses(operation: Operation, name: string): Response[] {
  const paired = operation.responses.filter((response) => namesIn(responseShapes(response)).includes(name));
  const successes = successResponses(operation).filter((response) => paired.includes(response));
  return successes.length > 0 ? successes : paired;
}

export function pairsWithError(operation: Operation, name: string): boolean {
  const [response] = pairedResponses(operation, name);
  return response !== undefined && !successResponses(operation).includes(response);
}
