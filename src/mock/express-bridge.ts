// Calls a controller or handler with Express's `req` and `res`.
import { IncomingMessage, type ServerResponse } from 'node:http';
import type express from 'express';
import type { Contract, Operation } from '../contract/model/contract.js';
import { formatOf, framingOf } from '../contract/model/media-type.js';
import { createShape } from '../contract/model/shape.js';
import type { Value } from '../base/data/value.js';
import { lazy, requireLibrary } from '../base/system/libraries.js';
import { stringifyJson } from '../base/text/json.js';
import { decodeBody } from '../contract/wire/decode-body.js';
import { exampleBody } from './answers.js';
import type { WebApi } from './controller-types.js';
import type { Handover } from './messages.js';
import type { UserFunction } from './user-code.js';

function webApiOf(operation: Operation, { baseUri = '', version = '{version}' }: Contract): WebApi {
  const { resource, basePath, method, description, controller } = operation;
  const responses = operation.responses.flatMap(({ status: code, bodies }): WebApi['responses'] =>
    bodies.length === 0
      ? [{ code }]
      : bodies.map((body) => ({
          code,
          mimeType: body.mediaType,
          body: exampleBody(body, undefined, operation.key).bytes.toString(),
        })),
  );
  const absoluteUri = baseUri.replaceAll('{version}', () => version).replace(/\/+$/, '') + resource;
  return {
    absoluteUri,
    url: basePath + resource,
    method: method.toLowerCase(),
    description,
    controller: controller?.path,
    responses,
  };
}

/** As Express's own parsers give it: JSON as data, the fields of a form as text. */
function parsedBody({ operation, value, bytes }: Handover, contentType = ''): unknown {
  if (bytes.length === 0) return {};
  const format = formatOf(contentType);
  if (format === 'json' && value !== undefined) return value;
  if (format === 'binary' && contentType !== '') return bytes;
  if (format === 'xml' || framingOf(contentType)) return bytes.toString();
  return decodeBody(createShape('any', operation.at), bytes, { contentType }).value ?? bytes.toString();
}

const calls = new WeakMap<IncomingMessage, { run: express.RequestHandler; fail: (error: unknown) => void }>();

const application = lazy(() => {
  const app = (requireLibrary('express') as typeof express)();
  // Express would answer its own errors with a page that shows the stack. It knows this handler by its four parameters.
  const onError: express.ErrorRequestHandler = (error, req, _res, next) => (calls.get(req)?.fail ?? next)(error);
  app.disable('x-powered-by').set('query parser', 'extended');
  app.use((req, res, next) => calls.get(req)?.run(req, res, next)).use(onError);
  // JSON.stringify refuses the bigints that a 64-bit integer is parsed to.
  app.response.json = function (this: express.Response, body: Value) {
    return (this.get('Content-Type') ? this : this.type('json')).send(stringifyJson(body));
  };
  return app;
});

/** The server has already read the request, so code that reads the stream itself gets a copy. */
function replay(req: IncomingMessage, bytes: Buffer): IncomingMessage {
  const { method, url, headers, rawHeaders, httpVersion, httpVersionMajor, httpVersionMinor } = req;
  const copy = Object.assign(new IncomingMessage(req.socket), {
    method,
    url,
    headers,
    rawHeaders,
    httpVersion,
    httpVersionMajor,
    httpVersionMinor,
    complete: true,
  });
  copy.push(bytes);
  copy.push(null);
  return copy;
}

export interface UserCall {
  readonly answerer: UserFunction;
  readonly handover: Handover;
  readonly contract: Contract;
}

/** Resolves once the answer is sent, and rejects where users' code throws or rejects before that. */
export async function callUserCode(
  req: IncomingMessage,
  res: ServerResponse,
  { answerer, handover, contract }: UserCall,
): Promise<void> {
  const body = parsedBody(handover, req.headers['content-type']);
  const webApi = webApiOf(handover.operation, contract);
  const copy = replay(req, handover.bytes);
  await new Promise((resolve, fail) => {
    const run: express.RequestHandler = async (request, response) => {
      Object.assign(request, { params: Object.fromEntries(handover.uri), body });
      await answerer.call(application(), request, response, webApi);
    };
    calls.set(copy, { run, fail });
    // Express sets `res.req` to the copy, and Node.js 24 needs the original there to free the connection.
    res.prependOnceListener('finish', () => Object.assign(res, { req }));
    res.once('close', resolve);
    application()(copy, res);
  });
}
