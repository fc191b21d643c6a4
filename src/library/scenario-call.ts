// One call of a scenario test.
import type { AxiosResponse } from 'axios';
import { checkResponse } from '../contract/check/response.js';
import type { Operation } from '../contract/model/contract.js';
import { formatOf } from '../contract/model/media-type.js';
import { successResponses } from '../contract/model/operation.js';
import { formatPosition } from '../base/data/position.js';
import { SetupError } from '../base/data/problem.js';
import { getOwn, type Value } from '../base/data/value.js';
import type { Exchange } from '../environment/net/client.js';
import type { Case, Input, PlannedRequest } from '../run/cases/case.js';
import { reportViolation } from '../results/evidence.js';
import type { Drafter } from '../run/session/drafter.js';
import { answerOf } from '../run/items/answer.js';
import type { OpenTarget } from '../run/open-target.js';
import { setHeader } from '../contract/wire/http.js';
import { groupFields } from '../contract/wire/parameters.js';
import { readRawBody } from '../contract/wire/raw-body.js';

type Fields = object | null;
export type ApiCall = (uriParameters?: Fields, query?: Fields, body?: unknown) => Promise<AxiosResponse>;

export interface Scenario {
  readonly connection: OpenTarget;
  readonly drafter: Drafter;
  readonly check: boolean;
}

/** What the caller gives replaces the plan. Only headers, and URI parameters left out, come from the contract. */
function withArguments(
  { operation }: Case,
  planned: PlannedRequest,
  [uriParameters, query, body]: Parameters<ApiCall>,
): PlannedRequest {
  const given = (name: string, value: unknown): Input => ({
    name,
    value: (value instanceof Date ? value.toISOString() : value) as Value,
    source: 'values',
    isPinned: true,
  });
  const uri = planned.uri.map((input) => {
    const value = getOwn<unknown>({ ...uriParameters }, input.name);
    if (value !== undefined && value !== null) return given(input.name, value);
    if (input.source !== 'generated' || !operation.uriParameters.some(({ name }) => name === input.name)) return input;
    throw new SetupError(`${operation.key} needs a value for {${input.name}}`);
  });
  const entries: [string, unknown][] =
    query instanceof URLSearchParams ? [...groupFields(query)] : Object.entries(query ?? {});
  const own = entries.filter(([, value]) => value !== undefined && value !== null);
  const configured = planned.query.filter(
    ({ name, source }) => (source === 'values' || source === 'captured') && !own.some(([other]) => other === name),
  );
  const isData = planned.body && ['json', 'form', 'multipart'].includes(formatOf(planned.body.mediaType));
  const value = (body === undefined && isData ? {} : body) as Value | undefined;
  const text = typeof value === 'string' ? { value, text: value, strict: false, at: operation.at } : undefined;
  const declared = planned.body && value !== undefined ? { ...planned.body, value, example: text } : undefined;
  return { ...planned, uri, query: [...configured, ...own.map(([name, value]) => given(name, value))], body: declared };
}

async function refuseViolations({ connection }: Scenario, operation: Operation, exchange: Exchange): Promise<void> {
  const { violations } = await checkResponse(operation, exchange.response, { expect: 'declared' });
  if (violations.length === 0 || connection.abilities.isOwnRefusal(exchange.response)) return;
  const reported = violations.slice(0, 20).map((violation) => reportViolation(violation, connection.secrets));
  const lines = reported.map(({ place, message, at }) => `\n  ${place}: ${message} (${formatPosition(at)})`);
  throw Object.assign(new Error(`the response to ${operation.key} breaks the contract:${lines.join('')}`), {
    violations: reported,
  });
}

export async function call(
  scenario: Scenario,
  operation: Operation,
  parameters: Parameters<ApiCall>,
): Promise<AxiosResponse> {
  const { connection, drafter, check } = scenario;
  const bridge = connection.session.bridge!;
  const main = connection.plan.mainCases.get(operation)!;
  if (check && operation.faults[0]) throw new SetupError(operation.faults[0].message, operation.faults[0].at);
  const [uriParameters, query, body] = parameters;
  const raw = await readRawBody(body);
  const draft = await drafter.draft(main, (planned) =>
    withArguments(main, planned, [uriParameters, query, raw ? undefined : body]),
  );
  const { request } = draft;
  if (raw) {
    request.data = raw.bytes;
    setHeader(
      request.headers,
      'Content-Type',
      raw.contentType ?? main.request.body?.mediaType ?? 'application/octet-stream',
    );
  } else if (!draft.planned.body && JSON.stringify(body ?? {}) !== '{}') request.data ??= body;

  const exchanges: Promise<Exchange>[] = [];
  const sending = connection.session.sendThroughAxios({ operation, ...draft }, bridge, (pending) =>
    exchanges.push(pending),
  );
  const [outcome] = await Promise.allSettled([sending]);
  const exchange = await exchanges.at(-1)?.catch(() => undefined);
  if (exchange && check) await refuseViolations(scenario, operation, exchange);
  // Redirects are not followed, so one that the contract calls a success is the answer.
  const isDeclaredRedirect =
    exchange &&
    exchange.response.status >= 300 &&
    successResponses(operation).some(({ status }) => status === exchange.response.status);
  if (outcome.status === 'rejected' && !isDeclaredRedirect) throw outcome.reason;
  const response = outcome.status === 'fulfilled' ? outcome.value : bridge.responseOf(exchange!);
  if (exchange && exchange.response.status < 400) {
    drafter.capture(operation, exchange, answerOf(exchange).value);
    await drafter.runAfterHook(main, exchange);
  }
  return response;
}
