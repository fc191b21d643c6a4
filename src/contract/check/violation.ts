import { describeMismatch, previewValue, type Mismatch } from '../schema/mismatch.js';

export type MessagePart = 'status' | 'media-type' | 'header' | 'query' | 'uri' | 'body';

/** One way in which a request or a response breaks the contract. */
export interface Violation extends Mismatch {
  readonly part: MessagePart;
  /** The header or parameter. */
  readonly name?: string;
}

/** Where it is, such as `body /price` or `header X-Total`. */
export function violationPlace({ part, name, pointer }: Pick<Violation, 'part' | 'name' | 'pointer'>): string {
  if (part === 'body') return `body ${pointer || '/'}`;
  return name === undefined ? part.replace('-', ' ') : `${part} ${name}${pointer}`;
}

export function describeViolation(violation: Violation, mask?: (text: string) => string): string {
  const { rule, expected, actual, pointer } = violation;
  if (rule === 'readBack' && actual === undefined) return `missing; expected ${expected}`;
  if (rule === 'demand') return `the server demands more than the contract says: ${expected}`;
  if (rule !== 'drift') return describeMismatch(violation, mask);
  const property = JSON.stringify(pointer.slice(pointer.lastIndexOf('/') + 1));
  return actual === undefined
    ? `missing property ${property}, which the example has`
    : `the example has ${expected}, got ${previewValue(actual, mask)}`;
}
