// The bodies of an entry as data.
import { unlessThrown } from '../../../base/data/problem.js';
import { essenceOf, formatOf } from '../../../contract/model/media-type.js';
import { carriesNoBody } from '../../../contract/model/operation.js';
import { percentDecode } from '../../../contract/model/path-template.js';
import type { ValueObject } from '../../../base/data/value.js';
import { tryParseJson } from '../../../base/text/json.js';
import { generateFile } from '../../../contract/wire/sample-files.js';
import { tryDecodeText } from '../../../contract/wire/charset.js';
import { readParts } from '../../../contract/wire/parts.js';
import { groupFields, parseFields, type Fields } from '../../../contract/wire/parameters.js';
import { headerOf, type Entry, type Message } from './archive.js';
import type { Content } from './call.js';

const MEDIA_TYPE = /^(application|audio|font|image|message|model|multipart|text|video)\/[\w.+-]+$/;
const WHOLE_DECIMAL = /"([^"\\]{1,80})"\s*:\s*-?\d+\.0+(?!\d)/g;

/** Empty for what browsers write where there was none, such as Chrome's `x-unknown`. */
function mediaTypeOf(contentType: string): string {
  const essence = essenceOf(contentType);
  return MEDIA_TYPE.test(essence) ? essence : '';
}

export function fieldsAsValue(fields: Fields): ValueObject {
  const named = [...fields].filter(([name]) => name !== '');
  return Object.fromEntries(named.map(([name, texts]) => [name, texts.length === 1 ? texts[0]! : [...texts]]));
}

function textOf({ text, isBase64, contentType }: Message): string | undefined {
  if (!text || !isBase64) return text?.replace(/^\uFEFF/, '') || undefined;
  return tryDecodeText(Buffer.from(text, 'base64'), contentType) || undefined;
}

function readContent(message: Message, mediaType: string): Content {
  const format = formatOf(mediaType);
  const text = format === 'binary' || format === 'multipart' ? undefined : textOf(message);
  if (text === undefined) return { mediaType };
  if (format === 'form') return { mediaType, value: fieldsAsValue(parseFields(text)) };
  if (format !== 'json') return { mediaType, value: text };
  const decimals = new Set(Array.from(text.matchAll(WHOLE_DECIMAL), ([, name]) => name!));
  return { mediaType, value: tryParseJson(text), decimals };
}

/** Uploads are the user's own data, and Chrome drops their bytes anyway, so each becomes a small sample file. */
function withSampleFiles(mediaType: string, fields: Fields, fileTypes: Fields): Content {
  const files = new Map(
    [...fileTypes].map(([name, [type]]) => [name, mediaTypeOf(type!) || 'application/octet-stream']),
  );
  const sampled = [...fields].map(([name, texts]) => {
    const fileType = files.get(name);
    return [name, fileType === undefined ? texts : texts.map(() => generateFile({ fileTypes: [fileType] }))] as const;
  });
  return { mediaType, value: fieldsAsValue(new Map(sampled)), files };
}

function fieldsInParts(bytes: Buffer, contentType: string): Entry['fields'] | undefined {
  const parts = unlessThrown(() => readParts(bytes, contentType));
  return parts?.map(({ name = 'part', content, mediaType = 'text/plain', fileName }) => ({
    name,
    value: content.toString(),
    fileType: fileName === undefined ? undefined : mediaType,
  }));
}

function readMultipart({ request, fields: recorded }: Entry, mediaType: string): Content {
  const bytes = Buffer.from(request.text ?? '', request.isBase64 ? 'base64' : 'utf8');
  const fields = fieldsInParts(bytes, request.contentType) ?? recorded;
  if (fields.length === 0) return { mediaType };
  return withSampleFiles(
    mediaType,
    groupFields(fields.map(({ name, value }) => [name, value])),
    groupFields(fields.flatMap(({ name, fileType }) => (fileType === undefined ? [] : [[name, fileType] as const]))),
  );
}

export function requestContent(entry: Entry): Content | undefined {
  const { request, fields, method } = entry;
  const isEmpty = !request.text && fields.length === 0 && !Number(headerOf(request, 'content-length'));
  if (isEmpty || method === 'GET' || method === 'HEAD') return undefined;
  const mediaType = mediaTypeOf(request.contentType) || 'application/octet-stream';
  if (formatOf(mediaType) === 'multipart') return readMultipart(entry, mediaType);
  if (formatOf(mediaType) !== 'form' || request.text || fields.length === 0) return readContent(request, mediaType);
  // Chrome leaves these encoded, and Firefox does not.
  const decode = (text: string): string => percentDecode(text) ?? text;
  return {
    mediaType,
    value: fieldsAsValue(groupFields(fields.map(({ name, value }) => [decode(name), decode(value)]))),
  };
}

export function responseContent({ method, status, response }: Entry): Content | undefined {
  const mediaType = mediaTypeOf(response.contentType);
  const isEmpty = carriesNoBody(method, status) || headerOf(response, 'content-length') === '0';
  return isEmpty || mediaType === '' ? undefined : readContent(response, mediaType);
}
