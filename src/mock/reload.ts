// Watches a project, and gives the mock a new site when the contract or users' code changes.
import fs from 'node:fs';
import { createRequire, register } from 'node:module';
import path from 'node:path';
import { watch, type FSWatcher } from 'chokidar';
import { formatProblem, messageOf, type Problem } from '../contract/problem.js';
import type { Site } from './site.js';
import { watchedFiles } from './watched-files.js';

const SETTLE_MS = 60;
/** While something is missing, it may turn up in a new folder this far below a known one. */
const SEARCH_DEPTH = 2;
const MAY_MEND = /\.([cm]?js|raml|ya?ml|json|xsd)$/;

// An ES module is cached by URL for good, so each reload gives users' modules, and those they import, a new one.
const FRESH_IMPORTS = `export async function resolve(specifier, context, next) {
  const found = await next(specifier, context);
  const generation = /\\?generation=\\d+$/.exec(context.parentURL ?? '')?.[0];
  const isUsers = /^(\\.|file:)/.test(specifier) && !found.url.includes('/node_modules/') && !found.url.includes('?');
  return generation && isUsers ? { ...found, url: found.url + generation } : found;
}`;

export interface Reloading {
  readonly current: () => Site;
  readonly load: (generation: number) => Promise<Site>;
  readonly onReload: (site: Site) => void;
  readonly onRefusal: (cause: string) => void;
}

const { cache } = createRequire(import.meta.url);
const isInstalled = (file: string): boolean => file.split(path.sep).includes('node_modules');
const requiredFiles = (): string[] => Object.keys(cache).filter((file) => !isInstalled(file));

function faultsOf({ contracts }: Site): Problem[] {
  return contracts.flatMap(({ gaps, operations }) => [...gaps, ...operations.flatMap(({ faults }) => faults)]);
}

/** Why a new site is worse than the one being served. A fault that was already there is no reason. */
function newBreakage(old: Site, next: Site): string | undefined {
  const known = new Set(faultsOf(old).map(({ message }) => message));
  const fault = faultsOf(next).find(({ message }) => !known.has(message));
  const error = next.code.errors.find(({ reason }) => !old.code.errors.some((other) => other.reason === reason));
  return fault ? formatProblem(fault) : error?.message;
}

/** Folders, not files: editors save by replacing a file, and a change of branch may replace a folder. */
function foldersAbove(files: Iterable<string>, root: string): Set<string> {
  const folders = new Set<string>();
  for (const file of files) {
    let folder = file;
    do folders.add((folder = path.dirname(folder)));
    while (folder.startsWith(root + path.sep));
  }
  return folders;
}

class Reloader {
  private readonly files = new Set<string>();
  private folders = new Set<string>();
  private watcher?: FSWatcher;
  private generation = 0;
  private refusal?: string;
  private timer?: NodeJS.Timeout;
  private queue = Promise.resolve();

  constructor(private readonly options: Reloading) {}

  private get lacksSomething(): boolean {
    const site = this.options.current();
    return this.refusal !== undefined || site.code.errors.length > 0 || faultsOf(site).length > 0;
  }

  /** The old watcher ends only once the new one is ready, so that no change falls between them. */
  async follow(site: Site): Promise<void> {
    for (const file of [...watchedFiles(site), ...requiredFiles()]) this.files.add(file);
    this.folders = foldersAbove(this.files, site.project.root);
    const ignored = (file: string): boolean =>
      /^(node_modules|\.git)$/.test(path.basename(file)) && !this.folders.has(file);
    const depth = this.lacksSomething ? SEARCH_DEPTH : 0;
    const existing = [...this.folders].filter((folder) => fs.existsSync(folder));
    const watcher = watch(existing, { ignoreInitial: true, ignorePermissionErrors: true, depth, ignored });
    watcher
      .on('error', (error) => this.options.onRefusal(messageOf(error)))
      .on('all', (event, file) => this.notice(event, file));
    if (existing.length > 0) await new Promise<void>((resolve) => watcher.once('ready', resolve));
    await this.watcher?.close();
    this.watcher = watcher;
  }

  private notice(event: string, file: string): void {
    const isKnown = this.files.has(file) || file in cache || (event.endsWith('Dir') && this.folders.has(file));
    if (isKnown || (this.lacksSomething && (event.startsWith('add') || MAY_MEND.test(file)))) this.schedule();
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void (this.queue = this.queue.then(() => this.reload())), SETTLE_MS);
  }

  private async reload(): Promise<void> {
    const { current, load, onReload, onRefusal } = this.options;
    if (this.generation === 0) register(`data:text/javascript,${encodeURIComponent(FRESH_IMPORTS)}`);
    for (const file of requiredFiles()) delete cache[file];
    const earlier = this.refusal;
    let site = current();
    try {
      site = await load(++this.generation);
      this.refusal = newBreakage(current(), site);
    } catch (error) {
      this.refusal = messageOf(error);
    }
    if (this.refusal === undefined) onReload(site);
    await this.follow(site);
    if (this.refusal === undefined || this.refusal === earlier) return;
    onRefusal(this.refusal);
    // What was missing may have come before the deeper watch began.
    this.schedule();
  }
}

/** Watches for as long as the process lives. */
export function watchSite(options: Reloading): Promise<void> {
  return new Reloader(options).follow(options.current());
}
