import type { Body, Operation } from '../model/contract.js';
import { bodyFor } from '../model/media-type.js';
import { alternativesOf, isUntyped } from '../model/shape.js';
import type { Value } from '../../base/data/value.js';
import { validate } from '../schema/validate.js';
import { headerText, type ReceivedMessage } from '../wire/http.js';
import { fromFields, fromText, fromTexts, parseFields } from '../wire/parameters.js';
import { percentDecode } from '../model/path-template.js';
import { checkBody } from './body.js';
import { checkHeaders, checkParameter } from './parameters.js';
import { mediaTypeViolation } from './response.js';
import type { Violation } from './violation.js';

export interface ReceivedRequest extends ReceivedMessage {
  /** The decoded URI parameters. */
  readonly uri: ReadonlyMap<string, string>;
  /** Without the `?`. */
  readonly query: string;
}

export function checkUri({ baseParameters, uriParameters }: Operation, uri: ReceivedRequest['uri']): Violation[] {
  if (uri.size === 0) return [];
  return [...baseParameters, ...uriParameters].flatMap((parameter) => {
    const text = uri.get(parameter.name);
    return text ? checkParameter('uri', parameter, fromText(parameter.shape, text)) : [];
  });
}

function checkQuery({ queryString, queryParameters, securedBy, template }: Operation, query: string): Violation[] {
  if (!queryString && queryParameters.length === 0) return [];
  const fields = parseFields(query);
  if (queryString) {
    const isWhole = alternativesOf(queryString).every(({ kind }) => kind !== 'object');
    // What a security scheme or the resource's own name brings is no part of the type.
    const isForeign = (name: string): boolean =>
      !queryParameters.some((each) => each.name === name) &&
      (parseFields(template.split('?')[1] ?? '').has(name) ||
        securedBy.some(({ scheme }) => scheme.queryParameters.some((each) => each.name === name)));
    const own = new Map([...fields].filter(([name]) => !isForeign(name)));
    const value = isWhole ? fromText(queryString, percentDecode(query) ?? query) : fromFields(queryString, own, true);
    return validate(queryString, value).map((mismatch) => {
      const [, name, ...rest] = mismatch.pointer.split('/');
      return { ...mismatch, part: 'query', name, pointer: rest.map((segment) => `/${segment}`).join('') };
    });
  }
  return queryParameters.flatMap((parameter) => {
    const texts = fields.get(parameter.name);
    return checkParameter('query', parameter, texts && fromTexts(parameter.shape, texts));
  });
}

/** Everything but the body. */
export function checkRequestHead(operation: Operation, request: ReceivedRequest): Violation[] {
  return [
    ...checkUri(operation, request.uri),
    ...checkQuery(operation, request.query),
    ...checkHeaders(operation.headers, request),
  ];
}

export const mayBeEmpty = (bodies: readonly Body[]): boolean =>
  bodies.some(({ shape }) => isUntyped(shape) || alternativesOf(shape).some(({ kind }) => kind === 'nil'));

export async function checkRequestBody(
  { bodies }: Operation,
  request: ReceivedRequest,
): Promise<{ violations: Violation[]; value?: Value }> {
  const contentType = headerText(request.headers, 'content-type');
  const [first] = bodies;
  if (!first) return { violations: [] };
  const body = bodyFor(bodies, contentType ?? '');
  if (request.body.length === 0 && (contentType === undefined || !body || isUntyped(body.shape))) {
    return {
      violations: mayBeEmpty(bodies)
        ? []
        : [{ part: 'body', pointer: '', rule: 'required', expected: `a body of ${first.mediaType}`, at: first.at }],
    };
  }
  if (!body) return { violations: [mediaTypeViolation(bodies, contentType ?? 'none')] };
  return checkBody(body, request.body, contentType ?? '');
}
