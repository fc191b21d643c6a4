// The part of a body that a report shows.
import { formatOf } from '../contract/model/media-type.js';
import { toPointer } from '../base/data/pointer.js';
import type { Value } from '../base/data/value.js';
import { isMissingToken } from '../environment/secrets/looks.js';
import { REDACTED, type Secrets } from '../environment/secrets/secrets.js';
import { tryParseJson } from '../base/text/json.js';
import { truncate } from '../base/text/printable.js';
import { tryDecodeText } from '../contract/wire/charset.js';
import type { BodyExcerpt } from './results.js';

const LONGEST_TEXT = 2000;
const LONGEST_STRING = 200;
/** Past this many lines, only the way to a wrong value is shown. */
const MOST_LINES = 60;
const MOST_MARKS = 20;
/** Masking reads this far past a cut, so that no secret is split by it. */
const MASKING_MARGIN = 20_000;

function jsonExcerpt(
  root: Value,
  pointers: readonly (string | undefined)[],
  secrets: Secrets,
): Omit<BodyExcerpt, 'bytes'> {
  const wanted = pointers.slice(0, MOST_MARKS);
  const lines: string[] = [];
  const lineOf = new Map<string, number>();
  let isCut = false;
  const quote = (text: string): string => {
    isCut ||= text.length > LONGEST_STRING;
    return JSON.stringify(truncate(secrets.maskDocument(text.slice(0, MASKING_MARGIN)), LONGEST_STRING));
  };

  function write(value: Value, pointer: string, start: string, end: string, indent: string, isSecret: boolean): void {
    lineOf.set(pointer, lines.length + 1);
    if (typeof value !== 'object' || value === null) {
      const text =
        isSecret && typeof value !== 'boolean' && !isMissingToken(String(value))
          ? `"${REDACTED}"`
          : typeof value === 'string'
            ? quote(value)
            : secrets.mask(String(value));
      return void lines.push(indent + start + text + end);
    }
    const isList = Array.isArray(value);
    const keys: Iterable<string | number> = isList ? value.keys() : Object.keys(value);
    const count = isList ? value.length : Object.keys(value).length;
    const [open, close] = isList ? '[]' : '{}';
    if (count === 0) return void lines.push(`${indent}${start}${open}${close}${end}`);
    lines.push(indent + start + open);
    const ahead = new Set(
      wanted.flatMap((each) =>
        each?.startsWith(`${pointer}/`) ? `/${each.slice(pointer.length + 1).split('/')[0]}` : [],
      ),
    );
    let [index, leftOut] = [0, 0];
    const noteGap = (): unknown =>
      leftOut > 0 && ((isCut = true), lines.push(`${indent}  … ${leftOut} more`), (leftOut = 0));
    for (const key of keys) {
      const step = isList ? `/${key}` : toPointer([key]);
      const hasRoom = lines.length < MOST_LINES && (!isList || index < 3 || count <= 10);
      index++;
      if (!hasRoom && !ahead.has(step)) {
        leftOut++;
        continue;
      }
      noteGap();
      const item = (value as Record<string | number, Value>)[key]!;
      write(
        item,
        pointer + step,
        isList ? '' : `${quote(String(key))}: `,
        index < count ? ',' : '',
        `${indent}  `,
        isList ? isSecret : secrets.hides(String(key), isSecret),
      );
    }
    noteGap();
    lines.push(indent + close + end);
  }

  write(root, '', '', '', '', false);
  // A missing property is marked on the object that lacks it.
  const marks = wanted.flatMap((pointer, violation) => {
    const line =
      pointer === undefined
        ? undefined
        : (lineOf.get(pointer) ?? lineOf.get(pointer.slice(0, pointer.lastIndexOf('/'))));
    return line === undefined ? [] : { line, violation };
  });
  return { text: lines.join('\n'), isCut, marks };
}

export interface ExcerptOptions {
  readonly contentType?: string;
  /** The body, where it is already parsed. */
  readonly value?: Value;
  /** For each violation, its pointer if it is about this body. */
  readonly pointers?: readonly (string | undefined)[];
}

export function excerptOf(
  body: Buffer | undefined,
  { contentType = '', value, pointers = [] }: ExcerptOptions,
  secrets: Secrets,
): BodyExcerpt | undefined {
  if (!body?.length) return undefined;
  const bytes = body.length;
  const format = formatOf(contentType);
  const parsed =
    format !== 'json' ? undefined : (value ?? (bytes < 2 ** 20 ? tryParseJson(body.toString()) : undefined));
  if (parsed !== undefined) return { ...jsonExcerpt(parsed, pointers, secrets), bytes };

  const start = body.subarray(0, LONGEST_TEXT + MASKING_MARGIN);
  const text = tryDecodeText(start, contentType) ?? start.toString();
  if (text.includes('\0') && format !== 'multipart') {
    return { text: `(${bytes} bytes of binary content)`, bytes, isCut: true, marks: [] };
  }
  const masked = secrets.maskDocument(text);
  return {
    text: truncate(masked, LONGEST_TEXT),
    bytes,
    isCut: masked.length > LONGEST_TEXT || bytes > start.length,
    marks: [],
  };
}
