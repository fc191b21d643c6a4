// The mock as a function from a request to a response. HTTP, axios and fetch are adapters around it.
import { LimitError } from '../contract/check/body.js';
import { checkRequestBody, checkRequestHead, type ReceivedRequest } from '../contract/check/request.js';
import { describeViolation, violationPlace, type Violation } from '../contract/check/violation.js';
import type { Contract, Operation } from '../contract/model/contract.js';
import { LIMITS } from '../base/data/limits.js';
import { responseFor } from '../contract/model/operation.js';
import { percentDecode } from '../contract/model/path-template.js';
import { formatPosition } from '../base/data/position.js';
import { messageOf } from '../base/data/problem.js';
import type { Value } from '../base/data/value.js';
import { splitPath } from '../contract/wire/address.js';
import { decompress, isCoding } from '../environment/net/compression.js';
import { NetworkError } from '../environment/net/network-error.js';
import { pairsWithError } from '../contract/model/example-names.js';
import { didYouMean } from '../base/text/suggest.js';
import { headerKey, headerText } from '../contract/wire/http.js';
import { AnswerChooser, wantsSchema, type AnswerOptions, type Wish } from './answer-chooser.js';
import { bestMatches } from './candidates.js';
import { challengeOf, lacksCredentials, unauthorized } from './credentials.js';
import { createResponse, problem, tooLarge, type Handover, type MockRequest, type MockResponse } from './messages.js';
import { matchingName, pairedNames } from './named-requests.js';
import { preference } from './negotiation.js';
import { Router, type RouteMatch } from './router.js';
import type { MockState } from './state/state.js';

export interface ResponderOptions extends AnswerOptions {
  readonly requireAuth?: boolean;
  /** Set for a mock that remembers. */
  readonly state?: MockState;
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

const isRefusal = (outcome: Outcome): boolean =>
  'status' in outcome && (outcome.status === 400 || outcome.status === 415);

/** The body without its Content-Encoding, or the refusal. */
async function unpacked(body: Buffer, encoding: string): Promise<Buffer | MockResponse> {
  try {
    return await decompress(body, encoding, LIMITS.mockRequestBytes);
  } catch (error) {
    if (error instanceof NetworkError && error.fault === 'limit') return tooLarge();
    if (encoding.split(',').every(isCoding)) return problem(400, messageOf(error));
    return problem(415, `the mock cannot read the Content-Encoding ${encoding}`, {
      'Accept-Encoding': 'gzip, deflate, br',
    });
  }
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
  route(method: string, path: string, query?: string): RouteMatch | undefined {
    return this.routes(method, path, query)[0];
  }

  /** Never rejects. The answer to HEAD keeps its body, for the adapter to leave out. */
  async respond({ method, url, headers, repeated, body: sent }: MockRequest): Promise<Outcome> {
    try {
      const [path, query] = splitPath(url);
      if (percentDecode(path) === undefined) return problem(400, 'the path has a malformed percent-escape');
      if (sent.length > LIMITS.mockRequestBytes) return tooLarge();
      const matches = this.routes(method, path, query);
      if (!matches[0] && method === 'POST' && this.options.state && path.endsWith('/__reset')) {
        this.options.state.reset();
        return createResponse(204, {});
      }
      if (!matches[0]) return this.unrouted(method, path);
      const body =
        headers['content-encoding'] === undefined
          ? sent
          : await unpacked(sent, headerText(headers, 'content-encoding')!);
      if (!Buffer.isBuffer(body)) return body;
      const answerAs = ({ operation, uri }: RouteMatch): Promise<Outcome> =>
        this.answerRouted(operation, path, { uri, query, headers, repeated, body });
      let outcome = await answerAs(matches[0]);
      // Sibling templates may differ only in what they take.
      for (const sibling of matches.slice(1)) {
        const other = isRefusal(outcome) ? await answerAs(sibling) : undefined;
        if (other && !isRefusal(other)) outcome = other;
      }
      const lacksAllow = method === 'OPTIONS' && 'status' in outcome && !headerKey(outcome.headers, 'allow');
      return lacksAllow && 'status' in outcome
        ? { ...outcome, headers: { ...outcome.headers, Allow: this.allowedAt(path) } }
        : outcome;
    } catch (error) {
      return problem(error instanceof LimitError ? 400 : 500, messageOf(error));
    }
  }

  private routes(method: string, path: string, query: string | undefined): readonly RouteMatch[] {
    const matches = bestMatches(
      this.router.match(path).filter(({ operation }) => operation.method === method),
      query,
    );
    return matches.length === 0 && method === 'HEAD' ? this.routes('GET', path, query) : matches;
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
    const named = this.router
      .match(path)
      .flatMap(({ operation }) => (operation.method === method ? operation.resource : []));
    if (named.length > 0) return problem(404, `${path} needs the query of ${named.join(' or ')}`);
    const headers = { Allow: this.allowedAt(path) };
    return method === 'OPTIONS'
      ? createResponse(204, headers)
      : problem(405, `${path} takes ${headers.Allow}, not ${method}`, headers);
  }

  private async answerRouted(operation: Operation, path: string, request: ReceivedRequest): Promise<Outcome> {
    const { validate = true, requireAuth, handsOver, state, rewrite } = this.options;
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
    if (!isWished && handsOver?.(operation)) {
      return { operation, uri: request.uri, value: checked.value, bytes: request.body };
    }
    const isOfError = matched !== undefined && pairsWithError(operation, matched);
    const stored = isWished || isOfError ? undefined : state?.answer(operation, request, path, checked.value);
    if (stored) return rewrite?.(stored) ?? stored;
    return this.answers.answer(operation, request, isWished ? wish : { exampleName: matched });
  }
}
