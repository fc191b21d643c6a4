import path from 'node:path';
import { messageOf } from '../../../base/data/problem.js';
import { createShape, type Shape, type XmlSchema } from '../../model/shape.js';
import { findXsdDeclaration } from '../../schema/xsd.js';
import { parseXml, type XmlElement } from '../../../base/text/xml.js';
import { isUrl } from '../files/file-finder.js';
import type { ScalarNode, Source } from '../syntax/tree.js';
import type { Reading } from '../reading.js';
import { positionOf, SourceError } from '../syntax/source.js';

const IMPORT =
  /<!--[\s\S]*?-->|(<(?:[\w.-]+:)?(?:import|include|redefine)\b[^>]*?\bschemaLocation\s*=\s*)(["'])(.*?)\2/g;

function parseSchemaFile(source: Source, text: string): XmlElement {
  try {
    return parseXml(text);
  } catch (error) {
    // The parser counts from the first line that is not blank, and starts its message with "line:column: ".
    const [, line, column, reason] = /^(\d+):(\d+): (.*?)\.?$/s.exec(messageOf(error)) ?? [];
    if (!reason || text !== source.text) throw error;
    const blankLines = /^\s*/.exec(text)![0].split('\n').length - 1;
    throw new SourceError(reason, {
      file: source.name,
      line: blankLines + Number(line),
      column: Number(column) || 1,
    });
  }
}

/** The validator sees no disk, so each imported file is gathered and given a flat name. */
function gatherFiles(site: ScalarNode, { store }: Reading): XmlSchema['files'] {
  const files: { fileName: string; contents: string }[] = [];
  const names = new Map<string, string>();

  function add(source: Source, text: string): string {
    const file = { fileName: `schema-${files.length}.xsd`, contents: '' };
    names.set(source.path, file.fileName);
    files.push(file);
    if (parseSchemaFile(source, text).name !== 'schema') {
      throw new Error(`the root element in ${source.name} is not xs:schema`);
    }
    const withoutDeclaration = text.trimStart().replace(/^<\?xml[^>]*\?>/, '');
    file.contents = withoutDeclaration.replace(IMPORT, (whole, start?: string, _quote?: string, location = '') => {
      if (start === undefined) return whole;
      const written = String(location);
      let imported = store.follow(written, { source, offset: 0 });
      if (typeof imported === 'string' && isUrl(written)) {
        imported = store.follow(path.posix.basename(written), { source, offset: 0 });
      }
      if (typeof imported === 'string') throw new Error(`cannot import ${written}: ${imported}`);
      return `${start}"${names.get(imported.path) ?? add({ ...imported, scope: source.scope }, imported.text)}"`;
    });
    return file.fileName;
  }

  add(site.source, site.text);
  return files;
}

export function readXmlSchema(site: ScalarNode, reading: Reading): Shape {
  const shape = createShape('any', positionOf(site));
  try {
    const schema = { files: gatherFiles(site, reading), root: site.fragment };
    if (schema.root && !findXsdDeclaration(schema, schema.root)) {
      throw new Error(`it has no element or type "${schema.root}"`);
    }
    shape.xmlSchema = schema;
  } catch (error) {
    shape.fault = reading.problems.fault(
      error instanceof SourceError ? error.at : site,
      `the XML Schema cannot be used: ${messageOf(error)}`,
    );
  }
  return shape;
}
