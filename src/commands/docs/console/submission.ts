// Reads what the page sent. It is checked as any request is, with shapes.
import { createShape, type Shape, type ShapeKind } from '../../../contract/model/shape.js';
import { isObject } from '../../../base/data/value.js';
import { describeMismatch } from '../../../contract/schema/mismatch.js';
import { validate } from '../../../contract/schema/validate.js';
import { tryParseJson } from '../../../base/text/json.js';
import type { Submission } from './protocol.js';
import { Refusal } from './refusal.js';

const at = { file: '', line: 1, column: 1 };
const of = (kind: ShapeKind, facets?: Partial<Shape>): Shape => createShape(kind, at, facets);
const [text, flag] = [of('string'), of('boolean')];

/** A name that ends in `?` is optional. */
function record(shapes: Record<string, Shape>): Shape {
  const properties = Object.entries(shapes).map(([key, shape]) => ({
    name: key.replace('?', ''),
    required: !key.endsWith('?'),
    shape,
    at,
  }));
  return of('object', { properties, additionalProperties: false });
}

const upload = record({ name: text, mediaType: text, base64: text });
const entry = record({
  part: of('string', { enum: ['uri', 'query', 'headers', 'body'] }),
  name: text,
  texts: of('array', { items: text }),
  isEdited: flag,
  'upload?': upload,
});
const FORM = record({
  target: text,
  method: text,
  'example?': text,
  entries: of('array', { items: entry }),
  'body?': record({ mediaType: text, 'text?': text, 'upload?': upload, isEdited: flag }),
});
const STEP = record({ target: text, guide: text, text, original: text });

export function readSubmission(body: Buffer): Submission {
  const value = tryParseJson(body.toString());
  if (!isObject(value)) throw new Refusal('the body must be a JSON object');
  const [mismatch] = validate('guide' in value ? STEP : FORM, value);
  if (mismatch) throw new Refusal(`${mismatch.pointer || '/'}: ${describeMismatch(mismatch)}`);
  return value as unknown as Submission;
}
