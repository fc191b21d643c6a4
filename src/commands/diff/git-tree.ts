// The files of a git revision, read from git's objects. Neither the work tree nor the index is touched.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { LIMITS } from '../../base/data/limits.js';
import { codeOf, SetupError, unlessThrown } from '../../base/data/problem.js';
import { DISK, treeOf, type FileTree } from '../../contract/raml/files/file-tree.js';

const [LINK, SUBMODULE] = ['120000', '160000'];
const MOST_LINKS = 40;
/** Exchange's dependencies are seldom committed, and their paths name their versions. */
const DEPENDENCY = /[\\/]exchange_modules([\\/]|$)/;

/** Undefined where git refuses. */
function git(where: readonly string[], words: readonly string[], input?: string): Buffer | undefined {
  const { status, stdout, error } = spawnSync('git', [...where, ...words], { input, maxBuffer: LIMITS.archiveBytes });
  if (codeOf(error) === 'ENOENT') throw new SetupError('a revision is read with git, which is not on the PATH');
  return status === 0 ? stdout : undefined;
}

const line = (output: Buffer | undefined): string | undefined => output?.toString().replace(/\r?\n$/, '');

export interface Revision {
  /** The top of the work tree. */
  readonly root: string;
  readonly tree: FileTree;
}

class GitTree implements FileTree {
  private readonly objects = new Map<string, { readonly id: string; readonly where: readonly string[] }>();
  private readonly links = new Set<string>();
  private readonly submodules = new Map<string, () => void>();
  private readonly blobs = new Map<string, Buffer>();
  private readonly fetched = new Set<string>();
  private listed?: FileTree;

  constructor(
    private readonly root: string,
    private readonly revision: string,
    commit: string,
  ) {
    this.mount(root, ['-C', root], commit);
  }

  entry(location: string): ReturnType<FileTree['entry']> {
    const [tree, real] = this.resolve(location);
    return tree.entry(real);
  }

  bytes(file: string): Buffer {
    const [tree, real] = this.resolve(file);
    return tree.bytes(real);
  }

  list(folder: string): string[] {
    const [tree, real] = this.resolve(folder);
    return tree.list(real);
  }

  private mount(folder: string, where: readonly string[], commit: string): boolean {
    const listing = git(where, ['ls-tree', '-r', '-z', '--full-tree', commit]);
    for (const [, mode, id = '', name = ''] of listing?.toString().matchAll(/(\d+) \w+ (\w+)\t([^\0]*)/g) ?? []) {
      const file = path.join(folder, name);
      if (mode === SUBMODULE) this.submodules.set(file, () => this.mountSubmodule(file, name, where, id));
      else this.objects.set(file, { id, where });
      if (mode === LINK) this.links.add(file);
    }
    this.listed = undefined;
    return listing !== undefined;
  }

  /** It may be checked out, or only be left in the repository's own folder. */
  private mountSubmodule(folder: string, name: string, outer: readonly string[], commit: string): void {
    const kept = path.resolve(this.root, line(git(outer, ['rev-parse', '--absolute-git-dir'])) ?? '', 'modules', name);
    const places = [path.join(folder, '.git'), kept].filter((place) => fs.existsSync(place));
    if (places.some((place) => this.mount(folder, ['--git-dir', place, '--work-tree', this.root], commit))) return;
    throw new SetupError(
      `the submodule ${name} is at ${commit.slice(0, 10)} in ${this.revision}, and this clone does not have that commit; run git submodule update --init, and git fetch inside it`,
    );
  }

  /** Follows links and enters submodules. What lies outside the repository has no revisions, and comes from the disk. */
  private resolve(location: string, hops = 0): [FileTree, string] {
    if (!(location + path.sep).startsWith(path.join(this.root, path.sep))) return [DISK, location];
    if (!this.objects.has(location) || this.links.has(location)) {
      const segments = path.relative(this.root, location).split(path.sep);
      for (let index = 1; index <= segments.length; index++) {
        const place = path.join(this.root, ...segments.slice(0, index));
        const mount = this.submodules.get(place);
        mount?.();
        this.submodules.delete(place);
        if (!this.links.has(place) || hops === MOST_LINKS) continue;
        return this.resolve(
          path.resolve(path.dirname(place), this.read(place).toString(), ...segments.slice(index)),
          hops + 1,
        );
      }
      if (DEPENDENCY.test(location) && !this.objects.has(location) && fs.existsSync(location)) return [DISK, location];
    }
    this.listed ??= treeOf(new Map([...this.objects.keys()].map((file) => [file, () => this.read(file)])));
    return [this.listed, location];
  }

  /** Starting git for each of thousands of files is slow, so a file brings along its like from the folders around it. */
  private read(file: string): Buffer {
    const { id, where } = this.objects.get(file)!;
    const [ending, above] = [path.extname(file), path.dirname(path.dirname(file)) + path.sep];
    if (!this.blobs.has(id) && /^\.(raml|ya?ml|json|xsd|md)$/.test(ending) && !this.fetched.has(above + ending)) {
      this.fetched.add(above + ending);
      const alike = [...this.objects].filter(
        ([name, each]) => each.where === where && name.startsWith(above) && name.endsWith(ending),
      );
      this.fetch(
        where,
        alike.map(([, each]) => each.id),
      );
    }
    this.fetch(where, [id]);
    if (!this.blobs.has(id)) throw new Error('git does not have its content, or it is too large');
    return this.blobs.get(id)!;
  }

  private fetch(where: readonly string[], ids: readonly string[]): void {
    const wanted = ids.filter((id) => !this.blobs.has(id));
    const output = wanted.length > 0 ? git(where, ['cat-file', '--batch'], `${wanted.join('\n')}\n`) : undefined;
    for (let offset = 0; output && offset < output.length;) {
      const start = output.indexOf('\n', offset) + 1;
      const [id = '', , size] = output.toString('latin1', offset, start - 1).split(' ');
      if (size !== undefined) this.blobs.set(id, output.subarray(start, start + Number(size)));
      offset = size === undefined ? start : start + Number(size) + 1;
    }
  }
}

const commitOf = (revision: string, cwd: string): string | undefined =>
  line(git(['-C', cwd], ['rev-parse', '--verify', '--quiet', '--end-of-options', `${revision}^{commit}`]));

/** Also false where there is no git. */
export function isRevision(name: string, cwd: string): boolean {
  return unlessThrown(() => commitOf(name, cwd)) !== undefined;
}

export function openRevision(revision: string, cwd: string): Revision {
  const here = ['-C', cwd];
  const up = line(git(here, ['rev-parse', '--show-cdup']));
  if (up === undefined) {
    throw new SetupError(
      `"${revision}" is no file, and no revision either: git finds no repository here that it may read`,
    );
  }
  const commit = commitOf(revision, cwd);
  if (commit === undefined) {
    const isShallow = line(git(here, ['rev-parse', '--is-shallow-repository'])) === 'true';
    throw new SetupError(
      isShallow
        ? `this clone is shallow, and does not have the revision "${revision}"; fetch it, or clone with the whole history (fetch-depth: 0 in GitHub Actions, GIT_DEPTH: 0 in GitLab)`
        : `"${revision}" is neither a file nor a git revision; if it is a branch of the remote, run git fetch first`,
    );
  }
  const root = path.resolve(cwd, up);
  return { root, tree: new GitTree(root, revision, commit) };
}
