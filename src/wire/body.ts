import { formatOf, type BodyFormat } from '../contract/media-type.js';
import { messageOf } from '../contract/problem.js';
import { alternativesOf, isTextKind, isUntyped, type Example, type Shape } from '../contract/shape.js';
import { isObject, type Value } from '../contract/value.js';
import { JsonError, parseJson, stringifyJson } from '../text/json.js';
import { parseXml, type XmlElement } from '../text/xml.js';
import { fileKindFor } from '../values/files.js';
import { decodeText, encodeText, fileBytes } from './charset.js';
import { decodeMultipart, encodeMultipart, multipartParts } from './multipart.js';
import { encodeFields, fromFields, fromText, parseFields, toText, type Fields } from './parameters.js';
import { fromXml, toXml } from './xml.js';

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
function concreteMediaType({ mediaType, value, example, shape }: Payload): string {
  if (!mediaType.includes('*')) return mediaType;
  if (/\*\+\w+/.test(mediaType)) return mediaType.replace('*+', 'example+');
  const isOpen = /^(\*|application)\/\*/.test(mediaType);
  if (isOpen && example?.syntax === 'xml') return 'application/xml';
  return isOpen && (typeof value !== 'string' || shape.jsonSchema)
    ? 'application/json'
    : fileKindFor([mediaType]).mediaType;
}

function bodyText({ shape, value, example }: Payload, format: BodyFormat): string {
  if (format === 'json') {
    return example?.text !== undefined && example.syntax !== 'xml' ? example.text.trimEnd() : stringifyJson(value);
  }
  if (format === 'form' && isObject(value)) return encodeFields(Object.entries(value));
  if (format !== 'xml') return example?.text ?? (format === 'form' ? toText(value).trim() : toText(value));
  return typeof value === 'string' && value.trimStart().startsWith('<')
    ? value.trim().replace(/^(<\?xml[^>]*encoding=["'])[\w-]+/, '$1UTF-8')
    : toXml(shape, value);
}

export function encodeBody(payload: Payload): EncodedBody {
  const mediaType = concreteMediaType(payload);
  const format = formatOf(mediaType);
  const { shape, value } = payload;
  if (format === 'multipart') return encodeMultipart(multipartParts(shape, isObject(value) ? value : { file: value }));
  if (format === 'binary') return { contentType: mediaType, bytes: fileBytes(bodyText(payload, format)) };
  return encodeText(bodyText(payload, format), mediaType);
}

export interface DecodedBody {
  /** Absent where the format gives nothing that a type could be held against. */
  readonly value?: Value;
  readonly text?: string;
  readonly xml?: XmlElement;
  readonly fileTypes?: Fields;
  /** What the bytes should have been, such as "valid JSON (unexpected end at line 1, column 7)". */
  readonly expected?: string;
  /** True where `expected` is only one of our limits. */
  readonly isPastLimit?: boolean;
}

const SYNTAX_NAMES: Record<BodyFormat, string> = {
  json: 'valid JSON',
  xml: 'well-formed XML',
  form: 'a form',
  multipart: 'a multipart form',
  text: 'readable text',
  binary: 'readable content',
};

function decodeOpaque(shape: Shape, bytes: Buffer, contentType: string): DecodedBody {
  if (shape.kind === 'file') return { value: bytes.toString('latin1') };
  const isText = formatOf(contentType) === 'text';
  const text = isText ? decodeText(bytes, contentType) : bytes.toString('latin1');
  const members = alternativesOf(shape);
  if (isUntyped(shape) || shape.xmlSchema) return isText ? { text, value: text } : {};
  // CSV, YAML, protobuf and the like may hold a structure, but not in a form that RAML defines.
  const isStructure = members.every(({ kind }) => kind === 'object' || kind === 'array');
  if (isStructure && !/^\s*[[{]/.test(text)) return { text };
  const value = members.every(({ kind }) => isTextKind(kind)) ? text : fromText(shape, text.trim());
  return isStructure && typeof value === 'string' ? { text } : { text, value };
}

/** Reads a body as its content type says; `shape` guides the formats in which everything is text. */
export async function decodeBody(shape: Shape, bytes: Buffer, contentType: string): Promise<DecodedBody> {
  const format = formatOf(contentType);
  try {
    if (format === 'text' || format === 'binary' || shape.kind === 'file') {
      return decodeOpaque(shape, bytes, contentType);
    }
    if (format === 'multipart') {
      const { fields, fileTypes } = await decodeMultipart(bytes, contentType);
      return { value: fromFields(shape, fields), fileTypes };
    }
    const text = decodeText(bytes, contentType);
    if (format === 'json') return { text, value: parseJson(text) };
    if (format === 'form') {
      return { text, value: shape.kind === 'string' ? text : fromFields(shape, parseFields(text)) };
    }
    const xml = parseXml(text);
    return { text, xml, value: shape.kind === 'string' && xml.children.length > 0 ? text : fromXml(shape, xml) };
  } catch (error) {
    const cause = bytes.length === 0 ? 'the body is empty' : messageOf(error);
    return { expected: `${SYNTAX_NAMES[format]} (${cause})`, isPastLimit: error instanceof JsonError && error.isLimit };
  }
}
