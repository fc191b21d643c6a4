// Takes the credentials out of a finished request, or spoils them, for the probes of a secured method.
import { basicAuthorization } from '../../environment/config/target.js';
import type { Operation } from '../../contract/model/contract.js';
import { percentDecode, percentEncode } from '../../contract/model/path-template.js';
import type { OutgoingRequest } from '../../environment/net/transport.js';
import { WRONG_CREDENTIAL as WRONG } from '../probes/variations.js';
import { isSecretName } from '../../inference/names/secrets.js';
import type { Credential } from './credentials.js';

const PARTS = ['headers', 'query'] as const;
type Part = (typeof PARTS)[number];

const ORDINARY_HEADER = /^(accept|content-|user-agent$|host$)/i;

function spoil(name: string, value: string): string {
  if (/^cookie$/i.test(name)) return value.replace(/=[^;]*/g, `=${WRONG}`);
  const scheme = /^(\w+) +\S/.exec(value)?.[1];
  // A real user name with a wrong password, once for each operation, would lock the account.
  if (scheme?.toLowerCase() === 'basic') return basicAuthorization(WRONG, WRONG);
  if (scheme?.toLowerCase() === 'digest') return `Digest username="${WRONG}"`;
  return scheme ? `${scheme} ${WRONG}` : WRONG;
}

/** Where the headers and parameters of a request came from, besides the contract and hooks. */
export interface Origins {
  readonly credential?: Credential;
  /** Those of the environment and -H. */
  readonly configured?: Readonly<Record<string, string>>;
}

/** The names in a request that carry credentials: cookies, and those of the surest of three tests that finds any. */
export function credentialNames(
  { path, headers }: OutgoingRequest,
  operation: Operation,
  { credential, configured = {} }: Origins = {},
): Record<Part, string[]> {
  const sent = {
    headers: Object.keys(headers).filter((name) => !ORDINARY_HEADER.test(name)),
    query: [...new URLSearchParams(path.split('?')[1]).keys()],
  };
  const isAmong = (names: readonly string[], name: string): boolean =>
    names.some((other) => other.toLowerCase() === name.toLowerCase());
  const declaredBy = (owner: Pick<Operation, 'headers' | 'queryParameters'>, part: Part): string[] =>
    (part === 'headers' ? owner.headers : owner.queryParameters).map(({ name }) => name);
  const isCookie = (name: string, part: Part): boolean => part === 'headers' && /^cookie$/i.test(name);
  const isDeclared = (name: string, part: Part): boolean => isAmong(declaredBy(operation, part), name);

  const isNamed = (name: string, part: Part): boolean =>
    isAmong(
      [
        'authorization',
        ...Object.keys(credential?.[part] ?? {}),
        ...operation.securedBy.flatMap(({ scheme }) => declaredBy(scheme, part)),
      ],
      name,
    );
  const isFromHook = (name: string, part: Part): boolean =>
    !isDeclared(name, part) && !isAmong(Object.keys(configured), name);
  const isLikely = (name: string, part: Part): boolean =>
    (isSecretName(name) && !/idempoten/i.test(name)) || isFromHook(name, part);
  const hasCookie = sent.headers.some((name) => isCookie(name, 'headers'));
  const isPossible = (name: string, part: Part): boolean => !hasCookie && !isDeclared(name, part);

  const findsAny = (test: typeof isNamed): boolean =>
    PARTS.some((part) => sent[part].some((name) => !isCookie(name, part) && test(name, part)));
  const carries = [isNamed, isLikely].find(findsAny) ?? isPossible;
  const [inHeaders = [], inQuery = []] = PARTS.map((part) =>
    sent[part].filter((name) => isCookie(name, part) || carries(name, part)),
  );
  return { headers: inHeaders, query: inQuery };
}

export function tamper(
  request: OutgoingRequest,
  operation: Operation,
  how: 'none' | 'wrong',
  origins: Origins,
): OutgoingRequest {
  const names = credentialNames(request, operation, origins);
  const spoils = how === 'wrong';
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
    else {
      headers.Authorization = spoil(
        'Authorization',
        scheme?.type === 'Basic Authentication' ? `Basic ${btoa(':')}` : 'Bearer x',
      );
    }
  }
  return { ...request, path: pairs.length > 0 ? `${path}?${pairs.join('&')}` : path, headers };
}
