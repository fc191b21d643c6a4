// What the user has agreed to, and which credentials the run was given.
import type { Writes } from '../../environment/config/settings.js';
import type { Target } from '../../environment/config/target.js';
import type { Operation } from '../../contract/model/contract.js';
import { endsMoreThanOneLogin } from '../../inference/resources/sessions.js';
import { isSecretName } from '../../inference/names/secrets.js';
import type { Case } from '../cases/case.js';
import { SESSION_PARTS } from '../../inference/names/accounts.js';
import { contains } from '../../inference/names/words.js';
import type { Hold } from './write.js';
import { isSafeMethod, effectCorrection } from '../../contract/model/operation.js';

export interface WritePolicy {
  /** Absent where the user has made no choice, which is `all` after a notice. */
  readonly writes?: Writes;
  /** Operations, as `PUT /theme`, with `*` for any text. */
  readonly allow: readonly string[];
}

export function matchesOperation(pattern: string, { method, resource, template, basePath }: Operation): boolean {
  const written = pattern.trim().replace(/^[A-Za-z]+ +/, (name) => `${name.trim().toUpperCase()} `);
  const pieces = written.split('*').map((piece) => piece.replace(/[.+?^${}()|[\]\\]/g, '\\$&'));
  const expression = new RegExp(`^${pieces.join('.*')}$`);
  return [resource, template, basePath + resource].some((path) => expression.test(`${method} ${path}`));
}

export const isAllowed = ({ allow }: WritePolicy, operation: Operation): boolean =>
  allow.some((pattern) => matchesOperation(pattern, operation));

/** Whether the operation may write beyond the run's own items. */
export const writesAll = (policy: WritePolicy, operation: Operation): boolean =>
  policy.writes !== 'own' || isAllowed(policy, operation);

/** The reason to skip a case with, unless the user has lifted its hold. */
export function reasonToHold(hold: Hold | undefined, policy: WritePolicy, operation: Operation): string | undefined {
  if (!hold) return undefined;
  const { reason, remedy, liftedBy } = hold;
  if (liftedBy === 'all' ? writesAll(policy, operation) : liftedBy && isAllowed(policy, operation)) return undefined;
  const lift = liftedBy && `add "${operation.key}" to "allow"${liftedBy === 'all' ? ', or use --writes all' : ''}`;
  const asRead = isSafeMethod(operation.method) && `if it only reads, ${effectCorrection(operation, 'read')}`;
  const remedies = [remedy, lift, asRead].filter(Boolean).join(', or ');
  return `held: ${reason}${remedies && `; ${remedies}`}`;
}

/** Whether a logout would end something other than a login of this run. */
export function endsGivenCredentials(
  { operation, role, request }: Case,
  cases: readonly Case[],
  target: Target,
): boolean {
  if (role.effect !== 'logout') return false;
  if (endsMoreThanOneLogin(operation)) return true;
  const schemes = operation.securedBy.map(({ scheme }) => scheme);
  const auth = Object.entries(target.auth).flatMap(([name, settings]) =>
    schemes.some((scheme) => scheme.name === name || scheme.name.endsWith(`.${name}`)) ? [settings] : [],
  );
  const carriers = [
    'authorization',
    'cookie',
    ...schemes.flatMap(({ headers }) => headers.map(({ name }) => name.toLowerCase())),
  ];
  // Basic credentials have no session to end.
  const headers = Object.keys(target.headers).filter((name) => !/^basic /i.test(target.headers[name]!));
  const inputs = [...request.uri, ...request.query, ...request.headers].filter(({ name }) => isSecretName(name));
  const isGiven =
    auth.some((settings) => (settings.token ?? settings.headers ?? settings.query) !== undefined) ||
    headers.some((name) => carriers.includes(name.toLowerCase()) || contains(name, SESSION_PARTS)) ||
    inputs.some(({ name, source }) => source === 'values' && !/client/i.test(name)) ||
    Object.keys({ ...(request.body?.value as object) }).some(
      (name) => contains(name, SESSION_PARTS) && request.body?.given?.get(name) === 'values',
    );
  const logsIn =
    auth.some(({ tokenUrl }) => tokenUrl) ||
    cases.some((each) => each.step === 'login' && each.role.effect === 'login');
  // With no login, whatever a header, a hook or an example carries came from somewhere else.
  const carriesAny = (): boolean =>
    headers.length > 0 ||
    inputs.some(({ source }) => source !== 'generated') ||
    cases.some(({ operation: { runner } }) => runner?.before ?? runner?.after);
  return isGiven || (!logsIn && carriesAny());
}
