// Reads what a statement demands of a value.
import { unlessThrown } from '../../base/data/problem.js';
import type { Value } from '../../base/data/value.js';
import { CHARACTERS, CHOICE_KEYS, COMPARISONS, FORMATS, TYPES } from '../names/refusals.js';
import type { Facets } from './objection.js';

type Particulars = ReadonlyMap<string, Value> | undefined;

const LONGEST_PATTERN = 200;
const MOST_CHOICES = 100;
const CHOICES = [
  /(?<!at least |^)one of(?: the following)?(?: values)?:? (?!the |these )(.+)/i,
  /(?:allowed|valid|permitted|possible|accepted|supported) (?:values|choices|options)(?: are:?|:) (.+)/i,
  /(?:expected|(?:can|should|must) be(?: either)?|\bit in):? (\(?["'[].+)/i,
];
const TYPE =
  /(?:must be|should be|expected|valid|for type|of type|value in)(?: an?| valid| of| type){0,3} (\w+)|^(\w+)(?: value| of \w+)? expected/gi;

/** `text` says "it" for the input's name, and `sent` is the value that was refused. */
export function facetsIn(text: string, particulars: Particulars, sent: Value | undefined): Facets {
  const choices = choicesIn(text, particulars, sent);
  if (choices) return { enum: choices.slice(0, MOST_CHOICES) };
  // A format says more than the pattern by which the server checks it.
  const given = particulars?.get('format');
  const pattern = typeof given === 'string' && formatIn(given) ? undefined : patternIn(text, particulars);
  if (pattern) return { pattern };
  const demand = text.replace(/\b(?:received|got)\b.*/g, '');
  const bounds = [boundsIn(demand, sent), boundsGiven(particulars)].find((each) => Object.keys(each).length > 0);
  if (bounds) return bounds;
  const format = formatIn(demand);
  const typeWords = [...demand.matchAll(TYPE)].map((match) => match[1] ?? match[2]!);
  const type = TYPES.find(([, words]) => typeWords.some((word) => words.test(word)))?.[0];
  return format ? { format } : type ? { type } : {};
}

const formatIn = (text: string): string | undefined => FORMATS.find(([, words]) => words.test(text))?.[0];

function choicesIn(text: string, particulars: Particulars, sent: Value | undefined): Value[] | undefined {
  const given = [...CHOICE_KEYS].map((key) => particulars?.get(key)).find((each) => Array.isArray(each));
  if (given?.length) return given;
  const list = CHOICES.map((phrase) => phrase.exec(text)?.[1])
    .find(Boolean)
    ?.replace(/,? (?:but )?(?:received|got)\b.*|\.$/, '');
  if (!list) return undefined;
  const quoted = [...list.matchAll(/(["'`])(.*?)\1/g)].map((each) => each[2]!);
  const words = quoted.length > 0 ? quoted : list.replace(/[[\](){}]/g, '').split(/,? or |[,|]/);
  const choices = words.map((word) => word.trim()).filter((word) => word !== '' && word !== sent);
  if (choices.length === 0) return undefined;
  return typeof sent === 'number' && choices.every((word) => Number.isFinite(Number(word)))
    ? choices.map(Number)
    : choices;
}

function patternIn(text: string, particulars: Particulars): string | undefined {
  const given = particulars?.get('pattern');
  const written =
    typeof given === 'string' ? given : /(?:pattern|match|regex|expression):? (["'/].*["'/]|\^\S+)/i.exec(text)?.[1];
  const pattern = written?.replace(/^(["'/])(.*)\1$/, '$2') ?? describedPattern(text);
  const isUsable = pattern && pattern.length <= LONGEST_PATTERN && unlessThrown(() => new RegExp(pattern));
  return isUsable ? pattern : undefined;
}

function describedPattern(text: string): string | undefined {
  const [, side, , affix] = /(?<!not )\b(start|begin|end)s? with (["'`]?)([^\s"'`]+?)\2\.?$/im.exec(text) ?? [];
  const literal = affix?.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  if (literal) return side?.toLowerCase() === 'end' ? `${literal}$` : `^${literal}`;
  if (!/\bonly\b|consist|be (?:an? |in )?(?:lower|upper|alpha)/i.test(text)) return undefined;
  const allowed = CHARACTERS.filter(([, words]) => words.test(text)).map(([range]) => range);
  return allowed.length > 0 ? `^[${allowed.join('')}]+$` : undefined;
}

/** Only keys that say what they count; a bare `limit` or `minimum` is left to the sentence beside it. */
function boundsGiven(particulars: Particulars): Facets {
  const given = ['minLength', 'maxLength', 'minItems', 'maxItems'].map((key) => [
    key,
    particulars?.get(key.toLowerCase()),
  ]);
  return Object.fromEntries(given.filter(([, limit]) => Number.isInteger(limit))) as Facets;
}

function boundsIn(text: string, sent: Value | undefined): Facets {
  const isCount = Array.isArray(sent) || /\d (?:item|element)/i.test(text);
  const isLength = typeof sent !== 'number' && /character|length|\bchars\b|\b(?:long|short|size)/i.test(text);
  const unit = isCount ? 'Items' : isLength ? 'Length' : 'imum';
  const isWhole = typeof sent !== 'number' || Number.isInteger(sent);
  const bounds: Partial<Record<`${'min' | 'max'}${typeof unit}`, number>> = {};
  const numbered = text.replace(/be (?:a )?positive/i, '> 0');
  for (const { 0: digits, index } of numbered.matchAll(/-?\d{1,16}(?:\.\d{1,16})?(?![\d-])/g)) {
    const before = numbered.slice(Math.max(0, index - 40), index);
    const limit = Number(digits);
    if (/(?:exactly|length must be) $/i.test(before)) bounds[`min${unit}`] = bounds[`max${unit}`] = limit;
    const [end, isExclusive] = COMPARISONS.find(([, , phrase]) => phrase.test(before)) ?? [];
    if (!end) continue;
    const step = isExclusive ? (isWhole && Number.isInteger(limit) ? 1 : 0.001) : 0;
    bounds[`${end}${unit}`] ??= Number((end === 'min' ? limit + step : limit - step).toFixed(9));
  }
  return bounds;
}
