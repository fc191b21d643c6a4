// Watches a project, and gives the mock a new site when the contract or users' code changes.
import { createRequire, register } from 'node:module';
import path from 'node:path';
import { watch } from 'chokidar';
import { formatProblem, messageOf, type Problem } from '../contract/problem.js';
import type { Site } from './site.js';
import { watchedFiles } from './watched-files.js';

const SETTLE_MS = 60;
const CODE_FILE = /\.[cm]?js$/;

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

function faultsOf({ contracts }: Site): Problem[] {
  return contracts.flatMap(({ gaps, operations }) => [...gaps, ...operations.flatMap(({ faults }) => faults)]);
}

/** Why a new site is worse than the one being served. A fault that was already there is no reason. */
function newBreakage(old: Site, next: Site): string | undefined {
  const fault = faultsOf(next).find(({ message }) => !faultsOf(old).some((known) => known.message === message));
  const error = next.code.errors.find(({ reason }) => !old.code.errors.some((known) => known.reason === reason));
  return fault ? formatProblem(fault) : error?.message;
}

/** Returns a function that stops watching. */
export async function watchSite({ current, load, onReload, onRefusal }: Reloading): Promise<() => Promise<void>> {
  const { cache } = createRequire(import.meta.url);
  const requiredFiles = (): string[] =>
    Object.keys(cache).filter((file) => !file.includes(`${path.sep}node_modules${path.sep}`));
  const files = new Set<string>();
  const folders = new Set<string>();
  const watcher = watch([], { ignoreInitial: true, depth: 0, ignorePermissionErrors: true });
  let [generation, isBroken] = [0, false];
  let timer: NodeJS.Timeout | undefined;
  let queue = Promise.resolve();

  // Folders, not files: editors save by replacing a file, and a missing include may yet appear.
  function follow(site: Site): void {
    for (const file of watchedFiles(site)) {
      files.add(file);
      if (!folders.has(path.dirname(file))) watcher.add(path.dirname(file));
      folders.add(path.dirname(file));
    }
  }

  async function reload(): Promise<void> {
    try {
      if (generation === 0) register(`data:text/javascript,${encodeURIComponent(FRESH_IMPORTS)}`);
      for (const file of requiredFiles()) delete cache[file];
      const site = await load(++generation);
      follow(site);
      const breakage = newBreakage(current(), site);
      isBroken = breakage !== undefined;
      if (breakage === undefined) onReload(site);
      else onRefusal(breakage);
    } catch (error) {
      isBroken = true;
      onRefusal(messageOf(error));
    }
  }

  watcher.on('error', (error) => onRefusal(messageOf(error)));
  watcher.on('all', (event, file) => {
    const mayMend =
      (isBroken || faultsOf(current()).length > 0) && (event === 'add' || /\.(raml|ya?ml|json|xsd)$/.test(file));
    if (!files.has(file) && !CODE_FILE.test(file) && !mayMend) return;
    clearTimeout(timer);
    timer = setTimeout(() => void (queue = queue.then(reload)), SETTLE_MS);
  });
  follow(current());
  await new Promise<void>((resolve) => watcher.once('ready', resolve));
  return () => (clearTimeout(timer), watcher.close());
}
