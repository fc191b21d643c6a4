// The inputs of a request as the contract declares them, and how an edit changes one.
import { isObject, valuesEqual, type Value } from '../../base/data/value.js';
import type { Position } from '../../base/data/position.js';
import type { PathSegment } from '../../base/data/pointer.js';
import { alternativesOf, type Property, type Shape } from '../../contract/model/shape.js';
import type { InputPlace, KnownInput } from '../../inference/refusals/objection.js';
import type { Case, PlannedRequest } from '../cases/case.js';
import type { Edit } from './try.js';
import type { Parameter } from '../../contract/model/contract.js';
import { fits } from '../../contract/schema/validate.js';
import type { Model } from '../../inference/resources/model.js';
import { isChosen } from '../cases/ids.js';
import { shapeAlong, inputAt, withInput } from '../cases/inputs.js';

const DEEPEST = 6;
const MOST_INPUTS = 500;

export interface Declaration {
  /** Absent where the contract does not have the input. */
  readonly shape?: Shape;
  readonly isRequired: boolean;
  /** Its own line, or else that of the type which lacks it. */
  readonly at: Position;
}

const parametersOf = ({ operation }: Case, part: InputPlace['part']): readonly Parameter[] =>
  part === 'uri' ? operation.uriParameters : part === 'query' ? operation.queryParameters : operation.headers;

const propertiesOf = (shape: Shape | undefined): Property[] =>
  shape ? alternativesOf(shape).flatMap(({ properties = [] }) => properties) : [];

export function declarationOf(testCase: Case, { part, path }: InputPlace): Declaration {
  const holder = part === 'body' ? shapeAlong(testCase.request.body?.shape, path.slice(0, -1)) : undefined;
  const siblings = part === 'body' ? propertiesOf(holder) : parametersOf(testCase, part);
  const declared = siblings.find(({ name }) => name === (part === 'body' ? path.at(-1) : path[0]));
  const shape = declared?.shape ?? (part === 'body' ? shapeAlong(testCase.request.body?.shape, path) : undefined);
  const at = declared?.at ?? shape?.at ?? holder?.at ?? testCase.operation.at;
  return { shape, isRequired: declared?.required ?? shape !== undefined, at };
}

function* inBody(value: Value, shape: Shape | undefined, path: readonly PathSegment[]): Generator<KnownInput> {
  if (path.length > 0) yield { part: 'body', path, value };
  if (path.length >= DEEPEST) return;
  const parts = Array.isArray(value) ? [...value.slice(0, 5).entries()] : Object.entries(isObject(value) ? value : {});
  for (const [step, inner] of parts) yield* inBody(inner, shapeAlong(shape, [step]), [...path, step]);
  for (const { name } of isObject(value) ? propertiesOf(shape) : []) {
    if (!Object.hasOwn(value as object, name)) yield { part: 'body', path: [...path, name] };
  }
}

/** What `request` has, and what the contract declares beside that. */
export function knownInputs(testCase: Case, request: PlannedRequest): KnownInput[] {
  const parameters = (['uri', 'query', 'headers'] as const).flatMap((part) => {
    const names = new Set([...request[part], ...parametersOf(testCase, part)].map(({ name }) => name));
    return [...names].map((name) => ({ part, path: [name], value: inputAt(request, { part, path: [name] })?.value }));
  });
  const { body } = request;
  return [...(body ? inBody(body.value, body.shape, []) : []), ...parameters].slice(0, MOST_INPUTS);
}

export const nameAt = ({ path }: InputPlace): string => String(path.findLast((step) => typeof step === 'string') ?? '');

/** Whether the contract's author wrote this value, as against one that the runner chose from a type. */
export function isExample(testCase: Case, place: InputPlace): boolean {
  const { request } = testCase;
  if (place.part === 'body' && request.body?.source === 'example') return true;
  const input = inputAt(request, place);
  if (input?.source !== 'example' && input?.source !== '(uriParameters)') return false;
  const { shape } = declarationOf(testCase, place);
  return !shape?.enum || shape.examples.some(({ value }) => valuesEqual(value, input.value));
}

/** The user's own choice, the point of the case, or what its probe is about. */
export function isFixed({ request, change }: Case, place: InputPlace): boolean {
  const input = inputAt(request, place);
  if (input && (isChosen(input) || input.source === 'captured')) return true;
  if (!change || change.part === 'syntax') return change !== undefined;
  const probed = change.part === 'body' ? change.path : [change.name];
  const shared = Math.min(probed.length, place.path.length);
  return change.part === place.part && probed.slice(0, shared).every((step, index) => step === place.path[index]);
}

export function withEdits(testCase: Case, edits: readonly Edit[], model: Model): Case {
  if (edits.length === 0) return testCase;
  const request = edits.reduce(
    (result, edit) => withInput(result, edit, edit.value, 'generated', edit.shape),
    testCase.request,
  );
  return { ...testCase, request, links: model.linksOf(testCase.operation, request) };
}

/** Whether the contract allows the input as `testCase` has it after the edit. */
export function isDescribed(testCase: Case, edit: Edit): boolean {
  const { shape, isRequired } = declarationOf(testCase, edit);
  return edit.value === undefined ? !isRequired : shape !== undefined && fits(shape, edit.value);
}
