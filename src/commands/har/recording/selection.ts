// Tells the calls to one API from all else that a browser records.
import { essenceOf, formatOf } from '../../../contract/model/media-type.js';
import { SetupError } from '../../../base/data/problem.js';
import { METHODS } from '../../../contract/raml/syntax/vocabulary.js';
import { countOf } from '../../../base/text/printable.js';
import { isAssetJsonPath } from '../../../inference/names/recordings.js';
import { headerOf, type Entry, type Message } from './archive.js';
import { groupBy } from './call.js';

const BY_SCRIPT = /^(xhr|fetch|empty)$/;
const ASSET_PURPOSE = /^(script|style(sheet)?|image|font|media|audio|video|(text)?track|manifest|\w*worker)$/;
const ASSET_TYPE = /^(image|font|audio|video)\/|(css|javascript|ecmascript|wasm|manifest\+json|font-\w+)$/;
const ASSET_PATH =
  /\.([cm]?js|css|map|png|jpe?g|gif|svg|ico|webp|avif|woff2?|[ot]tf|eot|mp[34]|webm|wasm|webmanifest)$/i;

/** As much of an entry as tells a page or an asset from a call. */
export type EntrySummary = Pick<Entry, 'method' | 'url' | 'status' | 'purpose'> & {
  readonly response: Pick<Message, 'contentType'>;
};

export function isAsset({ method, url, status, purpose, response }: EntrySummary): boolean {
  const { pathname } = new URL(url);
  if (method !== 'GET' && method !== 'HEAD') return false;
  if (ASSET_PURPOSE.test(purpose) || isAssetJsonPath(pathname)) return true;
  // `/packages/chart.js` may well be an API's resource.
  if (formatOf(response.contentType) === 'json' && status < 300) return false;
  return ASSET_TYPE.test(essenceOf(response.contentType)) || ASSET_PATH.test(pathname);
}

export function isPage({ method, status, purpose, response }: EntrySummary): boolean {
  if (method !== 'GET') return false;
  const isHtml = essenceOf(response.contentType).includes('html');
  // A gateway's error page still answers an API call.
  if (BY_SCRIPT.test(purpose)) return isHtml && status < 300;
  return isHtml || (/^(document|i?frame)$/.test(purpose) && status >= 300);
}

/** Browsers do not always export the request header that marks a preflight. */
function isPreflight({ method, purpose, request, response }: Entry): boolean {
  const marks = [
    headerOf(request, 'access-control-request-method'),
    headerOf(response, 'access-control-allow-methods'),
  ];
  const isBare = !response.text || formatOf(response.contentType) !== 'json';
  return method === 'OPTIONS' && (purpose === 'preflight' || isBare || marks.some(Boolean));
}

function isStream({ status, purpose, response }: Entry): boolean {
  return status === 101 || /^(websocket|eventsource)$/.test(purpose) || /event-stream/i.test(response.contentType);
}

/** The first rule that holds names what an entry is. */
const LEFT_OUT: readonly [noun: string, holds: (entry: Entry) => boolean][] = [
  ['non-HTTP URL', ({ url }) => !/^https?:/i.test(url) || !URL.canParse(url)],
  ['stream', isStream],
  ['preflight', isPreflight],
  ['static asset', isAsset],
  ['page', isPage],
  ['beacon', ({ purpose }) => /^(ping|beacon|report|csp.*report)$/.test(purpose)],
  ['failed request', ({ status }) => !Number.isInteger(status) || status < 200 || status > 599],
  ['cached response', ({ status }) => status === 304],
  ['non-RAML method', ({ method }) => !METHODS.has(method.toLowerCase()) || method === 'CONNECT'],
];

export interface Selection {
  readonly entries: readonly Entry[];
  readonly notes: readonly string[];
}

/** The host with the most JSON answers. A tracker's URL quotes the page's, so a match in the query counts last. */
function byLikelihood(entries: readonly Entry[], filter: string): [origin: string, entries: Entry[]][] {
  const named = (own: Entry[]): number => Number(own.some(({ url }) => url.split('?')[0]!.includes(filter)));
  const inJson = (own: Entry[]): number =>
    own.filter(({ response }) => formatOf(response.contentType) === 'json').length;
  return [...groupBy(entries, ({ url }) => new URL(url).origin)].sort(
    ([, a], [, b]) => named(b) - named(a) || inJson(b) - inJson(a) || b.length - a.length,
  );
}

export function selectEntries(all: readonly Entry[], name: string, filter = ''): Selection {
  const matching = all.filter(({ url }) => url.includes(filter));
  if (all.length === 0) throw new SetupError(`${name} holds no requests`);
  if (matching.length === 0) throw new SetupError(`no URL in ${name} contains "${filter}"`);

  const kinds = groupBy(matching, (entry) => LEFT_OUT.find(([, holds]) => holds(entry))?.[0]);
  const counts = [...kinds].flatMap(([noun, entries]) => (noun === undefined ? [] : countOf(entries.length, noun)));
  const advice = kinds.has('cached response') ? '; to keep cached ones, record with the cache disabled' : '';
  const [chosen, ...others] = byLikelihood(kinds.get(undefined) ?? [], filter);
  if (!chosen) throw new SetupError(`${name} holds no API calls, only ${counts.join(', ')}${advice}`);

  const hosts = others.map(([origin, entries]) => `${origin} (${entries.length})`).join(', ');
  const notes = [
    ...(counts.length > 0 ? [`left out ${counts.join(', ')}${advice}`] : []),
    ...(others.length > 0 ? [`left out the calls to ${hosts}; --filter chooses another host`] : []),
  ];
  return { entries: chosen[1], notes };
}
