// Tells when any of a set of files changes.
import fs from 'node:fs';
import path from 'node:path';
import { watch, type FSWatcher } from 'chokidar';

const SETTLE_MS = 60;
/** While something is missing, it may turn up in a new folder this far below a known one. */
const SEARCH_DEPTH = 2;
const MAY_MEND = /\.([cm]?[jt]s|raml|ya?ml|json|xsd)$/;

export interface WatchOptions {
  /** Called once the changes have settled. */
  readonly onChange: () => void;
  readonly onError: (error: unknown) => void;
  /** Overrules the set of files, where it gives an answer. */
  readonly matters: (file: string) => boolean | undefined;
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

export class FileWatcher {
  private readonly files = new Set<string>();
  private folders = new Set<string>();
  private watcher?: FSWatcher;
  private timer?: NodeJS.Timeout;
  private lacksSomething = false;

  constructor(private readonly options: WatchOptions) {}

  /** Adds files. The old watcher ends only once the new one is ready, so that no change falls between them. */
  async follow(files: Iterable<string>, root: string, lacksSomething: boolean): Promise<void> {
    for (const file of files) this.files.add(file);
    this.folders = foldersAbove(this.files, root);
    this.lacksSomething = lacksSomething;
    const ignored = (file: string): boolean =>
      /^(node_modules|\.git)$/.test(path.basename(file)) && !this.folders.has(file);
    const depth = lacksSomething ? SEARCH_DEPTH : 0;
    const existing = [...this.folders].filter((folder) => fs.existsSync(folder));
    const watcher = watch(existing, { ignoreInitial: true, ignorePermissionErrors: true, depth, ignored });
    watcher.on('error', this.options.onError).on('all', (event, file) => this.notice(event, file));
    if (existing.length > 0) await new Promise<void>((resolve) => watcher.once('ready', resolve));
    await this.watcher?.close();
    this.watcher = watcher;
  }

  schedule(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(this.options.onChange, SETTLE_MS);
  }

  private notice(event: string, file: string): void {
    const isKnown = this.files.has(file) || (event.endsWith('Dir') && this.folders.has(file));
    const mayMend = this.lacksSomething && (event.startsWith('add') || MAY_MEND.test(file));
    if (this.options.matters(file) ?? (isKnown || mayMend)) this.schedule();
  }
}
