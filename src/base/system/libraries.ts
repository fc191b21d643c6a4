import { createRequire } from 'node:module';

/** Loads a dependency at the moment it is needed, so that runs without it do not pay for it. */
export const requireLibrary: (name: string) => unknown = createRequire(import.meta.url);

/** Makes a value on first use and keeps it. */
export function lazy<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}
