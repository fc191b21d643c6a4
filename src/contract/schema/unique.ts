import { isObject, type Value } from '../../base/data/value.js';

/** The same text for equal values, whatever the order of their properties. */
function canonical(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(canonical).join()}]`;
  if (!isObject(value)) return typeof value === 'string' ? JSON.stringify(value) : String(value);
  const names = Object.keys(value).sort();
  return `{${names.map((name) => `${JSON.stringify(name)}:${canonical(value[name]!)}`).join()}}`;
}

export function areUnique(items: readonly Value[]): boolean {
  const seen = new Set<string>();
  return items.every((item, index) => seen.add(canonical(item)).size > index);
}
