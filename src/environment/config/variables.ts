// `${NAME}` in the config: where variables come from, and how they are filled in.
import fs from 'node:fs';
import path from 'node:path';
import type * as Dotenv from 'dotenv';
import { SetupError } from '../../base/data/problem.js';
import { isObject, type Value } from '../../base/data/value.js';
import { describeMismatch } from '../../contract/schema/mismatch.js';
import { validate } from '../../contract/schema/validate.js';
import { displayPath, isFile, onFile } from '../../base/system/files.js';
import { requireLibrary } from '../../base/system/libraries.js';
import { decodeFile } from '../../base/text/decode.js';
import { tryParseJson } from '../../base/text/json.js';
import { shapesAt } from './config-file.js';
import { resolveFrom, type Project } from './project.js';
import { settledShapeOf, type MockSettings } from './settings.js';

export type Variables = Readonly<Record<string, string | undefined>>;

export const DEFAULT_PORT = 3000;
const REFERENCE = /\$\{([A-Za-z_]\w*)(?::-([^}]*))?\}/g;

function readEnvFile(file: string, { cwd }: Project): Record<string, string> {
  const { text } = onFile(`read ${displayPath(file, cwd)}`, () => decodeFile(fs.readFileSync(file)));
  return (requireLibrary('dotenv') as typeof Dotenv).parse(text);
}

export class VariableReader {
  /** The variables that have been filled in so far. */
  readonly used = new Map<string, string>();
  /** What `envFile` adds to the process's variables. */
  readonly added: Readonly<Record<string, string>>;
  readonly files: readonly string[];

  /** A file that is not there sets nothing: CI has its variables from elsewhere. Of two files the later wins. */
  constructor(
    private readonly project: Project,
    private readonly variables: Variables,
    ofEnvironment: string | readonly string[] = [],
  ) {
    this.files = [project.settings.envFile ?? [], ofEnvironment].flat().map((file) => resolveFrom(project.root, file));
    const entries = this.files.filter(isFile).flatMap((file) => Object.entries(readEnvFile(file, project)));
    this.added = Object.fromEntries(entries.filter(([name]) => variables[name] === undefined));
  }

  /** `keys` lead to `value` in the config. */
  fill(value: Value, keys: readonly string[]): Value {
    if (Array.isArray(value)) return value.map((item) => this.fill(item, keys));
    if (isObject(value)) {
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.fill(item, [...keys, key])]));
    }
    if (typeof value !== 'string' || !value.includes('${')) return value;
    const text = value.replace(REFERENCE, (_, name: string, fallback?: string) => this.read(name, fallback, keys));
    const [shape] = shapesAt(keys).flatMap((each) => settledShapeOf(each) ?? []);
    if (!shape) return text;
    const settled = tryParseJson(text) ?? text;
    const [mismatch] = validate(shape, settled);
    if (mismatch) {
      throw new SetupError(
        `${keys.join('.')}, from ${value}: ${describeMismatch(mismatch)}`,
        this.project.locate(...keys),
      );
    }
    return settled;
  }

  private read(name: string, fallback: string | undefined, keys: readonly string[]): string {
    const set = this.variables[name] ?? this.added[name];
    const value = fallback === undefined ? set : set || fallback;
    if (value === undefined) {
      throw new SetupError(
        `the environment variable ${name} is not set; ${this.remedy(name)}`,
        this.project.locate(...keys),
      );
    }
    this.used.set(name, value);
    return value;
  }

  private remedy(name: string): string {
    const { root, cwd } = this.project;
    const shown = (file: string): string => displayPath(file, cwd);
    const unread = [root, cwd]
      .flatMap((folder) => ['.env', '.env.local'].map((file) => path.join(folder, file)))
      .find((file) => isFile(file) && Object.hasOwn(readEnvFile(file, this.project), name));
    if (unread !== undefined) {
      return `it stands in ${shown(unread)}, which is read only with "envFile": "${displayPath(unread, root)}" in the config`;
    }
    const files = this.files.map((file) => shown(file) + (isFile(file) ? '' : ' (no such file)')).join(' or ');
    return `set it${files && ` here or in ${files}`}, or write \${${name}:-default}`;
  }
}

export function mockSettingsOf(project: Project, variables: Variables): MockSettings {
  const { mock = {} } = project.settings;
  return JSON.stringify(mock).includes('${')
    ? (new VariableReader(project, variables).fill(mock, ['mock']) as MockSettings)
    : (mock as MockSettings);
}

export function mockPortOf(project: Project, variables: Variables): number {
  return Number(new VariableReader(project, variables).fill(project.settings.port ?? DEFAULT_PORT, ['port']));
}
