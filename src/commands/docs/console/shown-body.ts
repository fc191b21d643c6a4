// A response body for the page. A report shows an excerpt; a person who explores an API wants all of it.
import { MIB } from '../../../base/data/limits.js';
import { formatOf } from '../../../contract/model/media-type.js';
import { splitPointer } from '../../../base/data/pointer.js';
import { isObject, type Value } from '../../../base/data/value.js';
import { excerptOf } from '../../../results/excerpt.js';
import type { Secrets } from '../../../environment/secrets/secrets.js';
import { stringifyJson, tryParseJson } from '../../../base/text/json.js';
import { tryDecodeText } from '../../../contract/wire/charset.js';
import { headerText, type ReceivedResponse } from '../../../contract/wire/http.js';
import type { ShownBody } from './protocol.js';

const LONGEST_WHOLE = MIB / 2;

function masked(value: Value, secrets: Secrets): Value {
  if (Array.isArray(value)) return value.map((item) => masked(item, secrets));
  if (isObject(value)) {
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [secrets.maskDocument(key), masked(item, secrets)]),
    );
  }
  const text = secrets.maskDocument(String(value));
  return text === String(value) ? value : text;
}

const childrenOf = (value: Value): [string, Value][] =>
  typeof value === 'object' && value !== null ? Object.entries(value) : [];

function lineCount(value: Value): number {
  const children = childrenOf(value);
  return children.reduce((sum, [, child]) => sum + lineCount(child), children.length > 0 ? 2 : 1);
}

/** The line of a value in indented JSON. A missing property is marked on the object that lacks it. */
export function lineOf(value: Value, [first, ...rest]: readonly string[]): number {
  const children = childrenOf(value);
  const index = children.findIndex(([key]) => key === first);
  if (index < 0) return 1;
  return (
    children.slice(0, index).reduce((sum, [, child]) => sum + lineCount(child), 1) + lineOf(children[index]![1], rest)
  );
}

function textOf(body: Buffer, contentType: string): string | undefined {
  const text = tryDecodeText(body, contentType);
  return text?.includes('\0') ? undefined : text;
}

export interface ReadBody {
  readonly shown?: ShownBody;
  /** A JSON body, masked. */
  readonly value?: Value;
}

/** `pointers` has an entry for each violation, set where it is about the body. */
export function showBody(
  { headers, body }: ReceivedResponse,
  pointers: readonly (string | undefined)[],
  secrets: Secrets,
): ReadBody {
  if (body.length === 0) return {};
  const contentType = headerText(headers, 'content-type') ?? '';
  const format = formatOf(contentType);
  const language = format === 'json' || format === 'xml' ? format : 'text';
  const text = textOf(body, contentType);
  const parsed = text !== undefined && format === 'json' ? tryParseJson(text) : undefined;
  if (text === undefined || body.length > LONGEST_WHOLE) {
    const excerpt = excerptOf(body, { contentType, value: parsed, pointers }, secrets)!;
    return {
      shown: { language, text: secrets.maskDocument(excerpt.text), isCut: excerpt.isCut, marks: excerpt.marks },
    };
  }
  if (parsed === undefined) return { shown: { language, text: secrets.maskDocument(text), isCut: false, marks: [] } };
  const value = masked(parsed, secrets);
  const marks = pointers.flatMap((pointer, violation) =>
    pointer === undefined ? [] : { line: lineOf(value, splitPointer(pointer)), violation },
  );
  return { value, shown: { language, text: stringifyJson(value, 2), isCut: false, marks } };
}
