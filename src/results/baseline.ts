// Known failures, which are shown but do not fail the gate.
import fs from 'node:fs';
import path from 'node:path';
import { violationPlace, type Violation } from '../contract/check/violation.js';
import { readJsonFile } from '../environment/config/config-file.js';
import { SetupError } from '../base/data/problem.js';
import { isObject } from '../base/data/value.js';
import { REDACTED } from '../environment/secrets/secrets.js';
import { assertWritable, displayPath, writeAtomically } from '../base/system/files.js';
import { toText } from '../contract/wire/parameters.js';
import type { RunReport } from './results.js';

const VERSION = 1;
/** A violation, and those that cannot be seen behind it. */
const HIDES = [
  [/^status/, /^(?!status)/],
  [/^media type/, /^body/],
  [/^body .*: syntax$/, /^body/],
] as const;

/** Names a violation without its position in a list, or a value that changes from run to run. */
function violationKey({ part, rule }: Violation, place: string, actual: string | undefined): string {
  if (part === 'status' || part === 'media-type') return `${place}: ${actual?.replaceAll('"', '')}`;
  return `${place.replace(/\/\d+(?=\/|$)/g, '/*')}: ${rule}`;
}

/** A violation's key as the file may hold it, and with nothing masked. */
export interface Keys {
  readonly masked: string;
  readonly plain: string;
}

export function keysOf(found: Violation, mask: (text: string) => string): Keys {
  const [place, actual] = [violationPlace(found), found.part === 'body' ? undefined : toText(found.actual ?? '')];
  return { masked: violationKey(found, mask(place), actual), plain: violationKey(found, place, actual) };
}

export const KNOWN_FAILURE = 'a known failure, listed in the baseline';

/** What is masked depends on a run's data, so `[redacted]` in a listed key stands for any text within one name. */
function standsFor(listed: string, { masked, plain }: Keys): boolean {
  if (listed === plain || listed === masked || !listed.includes(REDACTED)) return listed === plain || listed === masked;
  const pieces = listed.split(REDACTED).map((piece) => piece.replace(/[^\w\s]/g, '\\$&'));
  return new RegExp(`^${pieces.join('[^/]+')}$`).test(plain);
}

function readEntries(file: string, name: string): Map<string, string[]> {
  const { value, locate } = readJsonFile(file, name);
  if (isObject(value) && typeof value.version === 'number' && value.version > VERSION) {
    throw new SetupError(
      `this baseline has version ${value.version}; upgrade raml-runner to read it`,
      locate('version'),
    );
  }
  const failures = isObject(value) && value.version === VERSION ? value.failures : undefined;
  const isList = (keys: unknown): boolean => Array.isArray(keys) && keys.every((key) => typeof key === 'string');
  if (!isObject(failures) || !Object.values(failures).every(isList)) {
    throw new SetupError(
      'this is not a baseline: expected { "version": 1, "failures": { "case id": ["violation"] } }',
      locate(),
    );
  }
  return new Map(Object.entries(failures as Record<string, string[]>));
}

export class Baseline {
  private readonly listed: Map<string, string[]>;
  /** The violations of each case that was judged in this run. */
  private readonly found = new Map<string, Set<string>>();
  /** The listed keys that stand for one of them. */
  private readonly met = new Map<string, Set<string>>();

  /** `name` is the file as messages show it. */
  constructor(
    private readonly file: string,
    private readonly name: string,
    private readonly updates: boolean,
  ) {
    const exists = fs.existsSync(file);
    if (!exists && !updates) throw new SetupError(`there is no baseline ${name}; write it with --update-baseline`);
    this.listed = exists && fs.statSync(file).size > 0 ? readEntries(file, name) : new Map<string, string[]>();
    if (updates) assertWritable(file);
  }

  /** Records a case's violations, and returns a test of which are known. While updating, all are. */
  judge(id: string, violations: readonly Keys[]): (violation: Keys) => boolean {
    const listed = this.listed.get(id) ?? [];
    const distinct = [...new Map(violations.map((each) => [each.plain, each])).values()];
    this.found.set(id, new Set(violations.map(({ masked }) => masked)));
    this.met.set(id, new Set(listed.filter((key) => distinct.some((each) => standsFor(key, each)))));
    return (violation) => this.lists(id, violation);
  }

  lists(id: string, violation: Keys): boolean {
    return this.updates || (this.listed.get(id) ?? []).some((key) => standsFor(key, violation));
  }

  /** Entries of cases that did not run stay, unless `exists` says that the case is gone from the contract. */
  finish(known: number, exists: (id: string) => boolean, mayWrite: boolean): RunReport['baseline'] {
    const fixed = [...this.listed].flatMap(([id, keys]) =>
      keys.filter((key) => this.isFixed(id, key)).map((key) => `${id}: ${key}`),
    );
    const wasUpdated = this.updates && mayWrite;
    if (wasUpdated) {
      const entries = [...new Set([...[...this.listed.keys()].filter(exists), ...this.found.keys()])]
        .map((id) => {
          const kept =
            this.listed.get(id)?.filter((key) => !this.isFixed(id, key) && !this.met.get(id)?.has(key)) ?? [];
          return [id, [...new Set([...kept, ...(this.found.get(id) ?? [])])].sort()] as const;
        })
        .filter(([, keys]) => keys.length > 0);
      const failures = Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
      writeAtomically(this.file, `${JSON.stringify({ version: VERSION, failures }, undefined, 2)}\n`);
    }
    return { file: this.name, known, fixed, wasUpdated };
  }

  /** Behind a wrong status, a wrong media type or broken syntax, the rest was not looked at. */
  private isFixed(id: string, key: string): boolean {
    const found = this.found.get(id);
    if (!found || this.met.get(id)!.has(key)) return false;
    return ![...found].some((other) => HIDES.some(([fault, hidden]) => fault.test(other) && hidden.test(key)));
  }
}

export function openBaseline(options: {
  baseline?: string;
  updateBaseline?: boolean;
  cwd: string;
}): Baseline | undefined {
  const { baseline, updateBaseline = false, cwd } = options;
  if (baseline === undefined && updateBaseline) throw new SetupError('--update-baseline needs --baseline FILE');
  return baseline === undefined
    ? undefined
    : new Baseline(path.resolve(cwd, baseline), displayPath(path.resolve(cwd, baseline), cwd), updateBaseline);
}
