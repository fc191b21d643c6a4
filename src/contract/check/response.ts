import type { Body, Operation } from '../model/contract.js';
import { bodyFor, essenceOf, identityOf } from '../model/media-type.js';
import { carriesNoBody, isSuccessStatus, responseFor, successResponses } from '../model/operation.js';
import { headerText, type ReceivedResponse } from '../wire/http.js';
import { checkBody, noFindings, UNCHECKED_STREAM, type Findings } from './body.js';
import { checkHeaders } from './parameters.js';
import type { Violation } from './violation.js';

/** The statuses that pass: those of a valid request, any 4xx, any that is declared, or a list. */
export type Expectation = 'success' | 'refusal' | 'declared' | readonly number[];

export interface ResponseCheckOptions {
  readonly expect?: Expectation;
  /** Drift and undeclared properties are violations. */
  readonly strict?: boolean;
  readonly statusOnly?: boolean;
}

export interface Verdict extends Findings {
  readonly hasExpectedStatus: boolean;
  /** The declared body that the response was held against. */
  readonly body?: Body;
}

/** Empty where a whole class of statuses passes. */
function listedStatuses(operation: Operation, expect: Expectation): readonly number[] {
  if (typeof expect === 'object') return expect;
  if (expect === 'refusal') return [];
  return (expect === 'success' ? successResponses(operation) : operation.responses).map(({ status }) => status);
}

export function describeExpectation(operation: Operation, expect: Expectation): string {
  return listedStatuses(operation, expect).join(' or ') || (expect === 'refusal' ? '4xx' : '2xx');
}

function isExpected(operation: Operation, expect: Expectation, status: number): boolean {
  if (expect === 'refusal') return status >= 400 && status < 500;
  if (expect === 'declared') {
    return responseFor(operation, status) !== undefined || isExpected(operation, 'success', status);
  }
  const listed = listedStatuses(operation, expect);
  return listed.length > 0 ? listed.includes(status) : isSuccessStatus(status);
}

export function mediaTypeViolation(bodies: readonly Body[], contentType: string | undefined): Violation {
  const expected = bodies.map(({ mediaType }) => identityOf(mediaType)).join(' or ');
  const isOfParameter = bodies.some(({ mediaType }) => essenceOf(mediaType) === essenceOf(contentType ?? ''));
  const { at } = bodies[0]!;
  return contentType === undefined
    ? { part: 'header', name: 'Content-Type', pointer: '', rule: 'required', expected, at }
    : {
        part: 'media-type',
        pointer: '',
        rule: 'mediaType',
        expected,
        actual: (isOfParameter ? identityOf : essenceOf)(contentType),
        at,
      };
}

const ofExpectedStatus = (violations: Violation[]): Verdict => ({
  ...noFindings(),
  violations,
  hasExpectedStatus: true,
});

export async function checkResponse(
  operation: Operation,
  response: ReceivedResponse,
  options: ResponseCheckOptions = {},
): Promise<Verdict> {
  const { expect = 'success', strict } = options;
  const { status, headers } = response;
  if (!isExpected(operation, expect, status)) {
    const at = responseFor(operation, listedStatuses(operation, expect)[0] ?? 400)?.at ?? operation.at;
    const violation: Violation = {
      part: 'status',
      pointer: '',
      rule: 'status',
      expected: describeExpectation(operation, expect),
      actual: status,
      at,
    };
    return { ...noFindings(), violations: [violation], hasExpectedStatus: false };
  }
  if (options.statusOnly) return ofExpectedStatus([]);
  const declared = responseFor(operation, status);
  if (!declared) {
    const notes = isSuccessStatus(status) ? ['the contract declares no successful response, so any 2xx passes'] : [];
    return { ...ofExpectedStatus([]), notes };
  }
  const violations = checkHeaders(declared.headers, response);
  const isEmptyAsDeclared = response.body.length === 0 && declared.bodies.some(({ shape }) => shape.kind === 'nil');
  if (declared.bodies.length === 0 || carriesNoBody(operation.method, status) || isEmptyAsDeclared) {
    return { ...ofExpectedStatus(violations), notes: response.isCut ? [UNCHECKED_STREAM] : [] };
  }
  const contentType = headerText(headers, 'content-type');
  const body = bodyFor(declared.bodies, contentType ?? '');
  if (!body) return ofExpectedStatus([...violations, mediaTypeViolation(declared.bodies, contentType)]);
  const findings = await checkBody(body, response.body, contentType ?? '', { strict, isCut: response.isCut });
  return Object.assign(findings, { violations: violations.concat(findings.violations), hasExpectedStatus: true, body });
}
