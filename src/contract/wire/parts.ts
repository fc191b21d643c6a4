// The syntax of a multipart body (RFC 2046, RFC 7578). Node.js's own reader and busboy take only form-data, and
// refuse some lawful spellings of its headers.
import { essenceOf, identityOf, mediaTypeParameter, parametersOf } from '../model/media-type.js';
import { percentDecode } from '../model/path-template.js';

export interface Part {
  readonly name?: string;
  readonly content: Buffer;
  readonly mediaType?: string;
  readonly fileName?: string;
}

const BOUNDARY = /^[\w'()+,./:=?-]{1,70}$/;

function partHeaders({ name, mediaType, fileName }: Part, kind: string): string[] {
  const quoted = (text: string): string => `"${text.replace(/["\r\n\\]/g, encodeURIComponent)}"`;
  const disposition = [
    kind === 'multipart/form-data' ? 'form-data' : fileName === undefined ? 'inline' : 'attachment',
    ...(name === undefined ? [] : [`name=${quoted(name)}`]),
    ...(fileName === undefined ? [] : [`filename=${quoted(fileName)}`]),
  ];
  return [
    `Content-Disposition: ${disposition.join('; ')}`,
    ...(mediaType ? [`Content-Type: ${mediaType.replace(/[\r\n]/g, ' ')}`] : []),
  ];
}

function withBoundary(mediaType: string, boundary: string, rootType?: string): string {
  const type = parametersOf(mediaType).get('type') ?? rootType;
  const isRelated = essenceOf(mediaType) === 'multipart/related' && type !== undefined;
  const written = /^[\w'+.-]+$/.test(boundary) ? boundary : `"${boundary}"`;
  return `${identityOf(mediaType)}${isRelated ? `; type="${type}"` : ''}; boundary=${written}`;
}

/** The boundary is fixed, so that one plan gives the same bytes in every run. */
export function writeParts(parts: readonly Part[], mediaType: string): { contentType: string; bytes: Buffer } {
  const declared = mediaTypeParameter(mediaType, 'boundary') ?? '';
  let boundary = BOUNDARY.test(declared) ? declared : 'raml-runner-boundary';
  while (parts.some(({ content }) => content.includes(`--${boundary}`))) boundary += '-x';
  const chunks = parts.flatMap((part) => [
    Buffer.from(`--${boundary}\r\n${partHeaders(part, essenceOf(mediaType)).join('\r\n')}\r\n\r\n`),
    part.content,
    Buffer.from('\r\n'),
  ]);
  return {
    contentType: withBoundary(mediaType, boundary, parts[0]?.mediaType ?? 'text/plain'),
    bytes: Buffer.concat([...chunks, Buffer.from(`--${boundary}--\r\n`)]),
  };
}

/** An example that is a whole multipart body, with the line ends that the wire needs. Undefined for any other text. */
export function writtenInFull(text: string, mediaType: string): { contentType: string; text: string } | undefined {
  const boundary = /^--(\S+)[ \t]*\r?\n/.exec(text.trimStart())?.[1];
  if (boundary === undefined) return undefined;
  const closed = text.includes(`--${boundary}--`) ? text.trim() : `${text.trim()}\n--${boundary}--`;
  return { contentType: withBoundary(mediaType, boundary), text: `${closed.replace(/\r?\n/g, '\r\n')}\r\n` };
}

/** `filename*=utf-8''na%C3%AFve.txt` wins over `filename`, and browsers write a quote or a line end as `%22`. */
function parameterIn(parameters: ReadonlyMap<string, string>, name: string): string | undefined {
  const extended = parameters.get(`${name}*`)?.replace(/^[^']*'[^']*'/, '');
  if (extended !== undefined) return percentDecode(extended) ?? extended;
  return parameters.get(name)?.replace(/%(22|0[ad]|5c)/gi, decodeURIComponent);
}

function readPart(bytes: Buffer): Part {
  const end = bytes.indexOf('\r\n\r\n');
  const head = bytes.toString('utf8', 0, end < 0 ? bytes.length : end).replace(/\r\n[ \t]+/g, ' ');
  const header = (name: string): string | undefined => new RegExp(`^${name}[ \\t]*:(.*)`, 'im').exec(head)?.[1]!.trim();
  const disposition = parametersOf(header('content-disposition') ?? '');
  const content = bytes.subarray(end < 0 ? bytes.length : end + 4);
  const isBase64 = header('content-transfer-encoding')?.toLowerCase() === 'base64';
  return {
    name: parameterIn(disposition, 'name') ?? header('content-id')?.replace(/^<|>$/g, ''),
    fileName: parameterIn(disposition, 'filename'),
    mediaType: header('content-type'),
    content: isBase64 ? Buffer.from(content.toString('latin1'), 'base64') : content,
  };
}

/** Throws where the body is not made of parts. */
export function readParts(bytes: Buffer, contentType: string): Part[] {
  const boundary = mediaTypeParameter(contentType, 'boundary');
  if (!boundary) throw new Error('Content-Type names no boundary');
  const whole = Buffer.concat([Buffer.from('\r\n'), bytes]);
  const delimiter = `\r\n--${boundary}`;
  const parts: Part[] = [];
  let start: number | undefined;
  for (let at = whole.indexOf(delimiter); at >= 0; at = whole.indexOf(delimiter, at + 1)) {
    const after = at + Buffer.byteLength(delimiter);
    const [ending] = /^(--|[ \t]*(?=\r\n))/.exec(whole.toString('latin1', after, after + 80)) ?? [];
    if (ending === undefined) continue;
    if (start !== undefined) parts.push(readPart(whole.subarray(start, at)));
    if (ending === '--') return parts;
    start = after + ending.length;
  }
  throw new Error(start === undefined ? `no line starts with --${boundary}` : `it does not end in --${boundary}--`);
}
