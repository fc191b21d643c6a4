// Under `verbose`: keeps the exchanges that no case shows.
import type { Exchange } from '../environment/net/client.js';
import type { IncomingResponse, OutgoingRequest } from '../environment/net/transport.js';
import type { Secrets } from '../environment/secrets/secrets.js';
import { tryParseJson } from '../base/text/json.js';
import { reportRequest, reportResponse } from './evidence.js';
import type { OtherExchange } from './results.js';

export class ExchangeLog {
  private readonly unclaimed = new Map<IncomingResponse, OutgoingRequest>();

  constructor(private readonly secrets: Secrets) {}

  readonly note = ({ request, response }: Exchange): void => void this.unclaimed.set(response, request);

  claim({ response }: Exchange): void {
    this.unclaimed.delete(response);
  }

  /** Masking waits until now: a token may show as one only once a hook has put it in a header. */
  others(): OtherExchange[] {
    const { secrets, unclaimed } = this;
    for (const [response, request] of unclaimed) {
      const bodies = [request.body, response.body].map((body) => body && tryParseJson(body.toString()));
      secrets.addNamed([request.headers, response.headers, ...bodies], 'seen');
    }
    return Array.from(unclaimed, ([response, request]) => ({
      ...reportRequest(request, secrets),
      response: reportResponse(response, undefined, [], secrets),
      durationMs: Math.round(response.durationMs),
    }));
  }
}
