import type { Body } from '../contract/contract.js';
import { essenceOf, formatOf, mediaTypeMatches } from '../contract/media-type.js';
import { toPointer } from '../contract/pointer.js';
import { isUntyped, propertyNamed, type Shape } from '../contract/shape.js';
import type { Value } from '../contract/value.js';
import { oneOf, type Mismatch } from '../schema/mismatch.js';
import { undeclaredProperties } from '../schema/undeclared.js';
import { validate } from '../schema/validate.js';
import { validateXsd } from '../schema/xsd.js';
import { decodeBody } from '../wire/body.js';
import type { Fields } from '../wire/parameters.js';
import { findDrift } from './drift.js';
import type { Violation } from './violation.js';

export interface Findings {
  readonly violations: Violation[];
  /** What `strict` would have made a violation. */
  readonly drift: Violation[];
  /** What could not be checked, and why. */
  readonly notes: string[];
  /** The parsed body. */
  readonly value?: Value;
}

/** The body is past one of our own limits, which is no fault of the server. */
export class LimitError extends Error {}

export const noFindings = (): Findings => ({ violations: [], drift: [], notes: [] });

const inBody = (mismatches: Mismatch[]): Violation[] => mismatches.map((mismatch) => ({ ...mismatch, part: 'body' }));

function checkFileTypes(shape: Shape, fileTypes: Fields): Mismatch[] {
  return [...fileTypes].flatMap(([name, sent]) => {
    const declared = propertyNamed(shape, name)?.shape;
    const { fileTypes: allowed, at } = declared?.items ?? declared ?? shape;
    const refused = sent.filter((mediaType) => allowed && !allowed.some((range) => mediaTypeMatches(range, mediaType)));
    return refused.map((actual) => ({
      pointer: toPointer([name]),
      rule: 'fileTypes',
      expected: `a file of type ${oneOf(allowed ?? [])}`,
      actual,
      at,
    }));
  });
}

export async function checkBody(
  { shape, at }: Body,
  bytes: Buffer,
  contentType: string,
  strict = false,
): Promise<Findings> {
  if (bytes.length === 0 && shape.kind === 'nil') return noFindings();
  const { value, text = '', xml, fileTypes, expected, isPastLimit } = await decodeBody(shape, bytes, contentType);
  if (isPastLimit) throw new LimitError(`the body could not be checked as ${expected}`);
  if (expected) return { ...noFindings(), violations: inBody([{ pointer: '', rule: 'syntax', expected, at }]) };

  if (shape.xmlSchema && xml) {
    return { ...noFindings(), value, violations: inBody(await validateXsd(shape.xmlSchema, text, xml, shape.at)) };
  }
  if (isUntyped(shape)) {
    const drift =
      formatOf(contentType) === 'json' && value !== undefined ? inBody(findDrift(shape.examples, value, strict)) : [];
    return { violations: strict ? drift : [], drift: strict ? [] : drift, notes: [], value };
  }
  if (value === undefined || shape.xmlSchema || (shape.jsonSchema && xml)) {
    return {
      ...noFindings(),
      value,
      notes: [`the body was not checked: its type cannot be applied to ${essenceOf(contentType)}`],
    };
  }
  const mismatches = validate(shape, value);
  const known = strict ? new Set(mismatches.map(({ pointer }) => pointer)) : undefined;
  const undeclared = known ? undeclaredProperties(shape, value).filter(({ pointer }) => !known.has(pointer)) : [];
  return {
    violations: inBody(mismatches.concat(undeclared, fileTypes ? checkFileTypes(shape, fileTypes) : [])),
    drift: [],
    notes: [],
    value,
  };
}
