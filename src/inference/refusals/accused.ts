// Finds the inputs that a statement is about.
import { isNumeric } from '../../base/data/value.js';
import { COMMON_WORDS, GATHERINGS, INPUT_NOUNS, PARTICULARS, RULE_KEYS, TEXT_KEYS } from '../names/refusals.js';
import { endingsOf, endsIn, isOneOf } from '../names/words.js';
import type { KnownInput } from './objection.js';
import { holdsOthers, inputsNamed, isIndex, matchOf, segmentsOf, type Match } from './places.js';
import type { Statement } from './statements.js';

export interface Accused extends Match {
  /** The lower, the surer. */
  readonly doubt: number;
  /** How the text writes the name. */
  readonly written?: string;
}

/** Gives the input at a path. Only what is missed can be an unknown one. */
type Find = (segments: readonly string[], doubt: number) => Accused | undefined;

const DOUBTS = { placed: 0, signed: 1, mentioned: 2, implied: 3 };
const MOST_WORDS = 80;
const NAME = /[\p{L}_$][\p{L}\d_$-]*(?:[./][\p{L}\d_$-]+|\[\d+\])*/gu;
const ANNOUNCED = new RegExp(
  `\\b((${INPUT_NOUNS}|properties)(s|\\(s\\))?|invalid|missing|failed:|named|one of):? [[("'\`]{0,2}$`,
  'i',
);
const VERB = /^(is|are|must|should|can|cannot|has|may|does|field|required)\b/i;
/** Before a table's name, or a value that was sent. */
const BEFORE_NO_INPUT = /\b(table|relation|collection) ["'`]?$|\bvalue ["'`]$|=\($/i;
const SUBJECTLESS = /^(this (field|value)|ensure|enter|not|too)\b/i;
/** What follows is what the server would take, or what it got, and not what it objects to. */
const AFTER_NAMES =
  /\b(be one of|one of the|expected(?! in)|can be|allowed values|(must|should) be|row contains)\b|\{"/i;

const isEnvelope = (key: string): boolean =>
  [TEXT_KEYS, RULE_KEYS, GATHERINGS, PARTICULARS].some((list) => isOneOf(key, list));

export function accusedBy(statement: Statement, inputs: readonly KnownInput[], isMissing: boolean): Accused[] {
  const find: Find = (segments, doubt) => {
    const match = matchOf(segments, inputs, isMissing);
    return match && (match.input || isMissing) ? { ...match, doubt } : undefined;
  };
  // Sentences for people write `homePage` as "home page".
  const joined = statement.text.replace(/\b([a-z]+) (?=([a-z]+)\b)/gi, (spaced, first: string, second: string) =>
    inputsNamed(first + second, inputs).length > 0 ? `${first}_` : spaced,
  );
  const named = namedIn(joined, find);
  const placed = (statement.place && find(statement.place, DOUBTS.placed)) ?? keyedBy(statement, find, named[0]);
  const subject = placed ?? named[0];
  if (!subject) return impliedBy(statement.text, inputs);
  // An object that lacks a property, or has one too many, is not itself at fault.
  const [, child] = /(?:property|key|field|object:):? ["'`]([\w-]+)["'`]/.exec(statement.text) ?? [];
  const isParent = child !== undefined && holdsOthers(subject.input) && child !== subject.path.at(-1);
  const inner = isParent ? find([...subject.path.map(String), child], subject.doubt) : undefined;
  if (inner) return [{ ...inner, written: child }];
  if (!placed) return named;
  return [{ ...placed, written: named.find(({ path }) => path.at(-1) === placed.path.at(-1))?.written }];
}

/** The field of a map of fields. A key such as `code` or `message` is one only if its text reads like a field's. */
function keyedBy({ keys, text, isListed }: Statement, find: Find, named?: Accused): Accused | undefined {
  const segments = keys.flatMap(segmentsOf);
  const namesOther = named !== undefined && named.doubt <= DOUBTS.signed;
  const isInFieldList = isListed === true && !namesOther && !/^(message|error|detail)s?$/i.test(keys.join());
  const readsLikeField = isInFieldList || (!namesOther && (VERB.test(text) || SUBJECTLESS.test(text)));
  const isGathered = keys.slice(0, -1).some((key) => isOneOf(key, GATHERINGS));
  // Keys of the envelope may also follow the field's.
  for (let end = segments.length; end > 0; end--) {
    const key = segments[end - 1]!;
    const accused = find(segments.slice(0, end), DOUBTS.placed);
    if (isEnvelope(key) || isIndex(key)) {
      const isOwnMessage = segments.length === 1 && !isListed && isOneOf(key, TEXT_KEYS);
      if (accused?.input && readsLikeField && !isOwnMessage) return accused;
    } else if (accused?.input) return readsLikeField || !isOneOf(key, COMMON_WORDS) ? accused : undefined;
    else if (isListed || !endsIn(key, TEXT_KEYS)) return readsLikeField || (isGathered && !named) ? accused : undefined;
  }
  return undefined;
}

/** The likeliest name in a sentence, and those that are listed with it. */
function namedIn(text: string, find: Find): Accused[] {
  const lists: Accused[][] = [];
  let listEnd: number | undefined;
  const words = [...text.slice(0, AFTER_NAMES.exec(text)?.index).matchAll(NAME)].slice(0, MOST_WORDS);
  for (const { 0: written, index } of words) {
    const [before, after] = [text.slice(0, index).slice(-40), text.slice(index + written.length)];
    const goesOn = listEnd !== undefined && /^["'`]?(,| and|, and) ["'`]?$/.test(text.slice(listEnd, index));
    const isListed = goesOn && /^["'`]?($|[,.)\]]| and | are )/.test(after);
    const accused = nameAt(written, before, after, isListed, find);
    if (!accused) continue;
    if (isListed) lists.at(-1)!.push(accused);
    else lists.push([accused]);
    listEnd = index + written.length;
  }
  const rank = ([first]: Accused[]): number => first!.doubt + (first!.input ? 0 : 0.5);
  const [likeliest = []] = lists.sort((a, b) => rank(a) - rank(b));
  return /\bone of\b/i.test(text) ? likeliest.slice(0, 1) : likeliest;
}

function nameAt(written: string, before: string, after: string, isListed: boolean, find: Find): Accused | undefined {
  if (/constraint ["'`]$/i.test(before)) {
    // A constraint is named after its table, its column and its kind.
    const columns = endingsOf(written.replace(/_[a-z]+$/, '')).map((each) => find([each], DOUBTS.mentioned));
    return columns.find((each) => each?.input);
  }
  const isQuoted = /["'`(]$/.test(before) && /^["'`)]/.test(after);
  const hasVerb = VERB.test(after.trimStart()) || /^(,| and| or) /.test(after);
  const isSubject = /(^|: )(#?\/)?$/.test(before) && (hasVerb || after.startsWith(':'));
  const isAddress = before.endsWith('/') && !isSubject;
  if (isAddress || BEFORE_NO_INPUT.test(before)) return undefined;
  const isSigned = isQuoted || isSubject || isListed || ANNOUNCED.test(before) || /[./]/.test(written);
  const isCommon = isOneOf(written, COMMON_WORDS);
  const standsAlone = isQuoted || hasVerb || /^[.\])]?$/.test(after);
  const isHeading = after.startsWith(':') && !/^(error|detail|message|status)$/i.test(written);
  // "Invalid type of request" and "Error: …" are not about inputs of those names.
  if (isCommon && !(isSigned && (standsAlone || isHeading || /^ ?[<>=]/.test(after)))) return undefined;
  const accused = find(segmentsOf(written), isSigned ? DOUBTS.signed : DOUBTS.mentioned);
  const isPlainlyName = isSigned && standsAlone && (isQuoted || !isCommon || !isSubject);
  return accused && (accused.input || isPlainlyName) ? { ...accused, written } : undefined;
}

/** The one input whose value the text repeats or calls too long, or a body that is a single value. */
function impliedBy(text: string, inputs: readonly KnownInput[]): Accused[] {
  if (/\{"|row contains/.test(text)) return [];
  const longest = Number(/too long\D{1,40}(\d+)/.exec(text)?.[1] ?? Infinity);
  const [input, ...others] = inputs.filter(({ value, part, path }) => {
    const shown = typeof value === 'string' || isNumeric(value) ? String(value).trim() : '';
    if (shown === '') return false;
    const isQuoted = text.includes(shown) && ['"', "'", '`'].some((quote) => text.includes(quote + shown + quote));
    const isWholeBody = part === 'body' && path.length === 0 && /\b(expected|must be)\b/.test(text);
    return isQuoted || text.endsWith(`: ${shown}`) || shown.length > longest || isWholeBody;
  });
  return input && others.length === 0 ? [{ part: input.part, path: input.path, input, doubt: DOUBTS.implied }] : [];
}
