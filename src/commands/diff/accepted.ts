// The baseline of `diff`: the changes that somebody has agreed to, by their ids.
import fs from 'node:fs';
import { readJsonFile } from '../../environment/config/config-file.js';
import { SetupError } from '../../base/data/problem.js';
import { isObject } from '../../base/data/value.js';
import { writeAtomically } from '../../base/system/files.js';

/** With `mayBeNew`, a file that is missing or empty lists nothing. One of another kind is refused, and so never replaced. */
export function readAccepted(file: string, name: string, mayBeNew: boolean): Set<string> {
  if (!fs.existsSync(file) && !mayBeNew) {
    throw new SetupError(`there is no baseline ${name}; write it with --update-baseline`);
  }
  if (!fs.existsSync(file) || fs.statSync(file).size === 0) return new Set();
  const { value, locate } = readJsonFile(file, name);
  const ids = isObject(value) && value.version === 1 ? value.accepted : undefined;
  if (!Array.isArray(ids) || !ids.every((id) => typeof id === 'string')) {
    throw new SetupError('this is no baseline of diff, which is { "version": 1, "accepted": [ids] }', locate());
  }
  return new Set(ids);
}

export function writeAccepted(file: string, ids: Iterable<string>): void {
  writeAtomically(file, `${JSON.stringify({ version: 1, accepted: [...ids].sort() }, undefined, 2)}\n`);
}
