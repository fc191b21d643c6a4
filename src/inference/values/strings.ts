import type RandExp from 'randexp';
import type { Shape } from '../../contract/model/shape.js';
import { getOwn } from '../../base/data/value.js';
import { compilePattern, matchesPattern } from '../../contract/schema/patterns/patterns.js';
import { characterCount } from '../../contract/schema/scalar-rules.js';
import { requireLibrary } from '../../base/system/libraries.js';
import { formatNamed } from '../names/values.js';
import { pick, type Random } from './random.js';

const LONGEST = 1_000_000;
const ATTEMPTS = 150;

const run = (random: Random, alphabet: string, length: number): string =>
  Array.from({ length }, () => pick(random, alphabet)).join('');
const hex = (random: Random, length: number): string => run(random, '0123456789abcdef', length);
const word = (random: Random): string => run(random, 'abcdefghijkmnpqrstuvwxyz', 6);

/** Hosts and addresses are those reserved for documentation. */
const FORMATS: Record<string, (random: Random) => string> = {
  email: (random) => `${word(random)}@example.com`,
  uri: (random) => `https://example.com/${word(random)}`,
  uuid: (random) => `${hex(random, 8)}-${hex(random, 4)}-4${hex(random, 3)}-a${hex(random, 3)}-${hex(random, 12)}`,
  hostname: (random) => `${word(random)}.example.com`,
  ipv4: (random) => `192.0.2.${random(1, 254)}`,
  ipv6: (random) => `2001:db8::${hex(random, 4)}`,
  date: () => '2024-05-06',
  time: () => '07:08:09Z',
  'date-time': () => '2024-05-06T07:08:09Z',
  duration: () => 'P1D',
  'json-pointer': (random) => `/${word(random)}`,
  'relative-json-pointer': (random) => `0/${word(random)}`,
  decimal: (random) => `${random(1, 99)}.50`,
  // The numbers 555-0100 to 555-0199 are kept for fiction.
  phone: (random) => `+1${pick(random, ['202', '212', '312', '415', '617'])}55501${random(10, 99)}`,
  password: (random) => `${word(random)}-Q${random(100, 999)}!x`,
  country: () => 'US',
  country3: () => 'USA',
  currency: () => 'USD',
  language: () => 'en',
  locale: () => 'en-US',
  'time-zone': () => 'UTC',
  postcode: () => '10001',
  colour: (random) => `#${hex(random, 6)}`,
};

function formatFor(
  { format, minLength, maxLength = Infinity }: Shape,
  name: string,
): ((random: Random) => string) | undefined {
  const declared = format === 'url' ? 'uri' : format;
  const chosen = getOwn(FORMATS, declared ?? '') ? declared : formatNamed(name);
  if (chosen === 'email' && maxLength < 18) return (random) => `${word(random).slice(0, 3)}@a.test`;
  return getOwn(FORMATS, chosen === 'country' && minLength === 3 ? 'country3' : (chosen ?? ''));
}

/** randexp knows neither Unicode properties nor named groups; a part of each class serves as well. */
function simplified(source: string): string {
  const members = (name: string): string =>
    /^N/.test(name) ? '0-9' : /^(Lu|Upper)/.test(name) ? 'A-Z' : /^Z/.test(name) ? ' ' : /^P/.test(name) ? '.' : 'a-z';
  const inClass = (text: string): string => text.replace(/\\p\{(\w+)[^}]*\}/g, (_, name: string) => members(name));
  return source
    .replace(/\\p\{[^}]*\}|\\.|\[(?:\\.|[^\]\\])*\]/g, (token) =>
      token.startsWith('\\p{') ? `[${inClass(token)}]` : inClass(token),
    )
    .replace(/\(\?<[A-Za-z]\w*>/g, '(');
}

function* patternCandidates(pattern: string, minLength: number, random: Random): Generator<string> {
  const expression = compilePattern(pattern);
  const Generator = requireLibrary('randexp') as typeof RandExp;
  try {
    const generator = new Generator(simplified(expression?.source ?? ''), expression?.flags.replace(/[^i]/g, ''));
    const anyPrintable = generator.defaultRange.clone();
    generator.randInt = random;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      // Letters and digits first: they survive URLs and headers.
      generator.defaultRange =
        attempt < 30
          ? anyPrintable.clone().subtract(32, 47).subtract(58, 64).subtract(91, 96).subtract(123, 126)
          : anyPrintable;
      generator.max = [6, 3, 12, 1, 0, Math.min(minLength, 30)][attempt % 6]!;
      yield generator.gen();
    }
  } catch {
    // A pattern that randexp cannot read yields nothing.
  }
}

/** The text made longer by repeating one of its characters, or by adding to an end. */
function* stretched(text: string, length: number): Generator<string, void, void> {
  const characters = [...text];
  const missing = length - characters.length;
  if (missing <= 0) return yield text;
  for (let index = 0; index < Math.min(characters.length, 40); index++) {
    yield characters.toSpliced(index, 0, characters[index]!.repeat(missing)).join('');
  }
  yield text + 'a'.repeat(missing);
  yield 'a'.repeat(missing) + text;
}

/** Text for a string type, of exactly `length` if given. `name` makes it look the part. */
export function generateString(shape: Shape, random: Random, name = '', length?: number): string {
  const { patterns = [] } = shape;
  const maxLength = length ?? shape.maxLength ?? Infinity;
  const minLength = Math.min(length ?? Math.max(shape.minLength ?? 0, Math.min(1, maxLength)), LONGEST);
  const matches = (text: string): boolean => patterns.every((pattern) => matchesPattern(pattern, text));
  const format = formatFor(shape, name);
  const plain = format?.(random) ?? word(random);

  function* candidates(): Generator<string> {
    if (format || patterns.length === 0) yield plain;
    if (patterns.length === 0) yield word(random).slice(0, maxLength);
    for (const pattern of patterns) yield* patternCandidates(pattern, minLength, random);
  }

  let fallback: string | undefined;
  for (const candidate of candidates()) {
    if (matches(candidate) && (fallback === undefined || candidate.length < fallback.length)) fallback = candidate;
    if (characterCount(candidate) > maxLength) continue;
    for (const text of stretched(candidate, minLength)) if (matches(text) && text === text.trim()) return text;
  }
  return fallback ?? plain;
}
