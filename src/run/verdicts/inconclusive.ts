// The answers that say nothing about whether a server keeps the contract.
import { ID_REMEDY } from '../safety/holds.js';
import { subjectOf, type Id } from '../cases/ids.js';
import { madeUpIn } from '../cases/inputs.js';
import { isPasswordName } from '../../inference/names/words.js';
import type { Answered } from '../attempt.js';
import { isOwnItem } from '../items/known-items.js';
import { PROBES } from '../probes/table.js';
import { namesOf } from '../safety/write.js';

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

/** A login that nobody has given a password to can only be refused. */
function isGuessedLogin({ sent: { testCase, request }, answer: { status } }: Answered): boolean {
  const isGuessed = madeUpIn(request.body).some(({ path }) => isPasswordName(String(path.at(-1))));
  const isUnannotated = testCase.role.effect === 'login' && testCase.step !== 'login';
  return isUnannotated && testCase.isValid && isGuessed && [400, 401, 403].includes(status);
}

export function inconclusive(attempt: Answered): string | undefined {
  if (attempt.sameStreamAs !== undefined) return `the answer is the stream that ${attempt.sameStreamAs} fails for`;
  const { testCase, request } = attempt.sent;
  const { probe, operation, change } = testCase;
  const { status, isCanned } = attempt.answer;
  const isExpected = attempt.verdict.hasExpectedStatus;
  // Any refusal is the right answer to an invalid request, also one that has another cause.
  if (isExpected && !(probe && testCase.expect === 'refusal')) return undefined;
  const doubt = probe && PROBES[probe].doubt?.({ operation, change, request, status, isCanned });
  if (doubt !== undefined) return doubt;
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
  // Credentials are checked first, and a crash on bad input is a fault of its own.
  const passedCredentials = refusal !== 401 && refusal !== 403 && status !== refusal;
  const showsCredentials = probe.sent.testCase.credentials && passedCredentials && probe.verdict.hasExpectedStatus;
  if (showsCredentials || (status >= 500 && refusal < 500)) return undefined;
  return `the valid request got ${refusal}, so this ${status} says nothing about the change`;
}
