// Finds the input that a statement is about.
import { isNumeric } from '../../base/data/value.js';
import { COMMON_WORDS, GATHERINGS, INPUT_NOUNS, NO_NAMES, PARTS, RULE_KEYS, TEXT_KEYS } from '../names/refusals.js';
import { isOneOf, plain } from '../names/words.js';
import type { InputPlace, KnownInput } from './objection.js';
import { segmentsOf, type Statement } from './statements.js';

export interface Accused extends InputPlace {
  readonly input?: KnownInput;
  /** The lower, the surer. */
  readonly doubt: number;
  /** How the text writes the name, so that a field called `email` is not taken for a format. */
  readonly written?: string;
}

const DOUBTS = { placed: 0, signed: 1, mentioned: 2, quoted: 3 };
const NAME = /[\p{L}_$][\p{L}\d_$-]*(?:[./][\p{L}\d_$-]+|\[\d+\])*/gu;
const IDENTIFIER = /^[A-Za-z_][\w-]{0,63}$/;
const ANNOUNCED = new RegExp(`(?:\\b(?:${INPUT_NOUNS})s?|invalid|missing|failed|one of):? [[("'\`]{0,2}$`, 'i');
const PREDICATE =
  /^(?:(?:is|are|must|should|can|cannot|has|may|does|field|required)\b|this (?:field|value)|ensure this)/i;
/** What follows is what the server would take, not what it objects to. */
const CHOICES = /\b(?:be one of|one of the|expected|can be|allowed values|must be)\b(?!.*\b(?:field|column)\b)/i;

const isIndex = (segment: string | number): boolean => /^\d+$/.test(String(segment));
const isEnvelope = (key: string): boolean => [TEXT_KEYS, RULE_KEYS, GATHERINGS].some((list) => isOneOf(key, list));

export function accusedBy(statement: Statement, inputs: readonly KnownInput[]): Accused | undefined {
  const placed = statement.place && atPath(statement.place, inputs, DOUBTS.placed);
  if (placed?.input) return placed;
  const named = namedIn(statement.text, inputs);
  const keyed = keyedBy(statement, inputs, named);
  const candidates = [keyed, placed, named, quotedIn(statement.text, inputs)];
  return candidates.find((each) => each?.input && each.doubt <= DOUBTS.signed) ?? candidates.find(Boolean);
}

/** The known input at a path or else, with no `input`, the place itself. */
function atPath(segments: readonly string[], inputs: readonly KnownInput[], doubt: number): Accused | undefined {
  const [head = '', ...rest] = segments;
  const parts = Object.keys(PARTS) as InputPlace['part'][];
  const part = rest.length > 0 ? parts.find((each) => PARTS[each].split(' ').includes(head)) : undefined;
  const path = part ? rest : segments;
  const input =
    (part &&
      inputAt(
        rest,
        inputs.filter((each) => each.part === part),
      )) ??
    inputAt(segments, inputs);
  if (input) return { part: input.part, path: input.path, input, doubt };
  const name = path.at(-1) ?? '';
  if (!IDENTIFIER.test(name) || isOneOf(name, NO_NAMES)) return undefined;
  // What leads to the name is a table or an envelope, unless it is an object of the request.
  const parent = inputAt(path.slice(0, -1), inputs);
  const hasBody = inputs.length === 0 || inputs.some((each) => each.part === 'body');
  return { part: parent?.part ?? part ?? (hasBody ? 'body' : 'query'), path: [...(parent?.path ?? []), name], doubt };
}

/** The input whose path ends most like this one. Either may have more in front: a table, an envelope. */
function inputAt(segments: readonly string[], inputs: readonly KnownInput[]): KnownInput | undefined {
  const wanted = segments.map(plain).reverse();
  const [name] = wanted;
  if (!name) return undefined;
  let best: { input: KnownInput; score: number } | undefined;
  for (const input of inputs) {
    const last = plain(String(input.path.at(-1) ?? ''));
    const isReference = last !== '' && (name === `${last}id` || last === `${name}id`);
    if (last !== name && !isReference) continue;
    const own = input.path.map((segment) => plain(String(segment))).reverse();
    const differsAt = own.findIndex((segment, at) => at > 0 && segment !== wanted[at]);
    const shared = differsAt < 0 ? own.length : differsAt;
    if (isIndex(name) && shared < 2) continue;
    const score = 4 * shared - (own.length - shared) - (isReference ? 3 : 0) + (input.part === 'body' ? 0.5 : 0);
    if (!best || score > best.score) best = { input, score };
  }
  return best?.input;
}

/** The field of a map of fields. */
function keyedBy(
  { keys, text, isListed }: Statement,
  inputs: readonly KnownInput[],
  named?: Accused,
): Accused | undefined {
  const segments = keys.flatMap(segmentsOf);
  const isGathered = keys.slice(0, -1).some((key) => isOneOf(key, GATHERINGS));
  const looksLikeField = PREDICATE.test(text) || (isListed === true && !named);
  const last = segments.at(-1) ?? '';
  if (isEnvelope(last) || isOneOf(last, COMMON_WORDS)) {
    const own = looksLikeField ? atPath(segments, inputs, DOUBTS.placed) : undefined;
    if (own?.input) return own;
  }
  const path = segments.slice(0, segments.findLastIndex((key) => !isEnvelope(key) && !isIndex(key)) + 1);
  const accused = atPath(path, inputs, DOUBTS.placed);
  const isPlainlyField = accused?.input !== undefined && !isOneOf(path.at(-1)!, COMMON_WORDS);
  return isPlainlyField || looksLikeField || (isGathered && !named) ? accused : undefined;
}

function namedIn(text: string, inputs: readonly KnownInput[]): Accused | undefined {
  const choicesAt = CHOICES.exec(text)?.index ?? Infinity;
  const found: Accused[] = [];
  for (const { 0: written, index } of text.matchAll(NAME)) {
    const [before, after] = [text.slice(Math.max(0, index - 30), index), text.slice(index + written.length)];
    const isQuoted = /["'`(]$/.test(before) && /^["'`)]/.test(after);
    const isSubject = /(^|: )$/.test(before) && (after.startsWith(':') || PREDICATE.test(after.trimStart()));
    const isSigned = isQuoted || isSubject || ANNOUNCED.test(before) || /[./]/.test(written);
    const isTable = /(table|relation|collection|constraint) ["'`]?$/i.test(before);
    if (isTable || index > choicesAt || (!isSigned && isOneOf(written, COMMON_WORDS))) continue;
    const accused = atPath(segmentsOf(written), inputs, isSigned ? DOUBTS.signed : DOUBTS.mentioned);
    if (accused && (accused.input || isSigned)) found.push({ ...accused, written });
  }
  const rank = ({ input, doubt }: Accused): number => (input ? doubt : DOUBTS.signed + 0.5);
  return found.sort((a, b) => rank(a) - rank(b))[0];
}

/** The one input whose value the text repeats. */
function quotedIn(text: string, inputs: readonly KnownInput[]): Accused | undefined {
  const [input, ...others] = inputs.filter(({ value }) => {
    const shown = typeof value === 'string' || isNumeric(value) ? String(value).trim() : '';
    const isQuoted = ['"', "'", '`'].some((quote) => text.includes(quote + shown + quote));
    return shown !== '' && (isQuoted || text.endsWith(`: ${shown}`));
  });
  return input && others.length === 0 ? { part: input.part, path: input.path, input, doubt: DOUBTS.quoted } : undefined;
}
