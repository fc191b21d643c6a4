// What a type says of a stream.
import { alternativesOf, createShape, propertyNamed, withoutNil, type Shape } from './shape.js';

export const isListOfRecords = (shape: Shape): boolean =>
  shape.kind !== 'nil' && withoutNil(shape).every(({ kind }) => kind === 'array');

/** A type of `string` or `file` describes the stream as a whole. */
export const isWholeText = ({ kind }: Shape): boolean => kind === 'string' || kind === 'file';

export function recordShapeOf(shape: Shape): Shape {
  if (!isListOfRecords(shape)) return shape;
  const [list, other] = withoutNil(shape);
  return (other ? shape.items : list?.items) ?? createShape('any', shape.at);
}

/** Whether the type describes the event, with its name and id, and not just its data. */
export const isEventShape = (shape: Shape): boolean =>
  alternativesOf(shape).every(
    (member) =>
      propertyNamed(member, 'data') &&
      propertyNamed(member, 'event') &&
      member.properties!.every(({ name }) => /^(event|data|id|retry)$/.test(name)),
  );
