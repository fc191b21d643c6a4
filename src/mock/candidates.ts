// Chooses among the operations whose templates match one path.
import { checkUri } from '../contract/check/request.js';
import type { Operation } from '../contract/model/contract.js';
import { templateMatcher } from '../contract/model/path-template.js';
import { parseFields, toText } from '../contract/wire/parameters.js';
import type { RouteMatch } from './router.js';

const formOf = ({ basePath, template }: Operation): string => (basePath + template).replace(/\{[^}]*\}/g, '{}');

const hasQuery = ({ operation }: RouteMatch): number => Number(operation.template.includes('?'));

/** For a resource such as `/valve?view={view}`: the match with its query's parameters, if the request has that query. */
function withOwnQuery(match: RouteMatch, query: string): RouteMatch[] {
  const [, own] = match.operation.template.split('?');
  if (own === undefined) return [match];
  const fields = parseFields(query);
  const uri = new Map(match.uri);
  for (const [name, [template = '']] of parseFields(own)) {
    const text = fields.get(name)?.[0];
    const pairs =
      text === undefined
        ? undefined
        : text === template
          ? []
          : template.includes('{')
            ? templateMatcher(template)(encodeURIComponent(text))
            : undefined;
    if (!pairs) return [];
    for (const [parameter, value] of pairs) uri.set(parameter, value);
  }
  return [{ ...match, uri }];
}

/** How many of the path's values are the very examples of their parameters. */
function likeness({ operation, uri }: RouteMatch): number {
  return operation.uriParameters.filter(({ name, shape }) =>
    [...shape.examples.map(({ value }) => value), ...(shape.enum ?? [])].some(
      (value) => toText(value) === uri.get(name),
    ),
  ).length;
}

/**
 * The best match, and after it those that differ from it only in the names of their parameters.
 * `matches` come with the most literal path first. With no `query`, a resource's own query is not asked for.
 */
export function bestMatches(matches: readonly RouteMatch[], query: string | undefined): readonly RouteMatch[] {
  if (matches.length === 1 && !hasQuery(matches[0]!)) return matches;
  const possible = query === undefined ? [...matches] : matches.flatMap((match) => withOwnQuery(match, query));
  if (possible.length < 2) return possible;
  const fitting = possible.filter(({ operation, uri }) => checkUri(operation, uri).length === 0);
  const pathOf = ({ operation }: RouteMatch): string => formOf(operation).split('?')[0]!;
  const among = (fitting.length > 0 ? fitting : possible).filter(
    (match, _, [first]) => pathOf(match) === pathOf(first!),
  );
  const [best] = among.sort((a, b) => hasQuery(b) - hasQuery(a) || likeness(b) - likeness(a));
  return among.filter(
    (match) =>
      match === best || (match.operation !== best!.operation && formOf(match.operation) === formOf(best!.operation)),
  );
}
