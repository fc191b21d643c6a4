export type BodyFormat = 'json' | 'xml' | 'form' | 'multipart' | 'text' | 'binary';

/** The type and subtype in lower case, without parameters. */
export function essenceOf(mediaType: string): string {
  const end = mediaType.indexOf(';');
  return (end < 0 ? mediaType : mediaType.slice(0, end)).trim().toLowerCase();
}

export function mediaTypeParameter(mediaType: string, name: 'charset' | 'boundary' | 'q'): string | undefined {
  if (!mediaType.includes(';')) return undefined;
  const match = new RegExp(`;\\s*${name}\\s*=\\s*(?:"([^"]*)"|([^;\\s]*))`, 'i').exec(mediaType);
  return match?.[1] ?? match?.[2];
}

export function formatOf(mediaType: string): BodyFormat {
  const essence = essenceOf(mediaType);
  if (/[/+]json$/.test(essence)) return 'json';
  if (/[/+]xml$/.test(essence)) return 'xml';
  if (essence === 'application/x-www-form-urlencoded') return 'form';
  if (essence === 'multipart/form-data') return 'multipart';
  return /^text\/|(yaml|javascript|ndjson|graphql)$/.test(essence) ? 'text' : 'binary';
}

/** Whether `range`, which may hold wildcards, admits `mediaType`. */
export function mediaTypeMatches(range: string, mediaType: string): boolean {
  const [wanted, actual] = [essenceOf(range), essenceOf(mediaType)];
  if (wanted === actual || wanted === '*/*') return true;
  const [before = '', after] = wanted.split('*');
  return after !== undefined && actual.startsWith(before) && actual.endsWith(after);
}

/** The body declared for `mediaType`: an exact match first, then the narrowest wildcard. */
export function bodyFor<T extends { readonly mediaType: string }>(
  bodies: readonly T[],
  mediaType: string,
): T | undefined {
  const essence = essenceOf(mediaType);
  return (
    bodies.find((body) => essenceOf(body.mediaType) === essence) ??
    bodies
      .filter((body) => mediaTypeMatches(body.mediaType, essence))
      .sort((a, b) => b.mediaType.length - a.mediaType.length)[0]
  );
}
