// One try at a case, as data.
import type { Verdict } from '../contract/check/response.js';
import type { Exchange } from '../environment/net/client.js';
import type { OutgoingRequest } from '../environment/net/transport.js';
import type { Answer } from './items/answer.js';
import type { Listing } from './items/lookups.js';
import type { Write } from './safety/write.js';

/** A request as it went out, with what the run knew just before. */
export interface Sent extends Write {
  /** The list of the collection that it may create in. */
  readonly before?: Listing;
  /** The moment by the clock of the item store. */
  readonly sentAt: number;
}

export interface Answered {
  readonly kind: 'answered';
  readonly sent: Sent;
  readonly exchange: Exchange;
  readonly answer: Answer;
  readonly verdict: Verdict;
  /** The id of the case that has already failed for the undeclared stream that this one got. */
  readonly sameStreamAs?: string;
}

export type Attempt =
  | Answered
  | { readonly kind: 'unsent'; readonly reason: string }
  | {
      readonly kind: 'faulted';
      readonly error: unknown;
      readonly request?: OutgoingRequest;
      readonly durationMs?: number;
    };

/** These say nothing of the values that were sent. */
const NOT_ABOUT_VALUES = new Set([401, 403, 405, 407, 408, 429, 501, 502, 503, 504]);

/** Whether the server turned down what was sent, so that something else might get through. */
export const wasRefused = (attempt: Attempt): attempt is Answered =>
  attempt.kind === 'answered' && attempt.answer.status >= 400 && !NOT_ABOUT_VALUES.has(attempt.answer.status);
