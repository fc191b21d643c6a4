// Puts a setting back as it was,.
import { meansTheSame } from '../items/compare.js';
import { isSuccessStatus } from '../../contract/model/operation.js';
import { messageOf } from '../../base/data/problem.js';
import { propertyNamed } from '../../contract/model/shape.js';
import { getOwn, isObject, valuesEqual, type Value, type ValueObject } from '../../base/data/value.js';
import type { BodyInput } from '../cases/case.js';
import { itemInPath } from '../cases/ids.js';
import type { Plan } from '../plan/plan.js';
import { recordsIn } from '../../inference/records/records.js';
import type { Role } from '../../inference/resources/role.js';
import { contains, isOneOf, isVersionName } from '../../inference/names/words.js';
import type { Answer } from '../items/answer.js';
import type { Lookups } from '../items/lookups.js';
import { needsVersion, versionIn, withVersion } from '../items/versions.js';
import { MASK_TEXTS, CHANGE_TIME_PARTS } from '../../inference/names/lifecycle.js';
import type { Write } from './write.js';

/** Servers show a stored secret as stars, which must not be written back. */
const isMasked = (value: Value): boolean =>
  typeof value === 'string'
    ? /^[*•]{3,}$/.test(value) || isOneOf(value, MASK_TEXTS)
    : isObject(value) && Object.values(value).some(isMasked);

function asBody({ shape, value }: BodyInput, shown: Value): Value | undefined {
  if (!isObject(value)) return Array.isArray(value) === Array.isArray(shown) && !isObject(shown) ? shown : undefined;
  const names = Object.keys(value);
  const records = [...recordsIn(shown, { name: '' })].map(({ record }) => record);
  const record =
    records.find((each) => names.some((name) => Object.hasOwn(each, name))) ??
    (names.length === 0 ? records[0] : undefined);
  if (!record) return undefined;
  // What the request's type does not have is the server's own, and may be refused.
  const isWritable = (name: string): boolean =>
    !shape.properties?.length ||
    (propertyNamed(shape, name) ?? { shape: { readOnly: !names.includes(name) } }).shape.readOnly !== true;
  return Object.fromEntries(Object.entries(record).filter(([name, inner]) => isWritable(name) && !isMasked(inner)));
}

/** The old value as a body for the setting's write, as far as the GET shows it. */
export function oldValueOf({ restorer }: Role, plan: Plan, read: Answer | undefined): Value | undefined {
  const body = restorer && plan.mainCases.get(restorer)!.request.body;
  if (!body || !read || !isSuccessStatus(read.status)) return undefined;
  const shown = read.value ?? read.text;
  return shown === undefined ? undefined : asBody(body, shown);
}

/** Whether writing `old` undoes all that `sent` changes. A PUT also takes away what was not there. */
export function undoes({ restorer }: Role, old: Value | undefined, sent: Value | undefined): boolean {
  const covers = !isObject(old) || !isObject(sent) || Object.keys(sent).every((name) => Object.hasOwn(old, name));
  return old !== undefined && (covers || restorer?.method === 'PUT');
}

function differs(old: Value, now: Value | undefined): boolean {
  if (!isObject(old) || !isObject(now)) return now === undefined || !(valuesEqual(old, now) || meansTheSame(old, now));
  const changed = (record: ValueObject, name: string): boolean =>
    !isVersionName(name) && !contains(name, CHANGE_TIME_PARTS) && differs(record[name]!, getOwn(now, name));
  return Object.keys(old).some((name) => changed(old, name));
}

/** Returns why the setting is not as it was. */
export async function putBack(write: Write, old: Value, plan: Plan, lookups: Lookups): Promise<string | undefined> {
  const { role } = write.testCase;
  const under = itemInPath(role, write.ids);
  const restorer = plan.model.roleOf(role.restorer!);
  const { operation } = restorer;
  try {
    const version = needsVersion(restorer) ? versionIn(await lookups.read(role.reader, under), undefined) : undefined;
    const anchored = await lookups.draft(operation, under, (request) => {
      const restoring = { ...request, body: { ...request.body!, value: old, example: undefined, given: undefined } };
      return version ? withVersion(restorer, restoring, version) : restoring;
    });
    // A hook may sign the request, but the old value goes back as it was.
    const { request, planned } = anchored.draft;
    const draft = { ...anchored.draft, request: { ...request, data: planned.body!.value } };
    const answer = await lookups.send({ ...anchored, draft, write: { ...anchored.write, undoes: write } });
    if (typeof answer === 'string') return answer;
    const { status } = answer;
    if (status >= 400) return `the old value was refused with ${status}`;
    const now = oldValueOf(role, plan, await lookups.read(role.reader, under));
    return status !== 202 && differs(old, now)
      ? 'the old value was sent back, and its GET still shows another'
      : undefined;
  } catch (error) {
    return messageOf(error);
  }
}
