// The value of a multipart body as its parts, and back.
import { cached } from '../../base/data/cache.js';
import { essenceOf, formatOf } from '../model/media-type.js';
import type { PathSegment } from '../../base/data/pointer.js';
import { alternativesOf, propertyNamed, type Shape } from '../model/shape.js';
import { isObject, setOwn, type Value, type ValueObject } from '../../base/data/value.js';
import { fits } from '../schema/validate.js';
import { tryParseJson } from '../../base/text/json.js';
import { parseXml } from '../../base/text/xml.js';
import { fileKindFor } from './sample-files.js';
import { fileBytes, tryDecodeText } from './charset.js';
import { fromText, listIn, shapeOfField, toText } from './parameters.js';
import type { Part } from './parts.js';
import { fromXml } from './xml.js';

/** A file that was sent, with the type that it is held against. */
export interface SentFile {
  readonly path: readonly PathSegment[];
  readonly mediaType: string;
  readonly shape: Shape;
}

const filesAmong = (shape: Shape | undefined): Shape[] =>
  shape ? alternativesOf(shape).filter(({ kind }) => kind === 'file') : [];

/** A file that a hook or a scenario test puts into a body. */
export class Upload {
  content: Buffer = Buffer.alloc(0);

  constructor(
    readonly fileName?: string,
    readonly mediaType?: string,
  ) {}
}

function toPart(name: string, shape: Shape | undefined, value: Value | Upload): Part {
  const upload = value instanceof Upload ? value : undefined;
  const content = upload?.content ?? fileBytes(toText(value as Value));
  const [file] = (upload ?? typeof value === 'string') ? filesAmong(shape) : [];
  const kind = file && fileKindFor(file.fileTypes);
  if (!kind && !upload && (typeof value !== 'string' || content.equals(Buffer.from(value)))) {
    return { name, content, mediaType: typeof value === 'object' && value !== null ? 'application/json' : undefined };
  }
  return {
    name,
    content,
    mediaType: upload?.mediaType ?? kind?.mediaType ?? 'application/octet-stream',
    fileName: upload?.fileName ?? `${name}.${kind?.extension ?? 'bin'}`,
  };
}

/** A property is a part, and a list repeats its part. A body that is no object has parts named `file` or `item`. */
export function toParts(shape: Shape, value: Value): Part[] {
  const partsOf = (name: string, declared: Shape | undefined, content: Value): Part[] =>
    Array.isArray(content)
      ? content.map((item) => toPart(name, declared && listIn(declared)?.items, item))
      : [toPart(name, declared, content)];
  if (!isObject(value)) {
    return partsOf(Array.isArray(value) && filesAmong(shape.items).length === 0 ? 'item' : 'file', shape, value);
  }
  const members = alternativesOf(shape);
  const owners = members.length > 1 ? [...members.filter((member) => fits(member, value)), ...members] : members;
  return Object.entries(value).flatMap(([name, content]) =>
    partsOf(name, owners.map((owner) => shapeOfField(owner, name)).find(Boolean), content),
  );
}

class PartReader {
  readonly files: SentFile[] = [];

  constructor(private readonly isForm: boolean) {}

  whole(shape: Shape, parts: readonly Part[]): Value {
    if (shape.kind === 'array' || shape.kind === 'file') return this.field([], shape, parts);
    const object: ValueObject = {};
    for (const [name, own] of this.byName(shape, parts)) {
      setOwn(object, name, this.field([name], shapeOfField(shape, name), own));
    }
    return object;
  }

  /** Outside a form, parts need no names, and then stand for the properties in order. */
  private byName(shape: Shape, parts: readonly Part[]): Map<string, Part[]> {
    const isDeclared = (name: string | undefined): boolean =>
      name !== undefined && propertyNamed(shape, name) !== undefined;
    const unnamed = (shape.properties ?? []).filter(({ name }) => !parts.some((part) => part.name === name));
    const groups = new Map<string, Part[]>();
    for (const [index, part] of parts.entries()) {
      const bare = part.name?.replace(/\[\]$/, '');
      let name = isDeclared(part.name) || !isDeclared(bare) ? part.name : bare;
      if (!this.isForm && !isDeclared(name) && unnamed[0]) {
        name = (listIn(unnamed[0].shape) && unnamed.length === 1 ? unnamed[0] : unnamed.shift()!).name;
      }
      if (name === undefined && this.isForm) throw new Error(`part ${index + 1} has no name`);
      name ??= String(index);
      cached(groups, name, () => []).push(part);
    }
    return groups;
  }

  private field(path: readonly PathSegment[], shape: Shape | undefined, parts: readonly Part[]): Value {
    const list = shape && listIn(shape);
    const [only] = parts.length === 1 ? parts : [];
    if (only && !list) return this.value(path, shape, only);
    // A list may come whole, as one part of JSON.
    const whole =
      only && list?.items?.kind !== 'array' && filesAmong(list?.items).length === 0
        ? tryParseJson(only.content.toString())
        : undefined;
    if (Array.isArray(whole) && (formatOf(only!.mediaType ?? '') === 'json' || list?.items?.kind !== 'string')) {
      return whole;
    }
    const items = parts.map((part, index) => this.value([...path, index], list ? list.items : shape, part));
    const single = only && shape?.members && !fits(shape, items) ? this.value(path, shape, only) : undefined;
    return single === undefined ? items : single;
  }

  private value(path: readonly PathSegment[], shape: Shape | undefined, { content, mediaType, fileName }: Part): Value {
    const files = filesAmong(shape);
    const isFile = files.length > 0 && (fileName !== undefined || !shape!.members || mediaType !== undefined);
    if (isFile) this.files.push({ path, mediaType: essenceOf(mediaType ?? 'text/plain'), shape: shape! });
    if (isFile || (fileName !== undefined && (!shape || (shape.kind === 'any' && !shape.jsonSchema)))) {
      return content.toString('latin1');
    }
    const text = tryDecodeText(content, mediaType ?? 'text/plain') ?? content.toString('latin1');
    if (!shape) return text;
    const isXml = formatOf(mediaType ?? '') === 'xml' && (shape.kind === 'object' || shape.kind === 'array');
    return isXml ? fromXml(shape, parseXml(text)) : fromText(shape, text);
  }
}

/** Throws where a part cannot be read. */
export function fromParts(
  shape: Shape,
  all: readonly Part[],
  contentType: string,
): { value: Value; files: SentFile[] } {
  // This is how a browser sends a file input that was left empty.
  const parts = all.filter(({ fileName, content }) => fileName !== '' || content.length > 0);
  const readings = alternativesOf(shape).map((member) => {
    const reader = new PartReader(essenceOf(contentType) === 'multipart/form-data');
    return { value: reader.whole(member, parts), files: reader.files };
  });
  return (readings.length > 1 ? readings.find(({ value }) => fits(shape, value)) : undefined) ?? readings[0]!;
}
