// What a contract says about secrets: the names that hold them by their role, and the words that can be none.
import type { Contract } from '../../contract/model/contract.js';
import { operationsOf, requestShapes, responseShapes } from '../../contract/model/operation.js';
import { partsOf, type Shape } from '../../contract/model/shape.js';
import { isBareKeyName, isOrdinaryName } from '../../inference/names/secrets.js';

/** The headers and query parameters that security schemes declare, in lower case. */
export function credentialNames(contracts: readonly Contract[]): Set<string> {
  const parameters = contracts.flatMap(({ securitySchemes }) =>
    securitySchemes.flatMap(({ headers, queryParameters }) => [...headers, ...queryParameters]),
  );
  return new Set(parameters.filter(({ name }) => !isOrdinaryName(name)).map(({ name }) => name.toLowerCase()));
}

/** The keys by which its paths address items, as in `/{projectKey}`. */
export function itemKeyNames(contracts: readonly Contract[]): Set<string> {
  const names = new Set(operationsOf(contracts).flatMap(({ uriParameters }) => uriParameters.map(({ name }) => name)));
  return new Set([...names].filter(isBareKeyName));
}

/** The names of its paths, parameters and properties. */
export function publicWords(contracts: readonly Contract[]): Set<string> {
  const operations = operationsOf(contracts);
  const shapes = new Set<Shape>(
    operations.flatMap((each) => [...requestShapes(each), ...each.responses.flatMap(responseShapes)]),
  );
  const names = new Set(operations.map(({ basePath, template }) => basePath + template));
  for (const shape of shapes) {
    for (const part of partsOf(shape)) shapes.add(part);
    for (const { name } of shape.properties ?? []) names.add(name);
  }
  for (const { queryParameters, headers, responses } of operations) {
    for (const { name } of [...queryParameters, ...headers, ...responses.flatMap((each) => each.headers)]) {
      names.add(name);
    }
  }
  return new Set([...names].join(' ').match(/[\p{L}\d_-]+/gu));
}
