// Matches a path, as a server writes it, with an input of the request.
import { cached } from '../../base/data/cache.js';
import { groupBy } from '../../base/data/group.js';
import { splitPointer, type PathSegment } from '../../base/data/pointer.js';
import { NO_NAMES, PARTS } from '../names/refusals.js';
import { isOneOf, plain } from '../names/words.js';
import type { InputPlace, KnownInput } from './objection.js';

/** With no `input`, the place is none that the request or the contract has. */
export interface Match extends InputPlace {
  readonly input?: KnownInput;
}

const IDENTIFIER = /^[A-Za-z_][\w-]{0,63}$/;
const MOST_NAMESAKES = 100;
const indexes = new WeakMap<readonly KnownInput[], Map<string, KnownInput[]>>();

const keyOf = (segment: PathSegment = ''): string => plain(String(segment));

export const isIndex = (segment: PathSegment = ''): boolean => /^\d+$/.test(String(segment));

/** Reads `#/a/0`, `$.a[0]` and `a['b']` alike. */
export const segmentsOf = (path: string): string[] =>
  /^#?\//.test(path) ? splitPointer(path) : path.split(/[./[\]'"]+/).filter((each) => each !== '' && each !== '$');

export function inputsNamed(name: string, inputs: readonly KnownInput[]): KnownInput[] {
  const index = cached(indexes, inputs, () => groupBy(inputs, ({ path }) => keyOf(path.at(-1))));
  return index.get(keyOf(name))?.slice(0, MOST_NAMESAKES) ?? [];
}

export function matchOf(
  segments: readonly string[],
  inputs: readonly KnownInput[],
  isMissing: boolean,
): Match | undefined {
  const [head = '', ...rest] = segments;
  const parts = Object.keys(PARTS) as InputPlace['part'][];
  const part = rest.length > 0 ? parts.find((each) => PARTS[each].split(' ').includes(head)) : undefined;
  const input = inputAt(segments, inputs, part, isMissing);
  if (input) return { part: input.part, path: input.path, input };
  const name = segments.at(-1) ?? '';
  if (!IDENTIFIER.test(name) || isOneOf(name, NO_NAMES)) return undefined;
  // What leads to the name is a table or an envelope, unless it is an object of the request.
  const parent = [inputAt(segments.slice(0, -1), inputs, part, false), firstRecord(inputs)].find(holdsOthers);
  const hasBody = inputs.length === 0 || inputs.some((each) => each.part === 'body');
  return { part: parent?.part ?? part ?? (hasBody ? 'body' : 'query'), path: [...(parent?.path ?? []), name] };
}

export const holdsOthers = (input?: KnownInput): boolean => typeof input?.value === 'object' && input.value !== null;

/** Where the body is a list. */
const firstRecord = (inputs: readonly KnownInput[]): KnownInput | undefined =>
  inputsNamed('0', inputs).find(({ part, path }) => part === 'body' && path.length === 1);

/** The input whose path ends most like this one. Either may have more in front: a table, an envelope. */
function inputAt(
  segments: readonly string[],
  inputs: readonly KnownInput[],
  part: string | undefined,
  isMissing: boolean,
): KnownInput | undefined {
  const wanted = segments.map(keyOf).reverse();
  const [name] = wanted;
  if (!name) return undefined;
  const reference = /[^a-z]id$|Id$|ID$/.test(segments.at(-1)!) ? name.slice(0, -2) : `${name}id`;
  const ranked = [name, reference]
    .filter(Boolean)
    .flatMap((each) => inputsNamed(each, inputs))
    .flatMap((input) => {
      const own = input.path.map(keyOf).reverse();
      const differsAt = own.findIndex((segment, at) => at > 0 && segment !== wanted[at]);
      const shared = differsAt < 0 ? own.length : differsAt;
      const isExact = differsAt < 0 && own[0] === name;
      // What was sent in another place, or under another name, is not what the server misses.
      const isOther = isMissing && !isExact && (input.value ?? '') !== '';
      const isBareIndex = isIndex(name) && differsAt === 1;
      const score = 4 * shared - own.length + (own[0] === name ? 4 : 0) + (input.part === (part ?? 'body') ? 0.5 : 0);
      return isOther || isBareIndex ? [] : [{ input, score }];
    });
  return ranked.sort((a, b) => b.score - a.score)[0]?.input;
}
