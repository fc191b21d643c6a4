// What the answers of a whole run point to, where no single case can tell.
import { countOf } from '../base/text/printable.js';
import type { CaseResult } from './results.js';

/** A public page or a health check often answers rightly whatever is wrong with the rest. */
const NEARLY_ALL = 0.8;

export interface Circumstances {
  /** What the requests had before the path of their resource. */
  readonly basePath: string;
  /** The contract asks for MuleSoft's `client_id` and `client_secret`. */
  readonly enforcesClientId: boolean;
}

const isHtml = ({ violations, response }: CaseResult): boolean =>
  violations.some(({ part }) => part === 'media-type' || part === 'status') &&
  response!.status < 300 &&
  /html/i.test(response!.headers['content-type'] ?? '');

const hasStatus =
  (...statuses: number[]) =>
  ({ status }: CaseResult): boolean =>
    statuses.includes(status!);

/** `results` are those of the valid requests. */
export function diagnose(results: readonly CaseResult[], circumstances: Circumstances): string | undefined {
  const { basePath, enforcesClientId } = circumstances;
  const answered = results.filter(({ status, known }) => status !== undefined && !known);
  const wrong = answered.filter(({ outcome }) => outcome !== 'passed');
  if (!wrong.some(({ outcome }) => outcome === 'failed')) return undefined;
  const credentials = enforcesClientId
    ? 'set the real client_id and client_secret under "values"'
    : 'set "auth" for this environment, pass -H, or log in with a (runner) hook';
  const patterns: [test: (result: CaseResult) => boolean, what: string, advice: string][] = [
    [hasStatus(401), '401', `The credentials are missing or refused: ${credentials}.`],
    [hasStatus(403), '403', 'These credentials lack a right, or a gateway turns this client away.'],
    [hasStatus(401, 403), '401 or 403', `The credentials are missing, refused or too weak: ${credentials}.`],
    [
      hasStatus(404),
      '404',
      `The base path is likely wrong: ${basePath ? `the requests had ${basePath}. Name the right one with --base-path, or / for none` : 'the requests had none. Name it with --base-path'}.`,
    ],
    [
      isHtml,
      'an HTML page',
      `The target is likely a web site or a login page, not the API: check its URL, and the base path ${basePath || '/'}.`,
    ],
    [hasStatus(301, 302, 303, 307, 308), 'a redirect', 'Check the scheme and the host of the URL, or log in first.'],
    [hasStatus(502, 503, 504), "a gateway's error", 'The API behind it is likely down; --wait-for waits for it.'],
  ];
  for (const [test, what, advice] of patterns) {
    const count = wrong.filter(test).length;
    if (count < answered.length * NEARLY_ALL) continue;
    const share = count < answered.length ? `${count} of ${answered.length} requests` : 'Every request';
    return `${share} got ${what}. ${advice}`;
  }
  const unimplemented = new Set(wrong.filter(hasStatus(501)).map(({ method, resource }) => `${method} ${resource}`));
  return unimplemented.size === 0
    ? undefined
    : `${countOf(unimplemented.size, 'operation')} got 501, Not Implemented; APIkit answers so where a flow is missing. Until they exist, leave them out with --exclude, or list them in a baseline.`;
}
