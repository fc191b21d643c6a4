import type { Parameter } from '../contract/contract.js';
import { isHeaderPattern } from '../contract/operation.js';
import { typeLabel } from '../contract/shape.js';
import { getOwn, type Value } from '../contract/value.js';
import { validate } from '../schema/validate.js';
import type { ReceivedHeaders } from '../wire/http.js';
import { fromHeader } from '../wire/parameters.js';
import type { MessagePart, Violation } from './violation.js';

/** `value` is undefined where the parameter is absent; a default then stands in for it. */
export function checkParameter(
  part: MessagePart,
  { name, required, shape, at }: Parameter,
  value: Value | undefined,
): Violation[] {
  if (value !== undefined) return validate(shape, value).map((mismatch) => ({ ...mismatch, part, name }));
  return required && shape.default === undefined
    ? [{ part, name, pointer: '', rule: 'required', expected: typeLabel(shape), at }]
    : [];
}

function namesMatching(pattern: string, headers: ReceivedHeaders): string[] {
  const [before = '', after = ''] = pattern.toLowerCase().split(/\{[*?]\}/);
  return Object.keys(headers).filter((name) => name.startsWith(before) && name.endsWith(after));
}

export function checkHeaders(declared: readonly Parameter[], headers: ReceivedHeaders): Violation[] {
  return declared.flatMap((parameter) =>
    (isHeaderPattern(parameter.name) ? namesMatching(parameter.name, headers) : [parameter.name]).flatMap((name) => {
      const header = getOwn(headers, name.toLowerCase());
      return checkParameter(
        'header',
        { ...parameter, name },
        header === undefined ? undefined : fromHeader(parameter.shape, header),
      );
    }),
  );
}
