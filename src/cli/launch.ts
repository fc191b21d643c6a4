// Starts the commands from dist/bundle, with the code that V8 compiled for it when the package was built.
import type { Script } from 'node:vm';
import type * as Main from './main.js';

// An import statement would load every lazy part of these modules too.
const { readFileSync, writeFileSync, existsSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const { fileURLToPath } = process.getBuiltinModule('node:url');
const vm = process.getBuiltinModule('node:vm');

const BUNDLE = new URL('../bundle/main.cjs', import.meta.url);
/** Compiled code fits one engine only. Any other finds no such file, and compiles the bundle itself. */
const CODE_CACHE = new URL(`../bundle/${process.platform}-${process.arch}-${process.versions.v8}.cache`, BUNDLE);

/** The bundle is ASCII, which is read much faster as Latin-1. */
function compile(cachedData?: Buffer): Script {
  const source = `(function (module, require, bundleUrl, hostImport) {${readFileSync(BUNDLE, 'latin1')}\n})`;
  return new vm.Script(source, { filename: fileURLToPath(BUNDLE), cachedData });
}

/** With `savesCode`, the functions that this run has compiled are kept for later ones. The whole would be slow to load. */
export function launch(parameters: string[], savesCode = false): Promise<never> {
  const script = compile(existsSync(CODE_CACHE) ? readFileSync(CODE_CACHE) : undefined);
  if (savesCode) process.on('exit', () => writeFileSync(CODE_CACHE, script.createCachedData()));
  const define = script.runInThisContext() as (...scope: unknown[]) => void;
  const bundle = { exports: {} as typeof Main };
  define(bundle, createRequire(BUNDLE), BUNDLE.href, (url: string) => import(url));
  return bundle.exports.main(parameters);
}
