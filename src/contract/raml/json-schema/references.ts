import path from 'node:path';
import { cached } from '../../../base/data/cache.js';
import { percentDecode } from '../../model/path-template.js';
import { splitPointer } from '../../../base/data/pointer.js';
import { isUrl } from '../files/file-finder.js';
import { scalarNode } from '../syntax/build.js';
import { child, unannotated } from '../syntax/node.js';
import type { Node, ScalarNode } from '../syntax/tree.js';
import type { Reading } from '../reading.js';
import { findDeclaration } from '../syntax/scope.js';
import { createSource } from '../syntax/source.js';
import { indexDocument, parseSchemaText, resolveUri, SchemaFault, type SchemaDocument } from './document.js';

/** A subschema and the document that holds it. */
export interface Subschema {
  readonly node: Node;
  readonly document: SchemaDocument;
}

const isSchemaText = (node: Node | undefined): node is ScalarNode =>
  node?.kind === 'scalar' && /^\s*\{/.test(node.text);

const decode = (text: string): string => percentDecode(text) ?? text;

/** Finds what a `$ref` points at. A URL is fetched only under --allow-remote, and only if nothing local has that id. */
export class References {
  private readonly documents = new Map<string | Node, SchemaDocument>();

  constructor(private readonly reading: Reading) {}

  documentAt(site: Node): SchemaDocument {
    const key = site.kind === 'scalar' && site.style === 'file' ? site.source.path : site;
    return cached(this.documents, key, () =>
      indexDocument(site.kind === 'scalar' ? parseSchemaText(site, this.reading.problems) : site),
    );
  }

  resolve(reference: ScalarNode, from: Subschema): Subschema {
    const { document } = from;
    const base = document.baseOf.get(from.node) ?? document.baseOf.get(document.root) ?? '';
    const [location = '', fragment = ''] = reference.text.split('#');
    const own = document.byUri.get(location === '' ? base : resolveUri(location, base));
    // With careless ids on subschemas, `#/definitions/x` still means the file's own definitions.
    const inDocument =
      (own && inner({ node: own, document }, fragment)) ??
      (location === '' ? inner({ node: document.root, document }, fragment) : undefined);
    if (inDocument) return inDocument;
    const found = location === '' ? undefined : inner(this.otherDocument(reference, location, base), fragment);
    if (!found) throw new SchemaFault(`$ref "${reference.text}" points at nothing`, reference);
    return found;
  }

  private otherDocument(reference: ScalarNode, location: string, base: string): Subschema {
    const whole = (site: Node): Subschema => ({ node: this.documentAt(site).root, document: this.documentAt(site) });
    const fromFile = (written: string): Subschema | string => {
      const file = this.reading.store.follow(decode(written).replace(/^file:(\/\/)?/, ''), reference);
      if (typeof file === 'string') return file;
      return whole(scalarNode({ source: createSource(file, reference.source.scope), offset: 0 }, file.text, 'file'));
    };
    const beside = isUrl(location) ? undefined : fromFile(location);
    if (typeof beside === 'object') return beside;

    const named = this.schemaOf(findDeclaration(reference, 'types', location)?.value);
    if (named) return whole(named);
    const byId = this.withId(resolveUri(location, base)) ?? this.withId(location);
    if (byId) return byId;
    if (!isUrl(location)) throw new SchemaFault(`cannot follow $ref "${reference.text}": ${beside}`, reference);

    // Schemas are often published under URLs that mirror their folders.
    const folder = path.posix.dirname(base);
    const mirrored = fromFile(
      location.startsWith(`${folder}/`) ? location.slice(folder.length + 1) : path.posix.basename(location),
    );
    const found = typeof mirrored === 'object' ? mirrored : fromFile(location);
    if (typeof found === 'string') throw new SchemaFault(`cannot follow $ref "${reference.text}": ${found}`, reference);
    return found;
  }

  private schemaOf(declaration: Node | undefined): Node | undefined {
    if (child(declaration, '$schema')) return declaration;
    const node = unannotated(child(declaration, 'type') ?? child(declaration, 'schema')) ?? declaration;
    return isSchemaText(node) ? node : undefined;
  }

  private withId(uri: string): Subschema | undefined {
    const declared = this.reading.namespaces.flatMap(({ types }) => [...types.values()]);
    for (const site of declared.flatMap(({ value }) => this.schemaOf(value) ?? [])) {
      try {
        this.documentAt(site);
      } catch (error) {
        // A broken schema is reported where it is used.
        if (!(error instanceof SchemaFault)) throw error;
      }
    }
    for (const document of this.documents.values()) {
      const node = document.byUri.get(uri);
      if (node) return { node, document };
    }
    return undefined;
  }
}

/** What a fragment, be it a JSON pointer or an anchor, names inside a schema. */
export function inner({ node: start, document }: Subschema, fragment: string): Subschema | undefined {
  const pointer = decode(fragment);
  if (pointer === '' || pointer === '/') return { node: start, document };
  let node = document.byUri.get(`${document.baseOf.get(start)}#${fragment}`);
  if (!node || pointer.startsWith('/')) {
    // `#definitions/x`, without the first slash, is common.
    const segments = splitPointer(pointer.startsWith('/') ? pointer : `/${pointer}`);
    const step = (at: Node | undefined, name: string): Node | undefined =>
      at?.kind === 'list' ? at.items[Number(name)] : child(at, name);
    node = segments.reduce(step, start) ?? node;
  }
  return node && { node, document };
}
