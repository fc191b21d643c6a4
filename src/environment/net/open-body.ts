// Whether a JSON body that is still open is a stream, or only slow.
import { progressOfJson } from '../../contract/wire/json-values.js';
import { unpackStart } from './compression.js';

/** A stream shows itself within so many bytes, or is taken for one long value. */
const MOST_READ = 2 ** 20;

/** What the sender of a request knows of streams in its answer. */
export interface StreamForecast {
  /** Whether the records of such an answer will be checked, and so are worth waiting for. */
  readonly checksRecords: (status: number, contentType: string) => boolean;
  /** A request like this one has been answered with a stream. */
  readonly isKnown: () => boolean;
  /** Its names speak of a stream. */
  readonly isLikely: () => boolean;
}

export interface OpenBody {
  readonly status: number;
  readonly chunks: readonly Buffer[];
  readonly size: number;
  readonly encoding?: string;
}

export function isJsonStream(body: OpenBody, forecast: StreamForecast, isOutOfTime: boolean): boolean {
  const { status, chunks, size, encoding } = body;
  const start = Buffer.concat(chunks, Math.min(size, MOST_READ));
  const text = (encoding === undefined ? start : unpackStart(start, encoding))?.toString();
  const progress = text === undefined ? 'unfinished' : progressOfJson(text);
  if (progress === 'several') return true;
  if (progress === 'unfinished' || size > MOST_READ || status >= 300) return false;
  // An ordinary answer would have ended with its value. Silence alone may be that of a slow one.
  return forecast.isKnown() || (isOutOfTime && (progress === 'one' || forecast.isLikely()));
}
