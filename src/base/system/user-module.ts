import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Jiti from 'jiti';
import { messageOf, SetupError } from '../data/problem.js';
import type { Position } from '../data/position.js';
import { displayPath, isFile } from './files.js';
import { importModule } from './import-module.js';
import { lazy, requireLibrary } from './libraries.js';

const ENDINGS = ['', '.js', '.cjs', '.mjs', '.ts', '.cts', '.mts', '/index.js', '/index.ts'];

export type UserModule = Record<string, unknown>;

/** The file that a path to users' code names; as with `require`, the ending may be left out. */
export function findUserModule(absolutePath: string): string | undefined {
  return ENDINGS.map((ending) => absolutePath + ending).find(isFile);
}

export interface ModuleOptions {
  /** What it is for in messages, such as "hook". */
  readonly role: string;
  readonly base: string;
  readonly at?: Position;
  /** Above 0, a fresh copy is loaded. */
  readonly generation?: number;
  /** Tried before `import()`. */
  readonly atOnce?: (file: string) => UserModule | undefined;
}

export const isTypeScript = (file: string): boolean => /\.[cm]?ts$/.test(file);

/** jiti keeps modules in the cache of `require`, so a reload that clears that gets fresh ones. */
const typeScriptLoader = lazy(() =>
  (requireLibrary('jiti') as typeof Jiti).createJiti(import.meta.url, { fsCache: false, interopDefault: false }),
);

/** The usual words for a file of the other module system name neither the cause nor the remedy. */
function whyNotLoaded(error: unknown, file: string): string {
  const message = messageOf(error).split('\n')[0]!;
  const renamed = (ending: string): string => path.basename(file).replace(/\.\w+$/, ending);
  if (/^(module|exports|require|__dirname) is not defined in ES module scope/.test(message)) {
    const why = file.endsWith('.mjs') ? 'its ending' : '"type": "module" in package.json';
    return `it is CommonJS, but ${why} makes it an ES module; rename it to ${renamed('.cjs')}, or use import and export`;
  }
  return /^(Cannot use import statement outside|Unexpected token 'export')/.test(message)
    ? `it is an ES module that is read as CommonJS; rename it to ${renamed('.mjs')}`
    : message;
}

/** Loads CommonJS, an ES module or TypeScript. */
export async function loadUserModule(
  absolutePath: string,
  { role, base, at, generation, atOnce }: ModuleOptions,
): Promise<UserModule> {
  const file = findUserModule(absolutePath);
  if (!file) throw new SetupError(`cannot find the ${role} file ${displayPath(absolutePath, base)}`, at);
  const url = pathToFileURL(file).href + (generation ? `?generation=${generation}` : '');
  try {
    if (isTypeScript(file)) {
      const exported = await typeScriptLoader().import<UserModule>(file);
      return exported.__esModule ? exported : { ...exported, default: exported };
    }
    return atOnce?.(file) ?? ((await importModule(url)) as UserModule);
  } catch (error) {
    if (error instanceof SetupError) throw error;
    const line = lineInStack(error, file) ?? lineInStack(error, url);
    const where = `${displayPath(file, base)}${line ? `:${line}` : ''}`;
    throw new SetupError(`cannot load the ${role} file ${where}: ${whyNotLoaded(error, file)}`, at);
  }
}

/** The line of `file` that an error's stack names first. */
export function lineInStack(error: unknown, file: string): string | undefined {
  const after = error instanceof Error ? error.stack?.split(`${file}:`)[1] : undefined;
  return after && /^\d+/.exec(after)?.[0];
}

/** An export by name. CommonJS exports sit under `default`, and compiled ones under it twice. */
export function exportOf(module: UserModule, name = 'default'): unknown {
  const nested = (module.default as UserModule | undefined)?.[name];
  return typeof module[name] === 'function' ? module[name] : (nested ?? module[name]);
}
