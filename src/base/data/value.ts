/** JSON data. An integer that a double cannot hold exactly is a bigint. */
export type Value = null | boolean | number | bigint | string | Value[] | ValueObject;

export interface ValueObject {
  [name: string]: Value;
}

export type Numeric = number | bigint;

export function isObject(value: unknown): value is ValueObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isNumeric(value: unknown): value is Numeric {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** Reads a property without meeting inherited ones such as `constructor`. */
export function getOwn<T>(object: Readonly<Record<string, T>>, name: string): T | undefined {
  return Object.hasOwn(object, name) ? object[name] : undefined;
}

/** Sets a property, also one named `__proto__`. */
export function setOwn<T>(object: Record<string, T>, name: string, value: T): void {
  if (name !== '__proto__') object[name] = value;
  else Object.defineProperty(object, name, { value, enumerable: true, writable: true, configurable: true });
}

export function valuesEqual(a: Value | undefined, b: Value | undefined): boolean {
  if (a === b) return true;
  if (isNumeric(a) && isNumeric(b)) return a >= b && a <= b;
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, index) => valuesEqual(item, b[index]));
  }
  if (!isObject(a) || !isObject(b)) return false;
  const names = Object.keys(a);
  return names.length === Object.keys(b).length && names.every((name) => valuesEqual(a[name], getOwn(b, name)));
}

/** A bigint only where a number would lose digits. */
export function narrowInteger(integer: bigint): Numeric {
  return Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
}

/** The texts at any depth, but for empty ones. */
export function textsIn(value: Value | undefined): string[] {
  if (typeof value === 'string') return value.length > 0 ? [value] : [];
  return (Array.isArray(value) ? value : isObject(value) ? Object.values(value) : []).flatMap(textsIn);
}
