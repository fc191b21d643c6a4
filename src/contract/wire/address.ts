// Where a planned request goes, and what it asks for.
import type { Operation } from '../model/contract.js';
import { identityOf } from '../model/media-type.js';
import { successResponses } from '../model/operation.js';
import { encodeLiteral, percentEncode } from '../model/path-template.js';
import type { Value } from '../../base/data/value.js';
import { encodeFields, parseFields, toText } from './parameters.js';

interface UriValue {
  readonly name: string;
  readonly value: Value;
}

function fill(template: string, inputs: readonly UriValue[], keepsSlashes: boolean): string {
  return template.replace(/\{(\+?)([^{}]+)\}|[^{]+|\{/g, (literal, plus?: string, name?: string) => {
    if (name === undefined) return encodeLiteral(literal);
    const text = toText(inputs.findLast((input) => input.name === name)?.value ?? '');
    return plus || keepsSlashes ? text.split('/').map(percentEncode).join('/') : percentEncode(text);
  });
}

export const fillPath = (template: string, inputs: readonly UriValue[]): string => fill(template, inputs, false);

/** A parameter of `baseUri` may hold several segments, or none. */
export const fillBasePath = (template: string, inputs: readonly UriValue[]): string =>
  template.includes('{')
    ? fill(template, inputs, true).replace(/\/+(?=\/|$)/g, '')
    : template && encodeLiteral(template);

/**
 * Gives the path that comes before a resource's own, where `targetPath` replaces that of `baseUri`.
 * If two contracts would then have the same URL, it replaces only what their base paths start with in common.
 */
export function basePathsUnder(
  targetPath: string | undefined,
  operations: readonly Operation[],
): (operation: Operation, uri: readonly UriValue[]) => string {
  if (targetPath === undefined) return ({ basePath }, uri) => fillBasePath(basePath, uri);
  const bases = [...new Set(operations.map(({ basePath }) => basePath))].map((basePath) => basePath.split('/'));
  const countOf = (withBase: boolean): number =>
    new Set(
      operations.map(
        ({ method, basePath, template }) =>
          `${method} ${withBase ? basePath : ''} ${template.replace(/\{[^}]*\}/g, '{}')}`,
      ),
    ).size;
  if (bases.length < 2 || countOf(true) === countOf(false)) return () => targetPath;
  const differs = bases[0]!.findIndex((segment, index) => bases.some((other) => other[index] !== segment));
  const common = bases[0]!.slice(0, differs < 0 ? undefined : differs).join('/');
  return ({ basePath }, uri) => targetPath + fillBasePath(basePath.slice(common.length), uri);
}

/** A resource's name may hold a query of its own. */
export function withQuery(url: string, parameters: Iterable<readonly [string, Value | undefined]>): string {
  if (!url.includes('?')) return url + querySuffix(parameters);
  const own = parseFields(url.slice(url.indexOf('?') + 1));
  return url + querySuffix([...parameters].filter(([name]) => !own.has(name))).replace('?', '&');
}

/** With its `?`, or empty. The parameter without a name is a whole query string. */
export function querySuffix(parameters: Iterable<readonly [string, Value | undefined]>): string {
  const parts = [...parameters].map(([name, value]) =>
    name === '' ? encodeLiteral(toText(value ?? '')) : encodeFields([[name, value]]),
  );
  const query = parts.filter(Boolean).join('&');
  return query && `?${query}`;
}

/** The declared media types of the responses. Those that only errors have rank below those of a success. */
export function acceptHeader(operation: Operation): string {
  const typesOf = (responses: Operation['responses']): string[] => [
    ...new Set(responses.flatMap(({ bodies }) => bodies.map(({ mediaType }) => identityOf(mediaType)))),
  ];
  const wanted = typesOf(successResponses(operation));
  const others = typesOf(operation.responses).filter((mediaType) => !wanted.includes(mediaType));
  if (wanted.length > 0) return [...wanted, ...others.map((mediaType) => `${mediaType};q=0.5`)].join(', ');
  // Where a success has no declared body, naming only the errors' types would invite a 406.
  return [...others, others.length > 0 ? '*/*;q=0.1' : '*/*'].join(', ');
}

export function splitPath(path: string): [path: string, query: string] {
  const at = path.indexOf('?');
  return at < 0 ? [path, ''] : [path.slice(0, at), path.slice(at + 1)];
}
