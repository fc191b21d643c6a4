import { readFileSync } from 'node:fs';

/** Reads a file of this package. Both dist/system and dist/bundle lie two folders below its root. */
export function readPackageFile(pathFromRoot: string): string {
  return readFileSync(new URL(`../../${pathFromRoot}`, import.meta.url), 'utf8');
}

export function packageVersion(): string {
  return (JSON.parse(readPackageFile('package.json')) as { version: string }).version;
}
