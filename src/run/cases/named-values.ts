// Applies `values`, whether from the config, a hook or a capture, to a request.
import type { Operation, Parameter } from '../../contract/model/contract.js';
import { isKeyOf, isOperationKey } from '../../contract/model/operation.js';
import { alternativesOf, propertyNamed, type Shape } from '../../contract/model/shape.js';
import { getOwn, isObject, setOwn, valuesEqual, type Value, type ValueObject } from '../../base/data/value.js';
import { asTypeWants } from '../../contract/wire/parameters.js';
import type { BodyInput, Input, PlannedRequest } from './case.js';

type NamedSource = 'values' | 'captured';

/** The values that hold for one operation: the general ones under its own. */
export function valuesFor(values: ValueObject, operation: Operation): ValueObject {
  const entries = Object.entries(values).filter(([, value]) => value !== undefined);
  const own = entries.flatMap(([key, value]) =>
    isOperationKey(key) && isKeyOf(key, operation) && isObject(value) ? Object.entries(value) : [],
  );
  return Object.fromEntries([...entries.filter(([key]) => !isOperationKey(key)), ...own]);
}

function setInputs(
  inputs: readonly Input[],
  declared: readonly Parameter[],
  find: (name: string) => Value | undefined,
  source: NamedSource,
): Input[] {
  const names = new Set([...inputs, ...declared].map(({ name }) => name));
  return [...names].flatMap((name): Input[] => {
    const [planned, value] = [inputs.find((input) => input.name === name), find(name)];
    if (value === undefined || planned?.isPinned) return planned ? [planned] : [];
    return [{ name, value, source }];
  });
}

function setProperties(value: Value, shapes: readonly Shape[], values: ValueObject, isTop: boolean): Value {
  const owners = shapes.flatMap(alternativesOf);
  if (Array.isArray(value)) {
    return value.map((item) =>
      setProperties(
        item,
        owners.flatMap((shape) => shape.items ?? []),
        values,
        false,
      ),
    );
  }
  if (!isObject(value)) return value;
  const declared =
    isTop && owners.length === 1 ? (owners[0]!.properties ?? []).filter(({ shape }) => !shape.readOnly) : [];
  const result: ValueObject = {};
  for (const name of new Set([...Object.keys(value), ...declared.map((property) => property.name)])) {
    const inner = owners.flatMap((shape) => propertyNamed(shape, name)?.shape ?? []);
    const [given, present] = [getOwn(values, name), getOwn(value, name)];
    if (given !== undefined) setOwn(result, name, asTypeWants(inner[0], given));
    else if (present !== undefined) setOwn(result, name, setProperties(present, inner, values, false));
  }
  return result;
}

export function withBodyValue(body: BodyInput, value: Value, source: BodyInput['source']): BodyInput {
  return valuesEqual(value, body.value) ? body : { ...body, value, source, example: undefined };
}

/** `values` must come from `valuesFor`. A declared parameter that has a value is sent, even if it is optional. */
export function applyValues(
  request: PlannedRequest,
  operation: Operation,
  values: ValueObject,
  source: NamedSource = 'values',
): PlannedRequest {
  const names = Object.keys(values);
  if (names.length === 0) return request;
  const schemes = operation.securedBy.map(({ scheme }) => scheme);
  const byName = (name: string): Value | undefined => getOwn(values, name);
  const inAnyCase = (name: string): Value | undefined =>
    byName(names.find((key) => key.toLowerCase() === name.toLowerCase()) ?? name);
  const { body } = request;
  const given = new Map([...(body?.given ?? []), ...names.map((name) => [name, source] as const)]);
  return {
    uri: setInputs(request.uri, [], byName, source),
    query: setInputs(
      request.query,
      [...operation.queryParameters, ...schemes.flatMap((scheme) => scheme.queryParameters)],
      byName,
      source,
    ),
    headers: setInputs(
      request.headers,
      [...operation.headers, ...schemes.flatMap((scheme) => scheme.headers)],
      inAnyCase,
      source,
    ),
    body:
      body && !body.isPinned
        ? { ...withBodyValue(body, setProperties(body.value, [body.shape], values, true), source), given }
        : body,
  };
}

/** The names by which `values` can reach into a request. */
export function namesTakenBy({ body }: PlannedRequest, operation: Operation): Set<string> {
  const keysIn = (value: Value | undefined): string[] =>
    Array.isArray(value)
      ? value.flatMap(keysIn)
      : isObject(value)
        ? Object.entries(value).flatMap(([key, item]) => [key, ...keysIn(item)])
        : [];
  const { baseParameters, uriParameters, queryParameters, headers, securedBy } = operation;
  const ofSchemes = securedBy.flatMap(({ scheme }) => [...scheme.headers, ...scheme.queryParameters]);
  const parameters = [
    ...baseParameters,
    ...uriParameters,
    ...queryParameters,
    ...headers,
    ...ofSchemes,
    ...(body?.shape.properties ?? []),
  ];
  return new Set([...parameters.map(({ name }) => name), ...keysIn(body?.value)]);
}
