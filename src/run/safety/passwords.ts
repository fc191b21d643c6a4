// Keeps a run from locking an account: by changing its password, or by guessing at it.
import type { PathSegment } from '../../base/data/pointer.js';
import { propertyNamed } from '../../contract/model/shape.js';
import { isObject, type Value } from '../../base/data/value.js';
import { onlyAsks } from '../../inference/resources/role.js';
import { fits } from '../../contract/schema/validate.js';
import { isOneOf, isPasswordName } from '../../inference/names/words.js';
import { generate } from '../../inference/values/generate.js';
import { createRandom } from '../../inference/values/random.js';
import type { Case, PlannedRequest, ValueSource } from '../cases/case.js';
import { inputAt, withInput, type Spot } from '../cases/inputs.js';
import { isPasswordResetPath, NEW_VALUE_NAMES, isAccountPath, USER_NAMES } from '../../inference/names/accounts.js';

function* spotsIn(value: Value | undefined, path: readonly PathSegment[] = []): Generator<Spot> {
  if (!isObject(value) || path.length > 3) return;
  for (const [name, inner] of Object.entries(value)) {
    if (isObject(inner)) yield* spotsIn(inner, [...path, name]);
    else if (typeof inner !== 'boolean') yield { part: 'body', path: [...path, name] };
  }
}

function spotsOf({ query, body }: PlannedRequest): Spot[] {
  return [...query.map(({ name }): Spot => ({ part: 'query', path: [name] })), ...spotsIn(body?.value)];
}

const nameAt = ({ path }: Spot): string => String(path.at(-1));

function isChangedBy({ change }: Case, { part, path }: Spot): boolean {
  if (change?.part !== part) return false;
  return change.part === 'body'
    ? change.path.length > 0 && change.path.every((step, index) => step === path[index])
    : change.name === path[0];
}

/** A password in a write that the user did not give. A create's belongs to the new item, and a login sets none. */
export function madeUpPassword(testCase: Case, request: PlannedRequest): (Spot & { source: ValueSource }) | undefined {
  const { effect, operation } = testCase.role;
  const isReset = effect === 'create' && isPasswordResetPath(operation.template);
  if ((effect === 'create' && !isReset) || effect === 'login' || onlyAsks(effect)) return undefined;
  const isAboutPassword = operation.template.split('/').some(isPasswordName);
  const isPassword = (spot: Spot): boolean =>
    (isPasswordName(nameAt(spot)) &&
      typeof inputAt(request, spot)?.value !== (isChangedBy(testCase, spot) ? 'undefined' : 'number')) ||
    (isAboutPassword && isOneOf(nameAt(spot), NEW_VALUE_NAMES));
  const found = spotsOf(request)
    .filter(isPassword)
    .map((spot) => ({ ...spot, source: isChangedBy(testCase, spot) ? 'probe' : inputAt(request, spot)!.source }));
  return (
    found.find(({ source }) => source === 'generated' || source === 'probe') ??
    found.find(({ source }) => source === 'example' && isAccountPath(operation.template))
  );
}

/** A probe that spoils a login's password goes out under a user name that nobody has. */
export function withUnknownUser(testCase: Case, request: PlannedRequest): PlannedRequest {
  const { role, change, id } = testCase;
  if (role.effect !== 'login' || !change || change.part === 'syntax') return request;
  if (!isPasswordName(String(change.part === 'body' ? (change.path.at(-1) ?? '') : change.name))) return request;
  return spotsOf(request)
    .filter((spot) => isOneOf(nameAt(spot), USER_NAMES))
    .reduce((changed, spot) => {
      const { body } = request;
      const shape =
        spot.part === 'body' && spot.path.length === 1 ? propertyNamed(body!.shape, nameAt(spot))?.shape : undefined;
      const current = inputAt(request, spot)!.value;
      const name =
        typeof current === 'string' && current.includes('@') ? 'raml-runner-nobody@example.com' : 'raml-runner-nobody';
      const value =
        !shape || fits(shape, name)
          ? name
          : generate(shape, { random: createRandom(0, id), purpose: 'request', isWide: true }).value;
      return withInput(changed, spot, value, 'probe');
    }, request);
}
