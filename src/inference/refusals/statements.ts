// Finds the separate things that a refusal says, whatever its shape.
import { splitPointer } from '../../base/data/pointer.js';
import { isObject, textsIn, valuesEqual, type Value, type ValueObject } from '../../base/data/value.js';
import { tryParseJson } from '../../base/text/json.js';
import { ECHOES, PARTICULARS, PLACE_KEYS, RULE_KEYS, TEXT_KEYS } from '../names/refusals.js';
import { isOneOf, plain } from '../names/words.js';
import type { KnownInput } from './objection.js';

export interface Statement {
  readonly text: string;
  /** The keys that lead to the text: a field's name, or only the envelope. */
  readonly keys: readonly string[];
  /** The text is one of a list, as in a map of fields. */
  readonly isListed?: boolean;
  /** The place that the error gives outright. */
  readonly place?: readonly string[];
  /** What stands beside the message, by plain names. */
  readonly particulars?: ReadonlyMap<string, Value>;
}

const LONGEST_BODY = 200_000;
const LONGEST_TEXT = 1000;
const DEEPEST = 12;
const MOST_STATEMENTS = 200;

export function statementsIn(body: string, inputs: readonly KnownInput[]): Statement[] {
  const text = body.slice(0, LONGEST_BODY);
  const statements: Statement[] = [];
  for (const statement of walk(tryParseJson(text) ?? withoutMarkup(text), [], inputs)) {
    if (statements.push(statement) === MOST_STATEMENTS) break;
  }
  return statements;
}

/** Reads `#/a/0`, `$.a[0]` and `a['b']` alike. */
export const segmentsOf = (path: string): string[] =>
  /^#?\//.test(path) ? splitPointer(path) : path.split(/[./[\]'"]+/).filter((each) => each !== '' && each !== '$');

function* walk(value: Value, keys: string[], inputs: readonly KnownInput[], depth = 0): Generator<Statement> {
  if (depth > DEEPEST) return;
  if (typeof value === 'string') yield* sentencesOf(value).map((text) => ({ text, keys }));
  else if (Array.isArray(value)) {
    for (const [index, item] of value.entries()) {
      if (typeof item === 'string') yield* sentencesOf(item).map((text) => ({ text, keys, isListed: true }));
      else yield* walk(item, [...keys, String(index)], inputs, depth + 1);
    }
  } else if (isObject(value)) {
    const error = errorIn(value, keys);
    if (error) yield error;
    for (const [key, item] of Object.entries(value)) {
      const isRead = error && (typeof item === 'string' || isOneOf(key, PARTICULARS) || isOneOf(key, PLACE_KEYS));
      if (isRead || isEcho(key, item, inputs)) continue;
      yield* walk(item, [...(error?.place ?? keys), key], inputs, depth + 1);
    }
  }
}

function isEcho(key: string, value: Value, inputs: readonly KnownInput[]): boolean {
  const namesakes = inputs.filter(({ path }) => path.at(-1) === key);
  return namesakes.length === 0 ? isOneOf(key, ECHOES) : namesakes.some((input) => valuesEqual(input.value, value));
}

/** The object as one error, if it says where the fault is. */
function errorIn(object: ValueObject, keys: string[]): Statement | undefined {
  const nested = Object.entries(object).flatMap(([key, item]) =>
    isOneOf(key, PARTICULARS) && isObject(item) ? Object.entries(item) : [],
  );
  const particulars = new Map([...nested, ...Object.entries(object)].map(([key, item]) => [plain(key), item]));
  const place = [...PLACE_KEYS].map((key) => placeIn(particulars.get(key))).find(Boolean);
  const texts = [...TEXT_KEYS, ...RULE_KEYS]
    .map((key) => particulars.get(key))
    .filter((each) => typeof each === 'string');
  if (!place || texts.length === 0) return undefined;
  const child = textsIn(particulars.get('missingproperty') ?? particulars.get('additionalproperty'));
  return { text: texts.join('\n').slice(0, LONGEST_TEXT), keys, place: [...place, ...child], particulars };
}

function placeIn(value: Value | undefined): string[] | undefined {
  const isSegment = (each: Value): each is string | number =>
    typeof each === 'number' || (typeof each === 'string' && !/\s/.test(each));
  if (Array.isArray(value)) return value.length <= DEEPEST && value.every(isSegment) ? value.map(String) : undefined;
  return typeof value === 'string' && /^\S{0,200}$/.test(value) ? segmentsOf(value) : undefined;
}

function sentencesOf(text: string): string[] {
  return text
    .slice(0, 20 * LONGEST_TEXT)
    .split(/\n|; |(?<=\.) (?=["A-Z])|, (?=\S{1,80} (?:must|should|is) )/)
    .map((sentence) => sentence.trim().slice(0, LONGEST_TEXT))
    .filter(Boolean);
}

const ENTITIES: Readonly<Record<string, string>> = {
  quot: '"',
  apos: "'",
  '#39': "'",
  lt: '<',
  gt: '>',
  amp: '&',
  nbsp: ' ',
};

function withoutMarkup(text: string): string {
  if (!text.trimStart().startsWith('<')) return text;
  return text
    .replace(/<\/?(?:b|i|em|strong|code|span)>/g, '')
    .replace(/<[^<>]*>/g, '\n')
    .replace(/&(quot|apos|#39|lt|gt|amp|nbsp);/g, (_, name: string) => ENTITIES[name]!);
}
