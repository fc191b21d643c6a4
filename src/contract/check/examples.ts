import type { Contract, Operation } from '../model/contract.js';
import { requestShapes, responseShapes, successResponses } from '../model/operation.js';
import { unlessRefused, type Problem } from '../../base/data/problem.js';
import type { Example, Shape } from '../model/shape.js';
import { describeMismatches, type Mismatch } from '../schema/mismatch.js';
import { validate } from '../schema/validate.js';

/** How an example breaks its type. XML text is not judged here: that takes its media type. */
export function exampleMismatches(shape: Shape, { value, syntax }: Example): Mismatch[] {
  return syntax === 'xml' || syntax === 'malformed' || shape.fault || shape.xmlSchema ? [] : validate(shape, value);
}

/** Under `strict: false` an example may break its type on purpose, and is then no valid message. */
export function breaksItsType(shape: Shape, example: Example): boolean {
  return !example.strict && exampleMismatches(shape, example).length > 0;
}

export function exampleProblem(
  { name, at }: Example,
  mismatches: readonly Mismatch[],
  mask?: (text: string) => string,
): Problem[] {
  if (mismatches.length === 0) return [];
  const message = `the example${name === undefined ? '' : ` "${name}"`} breaks its type: ${describeMismatches(mismatches, mask)}`;
  return [{ level: 'slip', message, at }];
}

function usedShapes(operation: Operation): Shape[] {
  return [...requestShapes(operation), ...successResponses(operation).flatMap(responseShapes)];
}

/** The contract's problems that a run shows, with the broken examples of its requests and successful responses. */
export function contractWarnings({ problems, operations }: Contract, mask?: (text: string) => string): Problem[] {
  const warnings = problems.filter(({ level }) => level !== 'nit');
  const seen = new Set<Example>();
  for (const shape of operations.flatMap((operation) => (operation.faults.length > 0 ? [] : usedShapes(operation)))) {
    for (const example of shape.examples) {
      if (seen.has(example) || !example.strict) continue;
      seen.add(example);
      // A schema that cannot be compiled errors its own cases.
      const mismatches = unlessRefused(() => exampleMismatches(shape, example)) ?? [];
      warnings.push(...exampleProblem(example, mismatches, mask));
    }
  }
  return [
    ...new Map(
      warnings.map((warning) => [`${warning.at.file}:${warning.at.line} ${warning.message}`, warning]),
    ).values(),
  ];
}
