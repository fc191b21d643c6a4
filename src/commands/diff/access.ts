// Whether the credentials that an operation took still open it.
import type { Operation, Parameter, SecurityUse } from '../../contract/model/contract.js';
import type { Value } from '../../base/data/value.js';
import { toText } from '../../contract/wire/parameters.js';
import type { Level } from './change.js';
import type { Edit } from './edits.js';

const STANDARD = /^(OAuth [12]\.0|Basic Authentication|Digest Authentication)$/;
/** RAML 0.8's names. */
const GRANTS: Readonly<Record<string, string>> = {
  code: 'authorization_code',
  token: 'implicit',
  owner: 'password',
  credentials: 'client_credentials',
};

const textsOf = (value: Value | undefined): string[] => [value ?? []].flat().map(toText);
const kindOf = ({ scheme }: SecurityUse): string => (STANDARD.test(scheme.type) ? scheme.type : 'custom');

export const carrierKey = (part: 'header' | 'query', { name }: Parameter): string =>
  `${part} ${part === 'header' ? name.toLowerCase() : name}`;

/** The headers and query parameters of an operation or a scheme. */
export function carriersOf(
  { headers, queryParameters }: Pick<Operation, 'headers' | 'queryParameters'>,
  onlyRequired = false,
): string[] {
  const keys = (part: 'header' | 'query', parameters: readonly Parameter[]): string[] =>
    parameters.filter(({ required }) => required || !onlyRequired).map((each) => carrierKey(part, each));
  return [...keys('header', headers), ...keys('query', queryParameters)];
}

/** What a client must bring. A standard scheme lists the places for its token, of which any one will do. */
function needsOf(use: SecurityUse): string[] {
  const kind = kindOf(use);
  const required = carriersOf(use.scheme, true);
  const carriers = kind === 'custom' && required.length === 0 ? carriersOf(use.scheme).slice(0, 1) : required;
  return [
    ...(kind === 'custom' ? (carriers.length === 0 ? [use.scheme.type] : []) : [kind]),
    ...carriers.filter((key) => kind === 'custom' || !/^(header authorization|query access_token)$/.test(key)),
    ...textsOf(use.parameters.scopes).map((scope) => `scope ${scope}`),
  ];
}

interface Way {
  /** Absent for no credentials. */
  readonly use?: SecurityUse;
  readonly needs: readonly string[];
  /** All that a client which comes this way sends. */
  readonly brings: ReadonlySet<string>;
}

/** By the schemes' names and the scopes, or `inFull` by all that is sent. */
function describeWays(ways: readonly Way[], inFull: boolean): string {
  const describe = ({ use, needs }: Way): string => {
    const told = inFull ? needs : needs.filter((need) => need.startsWith('scope '));
    return use ? use.scheme.name + (told.length > 0 ? ` with ${told.join(' and ')}` : '') : 'no credentials';
  };
  return ways.map(describe).join(' or ');
}

function waysInto(operation: Operation): Way[] {
  const always = carriersOf(operation, true);
  return [...(operation.allowsAnonymous ? [undefined] : []), ...operation.securedBy].map((use) => {
    const needs = use ? needsOf(use) : [];
    const implied = use && kindOf(use) !== 'custom' ? ['header authorization'] : [];
    return { use, needs, brings: new Set([...always, ...needs, ...implied]) };
  });
}

/** Where a standard scheme takes its token besides `Authorization`, which it always does. */
const placesOf = (scheme: SecurityUse['scheme']): string[] =>
  STANDARD.test(scheme.type) ? carriersOf(scheme).filter((key) => key !== 'header authorization') : [];

/** Each use of a scheme with the one that has taken its place. */
export function schemePairs(old: Operation, now: Operation): [SecurityUse, SecurityUse][] {
  return old.securedBy.flatMap((use): [SecurityUse, SecurityUse][] => {
    const same = now.securedBy.filter((other) => kindOf(other) === kindOf(use));
    const counterpart = same.find(({ scheme }) => scheme.name === use.scheme.name) ?? same[0];
    return counterpart ? [[use, counterpart]] : [];
  });
}

function settingsChanges(old: SecurityUse, { scheme }: SecurityUse): [Edit, Level][] {
  const read = (key: string, from: SecurityUse['scheme']): string[] =>
    key === 'place' ? placesOf(from) : textsOf(from.settings[key]).map((text) => GRANTS[text] ?? text);
  return ['authorizationGrants', 'accessTokenUri', 'authorizationUri', 'signatures', 'place'].flatMap(
    (key): [Edit, Level][] => {
      const lost = read(key, old.scheme).filter((text) => !read(key, scheme).includes(text));
      const what = `${key} -${lost.join()}`;
      const message = `the security scheme ${scheme.name} no longer ${key === 'place' ? 'takes the' : `has the ${key}`} ${lost.join(', ')}`;
      return lost.length === 0
        ? []
        : [[{ key: `${scheme.name} ${what}`, at: scheme.at, type: scheme.name, what, message }, 'warning']];
    },
  );
}

export function accessChanges(old: Operation, now: Operation): [Edit, Level][] {
  const [before, after] = [waysInto(old), waysInto(now)];
  const opens = (ways: readonly Way[], brings: ReadonlySet<string>): boolean =>
    ways.some(({ needs }) => needs.every((need) => brings.has(need)));
  const closed = before.filter(({ brings }) => !opens(after, brings));
  const opened = after.filter(({ brings }) => !opens(before, brings));
  const settings = schemePairs(old, now).flatMap(([was, is]) => settingsChanges(was, is));
  if (closed.length + opened.length === 0) return settings;
  const [was, is] = [before, after].map((ways) =>
    ways
      .map(({ needs }) => needs.join(' + ') || 'none')
      .sort()
      .join(' | '),
  );
  const what = `access ${was} > ${is}`;
  // What a bare Authorization header held, the contract did not say.
  const mayStillOpen = ({ use, brings }: Way): boolean =>
    !use && brings.has('header authorization') && after.some(({ needs }) => needs.every((need) => STANDARD.test(need)));
  const inFull = describeWays(before, false) === describeWays(after, false);
  const message = `access takes ${describeWays(after, inFull)}; it took ${describeWays(before, inFull)}`;
  return [
    [
      { key: what, at: now.at, what, message },
      closed.length === 0 ? 'compatible' : closed.every(mayStillOpen) ? 'warning' : 'breaking',
    ],
    ...settings,
  ];
}
