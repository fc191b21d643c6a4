// Groups calls into operations, folding the ids in their paths into URI parameters.
import { claimName } from '../../../base/text/free-name.js';
import { percentDecode } from '../../../contract/model/path-template.js';
import { isSuccessStatus } from '../../../contract/model/operation.js';
import type { Value } from '../../../base/data/value.js';
import { isPlural } from '../../../inference/names/nouns.js';
import { isBaseSegment } from '../../../inference/names/recordings.js';
import { groupBy, type Call } from '../recording/call.js';
import { addressesIn, looksLikeId } from './identifiers.js';
import { camelCase, singularOf } from '../naming.js';
import { STAND_IN } from '../secrets/redaction.js';

export interface Segment {
  /** As the contract writes it: `orders`, or `{orderId}.json`. */
  readonly text: string;
  readonly parameter?: string;
}

export interface Sample extends Call {
  /** The decoded value of each URI parameter, outermost first. */
  readonly uri: ReadonlyMap<string, string>;
}

export interface Endpoint {
  readonly method: string;
  /** Below the base path. Endpoints share the objects of the segments that they have in common. */
  readonly path: readonly Segment[];
  readonly template: string;
  readonly samples: readonly Sample[];
}

export interface Api {
  readonly origin: string;
  readonly basePath: string;
  /** Parents come before their children. */
  readonly endpoints: readonly Endpoint[];
}

/** A format, or a custom method as in `/jobs/7:cancel`. */
const SUFFIX = /(?<=.)(\.(json|xml|csv|pdf|txt)|:[a-z]+)$/i;

const stemOf = (segment: string): string | undefined => percentDecode(segment.replace(SUFFIX, ''));
const answersOf = (calls: readonly Call[]): (Value | undefined)[] =>
  calls.filter(({ status }) => isSuccessStatus(status)).map(({ answer }) => answer?.value);

/** How many segments make the base path: those that all calls share, up to the last such as `api` or `v2`. */
function baseLength(calls: readonly Call[]): number {
  const first = calls[0]!.segments;
  let length = 0;
  for (const [index, segment] of first.entries()) {
    const isShared = calls.every(({ segments }) => segments[index] === segment && index < segments.length - 1);
    const isBase = isBaseSegment(segment) || (/^\d$/.test(segment) && first[index - 1] === 'api');
    if (!isShared || !/^[\w-][\w.-]*$/.test(segment) || segment === STAND_IN || (!isBase && looksLikeId(segment))) {
      break;
    }
    if (isBase) length = index + 1;
  }
  return length;
}

/** The segments at `depth` that are ids, each with the property in which a response repeats it, if one does. */
function idsAt(samples: readonly Sample[], depth: number, collection: string): Map<string, string | undefined> {
  const listed = addressesIn(answersOf(samples.filter(({ segments }) => !segments[depth])));
  const ids = new Map<string, string | undefined>();
  for (const [segment = '', own] of groupBy(samples, ({ segments }) => segments[depth])) {
    const stem = stemOf(segment);
    if (!stem) continue;
    const atItem = own.filter(({ segments }) => !segments[depth + 1]);
    const property = addressesIn(answersOf(atItem)).get(stem) ?? listed.get(stem);
    const isVersion = collection === 'api' && /^\d$/.test(stem);
    const isItem = isPlural(collection) && (property !== undefined || /\s/.test(stem));
    if (stem === STAND_IN || isItem || (looksLikeId(stem) && !isVersion)) ids.set(segment, property);
  }
  return ids;
}

/** The runner finds an item's id in a response by this name, so a slug is not called an id. */
function parameterName(ids: ReadonlyMap<string, string | undefined>, collection: string): string {
  if ([...ids.keys()].every((segment) => segment === STAND_IN)) return 'token';
  const properties = [...ids.values()].filter((property) => property !== undefined);
  const isId = properties.length === 0 || properties.some((property) => property.endsWith('id') && property !== 'uuid');
  return isId ? camelCase(`${isBaseSegment(collection) ? '' : singularOf(collection)} id`) : properties[0]!;
}

function fold(samples: readonly Sample[], depth: number, path: readonly Segment[]): Endpoint[] {
  const template = `/${path.map(({ text }) => text).join('/')}`;
  const here = samples.filter(({ segments }) => segments.length === depth);
  const own = [...groupBy(here, ({ method }) => method)].map(([method, samples]) => ({
    method,
    path,
    template,
    samples,
  }));

  const collection = path.at(-1)?.parameter === undefined ? (path.at(-1)?.text ?? '') : '';
  const ids = idsAt(samples, depth, collection);
  const parameter = claimName(parameterName(ids, collection), new Set(path.flatMap((each) => each.parameter ?? [])));
  const textOf = (segment: string): string =>
    // The reader takes `/:name` for a parameter.
    ids.has(segment) ? `{${parameter}}${SUFFIX.exec(segment)?.[0] ?? ''}` : segment.replace(/^:/, '%3A');
  const deeper = groupBy(
    samples.filter(({ segments }) => segments.length > depth),
    ({ segments }) => textOf(segments[depth]!),
  );
  const children = [...deeper].flatMap(([text, group]) => {
    if (!ids.has(group[0]!.segments[depth]!)) return fold(group, depth + 1, [...path, { text }]);
    const filled = group.map((each) => ({
      ...each,
      uri: new Map(each.uri).set(parameter, stemOf(each.segments[depth]!)!),
    }));
    return fold(filled, depth + 1, [...path, { text, parameter }]);
  });
  return [...own, ...children];
}

export const keyOf = ({ method, template }: Endpoint): string => `${method} ${template}`;

/** The last fixed segment, which says what an endpoint is about. */
export function subjectOf({ path }: Pick<Endpoint, 'path'>): string {
  return path.findLast(({ text, parameter }) => parameter === undefined && text !== '')?.text.replace(SUFFIX, '') ?? '';
}

export function describeApi(calls: readonly Call[]): Api {
  const length = baseLength(calls);
  const { origin, segments } = calls[0]!;
  const samples = calls.map((call) => ({ ...call, uri: new Map<string, string>() }));
  return { origin, basePath: ['', ...segments.slice(0, length)].join('/'), endpoints: fold(samples, length, []) };
}
