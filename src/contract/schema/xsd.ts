import type { Position } from '../../base/data/position.js';
import { messageOf, SetupError } from '../../base/data/problem.js';
import type { XmlSchema } from '../model/shape.js';
import { escapeMarkup } from '../../base/text/markup.js';
import { parseXml, type XmlElement } from '../../base/text/xml.js';
import type { Mismatch } from './mismatch.js';

/** The global element or type of that name, in any of the schema's files. */
export function findXsdDeclaration({ files }: XmlSchema, name: string): XmlElement | undefined {
  const declared = files.flatMap(({ contents }) => parseXml(contents).children);
  const named = declared.filter((child) => child.attributes.get('name') === name);
  return named.find((child) => child.name === 'element') ?? named.find((child) => child.name.endsWith('Type'));
}

/** A type names no root element, so the schema gets one with the name that the document uses. */
function withRootElement(xsd: string, elementName: string, typeName: string): string {
  const schema = parseXml(xsd);
  const isDeclared = (child: XmlElement): boolean =>
    child.name === 'element' && child.attributes.get('name') === elementName;
  if (schema.children.some(isDeclared)) return xsd;
  const namespace = escapeMarkup(schema.attributes.get('targetNamespace') ?? '');
  const type = namespace ? `xmlns:own="${namespace}" type="own:${typeName}"` : `xmlns="" type="${typeName}"`;
  const element = `<root:element xmlns:root="${schema.namespace}" name="${elementName}" ${type}/>`;
  const end = xsd.lastIndexOf('</');
  return xsd.slice(0, end) + element + xsd.slice(end);
}

/** Checks a well-formed document, given both as text and parsed. */
export async function validateXsd(
  schema: XmlSchema,
  text: string,
  root: XmlElement,
  at: Position,
): Promise<Mismatch[]> {
  const [first, ...preload] = schema.files;
  let main = first!;
  if (schema.root !== undefined) {
    if (findXsdDeclaration(schema, schema.root)?.name !== 'element') {
      main = { ...main, contents: withRootElement(main.contents, root.name, schema.root) };
    } else if (root.name !== schema.root) {
      return [{ pointer: '', rule: 'xsd', expected: `the root element ${schema.root}`, actual: root.name, at }];
    }
  }
  const { validateXML, memoryPages } = await import('xmllint-wasm');
  // The text is already decoded, so its declared encoding no longer holds.
  const contents = text.trimStart().replace(/^<\?xml[^>]*\?>/, '');
  const options = { xml: { fileName: 'body.xml', contents }, schema: main, preload, maxMemoryPages: memoryPages.GiB };
  const { valid, errors } = await validateXML(options).catch((error: unknown) => {
    throw new SetupError(`the XML Schema cannot be used: ${messageOf(error).split('\n')[0]}`, at);
  });
  if (valid) return [];
  const located = errors.filter((error) => error.loc);
  return (located.length > 0 ? located : [{ message: 'it does not validate' }]).map(({ message }) => {
    const cause = message.replace(/^.*?Schemas validity error : /, '').replace(/\.$/, '');
    const element = /^Element '(?:\{[^}]*\})?([^']+)'/.exec(cause)?.[1];
    return {
      pointer: element ? `/${element}` : '',
      rule: 'xsd',
      expected: `XML valid under its schema (${cause})`,
      at,
    };
  });
}
