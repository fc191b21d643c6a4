// Keeps on disk what a run has on a target, so that the next run can list it if this one is killed.
import fs from 'node:fs';
import path from 'node:path';
import type { Variables } from '../../environment/config/target.js';
import { isRunning, thisProcess, type ProcessName } from '../../environment/host/processes.js';
import { stateFolders } from '../../environment/host/state-folders.js';
import type { Leftover } from '../../results/results.js';
import { fileErrorCause, makeFolder } from '../../base/system/files.js';

interface Heading extends ProcessName {
  readonly target: string;
  readonly startedAt: string;
}

/** An entry opens with its leftover, and closes with its number alone. */
interface Line {
  readonly entry: number;
  readonly leftover?: Leftover;
}

/** Another machine's processes cannot be asked, so its journal counts as left once it is this old. */
const STALE_MS = 3_600_000;
/** Those of runs in this process, which all share its id. */
const inUse = new Set<string>();

function isAbandoned(file: string, { host, pid }: Heading): boolean {
  const self = thisProcess();
  if (host !== self.host) return Date.now() - fs.statSync(file).mtimeMs > STALE_MS;
  return pid === self.pid ? !inUse.has(file) : !isRunning(pid);
}

export class Journal {
  /** Why nothing could be written, if so. */
  fault?: string;
  private file?: string;
  private entries = 0;
  private readonly prefix: string;
  private readonly folders: string[];
  private readonly inherited: string[] = [];

  /** `target` is its URL, with secrets masked. */
  constructor(
    private readonly target: string,
    variables: Variables,
  ) {
    this.prefix = `${new URL(target).host.replace(/[^\w.-]/g, '_')}+`;
    this.folders = stateFolders(variables);
  }

  /** Returns a function that closes the entry. */
  open(leftover: Leftover): () => void {
    const entry = ++this.entries;
    this.append({ entry, leftover });
    return () => this.append({ entry });
  }

  /** What killed runs left on this target. Their journals go when this one does. */
  leftByOthers(): Leftover[] {
    const files = this.folders.flatMap((folder) => {
      try {
        return fs.readdirSync(folder).flatMap((name) => (name.startsWith(this.prefix) ? path.join(folder, name) : []));
      } catch {
        return [];
      }
    });
    return files.flatMap((file) => this.read(file));
  }

  /** Once the report has listed all that remains. */
  close(): void {
    for (const file of [...this.inherited, ...(this.file === undefined ? [] : [this.file])]) {
      inUse.delete(file);
      try {
        fs.rmSync(file, { force: true });
      } catch {
        // It is then listed once more, which harms nothing.
      }
    }
  }

  private read(file: string): Leftover[] {
    try {
      // A kill can cut the last line short.
      const lines = fs.readFileSync(file, 'utf8').split('\n').slice(0, -1);
      const [heading, ...entries] = lines.map((line) => JSON.parse(line) as unknown) as [Heading, ...Line[]];
      if (heading.target !== this.target || !isAbandoned(file, heading)) return [];
      this.inherited.push(file);
      const latest = new Map(entries.map(({ entry, leftover }) => [entry, leftover]));
      return [...latest.values()].flatMap((leftover) =>
        leftover
          ? {
              url: String(leftover.url),
              createdBy: String(leftover.createdBy),
              reason: `the run of ${heading.startedAt} was killed; ${leftover.reason}`,
            }
          : [],
      );
    } catch {
      return [];
    }
  }

  private append(line: Line): void {
    if (this.fault !== undefined) return;
    try {
      fs.appendFileSync((this.file ??= this.start()), `${JSON.stringify(line)}\n`);
    } catch (error) {
      this.fault = `no journal of created items could be kept in ${this.folders[0]}: ${fileErrorCause(error)}`;
    }
  }

  private start([folder, ...others] = this.folders): string {
    const heading: Heading = { ...thisProcess(), target: this.target, startedAt: new Date().toISOString() };
    const file = path.join(folder!, `${this.prefix}${heading.pid}-${Math.random().toString(36).slice(2)}.jsonl`);
    try {
      makeFolder(folder!);
      fs.writeFileSync(file, `${JSON.stringify(heading)}\n`, { flag: 'wx', mode: 0o600 });
    } catch (error) {
      if (others.length === 0) throw error;
      return this.start(others);
    }
    inUse.add(file);
    return file;
  }
}
