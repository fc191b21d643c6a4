import type { SourceFile } from '../../model/contract.js';
import { LIMITS } from '../../../base/data/limits.js';
import { SetupError } from '../../../base/data/problem.js';
import type { Document, Documents } from './documents.js';
import type { FileStore } from './file-store.js';
import { readHeader } from './header.js';
import { merge } from '../syntax/merge.js';
import { child, itemsOf, textOf } from '../syntax/node.js';
import type { Namespace, Node } from '../syntax/tree.js';
import { positionOf, SourceError } from '../syntax/source.js';

export function mediaTypesOf(root: Node): string[] {
  return itemsOf(child(root, 'mediaType')).flatMap((item) => textOf(item) ?? []);
}

/** The root document and, below an overlay or extension, those that it extends: the API itself comes last. */
export function readRootChain(first: SourceFile, home: Namespace, documents: Documents, store: FileStore): Document[] {
  const chain: Document[] = [];
  for (let file = first; ;) {
    const document = parseRoot(file, home, documents);
    chain.push(document);
    const site = child(document.root, 'extends');
    const fragment = document.header?.fragment;
    if (!site && fragment !== 'Overlay' && fragment !== 'Extension') return chain;
    const at = positionOf(site ?? document.root);
    const written = textOf(site);
    if (!site || written === undefined) {
      throw new SetupError(`an overlay or extension needs "extends" with the path of its base`, at);
    }
    const base = store.follow(written, site);
    if (typeof base === 'string') throw new SetupError(`cannot read the base ${written}: ${base}`, at);
    if (chain.some((link) => link.file === base) || chain.length > LIMITS.includeDepth) {
      throw new SetupError(
        `files extend each other: ${[...chain.map((link) => link.file.name), base.name].join(' > ')}`,
        at,
      );
    }
    file = base;
  }
}

function notRaml(text: string): string {
  if (/^\s*\{\s*"log"\s*:/.test(text)) return 'this is a HAR recording, not RAML; raml-runner check judges it';
  return /(^|[{,])\s*["']?(openapi|swagger)["']?\s*:\s*["']?\d/m.test(text)
    ? 'this is OpenAPI, not RAML; raml-runner reads RAML 0.8 and 1.0 only, so name the RAML edition of this API'
    : 'this is not a RAML contract: the first line must be "#%RAML 1.0" or "#%RAML 0.8"';
}

function parseRoot(file: SourceFile, home: Namespace, documents: Documents): Document {
  const at = { file: file.name, line: 1, column: 1 };
  let document: Document;
  try {
    document = documents.parse(file, home);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    throw readHeader(file.text) ? new SetupError(error.message, error.at) : new SetupError(notRaml(file.text), at);
  }
  const { header, root } = document;
  if (!header) throw new SetupError(notRaml(file.text), at);
  if (header.version !== '1.0' && header.version !== '0.8') {
    throw new SetupError(`RAML ${header.version} does not exist; use 1.0 or 0.8`, at);
  }
  if (root.kind === 'broken') throw new SetupError(root.problem.message, root.problem.at);
  if (root.kind !== 'map' && !header.fragment) {
    throw new SetupError('a contract must be a map with a title and resources', at);
  }
  return document;
}

/** Lays each overlay and extension over its base. */
export function mergeChain(chain: readonly Document[]): Node {
  const roots = chain.map(({ root }) => root);
  const defaultMediaTypes = roots.map(mediaTypesOf).find((mediaTypes) => mediaTypes.length > 0) ?? [];
  return roots.reduceRight((base, extension) =>
    merge(extension, base, { version: '1.0', defaultMediaTypes, nearComesLast: true }),
  );
}
