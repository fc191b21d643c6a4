// Calls a controller or handler with Express's `req` and `res`.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type express from 'express';
import type { Contract, Operation } from '../contract/contract.js';
import { formatOf } from '../contract/media-type.js';
import { createShape } from '../contract/shape.js';
import { lazy, requireLibrary } from '../system/libraries.js';
import { decodeBody } from '../wire/body.js';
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
async function parsedBody({ operation, value }: Handover, bytes: Buffer, contentType = ''): Promise<unknown> {
  if (bytes.length === 0) return {};
  const format = formatOf(contentType);
  if (format === 'json' && value !== undefined) return value;
  if (format === 'binary' && contentType !== '') return bytes;
  if (format === 'xml') return bytes.toString();
  return (await decodeBody(createShape('any', operation.at), bytes, contentType)).value ?? bytes.toString();
}

const calls = new WeakMap<IncomingMessage, express.RequestHandler>();
const application = lazy(() =>
  (requireLibrary('express') as typeof express)()
    .disable('x-powered-by')
    .use((req, res, next) => calls.get(req)?.(req, res, next)),
);

export interface UserCall {
  readonly answerer: UserFunction;
  readonly handover: Handover;
  readonly contract: Contract;
  readonly bytes: Buffer;
}

/** Rejects where users' code throws or rejects. */
export async function callUserCode(
  req: IncomingMessage,
  res: ServerResponse,
  { answerer, handover, contract, bytes }: UserCall,
): Promise<void> {
  const body = await parsedBody(handover, bytes, req.headers['content-type']);
  const webApi = webApiOf(handover.operation, contract);
  await new Promise((resolve, reject) => {
    calls.set(req, (request, response) => {
      Object.assign(request, { params: Object.fromEntries(handover.uri), body });
      const call = async (): Promise<unknown> => await answerer.call(application(), request, response, webApi);
      call().then(resolve, reject);
    });
    application()(req, res);
  });
}
