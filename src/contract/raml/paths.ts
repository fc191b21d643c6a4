import type { Operation, Parameter } from '../model/contract.js';
import { formatOf } from '../model/media-type.js';
import { successResponses } from '../model/operation.js';
import { fillTemplate, templateParameters } from '../model/path-template.js';
import type { Position } from '../../base/data/position.js';
import { createShape, type Shape } from '../model/shape.js';
import { child, itemsOf, textOf } from './syntax/node.js';
import type { Node } from './syntax/tree.js';

const COLON_PARAMETER = /(?<=\/):([A-Za-z_]\w*)/g;

/** `/:id`, as web frameworks write it, becomes `/{id}`. */
export function withBraces(path: string): string {
  return path.replace(COLON_PARAMETER, '{$1}');
}

/** The path of a `baseUri`, however loosely it is written, without a trailing slash. */
export function basePathOf(baseUri: string, version: string | undefined): string {
  const filled = version === undefined ? baseUri : baseUri.replaceAll('{version}', () => version);
  const uri = filled.trim().replace(/[?#].*$/s, '');
  const startsWithHost = /^(\{[^/]*\}|localhost\b|[\w-]+[.:][\w{])[^/]*/;
  const hasAuthority = /^([^/]*:)?\/\/[^/]*/;
  const path = hasAuthority.test(uri)
    ? uri.replace(hasAuthority, '')
    : /^(v\d|\{version\})/.test(uri)
      ? `/${uri}`
      : `/${uri.replace(startsWithHost, '')}`.replace(/^\/+/, '/');
  return path.replace(/\/\.{1,2}(?=\/|$)/g, '').replace(/\/+$/, '');
}

/** A parameter in the host may bring a path along, as `{server}` does with `example.com/shop`. */
export function withPathsInHost(baseUri: string, parameters: Node | undefined): string {
  const [host = ''] = /^(([^/]*:)?\/\/)?[^/]*/.exec(baseUri.trim()) ?? [];
  const filled = fillTemplate(host, (name) => {
    const declaration = child(parameters, name);
    const value = textOf(
      child(declaration, 'example') ?? child(declaration, 'default') ?? itemsOf(child(declaration, 'enum'))[0],
    );
    return value?.includes('/') ? value : `{${name}}`;
  });
  return filled === host ? baseUri : filled.replace(/\/$/, '') + baseUri.trim().slice(host.length);
}

/** The value of `{ext}` that asks for the body of the operation's first success. */
export function extensionFor(name: string, operation: Operation): string {
  const responseBody = successResponses(operation)[0]?.bodies[0];
  const extension = responseBody && formatOf(responseBody.mediaType) === 'xml' ? 'xml' : 'json';
  return operation.template.includes(`.{${name}}`) ? extension : `.${extension}`;
}

/** One parameter for each name in the template; of several declarations the last holds. */
export function pathParameters(template: string, declared: readonly Parameter[], at: Position): Parameter[] {
  return templateParameters(template).map((name) => {
    const shape: Shape = createShape('string', at);
    return declared.findLast((parameter) => parameter.name === name) ?? { name, required: true, shape, at };
  });
}
