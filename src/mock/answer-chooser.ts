import { cached } from '../base/data/cache.js';
import type { ReceivedRequest } from '../contract/check/request.js';
import type { Body, Operation, Response } from '../contract/model/contract.js';
import { formatOf } from '../contract/model/media-type.js';
import { responseFor } from '../contract/model/operation.js';
import { formatProblem } from '../base/data/problem.js';
import { pairedResponses } from '../contract/model/example-names.js';
import { toJsonSchema } from '../contract/schema/to-json-schema.js';
import { stringifyJson } from '../base/text/json.js';
import { headerText, type ReceivedHeaders } from '../contract/wire/http.js';
import { buildAnswer, defaultResponse, examplePayload } from './answers.js';
import { createResponse, problem, type MockResponse } from './messages.js';
import { mediaTypeUnderWildcard, negotiate } from './negotiation.js';

export interface AnswerOptions {
  /** On unless set to false. */
  readonly validate?: boolean;
  /** Changes an answer that comes from the contract. */
  readonly rewrite?: (answer: MockResponse) => Promise<MockResponse>;
}

/** Which of an operation's answers is wanted. With neither, it is the lowest 2xx and its first example. */
export interface Wish {
  readonly status?: string;
  readonly exampleName?: string;
}

export function wantsSchema(headers: ReceivedHeaders): boolean {
  return /^(1|true)$/i.test(headerText(headers, 'x-http-schema') ?? '');
}

/** Picks the status, media type and example. Each answer is built once. */
export class AnswerChooser {
  private readonly defaults = new Map<Operation, Response>();
  private readonly answers = new Map<Body | Response, Map<string | undefined, MockResponse>>();

  constructor(private readonly options: AnswerOptions) {}

  /** The response that a wish picks, or why there is none. */
  choose(operation: Operation, { status, exampleName }: Wish): Response | string {
    const paired = exampleName === undefined ? undefined : pairedResponses(operation, exampleName);
    const response =
      status === undefined ? (paired ? paired[0] : this.defaultOf(operation)) : responseFor(operation, Number(status));
    if (status !== undefined && !response) {
      return `${operation.key} declares no status ${status}; it has ${operation.responses.map((each) => each.status).join(', ') || 'none'}`;
    }
    const namesOf = ({ bodies, headers }: Response): string[] =>
      [...bodies, ...headers].flatMap(({ shape }) => shape.examples.flatMap(({ name }) => name ?? []));
    if (response && (exampleName === undefined || namesOf(response).includes(exampleName))) return response;
    const names = new Set((response ? [response] : operation.responses).flatMap(namesOf));
    return `${operation.key} has no response example "${exampleName}"; it has ${[...names].join(', ') || 'none with a name'}`;
  }

  /** The answer for a wish, with no validation of the request. */
  answer(
    operation: Operation,
    { headers, uri }: Pick<ReceivedRequest, 'headers' | 'uri'>,
    wish: Wish,
  ): MockResponse | Promise<MockResponse> {
    const { exampleName } = wish;
    const response = this.choose(operation, wish);
    if (typeof response === 'string') return problem(400, response);
    const named =
      exampleName === undefined
        ? []
        : response.bodies.filter(({ shape }) => shape.examples.some(({ name }) => name === exampleName));
    const extension = (uri.get('ext') ?? uri.get('mediaTypeExtension'))?.replace('.', '');
    const byExtension = extension
      ? response.bodies.find(({ mediaType }) => formatOf(mediaType) === extension)
      : undefined;
    const accept = headerText(headers, 'accept');
    const accepted =
      byExtension ?? (named.length > 0 ? negotiate(named, accept) : undefined) ?? negotiate(response.bodies, accept);
    const body = accepted ?? response.bodies[0];
    const isOpen =
      accepted?.mediaType.includes('*') === true &&
      accept !== undefined &&
      accept !== accepted.mediaType &&
      operation.faults.length === 0;
    const mediaType = isOpen
      ? mediaTypeUnderWildcard(examplePayload(accepted, exampleName, operation.key), accept)
      : accepted?.mediaType;
    if (body && mediaType === undefined && this.options.validate !== false && response.status < 300) {
      return problem(
        406,
        `${operation.key} answers ${response.bodies.map((each) => each.mediaType).join(' or ')}, which Accept does not allow`,
      );
    }
    const [fault] = operation.faults;
    // An example can still be served where a type could not be read.
    if (fault && (body ? body.shape.examples.length === 0 : !operation.responses.includes(response))) {
      return problem(500, `the contract has a fault here: ${formatProblem(fault)}`);
    }
    if (wantsSchema(headers)) return schemaAnswer(response, body);

    if (body && mediaType !== undefined && mediaType !== body.mediaType) {
      // Clients can ask for any number of media types, so these are not kept.
      const answer = buildAnswer(operation, response, { ...body, mediaType }, exampleName);
      return this.options.rewrite?.(answer) ?? answer;
    }
    const byName = cached(this.answers, body ?? response, () => new Map<string | undefined, MockResponse>());
    const answer = cached(byName, exampleName, () => buildAnswer(operation, response, body, exampleName));
    return this.options.rewrite?.(answer) ?? answer;
  }

  private defaultOf(operation: Operation): Response {
    return cached(this.defaults, operation, () => defaultResponse(operation));
  }
}

function schemaAnswer({ status }: Response, body: Body | undefined): MockResponse {
  const xsd = body?.shape.xmlSchema?.files[0]?.contents;
  const text = xsd ?? stringifyJson(body ? toJsonSchema(body.shape) : {}, 2);
  // 204 and 304 could not carry the schema.
  return createResponse(
    status === 204 || status === 304 ? 200 : status,
    { 'Content-Type': xsd ? 'application/xml' : 'application/json' },
    Buffer.from(text),
  );
}
