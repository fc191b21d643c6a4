// Builds the responses that the contract describes.
import { breaksItsType } from '../contract/check/examples.js';
import type { Body, Operation, Response } from '../contract/model/contract.js';
import { formatOf } from '../contract/model/media-type.js';
import { carriesNoBody, isHeaderPattern, successResponses } from '../contract/model/operation.js';
import { isUntyped, type Example } from '../contract/model/shape.js';
import { chooseValue } from '../inference/values/choose.js';
import { sampleContent } from '../contract/wire/sample-files.js';
import { createRandom, DEFAULT_SEED } from '../inference/values/random.js';
import { encodeBody, type EncodedBody, type Payload } from '../contract/wire/encode-body.js';
import { headerKey, isHeaderName } from '../contract/wire/http.js';
import { toHeaderText } from '../contract/wire/parameters.js';
import { createResponse, type MockResponse } from './messages.js';

/** These frame the message, so the server sets them whatever the contract's example says. */
const FRAMING_HEADER = /^(content-length|connection|trailer)$/i;
/** The server carries these out, and only where the contract requires them. */
const CODING_HEADER = /^(content|transfer)-encoding$/i;

/** What a valid request gets. Where the contract declares no success, a bare 200 is the best effort. */
export function defaultResponse(operation: Operation): Response {
  return successResponses(operation)[0] ?? { status: 200, headers: [], bodies: [], at: operation.at };
}

export function examplePayload({ mediaType, shape }: Body, exampleName: string | undefined, label: string): Payload {
  const format = formatOf(mediaType);
  const suits = (example: Example): boolean =>
    (example.syntax !== 'xml' || format !== 'json') && !breaksItsType(shape, example);
  const hasNamed = exampleName !== undefined && shape.examples.some(({ name }) => name === exampleName);
  const accepts = (example: Example): boolean => (hasNamed ? example.name === exampleName : suits(example));
  const { value, example, source } = chooseValue(shape, {
    random: createRandom(DEFAULT_SEED, label),
    purpose: 'response',
    accepts,
  });
  const isOpaque =
    source === 'generated' &&
    (shape.kind === 'file' || (isUntyped(shape) && (format === 'text' || format === 'binary') && mediaType !== '*/*'));
  return { mediaType, shape, example, value: isOpaque ? sampleContent(shape, mediaType) : value };
}

export function exampleBody(body: Body, exampleName: string | undefined, label: string): EncodedBody {
  return encodeBody(examplePayload(body, exampleName, label));
}

function declaredHeaders(response: Response, exampleName: string | undefined): Record<string, string | string[]> {
  const headers: Record<string, string | string[]> = {};
  for (const { name, required, shape } of response.headers) {
    if (isHeaderPattern(name) || !isHeaderName(name) || FRAMING_HEADER.test(name)) continue;
    const named = shape.examples.find((example) => exampleName !== undefined && example.name === exampleName);
    const { value, source } = chooseValue(shape, {
      random: createRandom(DEFAULT_SEED, name),
      purpose: 'response',
      name,
      accepts: (each) => (named ? each === named : !breaksItsType(shape, each)),
    });
    if (CODING_HEADER.test(name)) {
      const coding = source === 'generated' ? 'gzip' : toHeaderText(value);
      if (required) headers[name] = /^transfer/i.test(name) ? 'chunked' : coding;
      continue;
    }
    const isOpenLocation = /^location$/i.test(name) && source === 'generated' && !shape.patterns;
    const text = /^set-cookie$/i.test(name) && Array.isArray(value) ? value.map(toHeaderText) : toHeaderText(value);
    if (required || source !== 'generated' || isOpenLocation) headers[name] = isOpenLocation ? '/' : text;
  }
  const isRedirect = [301, 302, 303, 307, 308].includes(response.status);
  return isRedirect && !headerKey(headers, 'location') ? { ...headers, Location: '/' } : headers;
}

export function buildAnswer(
  operation: Operation,
  response: Response,
  body: Body | undefined,
  exampleName?: string,
): MockResponse {
  const headers = declaredHeaders(response, exampleName);
  if (!body || carriesNoBody('GET', response.status)) return createResponse(response.status, headers);
  const { contentType, bytes } = exampleBody(body, exampleName, operation.key);
  delete headers[headerKey(headers, 'content-type') ?? ''];
  return createResponse(
    response.status,
    { ...headers, 'Content-Type': contentType, ...(response.bodies.length > 1 && { Vary: 'Accept' }) },
    bytes,
  );
}
