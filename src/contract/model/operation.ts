import type { Problem } from '../../base/data/problem.js';
import type { Contract, Correction, Effect, Operation, Parameter, Response } from './contract.js';
import type { Shape } from './shape.js';

export function isSafeMethod(method: string): boolean {
  return method === 'GET' || method === 'HEAD' || method === 'OPTIONS' || method === 'TRACE';
}

export function isIdempotentMethod(method: string): boolean {
  return isSafeMethod(method) || method === 'PUT' || method === 'DELETE';
}

export function isSuccessStatus(status: number): boolean {
  return status >= 200 && status < 300;
}

export function carriesNoBody(method: string, status: number): boolean {
  return method === 'HEAD' || status === 204 || status === 205 || status === 304;
}

/** What a valid request may get, lowest first: the declared 2xx or, with none, the declared 3xx. */
export function successResponses({ responses }: Operation): Response[] {
  const successes = responses.filter(({ status }) => isSuccessStatus(status));
  // 304 answers only a conditional request, so alone it does not say what a plain one gets.
  const redirects = (): Response[] => responses.filter(({ status }) => status >= 300 && status < 400 && status !== 304);
  return (successes.length > 0 ? successes : redirects()).sort((a, b) => a.status - b.status);
}

/** The response declared for a status by the operation, else by one of its security schemes. */
export function responseFor(operation: Operation, status: number): Response | undefined {
  const matches = (response: Response): boolean => response.status === status;
  return operation.responses.find(matches) ?? operation.securedBy.flatMap((use) => use.scheme.responses).find(matches);
}

export interface ClientCredentials {
  readonly part: 'headers' | 'query';
  readonly id: Parameter;
  readonly secret: Parameter;
}

/** MuleSoft's client-id enforcement, which contracts declare as a trait and not as a security scheme. */
export function clientCredentialsOf({ headers, queryParameters }: Operation): ClientCredentials | undefined {
  for (const [part, parameters] of [['headers', headers] as const, ['query', queryParameters] as const]) {
    const [id, secret] = [/^(x-)?client[-_]?id$/i, /^(x-)?client[-_]?secret$/i].map((pattern) =>
      parameters.find(({ name, required }) => required && pattern.test(name)),
    );
    if (id && secret) return { part, id, secret };
  }
  return undefined;
}

export function requestShapes(operation: Operation): Shape[] {
  const { baseParameters, uriParameters, queryParameters, headers, bodies, queryString } = operation;
  const parts = [...baseParameters, ...uriParameters, ...queryParameters, ...headers, ...bodies];
  return [...parts.map((part) => part.shape), ...(queryString ? [queryString] : [])];
}

export function responseShapes({ headers, bodies }: Response): Shape[] {
  return [...headers, ...bodies].map((part) => part.shape);
}

/** RAML 0.8's `x-meta-{*}` and `x-meta-{?}` stand for any number of headers. */
export function isHeaderPattern(name: string): boolean {
  return /\{[*?]\}/.test(name);
}

/** `GET /v1/products`: the key that tells it from an operation of another contract. */
export const keyWithBase = ({ key, basePath }: Operation): string => key.replace(' ', ` ${basePath}`);

export const isOperationKey = (key: string): boolean => /^[A-Za-z]+ +\//.test(key);

export function isKeyOf(key: string, { method, resource, template }: Operation): boolean {
  const [, name = '', path] = /^(\w+) +(.*)$/.exec(key) ?? [];
  return name.toUpperCase() === method && (path === resource || path === template);
}

/** What the user says of an operation, in the config or else in `(runner)`. */
export function corrected(
  corrections: Readonly<Record<string, Correction>> = {},
): (operation: Operation) => Correction | undefined {
  return (operation) => {
    const stated = Object.entries(corrections).find(([key]) => isKeyOf(key, operation))?.[1];
    return stated
      ? { ...operation.runner, ...stated, links: { ...operation.runner?.links, ...stated.links } }
      : operation.runner;
  };
}

export const operationsOf = (contracts: readonly Contract[]): Operation[] =>
  contracts.flatMap(({ operations }) => operations);

/** Those that hide operations, and those that blind their checks. */
export function faultsIn(contracts: readonly Contract[]): Problem[] {
  return contracts.flatMap(({ gaps, operations }) => [...gaps, ...operations.flatMap(({ faults }) => faults)]);
}

/** The line of config that gives an operation this effect. */
export const effectCorrection = ({ key }: Operation, effect: Effect): string =>
  `set "${key}": { "effect": "${effect}" } under "corrections"`;
