// The reasons not to send a case, and not to hold an answer against the server.
import type { MockSettings } from '../config/settings.js';
import { isSafeMethod } from '../contract/operation.js';
import type { Case, Input, PlannedRequest } from '../plan/case.js';
import { isIdName } from '../plan/named-values.js';
import { isUsableId } from './id-finder.js';

const names = (inputs: readonly Input[]): string => inputs.map(({ name }) => `{${name}}`).join(' and ');
const isGenerated = ({ source }: Input): boolean => source === 'generated';
const REMEDY = 'give it an example or a value under "values", or declare a POST whose answer names it';

/** On a real host only. */
export function unsafeWrite({ operation }: Case, { uri, query }: PlannedRequest): string | undefined {
  const { method, template } = operation;
  if (isSafeMethod(method)) return undefined;
  // A query can name the item too, and for a DELETE any of it may.
  const selectors = query.filter(({ name }) => isIdName(name) || (method === 'DELETE' && uri.length === 0));
  const madeUp = [...uri, ...selectors].filter(isGenerated);
  if (madeUp.length > 0) return `nothing is written under a made-up ${names(madeUp)}; ${REMEDY}`;
  // An unset variable must not turn an item's path into its collection's.
  const isBlank = ({ value }: Input): boolean => value === null || (typeof value === 'string' && !isUsableId(value));
  const blank = uri.filter((input) => isBlank(input) && template.includes(`/{${input.name}}`));
  return blank.length > 0 ? `nothing is written under a blank ${names(blank)}; check its value` : undefined;
}

/** The built-in mock has no state, and knows no right credentials from wrong ones. */
export function meaninglessOnMock({ probe }: Case, { requireAuth, validate }: MockSettings): string | undefined {
  if (probe === 'gone') return 'the built-in mock keeps no state';
  if (probe === 'wrong-credentials') return 'the built-in mock accepts any credentials';
  if (probe === 'no-credentials' && !requireAuth) {
    return 'the built-in mock asks for credentials only with mock.requireAuth';
  }
  return probe === 'invalid' && validate === false ? 'the built-in mock has validation turned off' : undefined;
}

function whyNotFound({ uri }: PlannedRequest): string | undefined {
  if (uri.some(isGenerated)) return `404 for a made-up ${names(uri.filter(isGenerated))}; ${REMEDY}`;
  const parent = uri.findIndex(({ source }) => source === 'created' || source === 'listed');
  const children =
    parent < 0 ? [] : uri.slice(parent).filter(({ source }) => source === 'example' || source === '(uriParameters)');
  if (children.length === 0) return undefined;
  return `404 for the example ${names(children)} under a learned ${names([uri[parent]!])}; set both under "values"`;
}

/** An answer from a real host that says nothing about whether it keeps the contract. */
export function inconclusive({ probe, isValid }: Case, request: PlannedRequest, status: number): string | undefined {
  if (status === 404 && (isValid || probe !== undefined)) return whyNotFound(request);
  if (status === 409 && (probe === 'boundary' || probe === 'invalid')) {
    return '409: the request clashes with existing data, which says nothing about its change';
  }
  return probe === 'invalid' && (status === 401 || status === 429)
    ? `${status}: the request was turned away before it was validated`
    : undefined;
}
