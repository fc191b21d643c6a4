import type { Expectation } from '../../contract/check/response.js';
import { clientCredentialsOf } from '../../contract/model/operation.js';
import { propertyNamed, type Shape } from '../../contract/model/shape.js';
import { getOwn, isObject, valuesEqual, type Value } from '../../base/data/value.js';
import { fits } from '../../contract/schema/validate.js';
import { isSecretName } from '../../inference/names/secrets.js';
import { isServerSetName } from '../../inference/names/words.js';
import { generate } from '../../inference/values/generate.js';
import { createRandom } from '../../inference/values/random.js';
import type { ProbeKind } from '../../results/results.js';
import type { Case, Change } from '../cases/case.js';
import { inputProbes, type InputProbe } from './input-probes.js';
import { withOtherValues } from '../cases/other-values.js';

export const WRONG_CREDENTIAL = 'raml-runner-wrong';
const MOST_INPUT_PROBES = 60;

export interface ProbeOptions {
  readonly id: string;
  readonly seed: number;
  readonly givenNames: ReadonlySet<string>;
}

/** Takes from each input in turn, so that the bound leaves none of them out. The order stays. */
function bounded(lists: readonly InputProbe[][]): InputProbe[] {
  const ranked = lists.flatMap((list) => list.map((probe, rank) => ({ probe, rank }))).sort((a, b) => a.rank - b.rank);
  const kept = new Set(ranked.slice(0, MOST_INPUT_PROBES).map(({ probe }) => probe));
  return lists.flat().filter((probe) => kept.has(probe));
}

function probeCase(
  main: Case,
  id: string,
  label: string,
  probe: ProbeKind,
  expect: Expectation,
  change?: Change,
): Case {
  // A login's probes wait until the logins are done.
  const step = main.step === 'login' ? 'create' : main.step;
  return {
    ...main,
    id: `${id} (${label})`,
    step,
    expect,
    probe,
    change,
    isMain: false,
    isValid: probe === 'boundary',
    exampleName: undefined,
  };
}

/** Where every property is optional, the valid request has made some up, and this sends none. */
function emptyBodyProbe({ request: { body } }: Case): InputProbe[] {
  const isFilled = body?.source === 'generated' && isObject(body.value) && !valuesEqual(body.value, {});
  return isFilled && fits(body.shape, {})
    ? [{ label: 'body empty', change: { part: 'body', path: [], value: {} }, isValid: true }]
    : [];
}

function credentialProbes(main: Case, id: string): Case[] {
  const { operation } = main;
  const client = clientCredentialsOf(operation);
  const probe = (label: string, kind: ProbeKind, change?: Change): Case =>
    probeCase(main, id, label, kind, [401, 403], change);
  const ofSchemes = operation.allowsAnonymous
    ? []
    : [probe('no credentials', 'no-credentials'), probe('wrong credentials', 'wrong-credentials')];
  if (!client) return ofSchemes;
  // The client's id stays, or a server that never looks at the secret would pass.
  const { part, secret } = client;
  const current = main.request[part].find(({ name }) => name === secret.name)?.value;
  const value = wrongSecret(secret.shape, current);
  return [...ofSchemes, probe(`wrong ${secret.name}`, 'wrong-credentials', { part, name: secret.name, value })];
}

/** It keeps to its type, so that only its being wrong can get it refused. */
function wrongSecret(shape: Shape, right: Value | undefined): Value {
  if (fits(shape, WRONG_CREDENTIAL)) return WRONG_CREDENTIAL;
  const values = [0, 1].map(
    (seed) => generate(shape, { random: createRandom(seed, 'wrong'), purpose: 'request' }).value,
  );
  return values.find((value) => !valuesEqual(value, right)) ?? WRONG_CREDENTIAL;
}

/** An operation's example cases with its probes around them. */
export function withProbes(cases: readonly Case[], { id, seed, givenNames }: ProbeOptions): Case[] {
  const main = cases.find((each) => each.isMain)!;
  const { operation, role } = main;
  if (main.skip !== undefined || operation.faults.length > 0) return [...cases];
  const isDelete = operation.method === 'DELETE';
  const isLogin = main.step === 'login' && role.effect === 'login';
  // A DELETE on a collection with its filter spoilt might delete everything.
  const inputs = isDelete && !role.isAtItem ? [] : inputProbes(main, seed, givenNames);
  const mayRepeat = !isDelete && !isLogin && !(role.effect === 'logout' && /(out|off)\/?$/i.test(operation.template));
  const chosen = bounded(inputs.map((list) => list.filter(({ isValid }) => mayRepeat || !isValid)));
  const probes = [...chosen, ...(mayRepeat ? emptyBodyProbe(main) : [])].map(({ label, change, isValid }) =>
    probeCase(main, id, label, isValid ? 'boundary' : 'invalid', isValid ? 'success' : 'refusal', change),
  );
  if (!isLogin) probes.push(...credentialProbes(main, id));
  // A value that must be unique would get a probe refused for the wrong reason.
  const own = probes.map((probe) =>
    role.effect === 'create'
      ? { ...probe, request: withOtherValues(probe.request, createRandom(seed, probe.id)) }
      : probe,
  );
  // What a probe creates is deleted at once, so going first it cannot clash with the example's unique values.
  // Where the valid request ends its subject, or what it sets will stay, it has to be the last.
  const goFirst =
    isDelete ||
    ['delete', 'logout', 'setting'].includes(role.effect) ||
    role.verb === 'end' ||
    role.verb === 'halt' ||
    (main.step !== 'login' && role.effect === 'create' && role.collection?.remove !== undefined);
  return goFirst ? [...own, ...cases] : [...cases, ...own];
}

/** An update that sends just what the create did cannot show whether it is stored. This one changes a text. */
export function changeProbe(update: Case, id: string, create: Case, others: readonly Case[]): Case[] {
  const { body } = update.request;
  const created = create.request.body?.value;
  if (!body || !isObject(body.value) || !isObject(created) || others.some(({ probe }) => probe === 'boundary')) {
    return [];
  }
  const entries = Object.entries(body.value);
  if (entries.some(([name, value]) => !valuesEqual(value, getOwn(created, name)))) return [];
  const changes = entries.flatMap(([name, value]): Change[] => {
    const shape = propertyNamed(body.shape, name)?.shape;
    const isFixed =
      isSecretName(name) ||
      isServerSetName(name) ||
      update.links.some(({ path }) => path[0] === name) ||
      body.given?.has(name);
    if (typeof value !== 'string' || !shape || shape.enum || isFixed || /^(status|state|type|kind)$/.test(name)) {
      return [];
    }
    const other = generate(shape, { random: createRandom(0, id), purpose: 'request', name }).value;
    return other !== value && fits(body.shape, { ...(body.value as object), [name]: other })
      ? [{ part: 'body', path: [name], value: other }]
      : [];
  });
  return changes.slice(0, 1).map((change) => probeCase(update, id, 'another value', 'boundary', 'success', change));
}

/** Reads the item again after `deletion`. `read` is the main case of its GET. */
export function goneProbe(read: Case, id: string, deletion: Case): Case {
  return { ...probeCase(read, id, 'after DELETE', 'gone', [404, 410]), step: deletion.step };
}
