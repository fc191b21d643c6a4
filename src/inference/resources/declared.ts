// What an operation's types and statuses say about its purpose.
import type { Operation, Parameter } from '../../contract/model/contract.js';
import { successResponses } from '../../contract/model/operation.js';
import { alternativesOf, type Shape } from '../../contract/model/shape.js';
import { isObject, type Value } from '../../base/data/value.js';
import { COMMAND_INPUTS, isFilterName, MODIFIERS, withoutHeaderPrefix } from '../names/inputs.js';
import { isListControl } from '../names/paging.js';
import { isHarmful, verbOf } from '../names/verbs.js';
import { hasWord, isIdName, isOneOf, plain } from '../names/words.js';
import { wrapsList } from '../records/envelopes.js';

export const declares = ({ responses }: Operation, status: number): boolean =>
  responses.some((response) => response.status === status);

export const declaresLocation = ({ responses }: Operation): boolean =>
  responses.some(
    ({ status, headers }) => Number(status) < 400 && headers.some(({ name }) => plain(name) === 'location'),
  );

export function isSilent(operation: Operation): boolean {
  const successes = successResponses(operation);
  return successes.length > 0 && successes.every(({ status }) => status === 204);
}

export interface Field {
  readonly name: string;
  readonly isRequired: boolean;
  readonly isList: boolean;
  readonly shape?: Shape;
}

const exampleOf = (shape: Shape): Value | undefined => shape.examples[0]?.value;

const fields = new WeakMap<Shape, Field[]>();

function fieldsOf(shape: Shape | undefined): Field[] {
  return shape ? (fields.get(shape) ?? fields.set(shape, readFields(shape)).get(shape)!) : [];
}

function readFields(shape: Shape): Field[] {
  const declared = alternativesOf(shape).flatMap(({ properties = [] }) => properties);
  if (declared.length > 0) {
    return declared.map(({ name, required, shape: inner }) => ({
      name,
      isRequired: required,
      isList: inner.kind === 'array',
      shape: inner,
    }));
  }
  const example = exampleOf(shape);
  const entries = isObject(example) ? Object.entries(example) : [];
  return entries.map(([name, value]) => ({ name, isRequired: true, isList: Array.isArray(value) }));
}

/** The top-level properties of its body, by type or else by example. */
export const bodyFields = (operation: Operation): Field[] => fieldsOf(operation.bodies[0]?.shape);

const isList = (shape: Shape): boolean => shape.kind === 'array' || Array.isArray(exampleOf(shape));

export const takesList = ({ bodies: [body] }: Operation): boolean => body !== undefined && isList(body.shape);

export const answerShape = (operation: Operation): Shape | undefined =>
  successResponses(operation).flatMap(({ bodies }) => bodies)[0]?.shape;

/** Whether a success holds a list, also in an envelope. Undefined where the contract does not say. */
export function answersList(operation: Operation, noun: string): boolean | undefined {
  const shape = answerShape(operation);
  if (shape && isList(shape)) return true;
  const found = fieldsOf(shape);
  return found.length === 0 ? undefined : wrapsList(found, noun);
}

export const declaresRecord = (operation: Operation): boolean => fieldsOf(answerShape(operation)).length > 0;

/** Whether a success is a record with an id or that property, as against a count or a summary. */
export const answersItem = (operation: Operation, property: string): boolean =>
  fieldsOf(answerShape(operation)).some(({ name }) => isIdName(name) || plain(name) === plain(property));

const FILE_TYPE = /^(image|audio|video)\/|pdf|zip|tar|csv|octet-stream/;

export const answersFile = (operation: Operation): boolean =>
  successResponses(operation)
    .flatMap(({ bodies }) => bodies)
    .some(({ shape, mediaType }) => shape.kind === 'file' || FILE_TYPE.test(mediaType));

/** The headers of its successes, and the properties on the first two levels of their body. */
export function answerNames(operation: Operation): string[] {
  const outer = fieldsOf(answerShape(operation));
  const headers = successResponses(operation).flatMap((response) => response.headers);
  return [...headers, ...outer, ...outer.flatMap(({ shape }) => fieldsOf(shape))].map(({ name }) => name);
}

const WRITING_STATEMENT =
  /^\s*(mutation\b|delete\s+from\s|insert\s+into\s|update\s+\S+\s+set\s|truncate\s|(drop|alter|create)\s+(table|database|index|view)\s)/i;

/** Whether what looks like a question may carry an order, as `?action=delete` or a statement of SQL does. */
export function carriesHarmfulCommand(operation: Operation): boolean {
  const textsOf = (value: Value | undefined): string[] =>
    typeof value === 'string' ? [value] : isObject(value) ? Object.values(value).flatMap(textsOf) : [];
  const written = (shape: Shape | undefined): string[] =>
    shape ? [...shape.examples.map(({ value }) => value), ...(shape.enum ?? []), shape.default].flatMap(textsOf) : [];
  const isOrder = (name: string, texts: readonly string[]): boolean =>
    isOneOf(name, COMMAND_INPUTS) && texts.some((text) => isHarmful(verbOf(text)));
  const [body] = operation.bodies;
  const inExamples = (body?.shape.examples ?? []).flatMap(({ value }) =>
    isObject(value) ? Object.entries(value) : [],
  );
  const shapes = [body, ...bodyFields(operation), ...operation.queryParameters].map((each) => each?.shape);
  return (
    // A list may well have an optional filter by `action`.
    operation.queryParameters.some(({ name, shape, required }) => required && isOrder(name, written(shape))) ||
    inExamples.some(([name, value]) => isOrder(name, textsOf(value))) ||
    shapes.flatMap(written).some((text) => WRITING_STATEMENT.test(text))
  );
}

/** An input that narrows a write to some of a collection's items. */
export interface Selector {
  readonly part: 'query' | 'headers' | 'body';
  readonly name: string;
  readonly isRequired: boolean;
  readonly isId: boolean;
}

/** With `anyQuery`, a query parameter counts unless it is known to select nothing. */
export function selectorsOf(operation: Operation, isOwnId: (name: string) => boolean, anyQuery: boolean): Selector[] {
  const mayNarrow = ({ name, shape, required }: Parameter): boolean => {
    if (isIdName(name)) return !required && !/^client/i.test(name);
    const saysHow = hasWord(name, MODIFIERS) || isListControl(name);
    return shape.kind !== 'boolean' && shape.default === undefined && !saysHow;
  };
  const query = operation.queryParameters.filter(
    (each) => isOwnId(each.name) || isFilterName(each.name.replace(/\[.*/, '')) || (anyQuery && mayNarrow(each)),
  );
  const headers = operation.headers.filter(({ name }) => isOwnId(withoutHeaderPrefix(name)));
  const body = bodyFields(operation).filter(({ name }) => isOwnId(name) || isFilterName(name));
  return [
    ...query.map(({ name, required }): Selector => ({
      part: 'query',
      name,
      isRequired: required,
      isId: isOwnId(name),
    })),
    ...headers.map(({ name, required }): Selector => ({ part: 'headers', name, isRequired: required, isId: true })),
    ...body.map(({ name, isRequired }): Selector => ({ part: 'body', name, isRequired, isId: isOwnId(name) })),
  ];
}
