// One recorded request with its response, free of the differences between browsers.
import { isSuccessStatus } from '../../../contract/model/operation.js';
import type { PathSegment } from '../../../base/data/pointer.js';
import type { Value, ValueObject } from '../../../base/data/value.js';

export interface Content {
  /** In lower case, without parameters. */
  readonly mediaType: string;
  /** JSON data, the fields of a form, or text. Absent where the export holds nothing readable. */
  readonly value?: Value;
  /** The media type of each file in a multipart form, by the name of its field. */
  readonly files?: ReadonlyMap<string, string>;
  /** The properties whose numbers were written as `10.0`, which parsing turns into integers. */
  readonly decimals?: ReadonlySet<string>;
}

/** Where a secret stood before a stand-in took its place. */
export interface Hidden {
  readonly part: 'path' | 'query' | 'headers' | 'body' | 'answer';
  readonly keys: readonly PathSegment[];
  readonly name: string;
  /** The same number wherever the same secret stood. */
  readonly identity: number;
  /** The text around the secret was kept. */
  readonly isInText?: boolean;
}

export interface Call {
  /** In upper case. */
  readonly method: string;
  readonly origin: string;
  /** Of the path, still percent-encoded. */
  readonly segments: readonly string[];
  /** Text, or a list of texts for a repeated name. */
  readonly query: ValueObject;
  /** Credentials and the API's own headers; those of the browser are left out. */
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: Content;
  readonly status: number;
  readonly location?: string;
  readonly answer?: Content;
  readonly hidden: readonly Hidden[];
}

export const pathOf = ({ segments }: Pick<Call, 'segments'>): string => `/${segments.join('/')}`;

/** The calls that a contract counts as successful: those with 2xx or, with none, those with 3xx. */
export function successesAmong<T extends Call>(calls: readonly T[]): T[] {
  const successes = calls.filter(({ status }) => isSuccessStatus(status));
  return successes.length > 0 ? successes : calls.filter(({ status }) => status < 400);
}

export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.has(key)) groups.get(key)!.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
