// Finds a text that some patterns match and another does not, or shows that there is none.
import type * as Regexpp from '@eslint-community/regexpp';
import { compilePattern } from '../../../contract/schema/patterns/patterns.js';
import { requireLibrary } from '../../../base/system/libraries.js';

const MOST_STATES = 20_000;
/** Readable characters come first, so that they make the text. The rest stand for the classes of `.`, `\s` and `i`. */
const ALPHABET = [
  ...'abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ-_.',
  ...Array.from({ length: 128 }, (_, code) => String.fromCharCode((code + 33) % 128)),
  ...'éÉ中\u00a0\u2028\u017f\u212a',
];

interface State {
  readonly id: number;
  /** A character to take, or an end of the text to be at. */
  readonly needs?: RegExp | 'start' | 'end';
  readonly next: State[];
}

interface Automaton {
  readonly first: State;
  readonly done: State;
  readonly tests: ReadonlyMap<string, RegExp>;
  /** Those that it names, with their neighbours. */
  readonly characters: readonly string[];
  /** False where `characters` may miss a class, as for `\p{L}`. Finding no text then proves nothing. */
  readonly isExact: boolean;
}

class Unsupported extends Error {}

function build(pattern: string): Automaton {
  const expression = compilePattern(pattern)!;
  const { parseRegExpLiteral, visitRegExpAST } = requireLibrary('@eslint-community/regexpp') as typeof Regexpp;
  const tree = parseRegExpLiteral(expression).pattern;
  const [tests, codes] = [new Map<string, RegExp>(), new Set<number>()];
  visitRegExpAST(tree, {
    onCharacterEnter: ({ value }) => [value - 1, value, value + 1].forEach((code) => codes.add(code)),
  });
  let count = 0;
  const state = (next: State[], needs?: State['needs']): State => {
    if (++count > MOST_STATES) throw new Unsupported();
    return { id: count, needs, next };
  };
  const taking = (raw: string, then: State): State => {
    if (!tests.has(raw)) tests.set(raw, new RegExp(`^(?:${raw})$`, expression.flags.replace('m', '')));
    return state([then], tests.get(raw));
  };
  const loop = (body: (again: State) => State, then: State): State => {
    const fork = state([then]);
    fork.next.push(body(fork));
    return fork;
  };
  const either = (alternatives: readonly Regexpp.AST.Alternative[], then: State): State =>
    state(alternatives.map(({ elements }) => elements.reduceRight((rest, element) => one(element, rest), then)));

  function one(element: Regexpp.AST.Element, then: State): State {
    if (element.type === 'Group' || element.type === 'CapturingGroup') return either(element.alternatives, then);
    if (element.type === 'Backreference') throw new Unsupported();
    if (element.type === 'Assertion') {
      if ((element.kind !== 'start' && element.kind !== 'end') || expression.multiline) throw new Unsupported();
      return state([then], element.kind);
    }
    if (element.type !== 'Quantifier') return taking(element.raw, then);
    const { min, max, element: inner } = element;
    let rest = max === Infinity ? loop((again) => one(inner, again), then) : then;
    for (let times = min; max < Infinity && times < max; times++) rest = state([one(inner, rest), then]);
    for (let times = 0; times < min; times++) rest = one(inner, rest);
    return rest;
  }

  // A pattern may match anywhere in the text.
  const done = loop((again) => taking('[^]', again), state([]));
  const first = loop((again) => taking('[^]', again), either(tree.alternatives, done));
  const characters = [...codes]
    .filter((code) => code > 127 && code <= 0x10ffff)
    .map((code) => String.fromCodePoint(code));
  return {
    first,
    done,
    tests,
    characters,
    isExact: !/\\p\{/i.test(pattern) && !(expression.ignoreCase && characters.length > 0),
  };
}

const automata = new Map<string, Automaton | undefined>();

function automatonOf(pattern: string): Automaton | undefined {
  try {
    if (!automata.has(pattern)) automata.set(pattern, build(pattern));
  } catch (error) {
    if (!(error instanceof Unsupported || error instanceof SyntaxError)) throw error;
    automata.set(pattern, undefined);
  }
  return automata.get(pattern);
}

/** The states that are reached without taking a character. */
function closure(from: readonly State[], isAtStart: boolean, isAtEnd: boolean): State[] {
  const reached = new Set(from);
  for (const { needs, next } of reached) {
    if (needs === undefined || (needs === 'start' && isAtStart) || (needs === 'end' && isAtEnd)) {
      for (const state of next) reached.add(state);
    }
  }
  return [...reached];
}

export interface TextSearch {
  readonly matching: readonly string[];
  readonly notMatching?: readonly string[];
  readonly least?: number;
  readonly most?: number;
}

/** The shortest such text; `null` where there is none; undefined where that cannot be told. */
export function findText({
  matching,
  notMatching = [],
  least = 0,
  most = Infinity,
}: TextSearch): string | null | undefined {
  if (least > most) return null;
  const [wanted, unwanted] = [matching.map(automatonOf), notMatching.map(automatonOf)];
  if (unwanted.includes(undefined)) return undefined;
  // Leaving out a pattern that must match only adds texts, so "none" stays true. Callers check what is found.
  const all = [...unwanted, ...wanted].filter((each) => each !== undefined);
  const tests = all.flatMap((each) => [...each.tests.values()]);
  const classes = new Map<string, string>();
  for (const character of [...ALPHABET, ...all.flatMap((each) => each.characters)]) {
    const key = tests.map((test) => Number(test.test(character))).join('');
    if (!classes.has(key)) classes.set(key, character);
  }
  const queue = [{ text: '', length: 0, states: all.map(({ first }) => [first]) }];
  const seen = new Set<string>();
  for (const { text, length, states } of queue) {
    const matches = (own: State[], index: number): boolean =>
      closure(own, length === 0, true).includes(all[index]!.done);
    if (length >= least && states.every((own, index) => matches(own, index) === index >= unwanted.length)) return text;
    if (queue.length > MOST_STATES) return undefined;
    const ready = states.map((own) => closure(own, length === 0, false));
    for (const character of length < most ? classes.values() : []) {
      const next = ready.map((own) => [
        ...new Set(
          own.flatMap((each) => (typeof each.needs === 'object' && each.needs.test(character) ? each.next : [])),
        ),
      ]);
      const key = `${Math.min(length + 1, least)} ${next
        .map((own) =>
          own
            .map(({ id }) => id)
            .sort()
            .join(),
        )
        .join(' ')}`;
      if (!seen.has(key)) queue.push({ text: text + character, length: length + 1, states: next });
      seen.add(key);
    }
  }
  return all.every(({ isExact }) => isExact) ? null : undefined;
}
