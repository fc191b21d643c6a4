// The same request with other made-up values, and other valid bodies for a create that was refused.
import { getOwn, valuesEqual, type Value, type ValueObject } from '../../base/data/value.js';
import { fits } from '../../contract/schema/validate.js';
import { UNIQUE_TEXT_PARTS, KIND_NAMES } from '../../inference/names/lifecycle.js';
import { contains, isOneOf } from '../../inference/names/words.js';
import { generate, type GenerateOptions } from '../../inference/values/generate.js';
import type { Random } from '../../inference/values/random.js';
import type { BodyInput, Case, PlannedRequest } from './case.js';
import { isChosen } from './ids.js';
import { inputAt, madeUpIn, withInput, type Spot } from './inputs.js';
import { generationFor } from './requests.js';

const MOST_KINDS = 2;

/** `changed`, unless its body no longer fits its type. */
export function withValidBody(request: PlannedRequest, changed: PlannedRequest): PlannedRequest {
  const { body } = changed;
  return !body || body === request.body || fits(body.shape, body.value) ? changed : request;
}

/** Text is made anew, and with `numbers` so are numbers. Where nothing changes, the result is `request` itself. */
export function withOtherValues(request: PlannedRequest, random: Random, numbers = false): PlannedRequest {
  const changed = madeUpIn(request.body).reduce((result, { path, value, shape, isByName }) => {
    const name = String(path.findLast((step) => typeof step === 'string') ?? '');
    const isFree = typeof value === 'string' ? shape.kind !== 'file' : numbers && typeof value === 'number';
    if (!isFree || isByName || path.length === 0) return result;
    const other = generate(shape, { random, purpose: 'request', name, isWide: true }).value;
    return valuesEqual(other, value) ? result : withInput(result, { part: 'body', path }, other, 'generated');
  }, request);
  return withValidBody(request, changed);
}

/** The made-up parts take the values of a record that the server already holds. */
export function likeRecord(request: PlannedRequest, record: ValueObject): PlannedRequest {
  const changed = madeUpIn(request.body).reduce((result, { path, shape }) => {
    const value: Value | undefined = path.length === 1 ? getOwn(record, String(path[0])) : undefined;
    // Text with no space, dot or @ is likelier a choice, such as a kind, than something unique.
    const isChoice =
      typeof value === 'string'
        ? /^[\w-]{1,20}$/.test(value) && !contains(String(path[0]), UNIQUE_TEXT_PARTS)
        : value !== undefined;
    return isChoice && fits(shape, value!) ? withInput(result, { part: 'body', path }, value, 'example') : result;
  }, request);
  return withValidBody(request, changed);
}

/** Like a listed record; with every optional part; with the required ones alone; and with other values. */
export function otherRequests(
  { request, role }: Case,
  random: Random,
  today: number | undefined,
  listed?: ValueObject,
): PlannedRequest[] {
  const { body } = request;
  if (!body || typeof body.value !== 'object') return [];
  const generated = (filling: GenerateOptions['filling']): PlannedRequest => {
    const { value, madeUp } = generate(body.shape, {
      ...generationFor(role, today),
      filling,
      random,
      purpose: 'request',
    });
    const other: BodyInput = { ...body, value, madeUp, source: 'generated', example: undefined };
    return withValidBody(request, { ...request, body: other });
  };
  const isTyped = body.shape.kind !== 'any';
  const requests = [
    request,
    ...(listed ? [likeRecord(request, listed)] : []),
    ...(isTyped ? [generated('all'), generated(undefined)] : []),
    withOtherValues(request, random, true),
  ];
  return requests
    .filter((each, index) => requests.findIndex((other) => valuesEqual(other.body!.value, each.body!.value)) === index)
    .slice(1);
}

/** The same create for the other values of its `type` or `kind`. */
export function ofOtherKinds({ request, role }: Case, random: Random): PlannedRequest[] {
  const { body } = request;
  const property = body?.shape.properties?.find(({ name }) => isOneOf(name, KIND_NAMES));
  const spot: Spot = { part: 'body', path: [property?.name ?? ''] };
  const current = inputAt(request, spot);
  if (!property || !current || isChosen(current)) return [];
  const kinds = property.shape.enum ?? generationFor(role, undefined).choicesFor?.(property.name) ?? [];
  return kinds
    .filter((kind) => !valuesEqual(kind, current.value))
    .slice(0, MOST_KINDS)
    .map((kind) => withInput(withOtherValues(request, random), spot, kind, 'enum'))
    .filter((other) => fits(body!.shape, other.body!.value));
}
