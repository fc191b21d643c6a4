// The bytes of a body as a value that its type can be held against.
import { isUtf8 } from 'node:buffer';
import { load } from 'js-yaml';
import { LIMITS } from '../../base/data/limits.js';
import { essenceOf, formatOf, framingOf, type Framing } from '../model/media-type.js';
import { messageOf } from '../../base/data/problem.js';
import { alternativesOf, isTextKind, isUntyped, type Shape } from '../model/shape.js';
import { isWholeText } from '../model/stream-shape.js';
import type { Value } from '../../base/data/value.js';
import { JsonError, parseJson, tryParseJson } from '../../base/text/json.js';
import { parseXml, type XmlElement } from '../../base/text/xml.js';
import { decodeText } from './charset.js';
import { fromParts, type SentFile } from './multipart.js';
import { fromFields, fromText, parseFields } from './parameters.js';
import { readParts } from './parts.js';
import { decodeRecords, listShapeOf } from './streams.js';
import { fromXml } from './xml.js';

export interface DecodedBody {
  /** Absent where the format gives nothing that a type could be held against. */
  readonly value?: Value;
  /** For a stream: the type of `value`, which lists its records. */
  readonly listShape?: Shape;
  readonly text?: string;
  readonly xml?: XmlElement;
  readonly files?: readonly SentFile[];
  /** What the bytes should have been, such as "valid JSON (unexpected end at line 1, column 7)". */
  readonly expected?: string;
  /** True where `expected` is only one of our limits. */
  readonly isPastLimit?: boolean;
}

export interface Arrival {
  readonly contentType: string;
  /** The contract names this very media type, and no wildcard. */
  readonly isDeclared?: boolean;
  readonly isCut?: boolean;
}

/** These hold a structure, but not in a form that RAML defines. */
const OTHER_STRUCTURE =
  /csv|tsv|tab-separated|proto|msgpack|cbor|avro|bson|thrift|parquet|smile|excel|spreadsheet|turtle|toml/;
const PAGE = /^\s*<(!doctype html|html|head|body)/i;
const NULL = Buffer.from('null');
/** With so few, aliases cannot expand to more than the memory holds. */
const MOST_ALIASES = 32;

const STREAM_NAMES: Record<Framing, string> = {
  lines: 'a JSON value on each line',
  sequence: 'a JSON text sequence',
  events: 'server-sent events',
};

function reading(syntax: string, bytes: Buffer, read: () => DecodedBody): DecodedBody {
  try {
    return read();
  } catch (error) {
    const cause = bytes.length === 0 ? 'the body is empty' : messageOf(error).split('\n')[0];
    return { expected: `${syntax} (${cause})`, isPastLimit: error instanceof JsonError && error.isLimit };
  }
}

function decodeJson(bytes: Buffer, contentType: string): DecodedBody {
  return reading('valid JSON', bytes, () => {
    const text = decodeText(bytes, contentType);
    return { text, value: parseJson(text) };
  });
}

function decodeXml(shape: Shape, bytes: Buffer, contentType: string): DecodedBody {
  return reading('well-formed XML', bytes, () => {
    const text = decodeText(bytes, contentType);
    const xml = parseXml(text);
    return { text, xml, value: shape.kind === 'string' && xml.children.length > 0 ? text : fromXml(shape, xml) };
  });
}

/** An object or a list in a media type that says nothing of its syntax is taken for JSON. */
function decodeStructure(bytes: Buffer, { contentType, isDeclared }: Arrival): DecodedBody {
  const essence = essenceOf(contentType);
  if (essence.endsWith('yaml')) {
    return reading('valid YAML', bytes, () => {
      const text = decodeText(bytes, contentType);
      const limits = { maxAliases: MOST_ALIASES, maxDepth: LIMITS.nesting };
      return { text, value: tryParseJson(text) ?? (load(text, limits) as Value | undefined) ?? null };
    });
  }
  const decoded = decodeJson(bytes, contentType);
  const isBinary = isDeclared && formatOf(essence) === 'binary' && (!isUtf8(bytes) || bytes.includes(0));
  const isOther = (OTHER_STRUCTURE.test(essence) || isBinary) && !PAGE.test(bytes.toString('latin1', 0, 200));
  const isStructure = typeof decoded.value === 'object';
  return isOther && !isStructure && (bytes.length > 0 || essence.includes('proto')) ? {} : decoded;
}

function decodeOpaque(shape: Shape, bytes: Buffer, arrival: Arrival): DecodedBody {
  const { contentType } = arrival;
  if (shape.xmlSchema) return decodeXml(shape, bytes, contentType);
  const members = alternativesOf(shape);
  const holdsStructure = members.some(({ kind }) => kind === 'object' || kind === 'array');
  if (holdsStructure && members.every(({ kind }) => /^(object|array|nil)$/.test(kind))) {
    return decodeStructure(bytes, arrival);
  }
  const isText = formatOf(contentType) === 'text';
  if (isUntyped(shape) && !isText) return {};
  return reading('readable text', bytes, () => {
    const text = isText ? decodeText(bytes, contentType) : bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
    const isAsItIs = isUntyped(shape) || members.every(({ kind }) => isTextKind(kind));
    // A schema that names no type would pass any text, so JSON is read as JSON.
    const parsed = shape.jsonSchema && shape.kind === 'any' ? tryParseJson(text) : undefined;
    return { text, value: isAsItIs ? text : (parsed ?? fromText(shape, text.trim())) };
  });
}

function decodeStream(
  shape: Shape,
  whole: Buffer,
  framing: Framing,
  { contentType, isCut = false }: Arrival,
): DecodedBody {
  // The cut may fall inside a character.
  const bytes = isCut ? whole.subarray(0, Math.max(whole.lastIndexOf('\n'), whole.lastIndexOf('\r')) + 1) : whole;
  return reading(STREAM_NAMES[framing], bytes, () => {
    const text = decodeText(bytes, contentType);
    if (isWholeText(shape)) return { text, value: text };
    // `stream+json` is JSON by its suffix, so one document over several lines is lawful too.
    const document = essenceOf(contentType).endsWith('+json') ? tryParseJson(text) : undefined;
    const value = document === undefined ? decodeRecords(shape, text, framing, isCut) : [document].flat();
    return { text, value, listShape: listShapeOf(shape, isCut) };
  });
}

/** Reads a body as its content type says; `shape` guides the formats in which everything is text. */
export function decodeBody(shape: Shape, bytes: Buffer, arrival: Arrival): DecodedBody {
  const { contentType } = arrival;
  const format = formatOf(contentType);
  if (format === 'multipart' && shape.kind !== 'string') {
    return reading('a multipart form', bytes, () => fromParts(shape, readParts(bytes, contentType), contentType));
  }
  const kinds = new Set(alternativesOf(shape).map(({ kind }) => kind));
  const isNil = kinds.delete('nil') && (bytes.length === 0 || (format === 'json' && bytes.equals(NULL)));
  if (kinds.size === 1 && kinds.has('file')) {
    if (isNil) return { value: null };
    const files = arrival.isDeclared ? [] : [{ path: [], mediaType: essenceOf(contentType), shape }];
    return { value: bytes.toString('latin1'), files };
  }
  if (format === 'json') return decodeJson(bytes, contentType);
  if (format === 'xml') return decodeXml(shape, bytes, contentType);
  const framing = framingOf(contentType);
  if (framing) return decodeStream(shape, bytes, framing, arrival);
  if (format !== 'form') return decodeOpaque(shape, bytes, arrival);
  return reading('a form', bytes, () => {
    const text = decodeText(bytes, contentType);
    return { text, value: shape.kind === 'string' ? text : fromFields(shape, parseFields(text)) };
  });
}
