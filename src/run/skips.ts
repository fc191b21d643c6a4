// The reasons not to send a case, and not to hold an answer against the server.
import { isSafeMethod } from '../contract/operation.js';
import type { Case, PlannedRequest } from '../plan/case.js';
import { isUsableId } from './id-finder.js';

const names = (inputs: PlannedRequest['uri']): string => inputs.map(({ name }) => `{${name}}`).join(' and ');
const generated = ({ uri }: PlannedRequest): PlannedRequest['uri'] =>
  uri.filter(({ source }) => source === 'generated');
const REMEDY = 'give it an example or a value under "values", or declare a POST that creates it';

/** On a real host only. */
export function unsafeWrite({ operation }: Case, request: PlannedRequest): string | undefined {
  if (isSafeMethod(operation.method)) return undefined;
  if (generated(request).length > 0)
    return `nothing is written under a made-up ${names(generated(request))}; ${REMEDY}`;
  // An unset variable or a failed capture must not turn an item's path into its collection's.
  const blank = request.uri.filter(
    ({ name, value, source }) =>
      (source === 'values' || source === 'captured') &&
      !isUsableId(value) &&
      typeof value !== 'boolean' &&
      !Array.isArray(value) &&
      operation.template.includes(`/{${name}}`),
  );
  return blank.length > 0 ? `nothing is written under a blank ${names(blank)}; check its value` : undefined;
}

/** The built-in mock has no state, and knows no right credentials from wrong ones. */
export function meaninglessOnMock(
  { probe }: Case,
  { requireAuth, validate }: { requireAuth?: boolean; validate?: boolean },
): string | undefined {
  if (probe === 'gone') return 'the built-in mock keeps no state';
  if (probe === 'wrong-credentials') return 'the built-in mock accepts any credentials';
  if (probe === 'no-credentials' && !requireAuth)
    return 'the built-in mock asks for credentials only with mock.requireAuth';
  return probe === 'invalid' && validate === false ? 'the built-in mock has validation turned off' : undefined;
}

/** An answer from a real host that says nothing about whether it keeps the contract. */
export function inconclusive(
  { probe, isValid, change }: Case,
  request: PlannedRequest,
  status: number,
): string | undefined {
  const isAboutTheId = change?.part === 'uri' || (!isValid && probe === undefined);
  if (status === 404 && generated(request).length > 0 && !isAboutTheId)
    return `404 for a made-up ${names(generated(request))}; ${REMEDY}`;
  if (probe === 'boundary' && status === 409)
    return '409: the request clashes with existing data, which says nothing about the boundary';
  return probe === 'invalid' && (status === 401 || status === 429)
    ? `${status}: the request was turned away before it was validated`
    : undefined;
}
