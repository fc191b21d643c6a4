import type { Body } from '../contract/contract.js';
import { essenceOf, mediaTypeMatches, mediaTypeParameter } from '../contract/media-type.js';

/** The declared body that an `Accept` header likes best. The most specific range decides each one's quality. */
export function negotiate(bodies: readonly Body[], accept: string | undefined): Body | undefined {
  if (!accept || accept === '*/*') return bodies[0];
  const ranges = accept.split(',').map((range, position) => {
    const essence = essenceOf(range) === '*' ? '*/*' : essenceOf(range);
    const quality = Number(mediaTypeParameter(range, 'q') ?? 1);
    return { essence, position, quality: Number.isNaN(quality) ? 1 : quality, wildcards: essence.split('*').length };
  });
  const rated = bodies.flatMap((body) => {
    // Clients commonly ask for application/json and mean any JSON.
    const isRelative = (essence: string): boolean =>
      essence === `application/${essenceOf(body.mediaType).split('+')[1]}`;
    const admitting = ranges.filter(
      ({ essence }) => mediaTypeMatches(essence, body.mediaType) || mediaTypeMatches(body.mediaType, essence),
    );
    const [range] = [
      ...admitting.sort((a, b) => a.wildcards - b.wildcards),
      ...ranges.filter(({ essence }) => isRelative(essence)).map((each) => ({ ...each, wildcards: 9 })),
    ];
    return range && range.quality > 0 ? { body, ...range } : [];
  });
  return rated.sort((a, b) => b.quality - a.quality || a.wildcards - b.wildcards || a.position - b.position)[0]?.body;
}

/** `Prefer: code=404, example="not found"` */
export function preference(prefer: string | undefined, name: 'code' | 'example'): string | undefined {
  const match = prefer
    ? new RegExp(`(?:^|[,;\\s])${name}\\s*=\\s*(?:"([^"]*)"|([^,;]*))`, 'i').exec(prefer)
    : undefined;
  return match?.[1] ?? match?.[2]?.trim();
}
