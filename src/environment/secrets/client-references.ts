// The spellings of `clientId` that, in these contracts, refer to an item of `/clients` and so are no secret.
import type { Contract, Operation } from '../../contract/model/contract.js';
import { operationsOf, responseShapes } from '../../contract/model/operation.js';
import { partsOf, type Shape } from '../../contract/model/shape.js';
import { grantsAccess, isClientId, namesClients, provesCaller } from '../../inference/names/clients.js';

const namesOf = (inputs: readonly { readonly name: string }[]): string[] => inputs.map(({ name }) => name);

/** The property names of each object in `roots`. */
function objectsIn(roots: readonly Shape[]): string[][] {
  const shapes = new Set(roots);
  for (const shape of shapes) for (const part of partsOf(shape)) shapes.add(part);
  return Array.from(shapes, ({ properties = [] }) => namesOf(properties));
}

const bodyShapes = ({ bodies, responses }: Operation): Shape[] => [
  ...bodies.map(({ shape }) => shape),
  ...responses.flatMap(responseShapes),
];

/** The names that the operation takes where a credential would go. */
function credentialPlaces(operation: Operation): string[] {
  const { template, headers, queryParameters, bodies, runner } = operation;
  const query = namesOf(queryParameters);
  if (grantsAccess(template) || runner?.first) {
    return [...namesOf(headers), ...query, ...objectsIn(bodies.map(({ shape }) => shape)).flat()];
  }
  const required = namesOf(queryParameters.filter((parameter) => parameter.required));
  return [...namesOf(headers), ...(provesCaller(query) ? query : required)];
}

/** Masking goes by name, so a spelling that is a credential anywhere stays one everywhere. */
export function clientReferenceNames(contracts: readonly Contract[]): Set<string> {
  const operations = operationsOf(contracts);
  if (!operations.some(({ template }) => template.split('/').some(namesClients))) return new Set();
  const objects = objectsIn(operations.flatMap(bodyShapes));
  const credentials = new Set([...objects.filter(provesCaller).flat(), ...operations.flatMap(credentialPlaces)]);
  return new Set(objects.flat().filter((name) => isClientId(name) && !credentials.has(name)));
}
