// What a value is to a type once it has travelled in a path, a query, a header or a body.
import type { Body } from '../../contract/model/contract.js';
import { formatOf } from '../../contract/model/media-type.js';
import { alternativesOf } from '../../contract/model/shape.js';
import { isObject } from '../../base/data/value.js';
import { fromHeader } from '../../contract/wire/headers.js';
import {
  encodeFields,
  fromFields,
  fromText,
  fromTexts,
  parseFields,
  toHeaderText,
  toText,
  toTexts,
} from '../../contract/wire/parameters.js';
import type { TypePair } from './types/type-changes.js';

export type Wire = Pick<TypePair, 'syntax' | 'asReceived'>;

export const WIRES = {
  uri: { syntax: 'text', asReceived: (shape, value) => fromText(shape, toText(value)) },
  query: { syntax: 'text', asReceived: (shape, value) => fromTexts(shape, toTexts(value)) },
  header: { syntax: 'text', asReceived: (shape, value) => fromHeader(shape, toHeaderText(value)) },
  fields: {
    syntax: 'text',
    asReceived: (shape, value) =>
      isObject(value) ? fromFields(shape, parseFields(encodeFields(Object.entries(value))), true) : value,
  },
} satisfies Record<string, Wire>;

export function wireOf({ mediaType, shape }: Body): Wire {
  const format = formatOf(mediaType);
  if (format === 'form' || format === 'multipart') return WIRES.fields;
  const isScalar = alternativesOf(shape).every(({ kind }) => kind !== 'object' && kind !== 'array');
  return format === 'text' && isScalar ? WIRES.uri : { syntax: format === 'xml' ? 'xml' : 'json' };
}
