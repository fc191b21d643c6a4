// Reads what a statement demands of a value.
import { unlessThrown } from '../../base/data/problem.js';
import type { Value } from '../../base/data/value.js';
import { CHARACTERS, FORMATS, TYPES } from '../names/refusals.js';
import type { Facets } from './objection.js';

const LONGEST_PATTERN = 200;
const MOST_CHOICES = 100;
const CHOICES =
  /(?:one of(?: the following)?(?: values)?|(?:allowed|valid|permitted|possible) (?:values|choices|options)(?: are)?):? (.+)|(?:expected|can be|should be|must be):? (["'[].+)/i;
const TYPE =
  /(?:must be|should be|expected|valid|for type|of type)(?: an?| valid| of| type)* (\w+)|^(\w+)(?: value| of \w+)? expected/gi;
const NUMBER = String.raw`(-?\d{1,16}(?:\.\d{1,16})?)`;
/** Each: the end that it sets, whether that end is left out, and its words. The first that fits a number holds. */
const COMPARISONS = (
  [
    [
      'min',
      false,
      String.raw`at least|>=|(?:greater|more|longer) than or equal to|not? (?:be |have )?(?:less|fewer|shorter) than|minimum(?: \w+)?(?: is| of)?|between`,
    ],
    [
      'max',
      false,
      String.raw`at most|<=|(?:less|shorter) than or equal to|not? (?:be |have )?(?:more|greater|longer) than|maximum(?: \w+)?(?: is| of)?|exceed|up to|between \S+ and|varying`,
    ],
    ['min', true, '(?:greater|more|longer) than|>'],
    ['max', true, '(?:less|fewer|shorter) than|<'],
  ] as const
).map(([end, isExclusive, words]) => ({ end, isExclusive, phrase: new RegExp(`(?:${words})[ (]?$`, 'i') }));

/** `text` is without the input's name, and `sent` is the value that was refused. */
export function facetsIn(
  text: string,
  particulars: ReadonlyMap<string, Value> | undefined,
  sent: Value | undefined,
): Facets {
  const choices = choicesIn(text, particulars, sent);
  if (choices) return { enum: choices.slice(0, MOST_CHOICES) };
  const pattern = patternIn(text, particulars);
  if (pattern) return { pattern };
  const demand = text.replace(/\b(?:received|got)\b.*/g, '');
  const format = FORMATS.find(([, words]) => words.test(demand))?.[0];
  const typeWords = [...demand.matchAll(TYPE)].map((match) => match[1] ?? match[2]!);
  const type = TYPES.find(([, words]) => typeWords.some((word) => words.test(word)))?.[0];
  const bounds = boundsIn(demand, sent);
  return Object.keys(bounds).length > 0 ? bounds : format ? { format } : type ? { type } : {};
}

function choicesIn(
  text: string,
  particulars: ReadonlyMap<string, Value> | undefined,
  sent: Value | undefined,
): Value[] | undefined {
  const given = ['allowedvalues', 'valids', 'options', 'values', 'allowed', 'enum']
    .map((key) => particulars?.get(key))
    .find(Array.isArray);
  if (given?.length) return given as Value[];
  const match = CHOICES.exec(text);
  const list = (match?.[1] ?? match?.[2])?.replace(/,? (?:but )?(?:received|got)\b.*|\.$/, '');
  if (!list) return undefined;
  const quoted = [...list.matchAll(/(["'`])(.*?)\1/g)].map((each) => each[2]!);
  const words = quoted.length > 0 ? quoted : list.replace(/[[\](){}]/g, '').split(/,? or |[,|]/);
  const choices = words.map((word) => word.trim()).filter((word) => word !== '' && word !== sent);
  if (choices.length === 0) return undefined;
  return typeof sent === 'number' && choices.every((word) => Number.isFinite(Number(word)))
    ? choices.map(Number)
    : choices;
}

function patternIn(text: string, particulars: ReadonlyMap<string, Value> | undefined): string | undefined {
  const given = particulars?.get('pattern');
  const written =
    typeof given === 'string' ? given : /(?:pattern|match|regex|expression):? (["'/].*["'/]|\^\S+)/i.exec(text)?.[1];
  const pattern = written?.replace(/^(["'/])(.*)\1$/, '$2') ?? describedPattern(text);
  const isUsable = pattern && pattern.length <= LONGEST_PATTERN && unlessThrown(() => new RegExp(pattern));
  return isUsable ? pattern : undefined;
}

function describedPattern(text: string): string | undefined {
  const [, side, , affix] = /(start|begin|end)s? with (["'`]?)([^\s"'`]+)\2\.?$/im.exec(text) ?? [];
  const literal = affix?.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  if (literal) return side === 'end' ? `${literal}$` : `^${literal}`;
  if (!/\bonly\b|consist|be (?:an? |in )?(?:lower|upper|alpha)/i.test(text)) return undefined;
  const allowed = CHARACTERS.filter(([, words]) => words.test(text)).map(([range]) => range);
  return allowed.length > 0 ? `^[${allowed.join('')}]+$` : undefined;
}

function boundsIn(text: string, sent: Value | undefined): Facets {
  const isCount = Array.isArray(sent) || /\b(?:items?|elements?)\b/i.test(text);
  const isLength = /character|length|\bchars\b|\b(?:long|short)/i.test(text);
  const unit = isCount ? 'Items' : isLength ? 'Length' : 'imum';
  const bounds: Partial<Record<`${'min' | 'max'}${typeof unit}`, number>> = {};
  if (/be (?:a )?positive/i.test(text)) bounds.minimum = 1;
  for (const { 0: digits, index } of text.matchAll(new RegExp(NUMBER, 'g'))) {
    const before = text.slice(Math.max(0, index - 40), index);
    const limit = Number(digits);
    if (/exactly $|length must be $/i.test(before)) bounds[`min${unit}`] = bounds[`max${unit}`] = limit;
    const comparison = COMPARISONS.find(({ phrase }) => phrase.test(before));
    if (!comparison) continue;
    const isWhole = Number.isInteger(limit) && (typeof sent !== 'number' || Number.isInteger(sent));
    const step = comparison.isExclusive ? (isWhole ? 1 : 0.001) : 0;
    bounds[`${comparison.end}${unit}`] ??= Number((comparison.end === 'min' ? limit + step : limit - step).toFixed(9));
  }
  return bounds;
}
