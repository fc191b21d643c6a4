// Watches a project, and loads the mock again when the contract or users' code changes.
import { createRequire, register } from 'node:module';
import path from 'node:path';
import { formatProblem, messageOf } from '../base/data/problem.js';
import { FileWatcher } from '../base/system/file-watcher.js';
import { faultsIn } from '../contract/model/operation.js';
import type { LoadedMock } from './loaded-mock.js';
import { watchedFiles } from './watched-files.js';

// An ES module is cached by URL for good, so each reload gives users' modules, and those they import, a new one.
const FRESH_IMPORTS = `export async function resolve(specifier, context, next) {
  const found = await next(specifier, context);
  const generation = /\\?generation=\\d+$/.exec(context.parentURL ?? '')?.[0];
  const isUsers = /^(\\.|file:)/.test(specifier) && !found.url.includes('/node_modules/') && !found.url.includes('?');
  return generation && isUsers ? { ...found, url: found.url + generation } : found;
}`;

export interface Reloading {
  readonly current: () => LoadedMock;
  readonly load: (generation: number) => Promise<LoadedMock>;
  readonly onReload: (loaded: LoadedMock) => void;
  readonly onRefusal: (cause: string) => void;
}

const { cache } = createRequire(import.meta.url);
const isInstalled = (file: string): boolean => file.split(path.sep).includes('node_modules');
const requiredFiles = (): string[] => Object.keys(cache).filter((file) => !isInstalled(file));

/** Why a newly loaded mock is worse than the one being served. A fault that was already there is no reason. */
function newBreakage(old: LoadedMock, next: LoadedMock): string | undefined {
  const known = new Set(faultsIn(old.contracts).map(({ message }) => message));
  const fault = faultsIn(next.contracts).find(({ message }) => !known.has(message));
  const error = next.code.errors.find(({ reason }) => !old.code.errors.some((other) => other.reason === reason));
  return fault ? formatProblem(fault) : error?.message;
}

class Reloader {
  private generation = 0;
  private refusal?: string;
  private queue = Promise.resolve();
  private readonly watcher = new FileWatcher({
    onChange: () => void (this.queue = this.queue.then(() => this.reload())),
    onError: (error) => this.options.onRefusal(messageOf(error)),
    matters: (file) => file in cache || undefined,
  });

  constructor(private readonly options: Reloading) {}

  follow(loaded: LoadedMock): Promise<void> {
    const served = this.options.current();
    const lacksSomething =
      this.refusal !== undefined || served.code.errors.length > 0 || faultsIn(served.contracts).length > 0;
    return this.watcher.follow([...watchedFiles(loaded), ...requiredFiles()], loaded.project.root, lacksSomething);
  }

  private async reload(): Promise<void> {
    const { current, load, onReload, onRefusal } = this.options;
    if (this.generation === 0) register(`data:text/javascript,${encodeURIComponent(FRESH_IMPORTS)}`);
    for (const file of requiredFiles()) delete cache[file];
    const earlier = this.refusal;
    let loaded = current();
    try {
      loaded = await load(++this.generation);
      this.refusal = newBreakage(current(), loaded);
    } catch (error) {
      this.refusal = messageOf(error);
    }
    if (this.refusal === undefined) onReload(loaded);
    await this.follow(loaded);
    if (this.refusal === undefined || this.refusal === earlier) return;
    onRefusal(this.refusal);
    // What was missing may have come before the deeper watch began.
    this.watcher.schedule();
  }
}

/** Watches for as long as the process lives. */
export function reloadOnChange(options: Reloading): Promise<void> {
  return new Reloader(options).follow(options.current());
}
