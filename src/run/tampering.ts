// Takes the credentials out of a finished request, or spoils them, for the probes of a secured method.
import { basicAuthorization } from '../config/target.js';
import type { Operation } from '../contract/contract.js';
import { percentDecode, percentEncode } from '../contract/path-template.js';
import type { OutgoingRequest } from '../net/transport.js';
import { isSecretName } from '../secrets/names.js';

const WRONG = 'raml-runner-wrong';
const ORDINARY_HEADER = /^(accept|content-|user-agent$|host$)/i;

function spoil(name: string, value: string): string {
  if (/^cookie$/i.test(name)) return value.replace(/=[^;]*/g, `=${WRONG}`);
  const scheme = /^(\w+) +\S/.exec(value)?.[1];
  if (scheme?.toLowerCase() === 'basic') return basicAuthorization(WRONG, WRONG);
  return scheme ? `${scheme} ${WRONG}` : WRONG;
}

/** The names in a request that carry credentials. */
export function credentialNames(
  { path, headers }: OutgoingRequest,
  operation: Operation,
): { headers: string[]; query: string[] } {
  const schemes = operation.securedBy.map(({ scheme }) => scheme);
  const has = (parameters: readonly { name: string }[], name: string): boolean =>
    parameters.some((each) => each.name.toLowerCase() === name.toLowerCase());
  // A secret that the method itself declares, such as an idempotency key, is an input and no credential.
  const carries = (name: string, part: 'headers' | 'queryParameters'): boolean =>
    /^(authorization|cookie)$/i.test(name) ||
    schemes.some((scheme) => has(scheme[part], name)) ||
    (isSecretName(name) && !has(operation[part], name));
  const query = [...new URLSearchParams(path.split('?')[1]).keys()].filter((name) => carries(name, 'queryParameters'));
  const known = Object.keys(headers).filter((name) => carries(name, 'headers'));
  const isUndescribed =
    known.length + query.length === 0 &&
    schemes.every((scheme) => scheme.headers.length + scheme.queryParameters.length === 0);
  return {
    query,
    headers: isUndescribed
      ? Object.keys(headers).filter((name) => !ORDINARY_HEADER.test(name) && !has(operation.headers, name))
      : known,
  };
}

export function tamper(
  request: OutgoingRequest,
  operation: Operation,
  how: 'no-credentials' | 'wrong-credentials',
): OutgoingRequest {
  const names = credentialNames(request, operation);
  const spoils = how === 'wrong-credentials';
  const [path = '', query = ''] = request.path.split('?');
  const pairs = query
    .split('&')
    .filter(Boolean)
    .flatMap((pair) => {
      const name = pair.split('=')[0]!;
      return names.query.includes(percentDecode(name) ?? name) ? (spoils ? `${name}=${WRONG}` : []) : pair;
    });
  const entries = Object.entries(request.headers).flatMap(([name, value]) =>
    names.headers.includes(name) ? (spoils ? [[name, spoil(name, value)]] : []) : [[name, value]],
  );
  const headers = Object.fromEntries(entries) as Record<string, string>;

  if (spoils && names.headers.length + names.query.length === 0) {
    const scheme = operation.securedBy[0]?.scheme;
    const [header, parameter] = [scheme?.headers[0]?.name, scheme?.queryParameters[0]?.name];
    if (header === undefined && parameter !== undefined) pairs.push(`${percentEncode(parameter)}=${WRONG}`);
    else if (header !== undefined && !/^authorization$/i.test(header)) headers[header] = WRONG;
    else
      headers.Authorization = spoil('Authorization', scheme?.type === 'Basic Authentication' ? 'Basic x' : 'Bearer x');
  }
  return { ...request, path: pairs.length > 0 ? `${path}?${pairs.join('&')}` : path, headers };
}
