import type { Body } from '../model/contract.js';
import { essenceOf, formatOf, mediaTypeMatches } from '../model/media-type.js';
import { toPointer } from '../../base/data/pointer.js';
import { alternativesOf, isUntyped } from '../model/shape.js';
import { isListOfRecords } from '../model/stream-shape.js';
import type { Value } from '../../base/data/value.js';
import { oneOf, type Mismatch } from '../schema/mismatch.js';
import { undeclaredProperties } from '../schema/undeclared.js';
import { validate } from '../schema/validate.js';
import { validateXsd } from '../schema/xsd.js';
import { countOf } from '../../base/text/printable.js';
import { decodeBody } from '../wire/decode-body.js';
import type { SentFile } from '../wire/multipart.js';
import { fromXml } from '../wire/xml.js';
import { findDrift } from './drift.js';
import type { Violation } from './violation.js';
import { checkXmlNames, memberNamedBy } from './xml-names.js';

export interface Findings {
  readonly violations: Violation[];
  /** What `strict` would have made a violation. */
  readonly drift: Violation[];
  /** What could not be checked, and why. */
  readonly notes: string[];
  /** No value was held against the type; a note says why. */
  readonly isUnchecked?: boolean;
  /** The parsed body. */
  readonly value?: Value;
}

/** The body is past one of our own limits, which is no fault of the server. */
export class LimitError extends Error {}

export const UNCHECKED_STREAM = 'the stream stayed open and was closed; its records were not checked';

export const noFindings = (): Findings => ({ violations: [], drift: [], notes: [] });

const inBody = (mismatches: Mismatch[]): Violation[] => mismatches.map((mismatch) => ({ ...mismatch, part: 'body' }));

function checkFileType({ path, mediaType: actual, shape }: SentFile): Mismatch[] {
  const files = alternativesOf(shape).filter(({ kind }) => kind === 'file');
  const allowed = files.flatMap(({ fileTypes = ['*/*'] }) => fileTypes);
  if (allowed.some((range) => mediaTypeMatches(range, actual))) return [];
  // A baseline knows a list's files by the list.
  const pointer = toPointer(path.filter((segment) => typeof segment === 'string'));
  return [{ pointer, rule: 'fileTypes', expected: `a file of type ${oneOf(allowed)}`, actual, at: files[0]!.at }];
}

function streamNotes(records: Value | undefined, isCut: boolean, isList: boolean): string[] {
  const count = Array.isArray(records) ? records.length : undefined;
  if (!isCut) return count === 0 && !isList ? ['the stream held no record, so its type was not checked'] : [];
  const checked =
    count === undefined
      ? 'what had arrived was'
      : count === 0
        ? 'no record had arrived to be'
        : `${countOf(count, 'record')} had arrived and been`;
  return [`the stream stayed open and was closed; ${checked} checked`];
}

/** JSON is one value, so only a `file` can stand for a stream that is sent as JSON. */
function checkJsonStream(isFile: boolean, at: Body['at']): Findings {
  if (isFile) return { ...noFindings(), isUnchecked: true, notes: [UNCHECKED_STREAM] };
  const expected = 'one JSON value, but the answer is a stream';
  return { ...noFindings(), violations: inBody([{ pointer: '', rule: 'stream', expected, at }]) };
}

export async function checkBody(
  { shape: declared, at, mediaType }: Body,
  bytes: Buffer,
  contentType: string,
  { strict = false, isCut = false } = {},
): Promise<Findings> {
  if (bytes.length === 0 && declared.kind === 'nil') return noFindings();
  if (isCut && formatOf(contentType) === 'json') return checkJsonStream(declared.kind === 'file', at);
  const isDeclared = essenceOf(mediaType) === essenceOf(contentType);
  const decoded = decodeBody(declared, bytes, { contentType, isDeclared, isCut });
  const { value, text = '', xml, files = [], expected, isPastLimit, listShape } = decoded;
  if (isPastLimit) throw new LimitError(`the body could not be checked as ${expected}`);
  if (expected) return { ...noFindings(), violations: inBody([{ pointer: '', rule: 'syntax', expected, at }]) };

  const shape = listShape ?? declared;
  const notes = listShape || isCut ? streamNotes(value, isCut, isListOfRecords(declared) || isUntyped(declared)) : [];
  if (shape.xmlSchema && xml) {
    return { ...noFindings(), value, violations: inBody(await validateXsd(shape.xmlSchema, text, xml, shape.at)) };
  }
  if (isUntyped(declared)) {
    const drift =
      formatOf(contentType) === 'json' && value !== undefined ? inBody(findDrift(shape.examples, value, strict)) : [];
    return { violations: strict ? drift : [], drift: strict ? [] : drift, notes, value };
  }
  if (value === undefined || shape.xmlSchema || (shape.jsonSchema && xml)) {
    return {
      ...noFindings(),
      value,
      isUnchecked: true,
      notes: [`the body was not checked: its type cannot be applied to ${essenceOf(contentType)}`],
    };
  }
  const strangers = xml ? checkXmlNames(shape, xml) : [];
  const found = strangers.length > 0 ? strangers : validate(shape, value);
  const member = xml && found.length === 0 ? memberNamedBy(xml, shape) : shape;
  const mismatches = member === shape ? found : validate(member, fromXml(member, xml!));
  const known = strict ? new Set(mismatches.map(({ pointer }) => pointer)) : undefined;
  const undeclared = known ? undeclaredProperties(shape, value).filter(({ pointer }) => !known.has(pointer)) : [];
  return {
    violations: inBody(mismatches.concat(undeclared, files.flatMap(checkFileType))),
    drift: [],
    notes,
    isUnchecked: notes.length > 0 && Array.isArray(value) && value.length === 0,
    value,
  };
}
