import type { Contract, DocumentationPage } from '../model/contract.js';
import { SetupError, type Problem } from '../../base/data/problem.js';
import { displayPath } from '../../base/system/files.js';
import { readAnnotations } from './annotations.js';
import { completeOperations } from './complete.js';
import { Documents } from './files/documents.js';
import { FileStore, type StoreOptions } from './files/file-store.js';
import { Layout } from './syntax/layout.js';
import { MessageReader } from './messages.js';
import { child, itemsOf, textOf } from './syntax/node.js';
import type { Node } from './syntax/tree.js';
import { basePathOf, withPathsInHost } from './paths.js';
import { Problems } from './syntax/problems.js';
import type { Reading } from './reading.js';
import { ResourceReader, type Readers } from './resources.js';
import { mediaTypesOf, mergeChain, readRootChain } from './files/root.js';
import { createNamespace } from './syntax/scope.js';
import { SecurityReader } from './security.js';
import { positionOf } from './syntax/source.js';
import { TypeReader } from './types/types.js';

/** A contract together with the state that read it, for checks that look at the text as written. */
export interface ReadResult extends Readers {
  readonly contract: Contract;
}

function readDocumentation(root: Node): DocumentationPage[] {
  return itemsOf(child(root, 'documentation')).flatMap((page) => {
    const [title, content] = [textOf(child(page, 'title')), textOf(child(page, 'content'))];
    return title === undefined && content === undefined
      ? []
      : { title: title ?? 'Untitled', content: content ?? '', at: positionOf(page) };
  });
}

export function readContract(options: StoreOptions): ReadResult {
  const problems = new Problems();
  const store = new FileStore(options, problems);
  const file = store.read(options.rootFile);
  if (typeof file === 'string') {
    throw new SetupError(`cannot read the contract ${displayPath(options.rootFile, options.base)}: ${file}`);
  }

  const documents = new Documents(store, problems);
  const home = createNamespace('');
  const chain = readRootChain(file, home, documents, store);
  const layout = new Layout(problems);
  const fragment = chain.at(-1)!.header?.fragment;
  const gaps: Problem[] = [];
  const root =
    fragment === undefined || fragment === 'Library' ? layout.root(mergeChain(chain), gaps) : mergeChain(chain);
  documents.declare(root, home);
  documents.readLibraries();

  const reading: Reading = {
    version: chain.at(-1)!.header?.version === '0.8' ? '0.8' : '1.0',
    problems,
    store,
    documents,
    namespaces: [home, ...documents.libraries.values()],
    defaultMediaTypes: mediaTypesOf(root),
  };
  const types = new TypeReader(reading);
  const messages = new MessageReader(reading, types, layout);
  const readers: Readers = { reading, layout, types, messages, security: new SecurityReader(reading, messages) };

  const [title, version, description, baseUri] = ['title', 'version', 'description', 'baseUri'].map((key) =>
    textOf(child(root, key)),
  );
  if (title === undefined && fragment === undefined) problems.slip(root, 'the contract has no title');
  readAnnotations(root, reading);
  const basePath = basePathOf(withPathsInHost(baseUri ?? '', child(root, 'baseUriParameters')), version);
  const baseUriParameters = messages.parameters(child(root, 'baseUriParameters') ?? child(root, 'uriParameters'), true);
  const resourceReader = new ResourceReader(readers, { root, basePath });
  const resources = fragment === undefined ? resourceReader.readAll(baseUriParameters) : [];
  const operations = [...resourceReader.operations.values()];

  gaps.push(...resourceReader.gaps);
  types.finish();
  messages.dropUnfitStrayExamples();
  const hasFaults = problems.hasInexcusableFault() || [...types.declarations.keys()].some(({ fault }) => fault);
  completeOperations(operations, version, hasFaults);
  problems.excuseUnneeded([...gaps, ...operations.flatMap(({ faults }) => faults)]);
  const contract: Contract = {
    ramlVersion: reading.version,
    fragment: chain[0]!.header?.fragment,
    title: title ?? file.name,
    version,
    description,
    baseUri,
    baseUriParameters,
    basePath,
    documentation: readDocumentation(root),
    resources,
    operations,
    types: types.types,
    securitySchemes: readers.security.schemes(),
    problems: problems.all(),
    gaps: [...new Set(gaps)],
    files: [...store.files.values()],
  };
  return { ...readers, contract };
}
