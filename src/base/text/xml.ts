import type * as Saxes from 'saxes';
import { LIMITS } from '../data/limits.js';
import { requireLibrary } from '../system/libraries.js';

export interface XmlElement {
  /** Without its prefix. */
  readonly name: string;
  readonly namespace: string;
  /** By local name; namespace declarations are left out. */
  readonly attributes: Map<string, string>;
  readonly children: XmlElement[];
  readonly isNil: boolean;
  text: string;
}

export const XSI_NAMESPACE = 'http://www.w3.org/2001/XMLSchema-instance';
const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

/** Throws where the text is not well-formed. Entities of a DTD are never expanded or fetched. */
export function parseXml(text: string): XmlElement {
  const parser = new (requireLibrary('saxes') as typeof Saxes).SaxesParser({ xmlns: true });
  const open: XmlElement[] = [];
  let root: XmlElement | undefined;
  parser.on('opentag', (tag) => {
    if (open.length >= LIMITS.nesting) throw new Error(`nesting passes the limit of ${LIMITS.nesting} levels`);
    const all = Object.values(tag.attributes);
    const own = all.filter(({ uri }) => uri !== XSI_NAMESPACE && uri !== XMLNS_NAMESPACE);
    const element: XmlElement = {
      name: tag.local,
      namespace: tag.uri,
      attributes: new Map(own.map(({ local, value }) => [local, value])),
      isNil: all.some(({ uri, local, value }) => uri === XSI_NAMESPACE && local === 'nil' && /^(true|1)$/.test(value)),
      children: [],
      text: '',
    };
    open.at(-1)?.children.push(element);
    open.push(element);
    root ??= element;
  });
  const addText = (piece: string): void => {
    const element = open.at(-1);
    if (element) element.text += piece;
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => open.pop());
  parser.write(text.trimStart()).close();
  if (!root) throw new Error('no root element');
  return root;
}
