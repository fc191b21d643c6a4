// What the server demands beyond the contract, arranged for the reports: by the line of the contract to change.
import { groupBy } from '../base/data/group.js';
import type { LearnedDemand, Warning } from './results.js';

/** Starts the warning that a case has for each demand. */
export const DEMAND_PREFIX = 'the server demands more than the contract says: ';

export const isDemandWarning = ({ message }: Warning): boolean => message.startsWith(DEMAND_PREFIX);

/** One demand, with all the operations that made it. */
export interface SharedDemand extends Pick<LearnedDemand, 'input' | 'demand' | 'raml'> {
  readonly operations: readonly string[];
}

export interface LineToChange {
  /** Such as `api.raml:12`. */
  readonly place: string;
  readonly demands: readonly SharedDemand[];
}

function shared(learned: readonly LearnedDemand[]): SharedDemand[] {
  const alike = groupBy(learned, ({ input, demand, raml }) => JSON.stringify([input, demand, raml]));
  return Array.from(alike.values(), (same) => {
    const { input, demand, raml } = same[0]!;
    return { input, demand, raml, operations: same.map(({ operation }) => operation) };
  });
}

/** In the order of the files and their lines, so that one pass through the contract mends it. */
export function linesToChange(learned: readonly LearnedDemand[] = []): LineToChange[] {
  const inOrder = learned.toSorted(({ at: a }, { at: b }) => a.file.localeCompare(b.file) || a.line - b.line);
  const byPlace = groupBy(inOrder, ({ at }) => `${at.file}:${at.line}`);
  return Array.from(byPlace, ([place, demands]) => ({ place, demands: shared(demands) }));
}

/** The first `most` demands, and the number of the others. */
export function firstDemands(lines: readonly LineToChange[], most: number): { shown: LineToChange[]; hidden: number } {
  const shown: LineToChange[] = [];
  let count = 0;
  for (const { place, demands } of lines) {
    if (count < most) shown.push({ place, demands: demands.slice(0, most - count) });
    count += demands.length;
  }
  return { shown, hidden: Math.max(0, count - most) };
}
