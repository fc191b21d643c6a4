// What a type says of a stream.
import { alternativesOf, createShape, propertyNamed, type Shape } from './shape.js';

export const isListOfRecords = (shape: Shape): boolean => alternativesOf(shape).every(({ kind }) => kind === 'array');

/** A type of `string` or `file` describes the stream as a whole. */
export const isWholeText = ({ kind }: Shape): boolean => kind === 'string' || kind === 'file';

export const recordShapeOf = (shape: Shape): Shape =>
  isListOfRecords(shape) ? (shape.items ?? createShape('any', shape.at)) : shape;

/** Whether the type describes the event, with its name and id, and not just its data. */
export const isEventShape = (shape: Shape): boolean =>
  alternativesOf(shape).every(
    (member) =>
      propertyNamed(member, 'data') &&
      propertyNamed(member, 'event') &&
      member.properties!.every(({ name }) => /^(event|data|id|retry)$/.test(name)),
  );
