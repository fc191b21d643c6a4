// All that the page learns of an exchange. Every text in it is masked here.
import type { Violation } from '../../../contract/check/violation.js';
import { formatPosition } from '../../../base/data/position.js';
import { isObject, type Value } from '../../../base/data/value.js';
import type { IncomingResponse } from '../../../environment/net/transport.js';
import { reportViolation } from '../../../results/evidence.js';
import { REDACTED, type Secrets } from '../../../environment/secrets/secrets.js';
import { countOf } from '../../../base/text/printable.js';
import { TOKEN_NAMES } from '../../../inference/names/secrets.js';
import { isOneOf } from '../../../inference/names/words.js';
import type { Finding, Result } from './protocol.js';
import { showBody } from './shown-body.js';
import type { Judgement } from './verdict.js';

const MOST_FINDINGS = 100;

function tokenIn(value: Value | undefined, depth = 2): string | undefined {
  if (!isObject(value) || depth === 0) return undefined;
  const own = Object.entries(value).find(([name]) => isOneOf(name, TOKEN_NAMES))?.[1];
  if (typeof own === 'string') return /^\S+$/.test(own) && !own.includes(REDACTED) ? own : undefined;
  return Object.values(value)
    .map((inner) => tokenIn(inner, depth - 1))
    .find(Boolean);
}

export interface Evidence {
  readonly response: IncomingResponse;
  readonly judgement: Judgement;
  readonly curl: string;
  readonly notes: readonly string[];
}

export function resultOf({ response, judgement, curl, notes }: Evidence, secrets: Secrets): Result {
  const { outcome, headline, verdict, requestViolations } = judgement;
  const mask = (text: string): string => secrets.maskDocument(text);
  const findings = (all: readonly Violation[]): Finding[] =>
    all.slice(0, MOST_FINDINGS).map((found) => {
      const { place, message, at } = reportViolation(found, secrets);
      return { place: mask(place), message: mask(message), at: formatPosition(at) };
    });
  const violations = verdict.violations.slice(0, MOST_FINDINGS);
  const unlisted = verdict.violations.length - violations.length;
  const { shown, value } = showBody(
    response,
    violations.map(({ part, pointer }) => (part === 'body' ? pointer : undefined)),
    secrets,
  );
  const wrongHeaders = violations.map(({ part, name }) =>
    part === 'media-type' ? 'content-type' : name?.toLowerCase(),
  );
  return {
    outcome,
    headline,
    violations: findings(violations),
    requestViolations: findings(requestViolations),
    notes: [
      ...(unlisted > 0 ? [`${countOf(unlisted, 'more violation')} not listed`] : []),
      ...findings(verdict.drift).map(({ place, message }) => `${place}: ${message}`),
      ...[...verdict.notes, ...notes].map(mask),
    ],
    status: response.status,
    statusText: mask(response.statusText),
    durationMs: Math.round(response.durationMs),
    headers: Object.entries(response.headers).flatMap(([name, lines = []]) =>
      [lines].flat().map((line) => ({ name: mask(name), value: mask(line), isWrong: wrongHeaders.includes(name) })),
    ),
    body: shown,
    curl: mask(curl),
    token: outcome === 'refused' ? undefined : tokenIn(value),
  };
}
