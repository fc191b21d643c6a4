// Finds the separate things that a refusal says, whatever its shape.
import { isObject, textsIn, valuesEqual, type Value, type ValueObject } from '../../base/data/value.js';
import { tryParseJson } from '../../base/text/json.js';
import { ECHOES, PARTICULARS, PLACE_KEYS, RULE_KEYS, TEXT_KEYS } from '../names/refusals.js';
import { isOneOf, plain } from '../names/words.js';
import type { KnownInput } from './objection.js';
import { inputsNamed, segmentsOf } from './places.js';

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

type Position = Omit<Statement, 'text'>;

const LONGEST_TEXT = 1000;
const DEEPEST = 16;
const MOST_STATEMENTS = 100;
/** A comma ends one only between two verbs, or before `name:`. Elsewhere it is a list's. */
const SENTENCE_END =
  /\n|; |(?<=\.) (?=["A-Z])|, (?=\w{1,80}: )|, (?!or )(?=\S{1,80} (?:must|should|is) )(?<= (?:must|should|is) .{1,200})/;

export function statementsIn(document: Value, inputs: readonly KnownInput[]): Statement[] {
  const statements: Statement[] = [];
  for (const statement of walk(document, { keys: [] }, inputs)) {
    if (statements.push(statement) === MOST_STATEMENTS) break;
  }
  return statements;
}

function* walk(value: Value, at: Position, inputs: readonly KnownInput[]): Generator<Statement> {
  if (at.keys.length > DEEPEST) return;
  if (typeof value === 'string') {
    // A validator's list of errors may have been made the message.
    const embedded = /^[[{]\s*["{]/.test(value) ? tryParseJson(value) : undefined;
    yield* embedded ? walk(embedded, at, inputs) : sentencesOf(value).map((text) => ({ ...at, text }));
  } else if (Array.isArray(value)) {
    for (const [index, item] of value.entries()) {
      const position = typeof item === 'string' ? { isListed: true } : { keys: [...at.keys, String(index)] };
      yield* walk(item, { ...at, ...position }, inputs);
    }
  } else if (isObject(value)) yield* walkObject(value, at, inputs);
}

function* walkObject(object: ValueObject, at: Position, inputs: readonly KnownInput[]): Generator<Statement> {
  const entries = Object.entries(object).filter(([key, item]) => !isEcho(key, item, inputs));
  const nested = entries.flatMap(([key, item]) =>
    isOneOf(key, PARTICULARS) && isObject(item) ? Object.entries(item) : [],
  );
  const particulars = new Map([...nested, ...entries].map(([key, item]) => [plain(key), item]));
  const own = placeIn(particulars, 'status' in object && 'timestamp' in object);
  const place = own ? [...(at.place ?? []), ...own].slice(-DEEPEST) : at.place;
  const texts = own ? [...TEXT_KEYS, ...RULE_KEYS].map((key) => particulars.get(key)).filter(isText) : [];
  if (texts.length > 0) yield { text: texts.join('\n').slice(0, LONGEST_TEXT), keys: at.keys, place, particulars };
  for (const [key, item] of entries) {
    const isRead = own && (isText(item) || [PARTICULARS, PLACE_KEYS].some((list) => isOneOf(key, list)));
    const isBesideText = texts.length > 0 && Array.isArray(item) && item.every(isText);
    if (!isRead && !isBesideText) yield* walk(item, { keys: [...at.keys, key.slice(0, 200)], place }, inputs);
  }
}

const isText = (value: Value | undefined): value is string => typeof value === 'string';

function isEcho(key: string, value: Value, inputs: readonly KnownInput[]): boolean {
  const namesakes = inputsNamed(key, inputs);
  return namesakes.length === 0 ? isOneOf(key, ECHOES) : namesakes.some((input) => valuesEqual(input.value, value));
}

/** In an object that describes the whole answer, `path` is the request's address. */
function placeIn(particulars: ReadonlyMap<string, Value>, isWholeAnswer: boolean): string[] | undefined {
  const child = textsIn(particulars.get('missingproperty') ?? particulars.get('additionalproperty'));
  for (const key of isWholeAnswer ? [] : PLACE_KEYS) {
    const value = particulars.get(key);
    const isPath = isText(value) && /^\S{0,200}$/.test(value) && !/(Error|Exception)$/.test(value);
    if (isPath) return [...segmentsOf(value), ...child];
    if (['loc', 'path'].includes(key) && Array.isArray(value) && value.every(isSegment)) return value.map(String);
  }
  return undefined;
}

const isSegment = (value: Value): value is string | number =>
  typeof value === 'number' || (isText(value) && /^\S{1,200}$/.test(value));

function sentencesOf(text: string): string[] {
  const isStackFrame = (line: string): boolean => /^at \S.*:\d+\)?$/.test(line);
  return text
    .slice(0, 20 * LONGEST_TEXT)
    .split(SENTENCE_END)
    .map((sentence) => sentence.trim().slice(0, LONGEST_TEXT))
    .filter((sentence) => sentence !== '' && !isStackFrame(sentence));
}
