// A value as the bytes of a body.
import { essenceOf, formatOf, framingOf, mediaTypeMatches, type BodyFormat } from '../model/media-type.js';
import type { Example, Shape } from '../model/shape.js';
import { isWholeText } from '../model/stream-shape.js';
import { isObject, type Value } from '../../base/data/value.js';
import { stringifyJson } from '../../base/text/json.js';
import { asFramed } from './frames.js';
import { fileKindFor, fileTypesWithin } from './sample-files.js';
import { encodeText, fileBytes } from './charset.js';
import { toParts } from './multipart.js';
import { encodeFields, toText } from './parameters.js';
import { writeParts, writtenInFull } from './parts.js';
import { encodeRecords } from './streams.js';
import { toXml } from './xml.js';

export interface Payload {
  readonly mediaType: string;
  readonly shape: Shape;
  readonly value: Value;
  /** Set while `value` is still that example's, so that its text can go out as written. */
  readonly example?: Pick<Example, 'text' | 'syntax'>;
}

export interface EncodedBody {
  readonly contentType: string;
  readonly bytes: Buffer;
}

/** A wildcard cannot be sent, so it becomes a media type that it admits. */
export function concreteMediaType({ mediaType, value, example, shape }: Payload): string {
  if (!essenceOf(mediaType).includes('*')) return mediaType;
  if (/\*\+\w+/.test(mediaType)) return mediaType.replace('*+', 'example+');
  if (mediaType.startsWith('multipart/')) return 'multipart/form-data';
  const isOpen = mediaTypeMatches(mediaType, 'application/json');
  if (isOpen && (example?.syntax === 'xml' || shape.xmlSchema)) return 'application/xml';
  return isOpen && (typeof value !== 'string' || shape.jsonSchema)
    ? 'application/json'
    : fileKindFor(fileTypesWithin(shape, mediaType)).mediaType;
}

function bodyText({ shape, value, example, mediaType }: Payload, format: BodyFormat): string {
  if (format === 'json') {
    return example?.text !== undefined && example.syntax !== 'xml' ? example.text.trimEnd() : stringifyJson(value);
  }
  const framing = framingOf(mediaType);
  if (framing) {
    const isWritten = typeof value === 'string' && (isWholeText(shape) || example?.syntax === 'malformed');
    const written = example?.syntax === undefined ? example?.text : undefined;
    return (written ?? isWritten) ? asFramed(written ?? toText(value), framing) : encodeRecords(shape, value, framing);
  }
  if (format === 'form' && isObject(value)) return encodeFields(Object.entries(value));
  if (format !== 'xml') return example?.text ?? (format === 'form' ? toText(value).trim() : toText(value));
  return typeof value === 'string' && value.trimStart().startsWith('<')
    ? value.trim().replace(/^(<\?xml[^>]*encoding=["'])[\w-]+/, '$1UTF-8')
    : toXml(shape, value);
}

function encodeMultipart({ shape, value, mediaType }: Payload): EncodedBody {
  const full = typeof value === 'string' ? writtenInFull(value, mediaType) : undefined;
  return full
    ? { contentType: full.contentType, bytes: fileBytes(full.text) }
    : writeParts(toParts(shape, value), mediaType);
}

export function encodeBody(given: Payload): EncodedBody {
  const mediaType = concreteMediaType(given);
  const payload = mediaType === given.mediaType ? given : { ...given, mediaType };
  const format = formatOf(mediaType);
  const { shape, value } = payload;
  if (format === 'multipart') return encodeMultipart(payload);
  if (shape.kind === 'file' && typeof value === 'string' && !framingOf(mediaType)) {
    return { contentType: mediaType, bytes: fileBytes(value) };
  }
  if (format === 'binary') return { contentType: mediaType, bytes: fileBytes(bodyText(payload, format)) };
  return encodeText(bodyText(payload, format), mediaType);
}
