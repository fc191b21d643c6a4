import { alternativesOf, propertyNamed, type Shape } from '../contract/shape.js';
import type { ValueObject } from '../contract/value.js';
import { fileKindFor } from '../values/files.js';
import { fileBytes } from './charset.js';
import { groupFields, toText, type Fields } from './parameters.js';

export interface Part {
  readonly name: string;
  readonly content: string | Buffer;
  readonly mediaType?: string;
  readonly fileName?: string;
}

export function multipartParts(shape: Shape, form: ValueObject): Part[] {
  return Object.entries(form).flatMap(([name, value]) => {
    const declared = alternativesOf(shape)
      .map((member) => propertyNamed(member, name)?.shape)
      .find(Boolean);
    const [first] = declared ? alternativesOf(declared.items ?? declared) : [];
    const kind = first?.kind === 'file' ? fileKindFor(first.fileTypes) : undefined;
    return (Array.isArray(value) ? value : [value]).map((item): Part => {
      // A scenario test may give a file as bytes.
      if (item instanceof Uint8Array) {
        return {
          name,
          content: Buffer.from(item),
          mediaType: kind?.mediaType,
          fileName: `${name}.${kind?.extension ?? 'bin'}`,
        };
      }
      const mediaType = kind?.mediaType ?? (typeof item === 'object' && item !== null ? 'application/json' : undefined);
      return { name, content: toText(item), mediaType, fileName: kind && `${name}.${kind.extension}` };
    });
  });
}

/** The boundary is fixed, so that one plan gives the same bytes in every run. */
export function encodeMultipart(parts: readonly Part[]): { contentType: string; bytes: Buffer } {
  let boundary = 'raml-runner-boundary';
  while (parts.some(({ name, content }) => content.includes(boundary) || name.includes(boundary))) boundary += '-x';
  const quoted = (text: string): string => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const chunks = parts.flatMap(({ name, content, mediaType, fileName }) => {
    const disposition = `form-data; name=${quoted(name)}${fileName ? `; filename=${quoted(fileName)}` : ''}`;
    const head = `--${boundary}\r\nContent-Disposition: ${disposition}\r\n${mediaType ? `Content-Type: ${mediaType}\r\n` : ''}\r\n`;
    return [
      Buffer.from(head),
      fileName && typeof content === 'string' ? fileBytes(content) : Buffer.from(content),
      Buffer.from('\r\n'),
    ];
  });
  return {
    contentType: `multipart/form-data; boundary=${boundary}`,
    bytes: Buffer.concat([...chunks, Buffer.from(`--${boundary}--\r\n`)]),
  };
}

/** The fields of a multipart body, and the media type of each file among them. */
export async function decodeMultipart(
  bytes: Buffer,
  contentType: string,
): Promise<{ fields: Fields; fileTypes: Fields }> {
  const form = await new Response(bytes, { headers: { 'content-type': contentType } }).formData();
  const fields: [string, string][] = [];
  const fileTypes: [string, string][] = [];
  for (const [name, entry] of form) {
    if (typeof entry !== 'string') fileTypes.push([name, entry.type]);
    fields.push([name, typeof entry === 'string' ? entry : Buffer.from(await entry.arrayBuffer()).toString('latin1')]);
  }
  return { fields: groupFields(fields), fileTypes: groupFields(fileTypes) };
}
