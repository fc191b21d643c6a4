// A stream as the values of its records, under `T` or `T[]`.
import type { Framing } from '../model/media-type.js';
import { messageOf } from '../../base/data/problem.js';
import { createShape, isUntyped, propertyNamed, type Shape } from '../model/shape.js';
import { isEventShape, isListOfRecords, recordShapeOf } from '../model/stream-shape.js';
import { isObject, type Value, type ValueObject } from '../../base/data/value.js';
import { JsonError, parseJson, stringifyJson, tryParseJson } from '../../base/text/json.js';
import { joinFrames, splitFrames, type Frame } from './frames.js';
import { fromText, toText } from './parameters.js';

/** Servers send these between the events that their contracts describe. */
const KEEP_ALIVE = /^(ping|heartbeat|keep-?alive)$/i;

function readData(shape: Shape | undefined, text: string): Value {
  if (!shape || shape.kind === 'any') return tryParseJson(text) ?? text;
  return shape.kind === 'object' || shape.kind === 'array' ? parseJson(text) : fromText(shape, text);
}

function readEvent(shape: Shape, frame: Frame): Value {
  if (!isEventShape(shape)) return readData(shape, frame.data);
  const fields = Object.entries({ ...frame, event: frame.event ?? 'message' }).filter(([, text]) => text !== undefined);
  return Object.fromEntries(fields.map(([name, text]) => [name, readData(propertyNamed(shape, name)?.shape, text)]));
}

/** Throws at the first record that cannot be read. */
export function decodeRecords(shape: Shape, text: string, framing: Framing, isCut = false): Value[] {
  const record = recordShapeOf(shape);
  const isFiller = ({ data, event = '' }: Frame, index: number, all: Frame[]): boolean =>
    (KEEP_ALIVE.test(event) && !isEventShape(record)) || data === '' || (data === '[DONE]' && index === all.length - 1);
  const frames = splitFrames(text, framing, isCut).filter((...each) => framing !== 'events' || !isFiller(...each));
  return frames.map((frame, index) => {
    try {
      return framing === 'events' ? readEvent(record, frame) : parseJson(frame.data);
    } catch (error) {
      if (error instanceof JsonError && error.isLimit) throw error;
      throw new Error(
        `record ${index + 1} is not JSON: ${error instanceof JsonError ? error.reason : messageOf(error)}`,
        { cause: error },
      );
    }
  });
}

/** The type of all the records as one list. A stream that was cut off may have had more. */
export function listShapeOf(shape: Shape, isCut: boolean): Shape {
  if (!isListOfRecords(shape)) return createShape('array', shape.at, { items: shape });
  return isCut ? { ...shape, minItems: undefined } : shape;
}

export function encodeRecords(shape: Shape, value: Value, framing: Framing): string {
  const isList = Array.isArray(value) && (isListOfRecords(shape) || isUntyped(shape) || shape.kind === 'object');
  const record = recordShapeOf(shape);
  const textAt = (event: ValueObject, name: string): string | undefined =>
    event[name] === undefined ? undefined : toText(event[name]);
  const toFrame = (each: Value): Frame => {
    if (framing !== 'events') return { data: stringifyJson(each) };
    if (!isObject(each) || !isEventShape(record)) return { data: toText(each) };
    return { data: textAt(each, 'data') ?? '', event: textAt(each, 'event'), id: textAt(each, 'id') };
  };
  return joinFrames((isList ? value : [value]).map(toFrame), framing);
}
