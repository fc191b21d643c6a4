// Matches an ECMAScript pattern with RE2, in time linear in the text. Each part is spelt out, as the two dialects
// differ on such things as `\s` and `.`.
import type * as Regexpp from '@eslint-community/regexpp';
import type * as Re2 from 're2js';
import { unlessThrown } from '../../../base/data/problem.js';
import { requireLibrary } from '../../../base/system/libraries.js';

type Part = Regexpp.AST.Element | Regexpp.AST.CharacterClassElement;
type Range = readonly [number, number];

const LAST_CODE_POINT = 0x10ffff;
// prettier-ignore
const RANGES: Record<'digit' | 'word' | 'space' | 'lineEnd', readonly Range[]> = {
  digit: [[0x30, 0x39]],
  word: [[0x30, 0x39], [0x41, 0x5a], [0x5f, 0x5f], [0x61, 0x7a]],
  space: [[0x9, 0xd], [0x20, 0x20], [0xa0, 0xa0], [0x1680, 0x1680], [0x2000, 0x200a], [0x2028, 0x2029],
    [0x202f, 0x202f], [0x205f, 0x205f], [0x3000, 0x3000], [0xfeff, 0xfeff]],
  lineEnd: [[0xa, 0xa], [0xd, 0xd], [0x2028, 0x2029]],
};

const character = (code: number): string => `\\x{${code.toString(16)}}`;
const spelt = (ranges: readonly Range[]): string => ranges.map((range) => range.map(character).join('-')).join('');
const outside = (ranges: readonly Range[]): Range[] =>
  [...ranges, [LAST_CODE_POINT + 1] as const].map(([low], index) => [(ranges[index - 1]?.[1] ?? -1) + 1, low - 1]);

function unsupported({ raw }: Part): never {
  throw new Error(`RE2 has no ${raw}`);
}

function inClass(part: Part, flags: string): string {
  if (part.type === 'Character') return character(part.value);
  if (part.type === 'CharacterClassRange') return spelt([[part.min.value, part.max.value]]);
  if (part.type !== 'CharacterSet') return unsupported(part);
  if (part.kind === 'any') return spelt(outside(flags.includes('s') ? [] : RANGES.lineEnd));
  // RE2 folds the case of a negated set otherwise.
  if (part.negate && flags.includes('i')) return unsupported(part);
  if (part.kind === 'property') return part.key === 'General_Category' ? part.raw : unsupported(part);
  return spelt(part.negate ? outside(RANGES[part.kind]) : RANGES[part.kind]);
}

function translatePart(part: Regexpp.AST.Element, flags: string): string {
  switch (part.type) {
    case 'Group':
    case 'CapturingGroup':
      return `(?:${translate(part.alternatives, flags)})`;
    case 'Quantifier':
      return `(?:${translatePart(part.element, flags)}){${part.min},${part.max === Infinity ? '' : part.max}}`;
    case 'Assertion':
      return part.kind.startsWith('look') || flags.includes('m') ? unsupported(part) : part.raw;
    case 'CharacterClass':
      if (part.elements.length === 0) return unsupported(part);
      return `[${part.negate ? '^' : ''}${part.elements.map((element) => inClass(element, flags)).join('')}]`;
    default:
      return `[${inClass(part, flags)}]`;
  }
}

function translate(alternatives: readonly Regexpp.AST.Alternative[], flags: string): string {
  return alternatives.map(({ elements }) => elements.map((part) => translatePart(part, flags)).join('')).join('|');
}

/** Undefined where RE2 cannot say the same, as for a lookahead, a back-reference or a count above 1,000. */
export function linearMatcher(expression: RegExp): ((text: string) => boolean) | undefined {
  const { parseRegExpLiteral } = requireLibrary('@eslint-community/regexpp') as typeof Regexpp;
  const { RE2JS } = requireLibrary('re2js') as typeof Re2;
  return unlessThrown(() => {
    const source = translate(parseRegExpLiteral(expression).pattern.alternatives, expression.flags);
    const compiled = RE2JS.compile(source, expression.ignoreCase ? RE2JS.CASE_INSENSITIVE : 0);
    return (text) => compiled.test(text);
  });
}
