export type BodyFormat = 'json' | 'xml' | 'form' | 'multipart' | 'text' | 'binary';

/** The type and subtype in lower case, without parameters. */
export function essenceOf(mediaType: string): string {
  const end = mediaType.indexOf(';');
  return (end < 0 ? mediaType : mediaType.slice(0, end)).trim().toLowerCase();
}

/** The parameters of a header value such as a media type, by their names in lower case. */
export function parametersOf(header: string): Map<string, string> {
  const found = header.includes(';') ? header.matchAll(/;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g) : [];
  return new Map(
    Array.from(found, ([, name, quoted, bare]) => [
      name!.toLowerCase(),
      quoted?.replace(/\\(["\\])/g, '$1') ?? bare!.trim(),
    ]),
  );
}

export function mediaTypeParameter(mediaType: string, name: 'charset' | 'boundary' | 'q'): string | undefined {
  return mediaType.includes(';') ? parametersOf(mediaType).get(name) : undefined;
}

/** The parameters that tell one declared body from another, such as `version`. The others describe one message. */
export function choosingParameters(mediaType: string): [name: string, value: string][] {
  const ofMessage = essenceOf(mediaType).startsWith('multipart/')
    ? /^(boundary|start|type|charset|q)$/
    : /^(charset|q)$/;
  return mediaType.includes(';') ? [...parametersOf(mediaType)].filter(([name]) => !ofMessage.test(name)) : [];
}

/** The media type with only those parameters. */
export function identityOf(mediaType: string): string {
  const write = ([name, value]: [string, string]): string =>
    `${name}=${/^[\w.+-]+$/.test(value) ? value : JSON.stringify(value)}`;
  return [essenceOf(mediaType), ...choosingParameters(mediaType).map(write)].join('; ');
}

/** How many of `declared`'s parameters `actual` has too; negative where it has another value for one. */
export function sharedParameters(declared: string, actual: string): number {
  if (!declared.includes(';') || !actual.includes(';')) return 0;
  const given = parametersOf(actual);
  const shared = choosingParameters(declared).filter(([name]) => given.has(name));
  return shared.every(([name, value]) => given.get(name)!.toLowerCase() === value.toLowerCase()) ? shared.length : -1;
}

/** How a stream is cut into records: at line ends, at record separators (RFC 7464), or as server-sent events. */
export type Framing = 'lines' | 'sequence' | 'events';

export function framingOf(mediaType: string): Framing | undefined {
  const essence = essenceOf(mediaType);
  if (essence === 'application/json') return undefined;
  if (essence === 'text/event-stream') return 'events';
  if (/[/+]json-seq$/.test(essence)) return 'sequence';
  return /([nl]djson|jsonl|json-?lines|json-stream|\/stream\+json)$/.test(essence) ? 'lines' : undefined;
}

/** A stream counts as text. */
export function formatOf(mediaType: string): BodyFormat {
  const essence = essenceOf(mediaType);
  if (/[/+]json$/.test(essence)) return essence.endsWith('/stream+json') ? 'text' : 'json';
  if (/[/+]xml$/.test(essence)) return 'xml';
  if (essence === 'application/x-www-form-urlencoded') return 'form';
  if (/^multipart\/(form-data|mixed|related)$/.test(essence)) return 'multipart';
  return /^text\/|(yaml|javascript|graphql)$/.test(essence) || framingOf(essence) ? 'text' : 'binary';
}

/** Whether `range`, which may hold wildcards, admits `mediaType`. */
export function mediaTypeMatches(range: string, mediaType: string): boolean {
  const [wanted, actual] = [essenceOf(range), essenceOf(mediaType)];
  if (wanted === actual || wanted === '*/*') return true;
  const [before = '', after] = wanted.split('*');
  return after !== undefined && actual.startsWith(before) && actual.endsWith(after);
}

/** The body declared for `mediaType`: an exact match first, then the narrowest wildcard. Parameters decide among equals. */
export function bodyFor<T extends { readonly mediaType: string }>(
  bodies: readonly T[],
  mediaType: string,
): T | undefined {
  const essence = essenceOf(mediaType);
  const fitting = bodies.filter(
    (body) => mediaTypeMatches(body.mediaType, essence) && sharedParameters(body.mediaType, mediaType) >= 0,
  );
  if (fitting.length < 2) return fitting[0];
  const rank = ({ mediaType: declared }: T): number => {
    const shared = sharedParameters(declared, mediaType);
    const narrowness = essenceOf(declared) === essence ? 1000 : essenceOf(declared).length;
    return narrowness * 1000 + shared * 10 + Number(shared === choosingParameters(declared).length);
  };
  return fitting.reduce((best, body) => (rank(body) > rank(best) ? body : best));
}
