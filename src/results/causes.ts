// Groups a run's failures by what caused them, so that a report can tell each cause once.
import { groupBy } from '../base/data/group.js';
import { formatPosition } from '../base/data/position.js';
import type { CaseResult, ReportedViolation } from './results.js';

export interface Cause {
  /** In the order of the plan. */
  readonly cases: readonly CaseResult[];
  /** The case that shows it best, with only the violations of this cause. */
  readonly simplest: CaseResult;
}

export const isProblem = ({ outcome }: CaseResult): boolean => outcome === 'failed' || outcome === 'errored';

/** A status or a media type is one cause across the run; any other violation is one by its RAML line and rule. */
function keyOf({ part, name, rule, actual, at }: ReportedViolation, { probe, blame }: CaseResult): string {
  if (blame === 'client') return `request ${formatPosition(at)} ${rule}`;
  if (part === 'status') return `status ${actual} ${probe ?? ''}`;
  if (part === 'media-type' || (name === 'Content-Type' && rule === 'required')) return `media type ${actual}`;
  return `${formatPosition(at)} ${rule}`;
}

function keysOf(result: CaseResult): string[] {
  const { violations, cause, reason, method, id } = result;
  if (violations.length === 0) return [method === '' && cause !== 'setup' ? id : `${cause} ${reason}`];
  const counted = result.known ? violations : violations.filter(({ known }) => !known);
  return [...new Set(counted.map((violation) => keyOf(violation, result)))];
}

/** Cases with the same signature go wrong in the same ways. */
export const signatureOf = (result: CaseResult): string => keysOf(result).sort().join('\n');

/** No probe, few other faults, and little to send. */
function complexity({ probe, violations, request, method, id }: CaseResult): number[] {
  const size = (request?.body?.bytes ?? 0) + (request?.url.length ?? id.length);
  return [Number(probe !== undefined), Number(method !== 'GET'), violations.length, size];
}

function simplestOf(cases: readonly CaseResult[], keys: ReadonlySet<string>): CaseResult {
  const isSimpler = (a: number[], b: number[]): boolean => (a.map((x, i) => x - b[i]!).find(Boolean) ?? 0) < 0;
  const chosen = cases.reduce((best, each) => (isSimpler(complexity(each), complexity(best)) ? each : best));
  const violations = chosen.violations.filter((each) => !each.known && keys.has(keyOf(each, chosen)));
  const moreViolations = violations.length === chosen.violations.length ? chosen.moreViolations : undefined;
  return { ...chosen, violations, moreViolations };
}

/** In the order in which they first show. Faults that always come together count as one cause. */
export function causesOf(results: readonly CaseResult[]): Cause[] {
  const indexesByKey = new Map<string, number[]>();
  for (const [index, result] of results.entries()) {
    for (const key of isProblem(result) ? keysOf(result) : []) {
      if (!indexesByKey.has(key)) indexesByKey.set(key, []);
      indexesByKey.get(key)!.push(index);
    }
  }
  const together = groupBy(indexesByKey.keys(), (key) => indexesByKey.get(key)!.join());
  return Array.from(together.values(), (keys) => {
    const cases = indexesByKey.get(keys[0]!)!.map((index) => results[index]!);
    return { cases, simplest: simplestOf(cases, new Set(keys)) };
  });
}
