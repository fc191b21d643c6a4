// From a HAR file to the calls of one API. No secret gets past this point.
import { countOf } from '../../../base/text/printable.js';
import { isHeaderName } from '../../../contract/wire/http.js';
import { parseFields } from '../../../contract/wire/parameters.js';
import { headerOf, isInCodePage, readArchive, type Entry } from './archive.js';
import type { Call } from './call.js';
import { fieldsAsValue, requestContent, responseContent } from './content.js';
import { KnownSecrets } from '../secrets/known-secrets.js';
import { bareToken, Redactor } from '../secrets/redaction.js';
import { isSecretName } from '../../../inference/names/secrets.js';
import { isApiHeader, isTransportHeader } from '../../../inference/names/recordings.js';
import { selectEntries } from './selection.js';

export interface Recording {
  readonly calls: readonly Call[];
  /** What the user should know about what was left out. */
  readonly notes: readonly string[];
}

/** HTTP/2 writes names in lower case and HTTP/1 in any, so they get one spelling. */
function ownHeaders({ request }: Entry): Record<string, string> {
  const own = request.headers.filter(
    ([name, value]) =>
      isHeaderName(name) && value !== '' && (isApiHeader(name) || isSecretName(name)) && !isTransportHeader(name),
  );
  const respelt = (name: string): string => name.toLowerCase().replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
  return Object.fromEntries(own.map(([name, value]) => [respelt(name), value]));
}

function toCall(entry: Entry): Call {
  const { origin, pathname, search } = new URL(entry.url);
  return {
    method: entry.method,
    origin,
    segments: pathname.split('/').slice(1),
    // Browsers disagree on whether `queryString` is decoded, so the URL is read instead.
    query: fieldsAsValue(parseFields(search)),
    headers: ownHeaders(entry),
    body: requestContent(entry),
    status: entry.status,
    location: headerOf(entry.response, 'location'),
    answer: responseContent(entry),
    hidden: [],
  };
}

function secretsOf(entries: readonly Entry[], calls: readonly Call[]): KnownSecrets {
  const known = new KnownSecrets();
  for (const entry of entries) {
    known.learnEntry(entry);
    known.learnData(requestContent(entry)?.value);
    // The login may be on another host. Pages and scripts are too large, and too full of the word "token", to search.
    if (/json|xml|urlencoded/i.test(entry.response.contentType) && !/html|svg/i.test(entry.response.contentType)) {
      known.learnData(responseContent(entry)?.value);
    }
  }
  for (const call of calls) known.learn('token', bareToken(call)?.trim() ?? '');
  return known;
}

/** `name` is what messages call the file; `filter` is text that a URL must contain. */
export function readRecording(file: string, name: string, filter?: string): Recording {
  const all = readArchive(file, name);
  const { entries, notes } = selectEntries(all, name, filter);
  const calls = entries.map(toCall);
  const redactor = new Redactor(secretsOf(all, calls));
  const bodiless = calls.filter(
    ({ answer }) => answer?.mediaType.endsWith('json') && answer.value === undefined,
  ).length;
  return {
    calls: calls.map((call) => redactor.redact(call)),
    notes: [
      ...(isInCodePage(file)
        ? [`${name} is not UTF-8 and was read as Windows-1252; if text looks wrong, save it as UTF-8`]
        : []),
      ...notes,
      ...(bodiless > 0 ? [`${countOf(bodiless, 'JSON response')} had no readable body, and so gave no type`] : []),
    ],
  };
}
