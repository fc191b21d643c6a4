// Stubs for client tests: the mock's answers, chosen by the test, with no socket.
import { checkUri } from '../../contract/check/request.js';
import { describeViolation, violationPlace } from '../../contract/check/violation.js';
import { checkParameter } from '../../contract/check/parameters.js';
import type { Contract, Operation } from '../../contract/model/contract.js';
import { bodyFor } from '../../contract/model/media-type.js';
import { responseFor } from '../../contract/model/operation.js';
import { createShape } from '../../contract/model/shape.js';
import { valuesEqual, type Value } from '../../base/data/value.js';
import { splitPath } from '../../contract/wire/address.js';
import { createResponse, type MockRequest, type MockResponse } from '../messages.js';
import { Responder } from '../responder.js';
import { MockState } from '../state/state.js';
import { Model } from '../../inference/resources/model.js';
import { didYouMean } from '../../base/text/suggest.js';
import { encodeBody } from '../../contract/wire/encode-body.js';
import { headerKey } from '../../contract/wire/http.js';
import { fromTexts, parseFields, type Fields } from '../../contract/wire/parameters.js';

/** A test asked for something that the contract does not have. */
export class InvalidStubbingError extends Error {
  override readonly name = 'InvalidStubbingError';
}

export interface StubbedResponse {
  readonly status?: number;
  readonly headers?: Readonly<Record<string, string>>;
  /** Text and bytes are sent as they are, and other data in the declared media type. */
  readonly body?: unknown;
}

interface Stub {
  readonly label: string;
  readonly method: string;
  readonly operation: Operation;
  /** Empty where the URL was the resource's template, which stands for any values. */
  readonly uri: ReadonlyMap<string, string>;
  readonly query: Fields;
  answer?: (request: MockRequest) => MockResponse | Promise<MockResponse>;
  isUsed: boolean;
}

/** The path and query of a URL. Its host is of no account, since nothing is sent. */
export function pathAndQuery(url: string): string {
  return url
    .replace(/^(\w+:)?\/\/[^/?]*/, '')
    .replace(/#.*$/, '')
    .replace(/^(?!\/)/, '/');
}

function customResponse(operation: Operation, { status = 200, headers = {}, body }: StubbedResponse): MockResponse {
  if (body === undefined) return createResponse(status, headers);
  const declared = responseFor(operation, status)?.bodies ?? [];
  const given = headers[headerKey(headers, 'content-type') ?? ''];
  const mediaType = given ?? declared[0]?.mediaType ?? (typeof body === 'string' ? 'text/plain' : 'application/json');
  const shape = bodyFor(declared, mediaType)?.shape ?? createShape('any', operation.at);
  const isRaw = typeof body === 'string' || body instanceof Uint8Array;
  const { contentType, bytes } = isRaw
    ? { contentType: mediaType, bytes: Buffer.from(body) }
    : encodeBody({ mediaType, shape, value: body as Value });
  return createResponse(status, given === undefined ? { ...headers, 'Content-Type': contentType } : headers, bytes);
}

export class StubRegistry {
  private readonly responder: Responder;
  private readonly stubs: Stub[] = [];
  private readonly unexpected: string[] = [];
  private inFlight = 0;
  answersAll: boolean;

  constructor(
    private readonly contract: Contract,
    isStateful: boolean,
  ) {
    this.responder = new Responder([contract], {
      state: isStateful ? new MockState(new Model(contract.operations)) : undefined,
    });
    this.answersAll = isStateful;
  }

  /** Throws at once where the contract has no such request. */
  expect(
    method: string,
    url: string,
  ): { with: (status: number, exampleName?: string) => void; custom: (response: StubbedResponse) => void } {
    const stub = this.describe(method, url);
    const { operation, uri } = stub;
    this.stubs.push(stub);
    const refuseUndeclared = (status: number, exampleName?: string): void => {
      const chosen = this.responder.answers.choose(operation, { status: String(status), exampleName });
      if (
        typeof chosen !== 'string' ||
        (status === 200 && exampleName === undefined && operation.responses.length === 0)
      ) {
        return;
      }
      this.stubs.splice(this.stubs.indexOf(stub), 1);
      throw new InvalidStubbingError(chosen);
    };
    return {
      with: (status, exampleName) => {
        refuseUndeclared(status, exampleName);
        const wish = operation.responses.length === 0 ? {} : { status: String(status), exampleName };
        stub.answer = ({ headers }) =>
          this.responder.answers.answer(operation, { uri, headers: { accept: headers.accept } }, wish);
      },
      custom: (response) => {
        refuseUndeclared(response.status ?? 200);
        stub.answer = () => customResponse(operation, response);
      },
    };
  }

  /** Rejects where nothing is stubbed for the request. */
  async respond(arriving: Promise<MockRequest>): Promise<MockResponse> {
    this.inFlight++;
    try {
      return await this.answer(await arriving);
    } finally {
      this.inFlight--;
    }
  }

  private async answer(sent: MockRequest): Promise<MockResponse> {
    const request = { ...sent, url: this.underBase(sent.method, pathAndQuery(sent.url)) };
    const stub = this.stubFor(request);
    if (!stub && !this.answersAll) {
      this.unexpected.push(`${request.method} ${request.url}`);
      throw new Error(`nothing is stubbed for ${request.method} ${request.url}; stub it, or call stubAll()`);
    }
    if (stub) stub.isUsed = true;
    return stub?.answer?.(request) ?? (this.responder.respond(request) as Promise<MockResponse>);
  }

  verify(): void {
    const complaints = [
      ...this.stubs
        .filter(({ isUsed }) => !isUsed)
        .map(
          ({ label, answer }) =>
            `${label} ${answer ? 'was stubbed but never requested' : 'has no thenRespond or thenRespondWith'}`,
        ),
      ...this.unexpected.map((label) => `${label} was requested but not stubbed`),
      ...(this.inFlight > 0 ? [`${this.inFlight} still unanswered`] : []),
    ];
    if (complaints.length > 0) {
      throw new Error(`pending requests:\n${complaints.map((line) => `  ${line}`).join('\n')}`);
    }
  }

  /** A URL may leave out the path of `baseUri`. */
  private underBase(method: string, url: string): string {
    return this.responder.route(method, url.split('?')[0]!) || url.startsWith(`${this.contract.basePath}/`)
      ? url
      : this.contract.basePath + url;
  }

  /** Stubs for one request answer in turn, and the last goes on answering. */
  private stubFor({ method, url }: MockRequest): Stub | undefined {
    const [path, query] = splitPath(url);
    const match = this.responder.route(method, path, query);
    const fields = parseFields(query);
    const fitting = this.stubs.filter(
      (stub) =>
        stub.answer &&
        stub.operation === match?.operation &&
        (stub.method === method || method === 'HEAD') &&
        [...stub.uri].every(([name, text]) => match.uri.get(name) === text) &&
        [...stub.query].every(([name, texts]) => valuesEqual([...texts], [...(fields.get(name) ?? [])])),
    );
    const detail = (stub: Stub): number => stub.uri.size + stub.query.size + (stub.method === method ? 0.5 : 0);
    const closest = fitting.filter((stub) => detail(stub) === Math.max(...fitting.map(detail)));
    return closest.find(({ isUsed }) => !isUsed) ?? closest.at(-1);
  }

  private describe(method: string, url: string): Stub {
    const { operations, basePath } = this.contract;
    const [path, written] = splitPath(this.underBase(method, pathAndQuery(url)));
    const match = this.responder.route(method, path, written);
    if (!match) {
      const others = [...new Set(operations.map((operation) => operation.method))].filter((other) =>
        this.responder.route(other, path),
      );
      const paths = operations.map(({ resource }) => basePath + resource);
      const hint = others.length > 0 ? `; it has ${others.join(', ')}` : didYouMean(path, paths);
      throw new InvalidStubbingError(`the contract has no ${method} ${path}${hint}`);
    }
    const { operation } = match;
    const uri = new Map([...match.uri].filter(([name, text]) => text !== `{${name}}`));
    const query = parseFields(written);
    const declared = [
      ...operation.queryParameters,
      ...operation.securedBy.flatMap(({ scheme }) => scheme.queryParameters),
    ];
    const violations = [...query].flatMap(([name, texts]) => {
      const parameter = declared.find((each) => each.name === name);
      if (parseFields(operation.template.split('?')[1] ?? '').has(name)) return [];
      if (parameter) return checkParameter('query', parameter, fromTexts(parameter.shape, texts));
      const names = declared.map((each) => each.name);
      throw new InvalidStubbingError(`${operation.key} has no query parameter "${name}"${didYouMean(name, names)}`);
    });
    const [violation] = [...checkUri(operation, uri), ...violations];
    if (violation) {
      throw new InvalidStubbingError(`${operation.key}: ${violationPlace(violation)}: ${describeViolation(violation)}`);
    }
    return { label: `${method} ${url}`, method, operation, uri, query, isUsed: false };
  }
}
