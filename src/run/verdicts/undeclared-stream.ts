// A stream that the contract does not declare is one finding for its operation.
import type { Verdict } from '../../contract/check/response.js';
import { essenceOf, framingOf } from '../../contract/model/media-type.js';
import { headerText, type ReceivedResponse } from '../../contract/wire/http.js';
import type { Case } from '../cases/case.js';
import type { Streams } from '../session/streams.js';

const isUndeclaredStream = ({ isCut }: ReceivedResponse, { violations }: Verdict): boolean =>
  isCut === true && violations.some(({ rule }) => rule === 'stream' || rule === 'mediaType');

/** The other case that has already failed for this stream. */
export function sameStreamAs(
  { id, operation, probe, credentials }: Case,
  response: ReceivedResponse,
  verdict: Verdict,
  streams: Streams,
): string | undefined {
  // A stream that opens without the right credentials is a fault of its own.
  const isProbeOfInput = probe !== undefined && !credentials;
  const isAcceptedProbe = isProbeOfInput && response.isCut && response.status < 300;
  const isFinding = isUndeclaredStream(response, verdict);
  const blamed = isFinding || isAcceptedProbe ? streams.blamedCase(operation, isFinding ? id : undefined) : undefined;
  return blamed === id ? undefined : blamed;
}

export function streamHint(response: ReceivedResponse, verdict: Verdict): string | undefined {
  if (!isUndeclaredStream(response, verdict)) return undefined;
  const sent = essenceOf(headerText(response.headers, 'content-type') ?? '');
  const remedy = framingOf(sent)
    ? `declare it in this response's body as "${sent}: T", where T is the type of one record`
    : `have the server send it as application/x-ndjson, and declare "application/x-ndjson: T", where T is the type of one record; or declare "${sent}: file" to leave the records unchecked`;
  return `the answer is a stream, which stays open; ${remedy}`;
}
