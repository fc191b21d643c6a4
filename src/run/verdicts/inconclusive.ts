// The answers that say nothing about whether a server keeps the contract.
import { clientCredentialsOf } from '../../contract/model/operation.js';
import { isNumeric, isObject } from '../../base/data/value.js';
import type { Case } from '../cases/case.js';
import { ID_REMEDY, namesOf } from '../safety/holds.js';
import type { Id } from '../cases/ids.js';
import { inputAt, madeUpIn } from '../cases/inputs.js';
import { isPasswordName } from '../../inference/names/words.js';
import { momentOf } from '../../inference/values/periods.js';
import { suggestsFormat } from '../../inference/values/strings.js';
import type { Answered } from '../attempt.js';
import { isOwnItem } from '../items/known-items.js';
import { subjectOf } from '../items/watch.js';

const REFUSES_AN_ID = new Set([400, 403, 404, 409, 410, 422]);

const isLearned = ({ source }: Id): boolean => source === 'created' || source === 'found' || source === 'listed';

function whyRefused({ sent: { testCase, ids, request }, answer: { status } }: Answered): string | undefined {
  const { isValid, probe, change, role } = testCase;
  const isMadeUp = ({ link, source, value }: Id): boolean =>
    value !== undefined &&
    (source === 'generated' || (source === 'probe' && isValid)) &&
    (link.kind !== 'name' || (status === 404 && role.isAtItem));
  const madeUp = ids.filter(isMadeUp);
  // A probe of the id itself has replaced it, and a 404 for it says no more than for the one before.
  const probed =
    change?.part === 'uri' && status === 404 ? request.uri.filter(({ source }) => source === 'generated') : [];
  const names = namesOf(madeUp) || probed.map(({ name }) => `{${name}}`).join(' and ');
  const counts = isValid ? REFUSES_AN_ID.has(status) : probe !== undefined && status === 404;
  if (names && counts) return `${status} for a made-up ${names}; ${ID_REMEDY}`;

  const inPath = ids.filter(({ link }) => link.slot);
  const parent = inPath.findIndex(isLearned);
  const children =
    parent < 0
      ? []
      : inPath
          .slice(parent)
          .filter(({ source, link }) => (source === 'example' || source === '(uriParameters)') && link.kind !== 'name');
  if (status !== 404 || !counts || children.length === 0) return undefined;
  return `404 for the example ${namesOf(children)} under a learned ${namesOf([inPath[parent]!])}; set both under "values"`;
}

/** A probe that takes away or spoils a client's id or secret is rightly answered with 401. */
function changesCredential({ operation, change }: Case): boolean {
  const client = clientCredentialsOf(operation);
  return (
    client !== undefined && change?.part === client.part && [client.id.name, client.secret.name].includes(change.name)
  );
}

/** A login that nobody has given a password to can only be refused. */
function isGuessedLogin({ sent: { testCase, request }, answer: { status } }: Answered): boolean {
  const isGuessed = madeUpIn(request.body).some(({ path }) => isPasswordName(String(path.at(-1))));
  return (
    testCase.role.effect === 'login' &&
    testCase.step !== 'login' &&
    testCase.isValid &&
    isGuessed &&
    [400, 401, 403].includes(status)
  );
}

/** What a boundary value lacks that its name promises. */
function unstatedRule({ sent: { testCase, request } }: Answered): string | undefined {
  const { change } = testCase;
  if (change?.part !== 'body') return undefined;
  const name = String(change.path.at(-1));
  const [value, around] = [change.path, change.path.slice(0, -1)].map(
    (path) => inputAt(request, { part: 'body', path })?.value,
  );
  if (typeof value === 'string' && suggestsFormat(name)) return 'loses the form that its name suggests';
  const moment = momentOf(name);
  const hasOtherEnd =
    moment && isObject(around) && Object.keys(around).some((other) => (momentOf(other) ?? moment) !== moment);
  return hasOtherEnd && isNumeric(value) ? 'may leave its period without an order' : undefined;
}

export function inconclusive(attempt: Answered): string | undefined {
  const { testCase } = attempt.sent;
  const { probe } = testCase;
  const { status } = attempt.answer;
  if (attempt.verdict.hasExpectedStatus && probe !== 'invalid') return undefined;
  if (probe === 'gone' && attempt.answer.isCanned) return 'the mock keeps no state for this resource';
  if (status === 409 && (probe === 'boundary' || probe === 'invalid')) {
    return '409: the request clashes with existing data, which says nothing about its change';
  }
  if (probe === 'invalid' && (status === 429 || (status === 401 && !changesCredential(testCase)))) {
    return `${status}: the request was turned away before it was validated`;
  }
  const rule = probe === 'boundary' && (status === 400 || status === 422) ? unstatedRule(attempt) : undefined;
  if (rule !== undefined) return `${status}: at this bound the value ${rule}, which the server may rightly ask for`;
  const subject = subjectOf(testCase.role, attempt.sent.ids);
  if (status === 404 && testCase.role.effect === 'delete' && isOwnItem(subject) && subject.isBeingRemoved) {
    return 'its item had to be deleted first, to clear the way for another DELETE';
  }
  return isGuessedLogin(attempt)
    ? `${status} for a made-up password; set the real credentials under "values"`
    : whyRefused(attempt);
}

/** Where the valid request was refused, a probe's refusal may have the same cause. One that got through still tells. */
export function shadowedBy(main: Answered, probe: Answered): string | undefined {
  const [refusal, status] = [main.answer.status, probe.answer.status];
  if (refusal < 400 || main.verdict.hasExpectedStatus || status < 400) return undefined;
  const { probe: kind } = probe.sent.testCase;
  const isAboutCredentials = (kind === 'no-credentials' || kind === 'wrong-credentials') && status !== refusal;
  // Credentials are checked first, and a crash on bad input is a fault of its own.
  if (
    (isAboutCredentials && refusal !== 401 && refusal !== 403 && probe.verdict.hasExpectedStatus) ||
    (status >= 500 && refusal < 500)
  ) {
    return undefined;
  }
  return `the valid request got ${refusal}, so this ${status} says nothing about the change`;
}
