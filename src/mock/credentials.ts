import type { ReceivedRequest } from '../contract/check/request.js';
import type { Operation, Parameter, SecurityScheme } from '../contract/model/contract.js';
import { clientCredentialsOf } from '../contract/model/operation.js';
import { headerText } from '../contract/wire/http.js';
import { parseFields } from '../contract/wire/parameters.js';
import { problem, type MockResponse } from './messages.js';

const CHALLENGES: Record<string, string> = {
  'Basic Authentication': 'Basic',
  'Digest Authentication': 'Digest',
  'OAuth 1.0': 'OAuth',
};

function isPresented({ type, headers, queryParameters }: SecurityScheme, request: ReceivedRequest): boolean {
  const hasHeader = (name: string): boolean => Boolean(headerText(request.headers, name.toLowerCase()));
  const isStandard = type !== 'Pass Through' && !type.startsWith('x-');
  const isUndescribed = headers.length + queryParameters.length === 0;
  return (
    headers.some(({ name }) => hasHeader(name)) ||
    queryParameters.some(({ name }) => parseFields(request.query).has(name)) ||
    ((isStandard || isUndescribed) && hasHeader('authorization')) ||
    (!isStandard && isUndescribed && hasHeader('cookie'))
  );
}

/** The mock cannot know which credentials are right, only whether there are any. */
export function lacksCredentials(operation: Operation, request: ReceivedRequest): boolean {
  const { allowsAnonymous, securedBy } = operation;
  const client = clientCredentialsOf(operation);
  const has = ({ name }: Parameter): boolean =>
    client?.part === 'query'
      ? parseFields(request.query).has(name)
      : Boolean(headerText(request.headers, name.toLowerCase()));
  if (client && !(has(client.id) && has(client.secret))) return true;
  return !allowsAnonymous && !securedBy.some(({ scheme }) => isPresented(scheme, request));
}

export function challengeOf({ securedBy }: Operation): Record<string, string> {
  return { 'WWW-Authenticate': `${CHALLENGES[securedBy[0]?.scheme.type ?? ''] ?? 'Bearer'} realm="mock"` };
}

export function unauthorized(operation: Operation): MockResponse {
  const client = clientCredentialsOf(operation);
  const schemes = operation.securedBy.map(({ scheme }) => scheme.name).join(' or ');
  const names = [schemes, client && `${client.id.name} with ${client.secret.name}`].filter(Boolean).join(' and ');
  return problem(
    401,
    `${operation.key} is secured by ${names}, and the request has no credentials`,
    challengeOf(operation),
  );
}
