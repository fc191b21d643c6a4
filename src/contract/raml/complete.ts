// The parts of an operation that can be filled in only once its types are complete.
import { cached } from '../../base/data/cache.js';
import type { Parameter } from '../model/contract.js';
import { requestShapes, responseShapes } from '../model/operation.js';
import { isExtensionParameter } from '../model/path-template.js';
import type { Problem } from '../../base/data/problem.js';
import { alternativesOf, partsOf, propertyNamed, type Shape } from '../model/shape.js';
import { extensionFor } from './paths.js';
import type { DraftOperation } from './resources.js';

const shapesOf = (operation: DraftOperation): Shape[] => [
  ...requestShapes(operation),
  ...operation.responses.flatMap(responseShapes),
];

/** The properties of a `queryString`. Of a union's, only those that every member requires are required. */
function queryParametersOf(queryString: Shape): Parameter[] {
  const members = alternativesOf(queryString);
  const byName = new Map(
    members.flatMap((member) => member.properties ?? []).map((property) => [property.name, property]),
  );
  return [...byName.values()].map((property) => ({
    ...property,
    required: members.every((member) => propertyNamed(member, property.name)?.required),
  }));
}

function withReservedValues(operation: DraftOperation, version: string | undefined): Parameter[] {
  return operation.uriParameters.map((parameter) => {
    const { name, shape } = parameter;
    const extension = isExtensionParameter(name) ? extensionFor(name, operation) : undefined;
    const value = name === 'version' ? version : extension;
    const hasOwnValue = shape.default !== undefined || shape.enum !== undefined || shape.kind !== 'string';
    return value === undefined || hasOwnValue ? parameter : { ...parameter, shape: { ...shape, default: value } };
  });
}

/** For each shape, the faults of all that it contains. */
function faultsByShape(roots: readonly Shape[]): Map<Shape, Problem[]> {
  const containers = new Map<Shape, Shape[]>(roots.map((root) => [root, []]));
  for (const shape of containers.keys()) {
    for (const part of partsOf(shape)) cached(containers, part, () => []).push(shape);
  }
  const faults = new Map<Shape, Problem[]>();
  for (const faulty of containers.keys()) {
    if (!faulty.fault) continue;
    const affected = new Set([faulty]);
    for (const shape of affected) {
      const known = faults.get(shape) ?? [];
      // A few causes are enough to explain why an operation cannot run.
      if (known.length >= 5 || known.includes(faulty.fault)) continue;
      faults.set(shape, [...known, faulty.fault]);
      for (const container of containers.get(shape)!) affected.add(container);
    }
  }
  return faults;
}

export function completeOperations(
  operations: readonly DraftOperation[],
  version: string | undefined,
  hasFaults: boolean,
): void {
  for (const operation of operations) {
    if (operation.queryString) {
      operation.queryParameters = [...operation.queryParameters, ...queryParametersOf(operation.queryString)];
    }
    operation.uriParameters = withReservedValues(operation, version);
  }
  if (!hasFaults) return;
  const faults = faultsByShape(operations.flatMap(shapesOf));
  for (const operation of operations) {
    operation.faults = [
      ...new Set([...operation.faults, ...shapesOf(operation).flatMap((shape) => faults.get(shape) ?? [])]),
    ];
  }
}
