// Holds one exchange against its operation.
import { LimitError } from '../../contract/check/body.js';
import { checkRequestBody, checkRequestHead } from '../../contract/check/request.js';
import { checkResponse, type Verdict } from '../../contract/check/response.js';
import type { Violation } from '../../contract/check/violation.js';
import type { Operation } from '../../contract/model/contract.js';
import { carriesNoBody, isSuccessStatus, responseFor, successResponses } from '../../contract/model/operation.js';
import type { Value } from '../../base/data/value.js';
import { splitPath } from '../../contract/wire/address.js';
import { NO_BODY } from '../../mock/messages.js';
import type { RouteMatch } from '../../mock/router.js';
import { decompress, isCoding } from '../../environment/net/compression.js';
import { NetworkError } from '../../environment/net/network-error.js';
import { headerText, MOCK_SERVER_NAME } from '../../contract/wire/http.js';
import { isCredentialHeader, type Observed, type ObservedMessage, type ObservedResponse } from './observed.js';

export interface VerdictOptions {
  readonly strict?: boolean;
  readonly maxBody: number;
}

/** What was found in one of the two messages. */
export interface CheckedMessage {
  readonly violations: readonly Violation[];
  /** Unpacked; empty where they are not at hand. */
  readonly bytes: Buffer;
  readonly value?: Value;
  /** Why it was not checked whole. */
  readonly gap?: string;
}

export interface TrafficVerdict {
  readonly operation: Operation;
  readonly request: CheckedMessage;
  readonly response: CheckedMessage & Partial<Pick<Verdict, 'drift' | 'notes' | 'body' | 'hasExpectedStatus'>>;
  /** The server did what the request asked. */
  readonly wasAccepted: boolean;
}

export const PAST_LIMIT = 'is past --max-body';

const isOfBody = ({ part }: Violation): boolean => part === 'body';

/** The bytes, or why they cannot be checked. Undefined where they are not what their Content-Encoding says. */
async function unpack(
  { body, headers, isCut }: ObservedMessage,
  maxBody: number,
): Promise<Buffer | string | undefined> {
  const coding = headerText(headers, 'content-encoding')!;
  try {
    return await decompress(body as Buffer, coding, maxBody, isCut);
  } catch (error) {
    if (error instanceof NetworkError && error.fault === 'limit') return PAST_LIMIT;
    return coding.split(',').every(isCoding) ? undefined : `is packed as ${coding}, which cannot be read`;
  }
}

/** `check` gets an empty body where the real one is not at hand, and what it finds there is dropped. */
async function checkMessage<Found extends { violations: Violation[] }>(
  message: ObservedMessage,
  name: 'request' | 'response',
  { operation, needsBody, maxBody }: { operation: Operation; needsBody: boolean; maxBody: number },
  check: (bytes: Buffer) => Promise<Found>,
): Promise<Found & CheckedMessage> {
  const coding = message.isPacked && typeof message.body !== 'string' && message.headers['content-encoding'];
  let body = coding ? await unpack(message, maxBody) : message.body;
  if (Buffer.isBuffer(body)) {
    try {
      const found = await check(body);
      const isShortened = message.mayBeShortened && found.violations.some(({ rule }) => rule === 'syntax');
      if (!isShortened) return Object.assign(found, { bytes: body });
      body = 'was not recorded whole';
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      body = 'is past the limits of the checker';
    }
  }
  const found = await check(NO_BODY);
  const violations = found.violations.filter((each) => !isOfBody(each));
  if (body === undefined) {
    violations.push({
      part: 'body',
      pointer: '',
      rule: 'syntax',
      expected: `bytes packed as ${String(coding)}`,
      at: operation.at,
    });
  }
  const gap = needsBody && body !== undefined ? `the ${name} body ${body}` : undefined;
  return { ...found, violations, drift: [], notes: [], value: undefined, bytes: NO_BODY, gap };
}

function checkRequest(
  { operation, uri }: RouteMatch,
  { path, request }: Observed,
  maxBody: number,
): Promise<CheckedMessage> {
  const { headers, repeated } = request;
  const needs = { operation, needsBody: operation.bodies.length > 0, maxBody };
  return checkMessage(request, 'request', needs, async (body) => {
    const received = { uri, query: splitPath(path)[1], headers, repeated, body };
    const { violations, value } = await checkRequestBody(operation, received);
    return { violations: checkRequestHead(operation, received).concat(violations), value };
  });
}

/** Answers that HTTP itself gives, and that say nothing of the operation unless the contract describes them. */
function ofProtocol({ method, request }: Observed, status: number): string | undefined {
  if (status === 101) return 'the connection left HTTP for another protocol';
  if (status === 304 && (method === 'GET' || method === 'HEAD')) return 'the client used its cached copy';
  return status === 206 && request.headers.range !== undefined ? 'the client asked for a part of the body' : undefined;
}

function checkAnswer(
  declared: Operation,
  seen: Observed,
  response: ObservedResponse,
  isInvalid: boolean,
  { strict, maxBody }: VerdictOptions,
): Promise<TrafficVerdict['response']> | TrafficVerdict['response'] {
  const { status, headers, repeated, isCut } = response;
  const operation = declared.method === seen.method ? declared : { ...declared, method: seen.method };
  const described = responseFor(operation, status);
  const gap = described ? undefined : ofProtocol(seen, status);
  if (gap !== undefined) return { violations: [], bytes: NO_BODY, gap };
  // As for a run's probes: any 4xx may refuse an invalid request, and the mock words its own refusals.
  const isRefusal = isInvalid && status >= 400 && status < 500;
  const statusOnly = isRefusal && headers.server === MOCK_SERVER_NAME;
  const needsBody = Boolean(described?.bodies.length) && !carriesNoBody(operation.method, status) && !statusOnly;
  const options = { expect: isRefusal ? 'refusal' : 'declared', strict, statusOnly } as const;
  return checkMessage(response, 'response', { operation, needsBody, maxBody }, async (body) => {
    const verdict = await checkResponse(operation, { status, headers, repeated, body, isCut }, options);
    return verdict.isUnchecked ? { ...verdict, gap: verdict.notes[0] } : verdict;
  });
}

function withoutSanitised<T extends CheckedMessage>(checked: T): T {
  const isLost = ({ part, name = '', rule }: Violation): boolean =>
    part === 'header' && rule === 'required' && isCredentialHeader(name);
  return { ...checked, violations: checked.violations.filter((each) => !isLost(each)) };
}

/** Of `matches`, the first that takes the request counts. */
export async function verdictOn(
  matches: readonly RouteMatch[],
  seen: Observed,
  response: ObservedResponse,
  options: VerdictOptions,
): Promise<TrafficVerdict> {
  let chosen: { operation: Operation; request: CheckedMessage } | undefined;
  for (const match of matches) {
    const found = await checkRequest(match, seen, options.maxBody);
    const request = seen.isSanitised ? withoutSanitised(found) : found;
    if (!chosen || request.violations.length === 0) chosen = { operation: match.operation, request };
    if (request.violations.length === 0) break;
  }
  const { operation, request } = chosen!;
  const answer = await checkAnswer(operation, seen, response, request.violations.length > 0, options);
  const { status } = response;
  return {
    operation,
    request,
    response: seen.isSanitised ? withoutSanitised(answer) : answer,
    wasAccepted: isSuccessStatus(status) || successResponses(operation).some((each) => each.status === status),
  };
}
