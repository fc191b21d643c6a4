// The same request with other made-up values, for a further item.
import { valuesEqual } from '../../base/data/value.js';
import { fits } from '../../contract/schema/validate.js';
import { KIND_NAMES } from '../../inference/names/lifecycle.js';
import { isOneOf } from '../../inference/names/words.js';
import { generate } from '../../inference/values/generate.js';
import type { Random } from '../../inference/values/random.js';
import { claimsSoleRank } from '../../inference/values/sole-rank.js';
import type { Case, PlannedRequest } from './case.js';
import { isChosen } from './ids.js';
import { inputAt, madeUpIn, withInput, type Spot } from './inputs.js';
import { generationFor } from './requests.js';

const MOST_KINDS = 2;

/** `changed`, unless its body no longer fits its type. */
export function withValidBody(request: PlannedRequest, changed: PlannedRequest): PlannedRequest {
  const { body } = changed;
  return !body || body === request.body || fits(body.shape, body.value) ? changed : request;
}

/** Text is made anew. Where nothing changes, the result is `request` itself. */
export function withOtherValues(request: PlannedRequest, random: Random): PlannedRequest {
  const changed = madeUpIn(request.body).reduce((result, { path, value, shape, isByName }) => {
    const name = String(path.findLast((step) => typeof step === 'string') ?? '');
    const isFree = typeof value === 'string' && shape.kind !== 'file';
    if (!isFree || isByName || path.length === 0) return result;
    const other = generate(shape, { random, purpose: 'request', name, isWide: true }).value;
    return valuesEqual(other, value) ? result : withInput(result, { part: 'body', path }, other, 'generated');
  }, request);
  return withValidBody(request, changed);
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
    .filter((kind) => !valuesEqual(kind, current.value) && !claimsSoleRank(property.name, kind))
    .slice(0, MOST_KINDS)
    .map((kind) => withInput(withOtherValues(request, random), spot, kind, 'enum'))
    .filter((other) => fits(body!.shape, other.body!.value));
}
