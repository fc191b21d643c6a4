// The changes that the rows of the probe table make to a valid request, besides those of `input-probes`.
import { getOwn, isNumeric, isObject, valuesEqual, type Value } from '../../base/data/value.js';
import type { Operation } from '../../contract/model/contract.js';
import { clientCredentialsOf, type ClientCredentials } from '../../contract/model/operation.js';
import { propertyNamed } from '../../contract/model/shape.js';
import { fits } from '../../contract/schema/validate.js';
import { STATE_NAMES, KIND_NAMES } from '../../inference/names/lifecycle.js';
import { isSecretName } from '../../inference/names/secrets.js';
import { isOneOf, isServerSetName } from '../../inference/names/words.js';
import { generate } from '../../inference/values/generate.js';
import { formatNamed, momentOf } from '../../inference/names/values.js';
import { createRandom } from '../../inference/values/random.js';
import type { Case, Change, PlannedRequest } from '../cases/case.js';
import { inputAt } from '../cases/inputs.js';
import type { Variation } from './table.js';

export const WRONG_CREDENTIAL = 'raml-runner-wrong';

/** Where every property is optional, the valid request has made some up, and this sends none. */
export function emptyBody({ request: { body } }: Case): Variation[] {
  const isFilled = body?.source === 'generated' && isObject(body.value) && !valuesEqual(body.value, {});
  return isFilled && fits(body.shape, {})
    ? [{ label: 'body empty', change: { part: 'body', path: [], value: {} } }]
    : [];
}

/** An update that sends just what the create did cannot show whether it is stored. This changes a text. */
export function anotherValue({ request: { body }, links, id }: Case, create: Case): Variation[] {
  const [updated, created] = [body?.value, create.request.body?.value];
  if (!body || !isObject(updated) || !isObject(created)) return [];
  if (Object.entries(updated).some(([name, value]) => !valuesEqual(value, getOwn(created, name)))) return [];
  for (const [name, current] of Object.entries(updated)) {
    const shape = propertyNamed(body.shape, name)?.shape;
    const isFreeText = typeof current === 'string' && shape !== undefined && !shape.enum;
    const isSetElsewhere = links.some(({ path }) => path[0] === name) || body.given?.has(name);
    const isDelicate = isSecretName(name) || isServerSetName(name);
    const isChoice = isOneOf(name, STATE_NAMES) || isOneOf(name, KIND_NAMES);
    if (!isFreeText || isSetElsewhere || isDelicate || isChoice) continue;
    const { value } = generate(shape, {
      random: createRandom(0, id.replace(/ \[.*\]$/, '')),
      purpose: 'request',
      name,
    });
    if (value !== current && fits(body.shape, { ...updated, [name]: value })) {
      return [{ label: 'another value', change: { part: 'body', path: [name], value } }];
    }
  }
  return [];
}

/** The client's id stays, or a server that never looks at the secret would pass. The secret keeps to its type. */
export function wrongClientSecret({ request }: Case, { part, secret: { name, shape } }: ClientCredentials): Variation {
  const right = request[part].find((input) => input.name === name)?.value;
  const madeUp = (seed: number): Value =>
    generate(shape, { random: createRandom(seed, 'wrong'), purpose: 'request' }).value;
  const others = fits(shape, WRONG_CREDENTIAL) ? [] : [madeUp(0), madeUp(1)];
  const value = others.find((other) => !valuesEqual(other, right)) ?? WRONG_CREDENTIAL;
  return { label: `wrong ${name}`, change: { part, name, value } };
}

/** A probe that takes away or spoils a client's id or secret is rightly answered with 401. */
export function changesClientCredential(operation: Operation, change: Change | undefined): boolean {
  const client = clientCredentialsOf(operation);
  if (!client || change?.part !== client.part) return false;
  return change.name === client.id.name || change.name === client.secret.name;
}

/** What a boundary value lacks that its name promises. */
export function unstatedRule(request: PlannedRequest, change: Change | undefined): string | undefined {
  if (change?.part !== 'body') return undefined;
  const name = String(change.path.at(-1));
  const [value, around] = [change.path, change.path.slice(0, -1)].map(
    (path) => inputAt(request, { part: 'body', path })?.value,
  );
  if (typeof value === 'string' && formatNamed(name)) return 'loses the form that its name suggests';
  const moment = momentOf(name);
  const hasOtherEnd =
    moment && isObject(around) && Object.keys(around).some((other) => (momentOf(other) ?? moment) !== moment);
  return hasOtherEnd && isNumeric(value) ? 'may leave its period without an order' : undefined;
}
