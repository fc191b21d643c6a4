import { framingOf, mediaTypeMatches } from '../model/media-type.js';
import type { Shape } from '../model/shape.js';
import type { ValueObject } from '../../base/data/value.js';

export interface FileKind {
  readonly mediaType: string;
  readonly extension: string;
  /** One character a byte. */
  readonly content: string;
}

const fromHex = (hex: string): string => Buffer.from(hex, 'hex').toString('latin1');

// Servers often look at the first bytes of an upload. The PNG and the GIF are whole images of one pixel.
const KINDS: readonly FileKind[] = [
  { mediaType: 'text/plain', extension: 'txt', content: 'sample\n' },
  { mediaType: 'application/octet-stream', extension: 'bin', content: 'sample\n' },
  {
    mediaType: 'image/png',
    extension: 'png',
    content: fromHex(
      '89504e470d0a1a0a0000000d49484452000000010000000108000000003a7e9b550000000a49444154789c63f80f0001010100b138f6140000000049454e44ae426082',
    ),
  },
  {
    mediaType: 'image/gif',
    extension: 'gif',
    content: fromHex('47494638396101000100800000000000ffffff2c00000000010001000002024401003b'),
  },
  { mediaType: 'image/jpeg', extension: 'jpg', content: fromHex('ffd8ffe000104a46494600010100000100010000ffd9') },
  { mediaType: 'application/pdf', extension: 'pdf', content: '%PDF-1.4\n%%EOF\n' },
  { mediaType: 'application/json', extension: 'json', content: '{}' },
  { mediaType: 'text/csv', extension: 'csv', content: 'name\nsample\n' },
];

/** A kind of file that one of the media types, which may hold wildcards, admits. */
export function fileKindFor(mediaTypes: readonly string[] = ['*/*']): FileKind {
  const known = KINDS.find((kind) => mediaTypes.some((range) => mediaTypeMatches(range, kind.mediaType)));
  return known ?? { ...KINDS[1]!, mediaType: mediaTypes[0]?.replaceAll('*', 'octet-stream') ?? KINDS[1]!.mediaType };
}

export const mediaTypeOfFile = (name = ''): string | undefined =>
  KINDS.find(({ extension }) =>
    name
      .toLowerCase()
      .replace(/\.jpeg$/, '.jpg')
      .endsWith(`.${extension}`),
  )?.mediaType;

/** The media types that a file may have where it is the whole of a body declared as `range`. */
export function fileTypesWithin({ fileTypes = [] }: Pick<Shape, 'fileTypes'>, range: string): readonly string[] {
  const within = fileTypes.filter((type) => mediaTypeMatches(range, type));
  return within.length > 0 ? within : [range];
}

/** The content of a body of which the contract gives only the media type. */
export function sampleContent(shape: Shape, mediaType: string): string | ValueObject {
  return framingOf(mediaType) && shape.kind !== 'file'
    ? {}
    : generateFile({ ...shape, fileTypes: fileTypesWithin(shape, mediaType) });
}

export function generateFile({
  fileTypes,
  minLength = 0,
  maxLength,
}: Pick<Shape, 'fileTypes' | 'minLength' | 'maxLength'>): string {
  return fileKindFor(fileTypes).content.padEnd(minLength, ' ').slice(0, maxLength);
}
