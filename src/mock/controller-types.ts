// What users' code in the mock gets. Declared here so that the package's types need none of Express's.
import type { IncomingMessage, ServerResponse } from 'node:http';

/** The operation, as a controller sees it. */
export interface WebApi {
  /** The resource's URI template under `baseUri`. */
  absoluteUri: string;
  /** The path of `absoluteUri`. */
  url: string;
  /** In lower case. */
  method: string;
  description?: string;
  controller?: string;
  /** One for each status and media type; `body` is the text of its example. */
  responses: { code: number; body?: string; mimeType?: string }[];
}

/** The most used parts of Express's request. */
export interface ControllerRequest<Body = unknown> extends IncomingMessage {
  params: Record<string, string>;
  query: Record<string, string | string[] | undefined>;
  body: Body;
  path: string;
  get(header: string): string | undefined;
}

/** The most used parts of Express's response. */
export interface ControllerResponse extends ServerResponse {
  status(code: number): this;
  set(header: string, value: string | string[]): this;
  type(mediaType: string): this;
  json(body: unknown): this;
  send(body?: unknown): this;
  sendStatus(code: number): this;
  redirect(url: string): void;
}

/** A `(controller)` function or a handler. With Express's own types at hand, pass them as the parameters. */
export type Controller<Request = ControllerRequest, Response = ControllerResponse> = (
  req: Request,
  res: Response,
  webApi: WebApi,
) => unknown;

/** Gets the text of a body from the contract, and returns the new body: text, bytes, or data to send as JSON. */
export type Plugin = (body: string) => unknown;
