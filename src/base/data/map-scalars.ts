import { isObject, type Value } from './value.js';

/** A copy of `value` in which `change` has replaced all that is no list and no object. */
export function mapScalars(value: Value, change: (scalar: Value, name?: string) => Value, name?: string): Value {
  if (Array.isArray(value)) return value.map((item) => mapScalars(item, change));
  if (!isObject(value)) return change(value, name);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapScalars(item, change, key)]));
}
