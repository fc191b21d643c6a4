import { readFileSync } from 'node:fs';

/** A file of this package. This module runs from dist/base or dist/bundle, both two folders below its root. */
export const packageFile = (pathFromRoot: string): URL => new URL(`../../${pathFromRoot}`, import.meta.url);

export const readPackageFile = (pathFromRoot: string): string => readFileSync(packageFile(pathFromRoot), 'utf8');

export function packageVersion(): string {
  return (JSON.parse(readPackageFile('package.json')) as { version: string }).version;
}
