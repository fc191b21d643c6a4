import { isDateKind, type Shape } from '../model/shape.js';
import { isNumeric, isObject, type Numeric, type Value } from '../../base/data/value.js';
import { countOf } from '../../base/text/printable.js';
import { isDateText, sampleDate } from './dates.js';
import { INTEGER_RANGES, isMultipleOf, isWhole, LARGEST_FLOAT } from './numbers.js';
import { testPattern } from './patterns/patterns.js';

export type Refuse = (shape: Shape, rule: string, expected: string, actual: Value) => void;

/** Whether the value is of the JSON type that the shape's kind calls for. */
export function hasKind({ kind }: Shape, value: Value): boolean {
  switch (kind) {
    case 'any':
    case 'union':
      return true;
    case 'nil':
      return value === null;
    case 'boolean':
      return typeof value === 'boolean';
    case 'number':
      return isNumeric(value);
    case 'integer':
      return isNumeric(value) && isWhole(value);
    case 'object':
      return isObject(value);
    case 'array':
      return Array.isArray(value);
    default:
      return typeof value === 'string';
  }
}

export function characterCount(text: string): number {
  return text.length - (text.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0);
}

export function checkText(shape: Shape, text: string, refuse: Refuse): void {
  if (shape.minLength !== undefined || shape.maxLength !== undefined) {
    // A file's content is held one character a byte.
    const [length, unit] = shape.kind === 'file' ? [text.length, 'byte'] : [characterCount(text), 'character'];
    const { minLength = 0, maxLength = Infinity } = shape;
    if (length < minLength) refuse(shape, 'minLength', `at least ${countOf(minLength, unit)}`, text);
    if (length > maxLength) refuse(shape, 'maxLength', `at most ${countOf(maxLength, unit)}`, text);
  }
  for (const pattern of shape.patterns ?? []) {
    if (!testPattern(pattern, text)) refuse(shape, 'pattern', `a match for /${pattern}/`, text);
  }
  if (shape.kind !== 'string' && isDateKind(shape.kind) && !isDateText(shape, text)) {
    refuse(shape, 'format', `a ${shape.kind} such as ${sampleDate(shape)}`, text);
  }
}

export function checkNumber(shape: Shape, value: Numeric, refuse: Refuse): void {
  const { minimum, maximum, format } = shape;
  if (minimum !== undefined && value < minimum) refuse(shape, 'minimum', `at least ${minimum}`, value);
  if (maximum !== undefined && value > maximum) refuse(shape, 'maximum', `at most ${maximum}`, value);
  for (const step of shape.multiplesOf ?? []) {
    if (!isMultipleOf(value, step)) refuse(shape, 'multipleOf', `a multiple of ${step}`, value);
  }
  if (format === undefined) return;
  const range = INTEGER_RANGES.get(format);
  const fits = range
    ? isWhole(value) && value >= range[0] && value <= range[1]
    : format !== 'float' || Math.abs(Number(value)) <= LARGEST_FLOAT;
  if (!fits) refuse(shape, 'format', `a number in the format ${format}`, value);
}
