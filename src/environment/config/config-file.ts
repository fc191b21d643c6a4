import fs from 'node:fs';
import stripJsonComments from 'strip-json-comments';
import { splitPointer } from '../../base/data/pointer.js';
import type { Position } from '../../base/data/position.js';
import { formatProblem, SetupError } from '../../base/data/problem.js';
import { alternativesOf, propertyNamed, type Shape } from '../../contract/model/shape.js';
import type { Value } from '../../base/data/value.js';
import { describeMismatch, oneOf } from '../../contract/schema/mismatch.js';
import { validate } from '../../contract/schema/validate.js';
import { fileErrorCause } from '../../base/system/files.js';
import { decodeFile } from '../../base/text/decode.js';
import { JsonError, parseJson } from '../../base/text/json.js';
import { lineStartsOf, locateOffset } from '../../base/text/lines.js';
import { didYouMean } from '../../base/text/suggest.js';
import { CONFIG_SHAPE, settledShapeOf, type RamlConfig } from './settings.js';

export interface JsonFile {
  readonly value: Value;
  /** Where the first character is that had to be guessed, in a file that is not Unicode. */
  readonly guessedAt?: Position;
  /** Where the key at the end of a path of keys is written. */
  readonly locate: (...keys: string[]) => Position;
}

/** Reads a JSON file of the user's; `name` is what messages call it. */
export function readJsonFile(file: string, name: string, prepare = (text: string): string => text): JsonFile {
  try {
    const { text: written, guessed } = decodeFile(fs.readFileSync(file));
    const text = prepare(written);
    const positionAt = (offset: number): Position => ({ file: name, ...locateOffset(lineStartsOf(text), offset) });
    const locate = (...keys: string[]): Position => {
      const offset = keys.reduce((from, key) => Math.max(from, text.indexOf(JSON.stringify(key), from)), 0);
      return positionAt(offset);
    };
    return { value: parseJson(text), locate, guessedAt: guessed ? positionAt(text.search(/[^\0-\x7f]/)) : undefined };
  } catch (error) {
    if (error instanceof JsonError) {
      throw new SetupError(`not valid JSON: ${error.reason}`, { file: name, line: error.line, column: error.column });
    }
    throw new SetupError(`cannot read ${name}: ${fileErrorCause(error)}`);
  }
}

/** Comments and trailing commas become spaces, so every position stays. */
export const readConfigFile = (file: string, name: string): JsonFile =>
  readJsonFile(file, name, (text) => stripJsonComments(text, { trailingCommas: true }));

/** What the config may hold under a path of keys. */
export function shapesAt(keys: readonly string[]): Shape[] {
  const step = (shapes: readonly Shape[], key: string): Shape[] =>
    shapes
      .flatMap(alternativesOf)
      .flatMap((shape) => propertyNamed(shape, key)?.shape ?? shape.patternProperties?.[0]?.shape ?? []);
  return keys.reduce(step, [CONFIG_SHAPE]);
}

const knownKeys = (keys: readonly string[]): string[] =>
  shapesAt(keys)
    .flatMap(alternativesOf)
    .flatMap((shape) => shape.properties?.map(({ name }) => name) ?? []);

/** Checks a config. A top-level key that resembles none of ours may be another tool's, so it only warns. */
export function checkConfig({ value, locate, guessedAt }: JsonFile): { settings: RamlConfig; warnings: string[] } {
  const warnings = guessedAt
    ? [formatProblem({ at: guessedAt, message: 'this file is not UTF-8; it is read as Windows-1252' })]
    : [];
  for (const mismatch of validate(CONFIG_SHAPE, value)) {
    const keys = splitPointer(mismatch.pointer);
    const at = locate(...keys);
    if (mismatch.rule !== 'additionalProperties') {
      const actual = keys.includes('auth') ? undefined : mismatch.actual;
      const [settled] = /^(type|pattern|enum)$/.test(mismatch.rule)
        ? shapesAt(keys).flatMap((shape) => settledShapeOf(shape) ?? [])
        : [];
      const expected = settled
        ? `${settled.enum ? oneOf(settled.enum) : settled.kind} or "\${VARIABLE}"`
        : mismatch.expected;
      throw new SetupError(
        `${keys.join('.') || 'the config'}: ${describeMismatch({ ...mismatch, expected, actual })}`,
        at,
      );
    }
    const known = knownKeys(keys.slice(0, -1));
    // A config with another tool's "connections" or "envFiles" was valid before ours had such keys, and stays so.
    const isNew = (key: string): boolean => key === 'envFile' || (key === 'corrections' && !/^corr/i.test(keys[0]!));
    const hint = didYouMean(keys.at(-1)!, keys.length > 1 ? known : known.filter((key) => !isNew(key)));
    const message = `unknown key "${keys.at(-1)}"`;
    if (hint || keys.length > 1) {
      throw new SetupError(message + (hint || `; the keys here are ${known.join(', ')}`), at);
    }
    warnings.push(formatProblem({ at, message: `${message}; it is ignored` }));
  }
  return { settings: value as RamlConfig, warnings };
}
