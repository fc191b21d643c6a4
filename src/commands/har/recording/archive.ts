// Reads the entries of an HTTP Archive. Exporters leave out fields that HAR 1.2 requires, so few are relied on.
import fs from 'node:fs';
import { readJsonFile } from '../../../environment/config/config-file.js';
import { valueAt } from '../../../base/data/pointer.js';
import { SetupError } from '../../../base/data/problem.js';
import { isObject, type Value } from '../../../base/data/value.js';
import { isFile } from '../../../base/system/files.js';
import { decodeFile } from '../../../base/text/decode.js';

export type Pair = [name: string, value: string];

export interface Message {
  readonly headers: readonly Pair[];
  readonly cookies: readonly Pair[];
  /** The whole Content-Type, or empty. */
  readonly contentType: string;
  readonly text?: string;
  readonly isBase64: boolean;
  /** The length of the body as the recorder noted it; -1 where it did not. */
  readonly size: number;
  /** Playwright may keep the body in a file of this name, beside the recording. */
  readonly attachment?: string;
}

export interface Entry {
  readonly method: string;
  readonly url: string;
  /** 0 where no response came. */
  readonly status: number;
  readonly durationMs: number;
  /** The program that wrote the recording. */
  readonly creator: string;
  /** What the browser fetched it as, such as `fetch` or `image`; empty where the export does not say. */
  readonly purpose: string;
  readonly request: Message;
  /** The fields of a form, which some exports give in place of its text. */
  readonly fields: readonly { name: string; value: string; fileType?: string }[];
  readonly response: Message;
}

export function headerOf({ headers }: Pick<Message, 'headers'>, name: string): string | undefined {
  return headers.find(([key]) => key.toLowerCase() === name)?.[1];
}

function textAt(holder: Value | undefined, pointer: string): string | undefined {
  const value = valueAt(holder, pointer);
  return typeof value === 'object' || value === undefined ? undefined : String(value);
}

function listAt(holder: Value | undefined, pointer: string): Value[] {
  const value = valueAt(holder, pointer);
  return Array.isArray(value) ? value : [];
}

const toPair = (item: Value): Pair => [textAt(item, '/name') ?? '', textAt(item, '/value') ?? ''];

function readMessage(message: Value | undefined, bodyKey: string): Message {
  const headers = listAt(message, '/headers').map(toPair);
  return {
    headers,
    cookies: listAt(message, '/cookies').map(toPair),
    contentType: headerOf({ headers }, 'content-type') ?? textAt(message, `/${bodyKey}/mimeType`) ?? '',
    text: textAt(message, `/${bodyKey}/text`),
    isBase64: textAt(message, `/${bodyKey}/encoding`)?.toLowerCase() === 'base64',
    size: Number(textAt(message, `/${bodyKey}/size`) ?? textAt(message, '/bodySize') ?? -1),
    attachment: textAt(message, `/${bodyKey}/_file`),
  };
}

function readField(field: Value): Entry['fields'][number] {
  const [name, value] = toPair(field);
  const isFile = textAt(field, '/fileName') !== undefined || value === '(binary)';
  return { name, value, fileType: isFile ? (textAt(field, '/contentType') ?? '') : undefined };
}

function readEntry(entry: Value, where: string, creator: string): Entry {
  const [method, url] = [textAt(entry, '/request/method'), textAt(entry, '/request/url')];
  if (method === undefined || url === undefined) {
    throw new SetupError(`${where} has no request with a method and a url`);
  }
  const request = readMessage(valueAt(entry, '/request'), 'postData');
  return {
    method: method.toUpperCase(),
    url,
    status: Number(textAt(entry, '/response/status')) || 0,
    durationMs: Math.max(0, Number(textAt(entry, '/time')) || 0),
    creator,
    purpose: (textAt(entry, '/_resourceType') ?? headerOf(request, 'sec-fetch-dest') ?? '').toLowerCase(),
    request,
    fields: listAt(entry, '/request/postData/params').map(readField),
    response: readMessage(valueAt(entry, '/response'), 'content'),
  };
}

/** HAR must be UTF-8, but an editor may have saved it again in a code page. */
export function isInCodePage(file: string): boolean {
  return isFile(file) && decodeFile(fs.readFileSync(file)).guessed;
}

/** The entries in the order in which they were sent; `name` is what messages call the file. */
export function readArchive(file: string, name: string): Entry[] {
  const { value } = readJsonFile(file, name);
  const entries = isObject(value) ? valueAt(value, '/log/entries') : undefined;
  if (!Array.isArray(entries)) {
    throw new SetupError(
      `${name} is not a HAR recording: it has no list at log.entries; export one from the Network tab`,
    );
  }
  const timed = entries.map((entry, index) => ({
    entry: readEntry(entry, `${name}: entry ${index + 1} of log.entries`, textAt(value, '/log/creator/name') ?? ''),
    started: Date.parse(textAt(entry, '/startedDateTime') ?? ''),
  }));
  if (timed.every(({ started }) => Number.isFinite(started))) timed.sort((a, b) => a.started - b.started);
  return timed.map(({ entry }) => entry);
}
