import { pathToFileURL } from 'node:url';
import { messageOf, SetupError } from '../contract/problem.js';
import type { Position } from '../contract/position.js';
import { displayPath, isFile } from './files.js';
import { importModule } from './import-module.js';

const ENDINGS = ['', '.js', '.cjs', '.mjs', '/index.js'];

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

/** Loads CommonJS or an ES module. */
export async function loadUserModule(
  absolutePath: string,
  { role, base, at, generation, atOnce }: ModuleOptions,
): Promise<UserModule> {
  const file = findUserModule(absolutePath);
  if (!file) throw new SetupError(`cannot find the ${role} file ${displayPath(absolutePath, base)}`, at);
  const url = pathToFileURL(file).href + (generation ? `?generation=${generation}` : '');
  try {
    return atOnce?.(file) ?? ((await importModule(url)) as UserModule);
  } catch (error) {
    if (error instanceof SetupError) throw error;
    const line = lineInStack(error, file) ?? lineInStack(error, url);
    const where = `${displayPath(file, base)}${line ? `:${line}` : ''}`;
    throw new SetupError(`cannot load the ${role} file ${where}: ${messageOf(error).split('\n')[0]}`, at);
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
