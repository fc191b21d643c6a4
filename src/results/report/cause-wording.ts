// How the reports for people speak of causes.
import { formatPosition } from '../../base/data/position.js';
import type { Cause } from '../causes.js';
import { shellQuote } from '../curl.js';
import type { CaseResult, ErrorCause } from '../results.js';
import { countOf } from '../../base/text/printable.js';
import { PROBE_WORDING } from '../probe-kinds.js';

export const MOST_RERUN = 10;
const OF_ERROR: Record<ErrorCause, string> = {
  setup: 'a fault in the contract or the config',
  connection: 'a connection fault',
  timeout: 'a time-out',
  limit: 'a limit',
  hook: 'a hook',
  interrupted: 'the interruption',
};

function nameOf({ violations, probe, cause, method, id, blame }: CaseResult): string {
  const [first] = violations;
  if (!first && blame) return 'an undocumented endpoint';
  if (!first) return method === '' || !cause ? id : OF_ERROR[cause];
  if (first.part === 'status') return `status ${first.actual}${probe ? ` for ${PROBE_WORDING[probe]}` : ''}`;
  if (first.part === 'media-type') return `media type ${first.actual}`;
  const others = new Set(violations.map(({ at, rule }) => `${formatPosition(at)} ${rule}`)).size - 1;
  return `${first.rule} at ${first.at.file}:${first.at.line}${others > 0 ? ` and ${countOf(others, 'more rule')}` : ''}`;
}

/** Such as `status 401, in 200 cases`. */
export function causeTitle({ simplest, cases }: Cause): string {
  const exchanges = cases.reduce((sum, each) => sum + (each.exchanges ?? 0), 0);
  const blame = simplest.blame ? `; the ${simplest.blame} is at fault` : '';
  if (exchanges > 0) return `${nameOf(simplest)}, in ${countOf(exchanges, 'exchange')}${blame}`;
  return simplest.method === '' && cases.length === 1
    ? nameOf(simplest)
    : `${nameOf(simplest)}, in ${countOf(cases.length, 'case')}`;
}

export interface OtherCase {
  readonly result: CaseResult;
  /** What it adds to the cases before it: another hint, or other words of the server. */
  readonly news?: string;
}

/** The cases beside the simplest, those with news first. */
export function otherCases({ simplest, cases }: Cause): OtherCase[] {
  const told = new Set([undefined, simplest.hint, simplest.serverMessage]);
  const others = cases
    .filter(({ id }) => id !== simplest.id)
    .map((result) => {
      const { hint, serverMessage } = result;
      const isQuoted = serverMessage !== undefined && hint?.includes(JSON.stringify(serverMessage));
      const news = [
        told.has(serverMessage) || isQuoted ? '' : `the server says ${JSON.stringify(serverMessage)}`,
        told.has(hint) ? '' : hint,
      ];
      told.add(hint).add(serverMessage);
      return { result, news: news.filter(Boolean).join('; ') || undefined };
    });
  return others.sort((a, b) => Number(a.news === undefined) - Number(b.news === undefined));
}

/** Sends the simplest case of each cause again, on any machine. */
export function rerunCommand(causes: readonly Cause[], command: string | undefined): string | undefined {
  const ids = new Set(
    causes.flatMap(({ simplest }) => (simplest.method === '' || simplest.cause === 'setup' ? [] : simplest.id)),
  );
  const filters = [...ids].slice(0, MOST_RERUN).map((id) => `--case ${shellQuote(id)}`);
  return command === undefined || filters.length === 0 ? undefined : [command, ...filters].join(' ');
}
