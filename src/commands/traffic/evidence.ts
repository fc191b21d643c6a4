// What a report shows of an exchange, and the secrets that it must not.
import type { Violation } from '../../contract/check/violation.js';
import type { Operation } from '../../contract/model/contract.js';
import { splitPath } from '../../contract/wire/address.js';
import { NO_BODY } from '../../mock/messages.js';
import type { OutgoingRequest } from '../../environment/net/transport.js';
import { Model } from '../../inference/resources/model.js';
import { reportRequest, reportResponse, reportViolation } from '../../results/evidence.js';
import type { CaseResult, ReportedViolation } from '../../results/results.js';
import type { Secrets } from '../../environment/secrets/secrets.js';
import { lazy } from '../../base/system/libraries.js';
import { tryParseJson } from '../../base/text/json.js';
import { headerText } from '../../contract/wire/http.js';
import type { Observed, ObservedMessage } from './observed.js';
import type { CheckedMessage, TrafficVerdict } from './verdict.js';

/** They describe the client or its connection, and would only lengthen the line that repeats a request. */
const OF_THE_CLIENT =
  /^(host|connection|keep-alive|transfer-encoding|content-encoding|te|expect|user-agent|referer|priority|pragma|dnt|proxy-.*|sec-.*)$/;
const LARGEST_SEARCHED = 2 ** 20;

function outgoing({ method, origin, path, request: { headers } }: Observed, body: Buffer): OutgoingRequest {
  const own = Object.keys(headers).filter((name) => !OF_THE_CLIENT.test(name));
  return {
    method,
    origin,
    path,
    headers: Object.fromEntries(own.map((name) => [name, headerText(headers, name)!])),
    body: body.length > 0 ? body : undefined,
  };
}

export function reportInRequest(violation: Violation, secrets: Secrets): ReportedViolation {
  const reported = reportViolation(violation, secrets);
  return { ...reported, place: `request ${reported.place}` };
}

export class Evidence {
  private readonly model = lazy(() => new Model(this.operations));

  constructor(
    private readonly secrets: Secrets,
    private readonly operations: readonly Operation[],
  ) {}

  /** A secret that shows under its name here is then masked wherever else it turns up. */
  learn({ path, request, response }: Observed, verdict?: TrafficVerdict): void {
    const { secrets } = this;
    const query = path.includes(';') ? path.replace(/^[^;?]*|[;?/]/g, '&') : splitPath(path)[1];
    if (query && secrets.mayBeIn(query)) secrets.addNamed(Object.fromEntries(new URLSearchParams(query)), 'seen');
    this.learnFrom(request, verdict?.request);
    if (!response) return;
    // Lists are most of the bytes and seldom grant anything. One that is shown is searched then.
    this.learnFrom(response, Array.isArray(verdict?.response.value) ? { bytes: NO_BODY } : verdict?.response);
    if (response.headers.location !== undefined) secrets.addRedirect(String(response.headers.location));
  }

  /** `marked` are the violations of the response that the case lists. */
  show(
    seen: Observed,
    verdict?: TrafficVerdict,
    marked: readonly Violation[] = [],
  ): Pick<CaseResult, 'request' | 'response' | 'curl'> {
    const { secrets } = this;
    const { request, response, durationMs } = seen;
    const { bytes = NO_BODY, value } = verdict?.response ?? {};
    if (response) this.learnFrom(response, verdict?.response);
    if (verdict?.wasAccepted && this.model().roleOf(verdict.operation).effect === 'login') {
      secrets.addGranted(value ?? tryParseJson(bytes.toString()) ?? bytes.toString());
    }
    const sent = verdict?.request.bytes ?? (Buffer.isBuffer(request.body) ? request.body : NO_BODY);
    return {
      ...reportRequest(outgoing(seen, sent), secrets),
      response:
        response && reportResponse({ ...response, body: bytes, statusText: '', durationMs }, value, marked, secrets),
    };
  }

  private learnFrom({ headers, body }: ObservedMessage, checked?: Pick<CheckedMessage, 'bytes' | 'value'>): void {
    const { secrets } = this;
    if (secrets.mayBeIn(Object.keys(headers).join())) secrets.addNamed(headers, 'seen');
    const bytes = checked?.bytes ?? body;
    if (typeof bytes === 'string' || bytes.length === 0 || bytes.length > LARGEST_SEARCHED) return;
    const text = /json|urlencoded/i.test(headerText(headers, 'content-type') ?? '') ? bytes.toString() : '';
    if (!secrets.mayBeIn(text)) return;
    secrets.addNamed(checked?.value ?? tryParseJson(text) ?? Object.fromEntries(new URLSearchParams(text)), 'seen');
  }
}
