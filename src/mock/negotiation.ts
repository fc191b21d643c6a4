import type { Body } from '../contract/model/contract.js';
import {
  essenceOf,
  formatOf,
  framingOf,
  identityOf,
  mediaTypeMatches,
  mediaTypeParameter,
  sharedParameters,
} from '../contract/model/media-type.js';
import { isTextKind, isUntyped } from '../contract/model/shape.js';
import { fileTypesWithin } from '../contract/wire/sample-files.js';
import { concreteMediaType, type Payload } from '../contract/wire/encode-body.js';
import { splitList } from '../contract/wire/headers.js';

interface Range {
  readonly text: string;
  readonly essence: string;
  readonly position: number;
  readonly quality: number;
  /** Lower for a more specific range. */
  readonly vagueness: number;
}

function rangesIn(accept: string): Range[] {
  return splitList(accept).map((text, position) => {
    const essence = essenceOf(text) === '*' ? '*/*' : essenceOf(text);
    const quality = Number(mediaTypeParameter(text, 'q') ?? 1);
    return {
      text,
      essence,
      position,
      quality: Number.isNaN(quality) ? 1 : quality,
      vagueness: essence.split('*').length,
    };
  });
}

/** The most specific range that admits a media type, which decides its quality. */
function rangeFor(mediaType: string, ranges: readonly Range[]): Range | undefined {
  const admitting = ranges.flatMap((range) => {
    const shared = sharedParameters(mediaType, range.text);
    const admits =
      mediaTypeMatches(range.essence, mediaType) || (mediaTypeMatches(mediaType, range.essence) && range.quality > 0);
    return admits && shared >= 0 ? { ...range, vagueness: range.vagueness - shared / 100 } : [];
  });
  // Clients commonly ask for application/json and mean any JSON.
  const relative = ranges.find(({ essence }) => essence === `application/${essenceOf(mediaType).split('+')[1]}`);
  return admitting.sort((a, b) => a.vagueness - b.vagueness)[0] ?? (relative && { ...relative, vagueness: 9 });
}

const byPreference = (a: Range, b: Range): number =>
  b.quality - a.quality || a.vagueness - b.vagueness || a.position - b.position;

/** The declared body that an `Accept` header likes best. */
export function negotiate(bodies: readonly Body[], accept: string | undefined): Body | undefined {
  if (!accept || accept === '*/*' || (bodies.length === 1 && accept === bodies[0]!.mediaType)) return bodies[0];
  const ranges = rangesIn(accept);
  const rated = bodies.flatMap((body) => {
    const range = rangeFor(body.mediaType, ranges);
    // Of two bodies that one range admits, the one that names its media type is the better.
    return range && range.quality > 0
      ? { body, ...range, position: range.position + Number(body.mediaType.includes('*')) / 2 }
      : [];
  });
  return rated.sort(byPreference)[0]?.body;
}

function canBeSentAs({ shape, value, example }: Payload, mediaType: string, range: string): boolean {
  const format = formatOf(mediaType);
  if (shape.kind === 'file') return fileTypesWithin(shape, range).some((type) => mediaTypeMatches(type, mediaType));
  if (shape.xmlSchema ?? example?.syntax === 'xml') return format === 'xml';
  if (format === 'json' || framingOf(mediaType)) return true;
  if (format === 'xml') return !shape.jsonSchema;
  const isFree = isTextKind(shape.kind) || (isUntyped(shape) && (typeof value === 'string' || !example));
  return (format === 'text' || format === 'binary') && (isFree || essenceOf(mediaType) === 'text/plain');
}

/** For a body declared under a wildcard: the media type to send it in. Undefined where `Accept` allows none that suits. */
export function mediaTypeUnderWildcard(payload: Payload, accept = '*/*'): string | undefined {
  const ranges = rangesIn(accept);
  const usual = concreteMediaType(payload);
  const asked = ranges
    .filter(({ essence, quality }) => quality > 0 && mediaTypeMatches(payload.mediaType, essence))
    .sort(byPreference)
    .map((range) => ({ ...range, text: concreteMediaType({ ...payload, mediaType: identityOf(range.text) }) }))
    .filter(({ text }) => rangeFor(text, ranges)?.quality !== 0)
    .find(({ text }) => /^[\w.+-]+\/[\w.+-]+(;[ -~]*)?$/.test(text) && canBeSentAs(payload, text, payload.mediaType));
  const { quality = 0 } = rangeFor(usual, ranges) ?? {};
  return quality > 0 && quality >= (asked?.quality ?? 0) ? payload.mediaType : asked?.text;
}

/** `Prefer: code=404, example="not found"` */
export function preference(prefer: string | undefined, name: 'code' | 'example'): string | undefined {
  const match = prefer
    ? new RegExp(`(?:^|[,;\\s])${name}\\s*=\\s*(?:"([^"]*)"|([^,;]*))`, 'i').exec(prefer)
    : undefined;
  return match?.[1] ?? match?.[2]?.trim();
}
