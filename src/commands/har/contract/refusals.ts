// Finds the recorded errors that the request alone explains, so that a run can expect them again.
import { claimName } from '../../../base/text/free-name.js';
import { isSafeMethod } from '../../../contract/model/operation.js';
import { valuesEqual } from '../../../base/data/value.js';
import { groupBy, pathOf, successesAmong } from '../recording/call.js';
import type { Endpoint, Sample } from './endpoints.js';

export interface Refusal {
  /** Shared by the examples of the request and of the response. */
  readonly name: string;
  readonly sample: Sample;
  /** The part in which the request differs from the main one. */
  readonly cause: 'uri' | 'query' | 'body';
}

function causeOf(
  sample: Sample,
  main: Sample,
  successes: readonly Sample[],
  existing: ReadonlySet<string>,
): Refusal['cause'] | undefined {
  const { status, method, query, body } = sample;
  const hasMainQuery = valuesEqual(query, main.query);
  // A stand-in would not be refused for the reason that the secret was.
  if (sample.hidden.some(({ part }) => part === 'path' || part === 'body')) return undefined;
  if (status === 404 || status === 410) {
    const fitsAnExample = ![...sample.uri.values()].some((text) => text.includes('/'));
    // An id that is missing today may exist tomorrow, so nothing is written under it.
    return isSafeMethod(method) && hasMainQuery && fitsAnExample && !existing.has(pathOf(sample)) ? 'uri' : undefined;
  }
  // Other errors come from credentials, from earlier calls or from the server's own state.
  if ((status !== 400 && status !== 422) || pathOf(sample) !== pathOf(main)) return undefined;
  const isSameRequest = (other: Sample): boolean =>
    valuesEqual(query, other.query) && valuesEqual(body?.value, other.body?.value);
  if (successes.some(isSameRequest)) return undefined;
  if (!body && !main.body) return 'query';
  return hasMainQuery && body?.value !== undefined && body.mediaType === main.body?.mediaType ? 'body' : undefined;
}

export class RefusalFinder {
  /** Methods share the examples of their URI parameters, so a name serves one method only. */
  private readonly names = new Set<string>();
  /** Each path that answered with success at some time, and those above it. */
  private readonly existing: ReadonlySet<string>;

  constructor(endpoints: readonly Endpoint[]) {
    const successes = endpoints.flatMap(({ samples }) => successesAmong(samples));
    this.existing = new Set(
      successes.flatMap(({ segments }) =>
        segments.map((_, index) => pathOf({ segments: segments.slice(0, index + 1) })),
      ),
    );
  }

  /** One for each status at most. A response without a body has no example that could carry the name. */
  find({ samples }: Endpoint, main: Sample): Refusal[] {
    const successes = successesAmong(samples);
    const candidates = samples.flatMap((sample) => {
      const cause = sample.answer?.value === undefined ? undefined : causeOf(sample, main, successes, this.existing);
      return cause ? { sample, cause } : [];
    });
    return [...groupBy(candidates, ({ sample }) => sample.status).values()].map(([first]) => ({
      ...first!,
      name: claimName(first!.cause === 'uri' ? 'notFound' : 'invalid', this.names),
    }));
  }
}
