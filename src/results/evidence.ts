// Turns what was sent, received and found into what a report may show.
import { describeViolation, violationPlace, type Violation } from '../contract/check/violation.js';
import { splitPointer } from '../base/data/pointer.js';
import type { Value } from '../base/data/value.js';
import type { IncomingResponse, OutgoingRequest } from '../environment/net/transport.js';
import { previewValue } from '../contract/schema/mismatch.js';
import { REDACTED, type Secrets } from '../environment/secrets/secrets.js';
import { truncate } from '../base/text/printable.js';
import { headerKey, headerText } from '../contract/wire/http.js';
import { curlLine } from './curl.js';
import { excerptOf } from './excerpt.js';
import type { CaseResult, ReportedResponse, ReportedViolation } from './results.js';

export function reportViolation(found: Violation, secrets: Secrets): ReportedViolation {
  const { part, name, rule, at } = found;
  const fields = [name ?? '', ...splitPointer(found.pointer).filter((segment) => !/^\d+$/.test(segment))];
  const isSecret = fields.reduce((isInside, field) => secrets.hides(field, isInside), false);
  const isHidden = isSecret && found.actual !== null && found.actual !== '' && typeof found.actual !== 'boolean';
  const mask = (text: string): string => (isHidden ? REDACTED : secrets.maskDocument(text.slice(0, 20_000)));
  const violation = {
    ...found,
    pointer: truncate(secrets.mask(found.pointer), 500),
    expected: truncate(secrets.mask(found.expected), 500),
  };
  const { pointer, expected, actual } = violation;
  return {
    part,
    name,
    pointer,
    rule,
    place: violationPlace(violation),
    message: describeViolation(violation, mask),
    expected,
    actual: actual === undefined ? undefined : previewValue(actual, mask),
    at,
  };
}

export function reportRequest(
  { method, origin, path, headers, body }: OutgoingRequest,
  secrets: Secrets,
): Required<Pick<CaseResult, 'request' | 'curl'>> {
  const shown = { method, url: origin + secrets.maskDocument(path), headers: secrets.maskHeaders(headers) };
  const contentType = headers[headerKey(headers, 'content-type') ?? ''];
  return {
    request: { ...shown, body: excerptOf(body, { contentType }, secrets) },
    curl: curlLine({ ...shown, body }, (text) => secrets.maskDocument(text)),
  };
}

/** `value` is the parsed body, if there is one. The marks count through `violations`. */
export function reportResponse(
  { status, headers, body }: IncomingResponse,
  value: Value | undefined,
  violations: readonly Violation[],
  secrets: Secrets,
): ReportedResponse {
  const pointers = violations.map(({ part, pointer }) => (part === 'body' ? pointer : undefined));
  const masked = Object.entries(secrets.maskHeaders(headers)).map(
    ([name, text]) => [name, truncate(text, 500)] as const,
  );
  return {
    status,
    headers: Object.fromEntries(masked),
    body: excerptOf(body, { contentType: headerText(headers, 'content-type'), value, pointers }, secrets),
  };
}
