// One exchange that somebody else made, whether it came from a recording or through the proxy.
import type { NetworkError } from '../../environment/net/network-error.js';
import type { ReceivedHeaders, RepeatedHeaders } from '../../contract/wire/http.js';

export interface ObservedMessage {
  readonly headers: ReceivedHeaders;
  readonly repeated?: RepeatedHeaders;
  /** The bytes or, as text, why they are not at hand: `was not recorded`. */
  readonly body: Buffer | string;
  /** The bytes are still in their Content-Encoding. */
  readonly isPacked?: boolean;
  /** A stream that was still open when the client left. */
  readonly isCut?: boolean;
  /** The recorder noted more bytes than it kept. */
  readonly mayBeShortened?: boolean;
}

export interface ObservedResponse extends ObservedMessage {
  readonly status: number;
}

export interface Observed {
  readonly method: string;
  readonly origin: string;
  /** With the query, as it was sent. */
  readonly path: string;
  readonly request: ObservedMessage;
  /** Absent where none came. */
  readonly response?: ObservedResponse;
  readonly durationMs: number;
  /** What a browser fetched it as, such as `document`. */
  readonly purpose: string;
  /** The target could not be reached, or broke off. */
  readonly fault?: NetworkError;
  /** The recorder takes out `Authorization` and the cookies. */
  readonly isSanitised?: boolean;
}

/** What a sanitised recording lacks. */
export const isCredentialHeader = (name: string): boolean => /^(authorization|(set-)?cookie)$/i.test(name);
