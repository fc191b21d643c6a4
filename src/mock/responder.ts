// The mock as a function from a request to a response. HTTP, axios and fetch are adapters around it.
import { LimitError } from '../check/body.js';
import { checkRequestBody, checkRequestHead, checkUri, type ReceivedRequest } from '../check/request.js';
import { describeViolation, violationPlace, type Violation } from '../check/violation.js';
import type { Contract, Operation } from '../contract/contract.js';
import { LIMITS } from '../contract/limits.js';
import { responseFor } from '../contract/operation.js';
import { percentDecode } from '../contract/path-template.js';
import { formatPosition } from '../contract/position.js';
import { messageOf } from '../contract/problem.js';
import type { Value } from '../contract/value.js';
import { pairsWithError } from '../plan/example-names.js';
import { didYouMean } from '../text/suggest.js';
import { headerKey, headerText } from '../wire/http.js';
import { AnswerChooser, wantsSchema, type AnswerOptions, type Wish } from './answer-chooser.js';
import { challengeOf, lacksCredentials, unauthorized } from './credentials.js';
import { createResponse, problem, tooLarge, type Handover, type MockRequest, type MockResponse } from './messages.js';
import { matchingName, pairedNames } from './named-requests.js';
import { preference } from './negotiation.js';
import { Router, type RouteMatch } from './router.js';

export interface ResponderOptions extends AnswerOptions {
  readonly requireAuth?: boolean;
  /** Whether users' code answers an operation. */
  readonly handsOver?: (operation: Operation) => boolean;
}

export type Outcome = MockResponse | Handover;

const MOST_CAUSES = 50;

function refusal(violations: readonly Violation[]): MockResponse {
  const errors = violations.slice(0, MOST_CAUSES).map((violation) => ({
    in: violation.part,
    ...(violation.name === undefined ? { pointer: violation.pointer } : { name: violation.name }),
    detail: `${violationPlace(violation)}: ${describeViolation(violation)}`,
    raml: formatPosition(violation.at),
  }));
  const status = violations.some(({ part }) => part === 'media-type') ? 415 : 400;
  return problem(
    status,
    errors
      .slice(0, 5)
      .map(({ detail }) => detail)
      .join('; '),
    undefined,
    { errors },
  );
}

export class Responder {
  readonly answers: AnswerChooser;
  private readonly router: Router;
  private readonly operations: readonly Operation[];
  private readonly names = new Map<Operation, string[]>();

  constructor(
    contracts: readonly Contract[],
    private readonly options: ResponderOptions = {},
  ) {
    this.operations = contracts.flatMap((contract) => contract.operations);
    this.router = new Router(this.operations);
    this.answers = new AnswerChooser(options);
  }

  /** The operation for a request. Of two templates, the one whose parameters fit wins. HEAD falls back on GET. */
  route(method: string, path: string): RouteMatch | undefined {
    const matches = this.router.match(path).filter(({ operation }) => operation.method === method);
    if (matches.length === 0) return method === 'HEAD' ? this.route('GET', path) : undefined;
    return (
      (matches.length > 1 ? matches.find(({ operation, uri }) => checkUri(operation, uri).length === 0) : undefined) ??
      matches[0]
    );
  }

  /** Never rejects. The answer to HEAD keeps its body, for the adapter to leave out. */
  async respond({ method, url, headers, body }: MockRequest): Promise<Outcome> {
    try {
      const queryAt = url.indexOf('?');
      const path = queryAt < 0 ? url : url.slice(0, queryAt);
      if (percentDecode(path) === undefined) return problem(400, 'the path has a malformed percent-escape');
      if (body.length > LIMITS.mockRequestBytes) return tooLarge();
      const match = this.route(method, path);
      if (!match) return this.unrouted(method, path);
      const query = queryAt < 0 ? '' : url.slice(queryAt + 1);
      const outcome = await this.answerRouted(match.operation, { uri: match.uri, query, headers, body });
      const lacksAllow = method === 'OPTIONS' && 'status' in outcome && !headerKey(outcome.headers, 'allow');
      return lacksAllow ? { ...outcome, headers: { ...outcome.headers, Allow: this.allowedAt(path) } } : outcome;
    } catch (error) {
      return problem(error instanceof LimitError ? 400 : 500, messageOf(error));
    }
  }

  private allowedAt(path: string): string {
    const methods = new Set(this.router.match(path).map(({ operation }) => operation.method));
    if (methods.has('GET')) methods.add('HEAD');
    return [...methods.add('OPTIONS')].join(', ');
  }

  private unrouted(method: string, path: string): MockResponse {
    if (this.router.match(path).length === 0) {
      const paths = this.operations.slice(0, 2000).map(({ basePath, resource }) => basePath + resource);
      const withBase = this.operations.find(({ resource }) => resource === path);
      return problem(
        404,
        `the contract has no resource at ${path}${withBase ? `; did you mean "${withBase.basePath}${path}"?` : didYouMean(path, new Set(paths))}`,
      );
    }
    const headers = { Allow: this.allowedAt(path) };
    return method === 'OPTIONS'
      ? createResponse(204, headers)
      : problem(405, `${path} takes ${headers.Allow}, not ${method}`, headers);
  }

  private async answerRouted(operation: Operation, request: ReceivedRequest): Promise<Outcome> {
    const { validate = true, requireAuth, handsOver } = this.options;
    const { headers } = request;

    const prefer = headerText(headers, 'prefer');
    const forced = headerText(headers, 'x-http-example')?.trim();
    const wish: Wish = { status: forced ?? preference(prefer, 'code'), exampleName: preference(prefer, 'example') };
    if (forced !== undefined || wantsSchema(headers)) return this.answers.answer(operation, request, wish);

    if (requireAuth && lacksCredentials(operation, request)) {
      const declared = responseFor(operation, 401);
      const answer =
        declared?.bodies.length || declared?.headers.length
          ? await this.answers.answer(operation, request, { status: '401' })
          : unauthorized(operation);
      return { ...answer, headers: { ...challengeOf(operation), ...answer.headers } };
    }
    const checked: { violations: Violation[]; value?: Value } =
      operation.bodies.length > 0 ? await checkRequestBody(operation, request) : { violations: [] };
    const names = this.names.get(operation) ?? this.names.set(operation, pairedNames(operation)).get(operation)!;
    const isWished = wish.status !== undefined || wish.exampleName !== undefined;
    const matched = names.length > 0 ? matchingName(operation, names, request, checked.value) : undefined;
    const violations = validate ? checkRequestHead(operation, request).concat(checked.violations) : [];
    // An example that stands for an error may be invalid on purpose.
    if (violations.length > 0 && !(matched !== undefined && pairsWithError(operation, matched))) {
      return refusal(violations);
    }
    if (!isWished && handsOver?.(operation)) return { operation, uri: request.uri, value: checked.value };
    return this.answers.answer(operation, request, isWished ? wish : { exampleName: matched });
  }
}
