import type { Value } from '../../base/data/value.js';
import type { Exchange } from '../../environment/net/client.js';
import { tryParseJson } from '../../base/text/json.js';
import { headerText, MOCK_SERVER_NAME } from '../../contract/wire/http.js';

/** A larger body is searched for ids only where its check has parsed it, and for secrets only where it is shown. */
export const LARGEST_SEARCHED = 2 ** 20;

/** A response, as far as it tells of items. */
export interface Answer {
  readonly status: number;
  readonly header: (name: string) => string | undefined;
  /** The body as data, also where the contract declares none. */
  readonly value?: Value;
  /** The body, where it is plain text. */
  readonly text?: string;
  readonly bytes: number;
  /** It has no body, or only `{}`, `[]` or `null`. */
  readonly isEmpty: boolean;
  /** The absolute URL that was requested, without its query. */
  readonly url: string;
  /** `raml-runner mock` gave it from the contract, so it says nothing of what is stored. */
  readonly isCanned: boolean;
}

export function answerOf({ request, response: { status, headers, body, isCut } }: Exchange, parsed?: Value): Answer {
  // The start of a stream is no record, and no whole list.
  const isWhole = body.length > 0 && !isCut;
  const isSearched = parsed === undefined && isWhole && body.length <= LARGEST_SEARCHED;
  return {
    status,
    header: (name) => headerText(headers, name),
    isCanned: headerText(headers, 'server') === MOCK_SERVER_NAME,
    value: isSearched ? tryParseJson(body.toString()) : parsed,
    text:
      body.length <= LARGEST_SEARCHED && /^text\/plain/i.test(headerText(headers, 'content-type') ?? '')
        ? body.toString()
        : undefined,
    bytes: body.length,
    isEmpty: !isCut && body.length < 10 && /^\s*(\{\s*\}|\[\s*\]|null)?\s*$/.test(body.toString()),
    url: request.origin + request.path.split('?')[0],
  };
}

export const isGone = (answer: Answer | undefined): boolean => answer?.status === 404 || answer?.status === 410;
