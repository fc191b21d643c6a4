// The entries of a HAR file as exchanges. Recorders keep less than went over the wire, and each in its own way.
import fs from 'node:fs';
import path from 'node:path';
import { formatOf } from '../../contract/model/media-type.js';
import { percentDecode, percentEncode } from '../../contract/model/path-template.js';
import { SetupError } from '../../base/data/problem.js';
import { headerOf, readArchive, type Entry, type Message } from '../har/recording/archive.js';
import { isFile } from '../../base/system/files.js';
import { groupFields } from '../../contract/wire/parameters.js';
import { isCredentialHeader, type Observed, type ObservedMessage } from './observed.js';

const UNRECORDED = 'was not recorded';
/** Where Firefox cuts a body unless it is told otherwise. */
const FIREFOX_LIMIT = 2 ** 20;
const CHARSET = /;\s*charset="?([\w-]+)"?/i;

/** Text in a recording is Unicode already, whatever charset it was sent in. */
function asUtf8({ contentType, text = '', isBase64 }: Message): string {
  const charset = CHARSET.exec(contentType)?.[1] ?? (formatOf(contentType) === 'xml' ? 'its own' : 'utf-8');
  const isSame = /^utf-?8$/i.test(charset) || (!/^utf/i.test(charset) && !/[^\0-\x7f]/.test(text));
  return isBase64 || text === '' || isSame ? contentType : `${contentType.replace(CHARSET, '')}; charset=utf-8`;
}

function headersOf(message: Message, hasBody: boolean): Pick<ObservedMessage, 'headers' | 'repeated'> {
  // Browsers join repeated headers with line breaks, and list the pseudo-headers of HTTP/2.
  const lines = groupFields(
    message.headers.flatMap(([name, value]) =>
      name.startsWith(':') ? [] : value.split('\n').map((line) => [name.toLowerCase(), line] as const),
    ),
  );
  const joined = Array.from(
    lines,
    ([name, texts]) => [name, name === 'set-cookie' ? texts : texts.join(name === 'cookie' ? '; ' : ', ')] as const,
  );
  // Chrome makes up a type where the server sent none.
  const hasType = lines.has('content-type') || (hasBody && /^\w+\//.test(message.contentType));
  return {
    headers: { ...Object.fromEntries(joined), ...(hasType && { 'content-type': asUtf8(message) }) },
    repeated: new Map([...lines].filter(([, texts]) => texts.length > 1)),
  };
}

function keptBytes({ text, isBase64, attachment }: Message, folder: string): Buffer | undefined {
  if (text) return Buffer.from(text, isBase64 ? 'base64' : 'utf8');
  const file = attachment && path.join(folder, path.basename(attachment));
  return file && isFile(file) ? fs.readFileSync(file) : undefined;
}

const lengthOf = (message: Message): number => Number(headerOf(message, 'content-length') ?? NaN);

function requestBody({ request, fields }: Entry, folder: string): Buffer | string {
  const format = formatOf(request.contentType);
  const kept = keptBytes(request, folder);
  if (kept) {
    // Browsers leave out the files of an upload, and spoil other bytes by reading them as text.
    const mayBeSpoilt = format === 'multipart' || format === 'binary' || headerOf(request, 'content-encoding');
    const isWhole = Number.isNaN(lengthOf(request)) ? !kept.includes('\uFFFD') : lengthOf(request) === kept.length;
    return mayBeSpoilt && !isWhole ? 'was not recorded whole' : kept;
  }
  if (format === 'form' && fields.length > 0) {
    // Chrome leaves these encoded, and Firefox does not.
    const encode = (text: string): string => percentEncode(percentDecode(text) ?? text);
    return Buffer.from(fields.map(({ name, value }) => `${encode(name)}=${encode(value)}`).join('&'));
  }
  const hadNone = request.contentType === '' && fields.length === 0 && !(request.size > 0 || lengthOf(request) > 0);
  return hadNone || lengthOf(request) === 0 ? Buffer.alloc(0) : UNRECORDED;
}

function responseBody({ response }: Entry, folder: string): Buffer | string {
  const length = lengthOf(response);
  const isEmpty = length === 0 || (response.text === '' && response.size === 0 && !(length > 0));
  return keptBytes(response, folder) ?? (isEmpty ? Buffer.alloc(0) : UNRECORDED);
}

function messageOf(message: Message, body: Buffer | string): ObservedMessage {
  const size = Math.max(message.size, lengthOf(message) || 0);
  return {
    ...headersOf(message, body.length > 0),
    body,
    mayBeShortened: size > body.length || message.text?.length === FIREFOX_LIMIT,
  };
}

/** `name` is what messages call the file. */
export function readExchanges(file: string, name: string): Observed[] {
  if (/\.zip$/i.test(file)) throw new SetupError(`${name} is a zip; unpack it, and name the .har file in it`);
  // Chrome records its own redirects, such as those of HSTS, as if a server had sent them.
  const entries = readArchive(file, name).filter(
    ({ url, response }) =>
      /^https?:/i.test(url) && URL.canParse(url) && !headerOf(response, 'non-authoritative-reason'),
  );
  const hasCredentials = entries.some(({ request, response }) =>
    [...request.headers, ...response.headers].some(([name]) => isCredentialHeader(name)),
  );
  const folder = path.dirname(file);
  return entries.map((entry) => {
    const { method, status, durationMs, purpose, creator } = entry;
    const { origin, pathname, search } = new URL(entry.url);
    return {
      method,
      origin,
      path: pathname + search,
      // A response's body is recorded unpacked, and a request's as it was sent.
      request: { ...messageOf(entry.request, requestBody(entry, folder)), isPacked: true },
      response: status < 100 ? undefined : { ...messageOf(entry.response, responseBody(entry, folder)), status },
      durationMs,
      purpose,
      isSanitised: creator === 'WebInspector' && !hasCredentials,
    };
  });
}
