import { cached } from '../../../base/data/cache.js';
import type { SourceFile } from '../../model/contract.js';
import { LIMITS } from '../../../base/data/limits.js';
import { SetupError, type Problem } from '../../../base/data/problem.js';
import { brokenNode, scalarNode, without } from '../syntax/build.js';
import type { FileStore } from './file-store.js';
import { headerLine, readHeader, type Header } from './header.js';
import { child, entriesOf, isEmpty, itemsOf, textOf } from '../syntax/node.js';
import { DECLARATION_KINDS, type Namespace, type Node, type ScalarNode, type Scope } from '../syntax/tree.js';
import type { Problems } from '../syntax/problems.js';
import { createNamespace } from '../syntax/scope.js';
import { createSource, positionOf, SourceError } from '../syntax/source.js';
import { tokenise } from '../syntax/yaml-events.js';
import { buildTree } from '../syntax/yaml.js';

/** One parsed file, with its includes in place and without its `uses`. */
export interface Document {
  readonly file: SourceFile;
  readonly header?: Header;
  readonly root: Node;
  /** False for the root file, the files that it extends, and libraries. */
  readonly isIncluded: boolean;
}

/** Follows `!include` and `uses`. */
export class Documents {
  /** Every YAML file read, for checks that go file by file. */
  readonly all: Document[] = [];
  readonly libraries = new Map<string, Namespace>();
  /** Libraries that could not be read, and lists of declarations that could not. */
  readonly unreadable: { readonly fault: Problem; readonly alias?: string }[] = [];
  private readonly included = new Map<Scope, Map<string, Node>>();
  private chain: SourceFile[] = [];
  private readonly pendingLibraries: (() => void)[] = [];

  constructor(
    private readonly store: FileStore,
    private readonly problems: Problems,
  ) {}

  /** Throws SourceError. `outer` is the scope of the including file. */
  parse(file: SourceFile, home: Namespace, outer?: Scope): Document {
    const header = readHeader(file.text);
    const mayUse =
      outer === undefined || (file.text.includes('uses') && (header !== undefined || /^uses:/m.test(file.text)));
    const scope: Scope = mayUse ? { home, uses: new Map(), outer } : outer;
    const { source, events } = tokenise(createSource(file, scope), this.problems);
    if (header && !header.isExact) {
      this.problems.slip({ source, offset: 0 }, `the first line should read "${headerLine(header)}"`);
    }
    this.chain.push(file);
    try {
      const tree = buildTree(source, events, { problems: this.problems, include: (path) => this.include(path) });
      const document = {
        file,
        header,
        root: mayUse ? this.applyUses(tree, scope) : tree,
        isIncluded: outer !== undefined,
      };
      this.all.push(document);
      return document;
    } finally {
      this.chain.pop();
    }
  }

  /** Reads the libraries named so far. They wait in a queue, so libraries may use each other in a cycle. */
  readLibraries(): void {
    for (const read of this.pendingLibraries) read();
    this.pendingLibraries.length = 0;
  }

  /** Enters the types, traits and so on of a root or library document. RAML 0.8 writes each as a list of maps. */
  declare(root: Node, namespace: Namespace): void {
    for (const key of ['schemas', ...DECLARATION_KINDS] as const) {
      const table = namespace[key === 'schemas' ? 'types' : key];
      for (const group of itemsOf(child(root, key))) {
        if (group.kind === 'broken') this.unreadable.push({ fault: group.problem });
        else if (group.kind !== 'map' && !isEmpty(group)) {
          this.problems.slip(group, `${key} must map names to declarations`);
        }
        for (const entry of entriesOf(group)) table.set(entry.key.text, entry);
      }
    }
  }

  private applyUses(tree: Node, scope: Scope): Node {
    const uses = child(tree, 'uses');
    const namesFiles = entriesOf(uses).every(({ value }) => value.kind !== 'scalar' || /[./]/.test(value.text));
    if (!uses || (scope.outer && (uses.kind !== 'map' || !namesFiles))) return tree;
    if (uses.kind !== 'map' && !isEmpty(uses)) this.problems.slip(uses, 'uses must map names to library files');
    for (const { key, value } of itemsOf(uses).flatMap(entriesOf)) {
      scope.uses.set(key.text, this.library(key.text, value));
    }
    return without(tree, ({ key }) => key.text === 'uses');
  }

  private library(alias: string, site: Node): Namespace | undefined {
    // `lib: !include lib.raml` has already been replaced by the file's content.
    const isIncluded = site.kind === 'map' && site.source.path !== this.chain.at(-1)?.path;
    if (isIncluded) this.problems.slip(site, 'uses takes the path of a library, without !include');
    const written = textOf(site) ?? '';
    const file = isIncluded ? this.store.read(site.source.path) : this.store.follow(written, site);
    if (typeof file === 'string') {
      this.unreadable.push({
        alias,
        fault: this.store.faultFor(written, site, `cannot read the library ${written}: ${file}`),
      });
      return undefined;
    }
    if (!this.libraries.has(file.path)) {
      const namespace = createNamespace(`${alias}.`);
      this.libraries.set(file.path, namespace);
      this.pendingLibraries.push(() => {
        try {
          const { header, root } = this.parse(file, namespace);
          if (header?.fragment !== 'Library') {
            this.problems.slip(site, `${file.name} does not start with "#%RAML 1.0 Library"`);
          }
          this.declare(root, namespace);
        } catch (error) {
          this.unreadable.push({ alias, fault: this.syntaxFault(error) });
        }
      });
    }
    return this.libraries.get(file.path);
  }

  private syntaxFault(error: unknown): Problem {
    if (error instanceof SourceError) return this.problems.fault(error.at, error.message);
    throw error;
  }

  private include(site: ScalarNode): Node {
    const [written = '', fragment] = site.text.trim().split('#');
    const file = this.store.follow(written, site);
    if (typeof file === 'string') {
      return brokenNode(site, this.store.faultFor(written, site, `cannot include ${written}: ${file}`));
    }

    const { scope } = site.source;
    if (!/\.(raml|ya?ml)(\?.*)?$/i.test(file.path) && !file.text.startsWith('#%RAML')) {
      const content = scalarNode({ source: createSource(file, scope), offset: 0 }, file.text, 'file');
      return fragment === undefined ? content : { ...content, fragment };
    }
    this.refuseEndlessInclude(file, site);
    const known = cached(this.included, scope, () => new Map<string, Node>());
    return cached(known, file.path, () => this.parseIncluded(file, site));
  }

  private parseIncluded(file: SourceFile, site: ScalarNode): Node {
    try {
      return this.parse(file, site.source.scope.home, site.source.scope).root;
    } catch (error) {
      return brokenNode(site, this.syntaxFault(error));
    }
  }

  private refuseEndlessInclude(file: SourceFile, site: ScalarNode): void {
    const start = this.chain.indexOf(file);
    if (start >= 0) {
      const cycle = [...this.chain.slice(start), file].map(({ name }) => name).join(' > ');
      throw new SetupError(`files include each other: ${cycle}`, positionOf(site));
    }
    if (this.chain.length > LIMITS.includeDepth) {
      throw new SetupError(`includes pass the limit of ${LIMITS.includeDepth} levels`, positionOf(site));
    }
  }
}
