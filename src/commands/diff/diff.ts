// Two versions of an API to the report of their changes.
import path from 'node:path';
import type { Contract, Operation } from '../../contract/model/contract.js';
import { keyWithBase } from '../../contract/model/operation.js';
import { SetupError } from '../../base/data/problem.js';
import { displayPath } from '../../base/system/files.js';
import { readAccepted, writeAccepted } from './accepted.js';
import { fails, type Change, type ComparedVersion, type DiffReport } from './change.js';
import { compareContracts } from './contracts.js';
import { Edits } from './edits.js';
import type { Version, VersionOptions } from './versions.js';

export interface DiffOptions extends VersionOptions {
  readonly failOn?: DiffReport['failOn'];
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
}

type Pair = readonly [old: Contract | undefined, now: Contract | undefined];

/** By their files, then by their titles. */
function pairContracts(before: readonly Contract[], after: readonly Contract[]): Pair[] {
  if (before.length === 1 && after.length === 1) return [[before[0], after[0]]];
  const [left, found] = [new Set(before), new Map<Contract, Contract>()];
  for (const keyOf of [({ files }: Contract) => files[0]!.path, ({ title }: Contract) => title]) {
    for (const now of after.filter((each) => !found.has(each))) {
      const old = [...left].find((each) => keyOf(each) === keyOf(now));
      if (old && left.delete(old)) found.set(now, old);
    }
  }
  return [...after.map((now): Pair => [found.get(now), now]), ...[...left].map((old): Pair => [old, undefined])];
}

function describe({ name, contracts }: Version): ComparedVersion {
  return {
    name,
    title: contracts.map(({ title }) => title).join(', '),
    version: contracts.length === 1 ? contracts[0]!.version : undefined,
  };
}

function versionNotes(
  pairs: readonly Pair[],
  changes: readonly Change[],
  idOf: (operation: Operation) => string,
): string[] {
  const broken = new Set(changes.flatMap(({ level, operations }) => (level === 'breaking' ? operations : [])));
  return pairs.flatMap(([old, now]) =>
    old &&
    now &&
    old.version !== undefined &&
    old.version === now.version &&
    [...old.operations, ...now.operations].some((each) => broken.has(idOf(each)))
      ? `${now.title} has a breaking change, and its version is still ${now.version}`
      : [],
  );
}

export function compareVersions(old: Version, now: Version, options: DiffOptions): DiffReport {
  const { cwd, failOn = 'breaking', updateBaseline = false } = options;
  if (failOn !== 'breaking' && failOn !== 'warning') {
    throw new SetupError(`failOn must be breaking or warning, not "${String(failOn)}"`);
  }
  if (options.baseline === undefined && updateBaseline) throw new SetupError('--update-baseline needs --baseline FILE');
  const baseline = options.baseline === undefined ? undefined : path.resolve(cwd, options.baseline);
  let accepted =
    baseline === undefined ? new Set<string>() : readAccepted(baseline, displayPath(baseline, cwd), updateBaseline);

  const pairs = pairContracts(old.contracts, now.contracts);
  const idOf = (operation: Operation): string => (pairs.length > 1 ? keyWithBase(operation) : operation.key);
  const edits = new Edits();
  const faults = pairs.flatMap(([before, after]) => compareContracts(before, after, edits, idOf));
  const found = edits.changes();
  if (updateBaseline) {
    // What a fault hides may still be there, so its entries stay.
    const ids = found.filter(({ level }) => level !== 'compatible').map(({ id }) => id);
    writeAccepted(baseline!, (accepted = new Set([...(faults.length > 0 ? accepted : []), ...ids])));
  }
  const changes = found.map((change) => (accepted.has(change.id) ? { ...change, accepted: true } : change));
  return {
    version: 1,
    old: describe(old),
    new: describe(now),
    exitCode: changes.some((change) => fails(change, failOn)) ? 1 : faults.length > 0 ? 2 : 0,
    failOn,
    changes,
    notes: versionNotes(pairs, changes, idOf),
    faults: faults.map(({ message, at }) => ({ message, at })),
  };
}
