import { checkResponse as check } from '../contract/check/response.js';
import type { Contract, Operation } from '../contract/model/contract.js';
import { formatOf } from '../contract/model/media-type.js';
import { SetupError } from '../base/data/problem.js';
import type { Value } from '../base/data/value.js';
import { Responder } from '../mock/responder.js';
import { reportViolation } from '../results/evidence.js';
import type { ReportedViolation } from '../results/results.js';
import { Secrets } from '../environment/secrets/secrets.js';
import { pathAndQuery } from '../mock/stubs/registry.js';
import { stringifyJson } from '../base/text/json.js';
import { didYouMean } from '../base/text/suggest.js';
import { headerText, lowerCaseHeaders } from '../contract/wire/http.js';

/** An axios response fits as it is. */
export interface ResponseToCheck {
  readonly status: number;
  readonly headers?: object;
  /** The text or bytes as they arrived, or the parsed JSON. */
  readonly body?: unknown;
  /** As axios calls the parsed body. */
  readonly data?: unknown;
  readonly config?: { readonly responseType?: string };
}

export interface CheckResult {
  readonly ok: boolean;
  readonly violations: readonly ReportedViolation[];
  readonly warnings: readonly string[];
}

function findOperation(contract: Contract, request: string): Operation {
  const [, name = '', url = ''] = /^(\w+) +(.*)$/.exec(request) ?? [];
  const [method, path] = [name.toUpperCase(), pathAndQuery(url).split('?')[0]!];
  const declared = contract.operations.find(({ key }) => key === `${method} ${path}`);
  const responder = declared ? undefined : new Responder([contract]);
  const operation =
    declared ?? (responder?.route(method, path) ?? responder?.route(method, contract.basePath + path))?.operation;
  if (!operation) {
    const keys = contract.operations.map(({ key }) => key);
    throw new SetupError(`the contract has no operation "${request}"${didYouMean(request, keys)}`);
  }
  if (operation.faults[0]) throw new SetupError(operation.faults[0].message, operation.faults[0].at);
  return { ...operation, method };
}

function bytesOf({ body, data, config }: ResponseToCheck, contentType: string): Buffer {
  const content = body === undefined ? data : body;
  if (content instanceof Uint8Array || content instanceof ArrayBuffer) return Buffer.from(new Uint8Array(content));
  if (content === undefined || content === '') return Buffer.alloc(0);
  const isParsedString = body === undefined && config?.responseType !== 'text' && formatOf(contentType) === 'json';
  return Buffer.from(typeof content === 'string' && !isParsedString ? content : stringifyJson(content as Value));
}

/**
 * Holds one response against the contract. `request` is `"GET /products/{id}"` or `"GET /products/7"`.
 * Any declared status passes, with its own headers and body.
 */
export async function checkResponse(
  contract: Contract,
  request: string,
  response: ResponseToCheck | Response,
  { strict }: { readonly strict?: boolean } = {},
): Promise<CheckResult> {
  const operation = findOperation(contract, request);
  if (response instanceof Response && response.bodyUsed) {
    throw new SetupError('the body of this response has already been read; check it first, or pass a clone');
  }
  const given = response.headers ?? {};
  const headers = lowerCaseHeaders(
    Symbol.iterator in given ? (given as Iterable<[string, unknown]>) : Object.entries(given),
  );
  const body =
    response instanceof Response
      ? Buffer.from(await response.clone().arrayBuffer())
      : bytesOf(response, headerText(headers, 'content-type') ?? '');
  const { violations, drift, notes } = await check(
    operation,
    { status: response.status, headers, body },
    { expect: 'declared', strict },
  );
  const report = (found: typeof violations): ReportedViolation[] =>
    found.map((violation) => reportViolation(violation, new Secrets(false, [contract])));
  return {
    ok: violations.length === 0,
    violations: report(violations),
    warnings: [...notes, ...report(drift).map(({ place, message }) => `${place}: ${message}`)],
  };
}
