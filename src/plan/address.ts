// Where a planned request goes, and what it asks for.
import type { Operation } from '../contract/contract.js';
import { essenceOf } from '../contract/media-type.js';
import { successResponses } from '../contract/operation.js';
import { encodeLiteral, percentEncode } from '../contract/path-template.js';
import type { Value } from '../contract/value.js';
import { encodeFields, toText } from '../wire/parameters.js';
import type { Input } from './case.js';

export function fillPath(template: string, inputs: readonly Input[]): string {
  return template.replace(/\{(\+?)([^{}]+)\}|[^{]+|\{/g, (literal, plus?: string, name?: string) => {
    if (name === undefined) return encodeLiteral(literal);
    const text = toText(inputs.findLast((input) => input.name === name)?.value ?? '');
    return plus ? text.split('/').map(percentEncode).join('/') : percentEncode(text);
  });
}

/** With its `?`, or empty. The parameter without a name is a whole query string. */
export function querySuffix(parameters: Iterable<readonly [string, Value | undefined]>): string {
  const parts = [...parameters].map(([name, value]) =>
    name === '' ? encodeLiteral(toText(value ?? '')) : encodeFields([[name, value]]),
  );
  const query = parts.filter(Boolean).join('&');
  return query && `?${query}`;
}

/** The declared media types of the responses, those of a success first. */
export function acceptHeader(operation: Operation): string {
  const responses = [...successResponses(operation), ...operation.responses];
  const mediaTypes = [
    ...new Set(responses.flatMap(({ bodies }) => bodies.map(({ mediaType }) => essenceOf(mediaType)))),
  ];
  // Where a success has no declared body, naming only the errors' types would invite a 406.
  const isOpen = successResponses(operation).every(({ bodies }) => bodies.length === 0);
  return [...mediaTypes, ...(isOpen ? [mediaTypes.length > 0 ? '*/*;q=0.1' : '*/*'] : [])].join(', ');
}
