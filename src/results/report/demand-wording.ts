// How the reports for people speak of what the server demands.
import type { SharedDemand } from '../demands.js';

export const DEMANDS_TITLE = 'What the server demands and the contract does not say';

export function describeOperations({ operations }: SharedDemand, most: number): string {
  const hidden = operations.length - most;
  return `in ${operations.slice(0, most).join(', ')}${hidden > 0 ? ` and ${hidden} more` : ''}`;
}
