// Recognises a request that equals a named example, so that it can get the response of the same name.
import type { ReceivedRequest } from '../contract/check/request.js';
import type { Operation, Parameter } from '../contract/model/contract.js';
import type { Shape } from '../contract/model/shape.js';
import { valuesEqual, type Value } from '../base/data/value.js';
import { pairedResponses, pairsWithError, requestExampleNames } from '../contract/model/example-names.js';
import { headerText } from '../contract/wire/http.js';
import { fromFields, parseFields, toHeaderText, toText, toTexts } from '../contract/wire/parameters.js';

/** The names of request examples that also name a response example. */
export function pairedNames(operation: Operation): string[] {
  return requestExampleNames(operation).filter((name) => pairedResponses(operation, name).length > 0);
}

/** How many parts of the request have an example of this name; 0 where any of them differs from it. */
function agreement(operation: Operation, name: string, request: ReceivedRequest, body: Value | undefined): number {
  const fields = parseFields(request.query);
  const test = (shape: Shape | undefined, equals: (value: Value, text?: string) => boolean): boolean[] =>
    (shape?.examples ?? [])
      .filter((example) => example.name === name)
      .map(({ value, literal, text }) => equals(value, text) || (literal !== undefined && equals(literal)));
  const each = (parameters: readonly Parameter[], equals: (name: string, value: Value) => boolean): boolean[] =>
    parameters.flatMap((parameter) => test(parameter.shape, (value) => equals(parameter.name, value)));
  const { uriParameters, queryParameters, queryString, headers, bodies } = operation;
  const sent = request.body.toString().trim();
  const ofBodies = bodies.flatMap(({ shape }) =>
    test(shape, (value, text) => valuesEqual(value, body) || (text ?? toText(value)).trim() === sent),
  );
  const results = [
    ...each(uriParameters, (key, value) => request.uri.get(key) === toText(value)),
    ...each(queryParameters, (key, value) => valuesEqual([...(fields.get(key) ?? [])], toTexts(value))),
    ...test(queryString, (value) => valuesEqual(fromFields(queryString!, fields), value)),
    ...each(headers, (key, value) => headerText(request.headers, key.toLowerCase()) === toHeaderText(value)),
    ...(ofBodies.length > 0 ? [ofBodies.includes(true)] : []),
  ];
  return results.includes(false) ? 0 : results.length;
}

/** Of several names that fit, the one that accounts for most of the request; then an error, which is the more special. */
export function matchingName(
  operation: Operation,
  names: readonly string[],
  request: ReceivedRequest,
  body: Value | undefined,
): string | undefined {
  const rated = names
    .map((name) => ({ name, parts: agreement(operation, name, request, body) }))
    .filter(({ parts }) => parts > 0);
  return rated.sort(
    (a, b) =>
      b.parts - a.parts || Number(pairsWithError(operation, b.name)) - Number(pairsWithError(operation, a.name)),
  )[0]?.name;
}
