// The kinds of JSON value.
import { isNumeric, type Value } from '../../../base/data/value.js';

export const KINDS = ['object', 'array', 'string', 'number', 'boolean', 'null'] as const;

export type Kind = (typeof KINDS)[number];

/** The facets that bound a length, a number of items or a number of properties. */
export const SIZE_RULES: Partial<Record<Kind, readonly [least: string, most: string]>> = {
  string: ['minLength', 'maxLength'],
  array: ['minItems', 'maxItems'],
  object: ['minProperties', 'maxProperties'],
};

export function kindOf(value: Value): Kind {
  if (value === null || Array.isArray(value)) return value === null ? 'null' : 'array';
  return isNumeric(value) ? 'number' : (typeof value as Kind);
}
