// The runner's checks, applied to a request that a person made up.
import { checkRequestBody, checkRequestHead } from '../../../contract/check/request.js';
import { checkResponse, type Verdict } from '../../../contract/check/response.js';
import type { Violation } from '../../../contract/check/violation.js';
import type { Operation } from '../../../contract/model/contract.js';
import { responseFor } from '../../../contract/model/operation.js';
import { NO_BODY } from '../../../mock/messages.js';
import type { Exchange } from '../../../environment/net/client.js';
import type { Input } from '../../../run/cases/case.js';
import { headerText, lowerCaseHeaders } from '../../../contract/wire/http.js';
import { toText } from '../../../contract/wire/parameters.js';
import type { Result } from './protocol.js';

export interface Judgement extends Pick<Result, 'outcome' | 'headline'> {
  readonly verdict: Verdict;
  readonly requestViolations: readonly Violation[];
}

async function checkRequest(operation: Operation, uri: readonly Input[], { request }: Exchange): Promise<Violation[]> {
  const received = {
    uri: new Map(uri.map(({ name, value }) => [name, toText(value)])),
    query: /\?(.*)/s.exec(request.path)?.[1] ?? '',
    headers: lowerCaseHeaders(Object.entries(request.headers)),
    body: request.body ?? NO_BODY,
  };
  return [...checkRequestHead(operation, received), ...(await checkRequestBody(operation, received)).violations];
}

/** An invalid request must be refused. A valid one may be, as for an unknown id, but only as the contract declares. */
export async function judge(
  operation: Operation,
  uri: readonly Input[],
  exchange: Exchange,
  isMock: boolean,
): Promise<Judgement> {
  const { response } = exchange;
  const requestViolations = await checkRequest(operation, uri, exchange);
  const isValid = requestViolations.length === 0;
  const isRefusal = response.status >= 400 && response.status < 500;
  const isDeclared = responseFor(operation, response.status) !== undefined;
  // The mock words its own refusals, whatever error body the contract declares.
  const statusOnly = isMock && isRefusal && headerText(response.headers, 'content-type') === 'application/problem+json';
  const expect = !isValid || (isRefusal && isDeclared) ? 'refusal' : 'success';
  const verdict = await checkResponse(operation, response, { expect, statusOnly });
  const found = { verdict, requestViolations };

  if (verdict.violations.length > 0) {
    const isAccepted = !isValid && response.status < 400;
    return {
      ...found,
      outcome: 'failed',
      headline: isAccepted ? 'An invalid request was accepted' : 'The response breaks the contract',
    };
  }
  if (!isRefusal) return { ...found, outcome: 'passed', headline: 'The response matches the contract' };
  return {
    ...found,
    outcome: 'refused',
    headline: isValid ? 'Refused, as the contract declares' : 'Refused: the request breaks the contract',
  };
}
