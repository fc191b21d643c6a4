import type { Parameter } from '../model/contract.js';
import { choosingParameters, identityOf, mediaTypeMatches, sharedParameters } from '../model/media-type.js';
import { isHeaderPattern } from '../model/operation.js';
import { typeLabel, type Shape } from '../model/shape.js';
import { getOwn, type Value } from '../../base/data/value.js';
import { fits, validate } from '../schema/validate.js';
import { fromHeader, mayRepeat } from '../wire/headers.js';
import type { ReceivedHeaders, ReceivedMessage } from '../wire/http.js';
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

/** The ways to write a Content-Type that mean the same: without its charset or boundary, or as the contract has it. */
function spellingsOf(contentType: string, { enum: entries = [] }: Shape): Value[] {
  const isSame = (entry: Value): boolean =>
    typeof entry === 'string' &&
    mediaTypeMatches(entry, contentType) &&
    sharedParameters(entry, contentType) === choosingParameters(entry).length;
  return [contentType, identityOf(contentType), ...entries.filter(isSame)];
}

function checkHeader(parameter: Parameter, { headers, repeated }: ReceivedMessage): Violation[] {
  const { name, shape, at } = parameter;
  const key = name.toLowerCase();
  const lines = repeated?.get(key);
  if (lines && !mayRepeat(name, shape)) {
    return [{ part: 'header', name, pointer: '', rule: 'repeated', expected: `one value, not ${lines.length}`, at }];
  }
  const header = lines && key !== 'set-cookie' ? lines.join(key === 'cookie' ? '; ' : ', ') : getOwn(headers, key);
  const readings =
    header === undefined
      ? []
      : key === 'content-type'
        ? spellingsOf(String(header), shape)
        : [fromHeader(shape, header)];
  const fitting = readings.length > 1 ? readings.find((value) => fits(shape, value)) : undefined;
  return checkParameter('header', parameter, fitting ?? readings[0]);
}

export function checkHeaders(declared: readonly Parameter[], message: ReceivedMessage): Violation[] {
  return declared.flatMap((parameter) =>
    isHeaderPattern(parameter.name)
      ? namesMatching(parameter.name, message.headers).flatMap((name) => checkHeader({ ...parameter, name }, message))
      : checkHeader(parameter, message),
  );
}
