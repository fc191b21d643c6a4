// What a hook may put into a body or a query besides plain data: dates, class instances, files and streams.
import path from 'node:path';
import type { Value } from '../../base/data/value.js';
import { mediaTypeOfFile } from '../../contract/wire/sample-files.js';
import { Upload } from '../../contract/wire/multipart.js';
import { isRawBody, isStream, readRawBody } from '../../contract/wire/raw-body.js';

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  // Under Jest, the Object of a hook is not ours.
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function isPlainData(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return typeof value !== 'function';
  return (
    (Array.isArray(value) || isPlainObject(value)) &&
    Object.values(value).every((item) => item !== undefined && isPlainData(item))
  );
}

/** The data as JSON would have it. `file` gives what stands for bytes, a Blob or a stream. */
export function asPlainData(value: unknown, file: (content: unknown) => unknown = () => null): Value {
  if (typeof value !== 'object' || value === null) return (value ?? null) as Value;
  if (isRawBody(value)) return file(value) as Value;
  const { toJSON } = value as { toJSON?: unknown };
  if (typeof toJSON === 'function') return asPlainData(toJSON.call(value), file);
  if (Array.isArray(value)) return value.map((item) => asPlainData(item, file));
  const entries = Object.entries(value).filter(([, item]) => item !== undefined && typeof item !== 'function');
  return Object.fromEntries(entries.map(([name, item]) => [name, asPlainData(item, file)]));
}

/** The data of a multipart body, and the work of reading the files in it, which fills them in. */
export function withUploads(data: unknown): { value: Value; reading?: Promise<unknown> } {
  const reads: Promise<unknown>[] = [];
  const value = asPlainData(data, (content) => {
    const { name, type, path: written } = content as { name?: string; type?: string; path?: unknown };
    const fileName = isStream(content) && typeof written === 'string' ? path.basename(written) : name;
    const upload = new Upload(fileName, type || mediaTypeOfFile(fileName));
    if (content instanceof Uint8Array) upload.content = Buffer.from(content);
    else reads.push(readRawBody(content).then((read) => (upload.content = read!.bytes)));
    return upload;
  });
  return { value, reading: reads.length > 0 ? Promise.all(reads) : undefined };
}
