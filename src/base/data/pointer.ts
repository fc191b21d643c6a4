// JSON pointers, as in RFC 6901.
import { getOwn, isObject, type Value } from './value.js';

export type PathSegment = string | number;

export function toPointer(path: readonly PathSegment[]): string {
  return path.map((segment) => `/${String(segment).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}

export function splitPointer(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((segment) => segment.replaceAll('~1', '/').replaceAll('~0', '~'));
}

export function valueAt(root: Value | undefined, pointer: string): Value | undefined {
  let value = root;
  for (const segment of splitPointer(pointer)) {
    if (Array.isArray(value)) value = value[Number(segment)];
    else value = isObject(value) ? getOwn(value, segment) : undefined;
  }
  return value;
}
