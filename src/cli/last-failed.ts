// Remembers which cases failed, for each project and target.
import fs from 'node:fs';
import path from 'node:path';
import { unlessThrown } from '../base/data/problem.js';
import type { Project } from '../environment/config/project.js';
import type { Target, Variables } from '../environment/config/target.js';
import { stateFolders } from '../environment/host/state-folders.js';
import { isProblem } from '../results/causes.js';
import type { CaseResult } from '../results/results.js';
import { isFile, writeAtomically } from '../base/system/files.js';
import { hashOf } from '../inference/values/random.js';

export interface FailedCase {
  readonly id: string;
  readonly isProbe: boolean;
}

export class LastFailed {
  private readonly files: string[];

  constructor({ contracts }: Project, { name, address }: Target, variables: Variables) {
    const key = JSON.stringify([contracts, name ?? address]);
    this.files = stateFolders(variables).map((folder) => path.join(folder, 'failed', `${hashOf(key)}.json`));
  }

  /** What cannot be read counts as nothing, and the whole plan runs. */
  read(): FailedCase[] {
    const file = this.files.find(isFile);
    if (file === undefined) return [];
    const stored = (): FailedCase[] => JSON.parse(fs.readFileSync(file, 'utf8')) as FailedCase[];
    return unlessThrown(() => stored().filter(({ id }) => typeof id === 'string')) ?? [];
  }

  /** A case that this run skipped or left out stays as it was. */
  update(results: readonly CaseResult[]): void {
    const [earlier, failed] = [this.read(), results.filter((result) => isProblem(result) && result.method !== '')];
    if (earlier.length + failed.length === 0) return;
    const judged = new Set(results.filter(({ status }) => status !== undefined).map(({ id }) => id));
    for (const { id } of failed) judged.add(id);
    const cases: FailedCase[] = [
      ...earlier.filter(({ id }) => !judged.has(id)),
      ...failed.map(({ id, probe }) => ({ id, isProbe: probe !== undefined })),
    ];
    for (const file of this.files) {
      try {
        return cases.length > 0 ? writeAtomically(file, JSON.stringify(cases)) : fs.rmSync(file);
      } catch {
        // A convenience must not cost a run its verdict.
      }
    }
  }
}
