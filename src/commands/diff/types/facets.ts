// Holds one branch against the facets of another of its kind. Finding no difference is a proof.
import { mediaTypeMatches } from '../../../contract/model/media-type.js';
import type { Value } from '../../../base/data/value.js';
import { isMultipleOf } from '../../../contract/schema/numbers.js';
import { findText, type TextSearch } from '../sets/automata.js';
import type { Branch, Opaque } from '../sets/branch.js';
import { SIZE_RULES } from '../sets/kinds.js';
import { brokenRules, setOfMember, stepRule } from '../sets/membership.js';
import { beyond, gridOf, numbersOf } from '../sets/numbers.js';
import type { Sampler } from '../sets/samples.js';
import { setOf } from '../sets/value-set.js';
import { facetDifference, type Difference } from './difference.js';

type Tries = NonNullable<Difference['tries']>;
type Note = (rule: string, tries: Tries) => void;

/** Every text of the format matches, which is enough to prove a length or a pattern. */
const OUTLINES: Readonly<Record<string, string>> = {
  date: String.raw`^\d{4}-\d\d-\d\d$`,
  'date-time': String.raw`^\d{4}-\d\d-\d\d.{9,}$`,
};
const ODD_TEXTS = ['a', '', '1', 'a b', 'A', '-', '%', '(', 'é'];

const escaped = (text: Value): string => (text as string).replace(/[.*+?^${}()|[\]\\/]/g, '\\$&');

function compareNumbers(a: Branch, b: Branch, note: Note): void {
  for (const [bound, side] of [[b.low, -1] as const, [b.high, 1] as const]) {
    const own = side > 0 ? a.high : a.low;
    const isKept = own?.value === bound?.value && own?.isExclusive === bound?.isExclusive;
    const part = bound && !isKept && beyond(a, bound, side);
    if (part) note(bound.rule, () => numbersOf(part, 3));
  }
  for (const step of b.steps.filter((each) => !a.steps.includes(each))) {
    const own = a.steps.length > 0 ? gridOf(a).valueAt(1n) : undefined;
    if (own !== undefined && isMultipleOf(own, step)) continue;
    note(stepRule(step, b), () => [
      1.5,
      ...numbersOf(a, 5),
      ...numbersOf({ ...a, steps: own === undefined ? [step / 2] : a.steps }, 5),
    ]);
  }
  if (b.values) note('enum', () => numbersOf(a, b.values!.length + 1));
}

function compareTexts(a: Branch, b: Branch, note: Note): void {
  const matching = [...a.patterns, ...a.formats.flatMap((format) => OUTLINES[format] ?? [])];
  const search = (rule: string, more: Partial<TextSearch>): void => {
    const wanted = { matching, least: a.least, most: a.most, ...more };
    const found = findText(wanted);
    if (found === null) return;
    note(rule, (sampler) => [
      // An empty text is the shortest, but seldom the clearest.
      (found === '' && findText({ ...wanted, least: 1 })) || undefined,
      found,
      sampler.ofBranch({ ...a, least: wanted.least, most: wanted.most }),
      ...ODD_TEXTS,
    ]);
  };
  if (b.least > a.least) search('minLength', { most: Math.min(a.most, b.least - 1) });
  if (b.most < a.most) search('maxLength', { least: Math.max(a.least, b.most + 1) });
  for (const pattern of b.patterns) if (!a.patterns.includes(pattern)) search('pattern', { notMatching: [pattern] });
  if (b.values) search('enum', { notMatching: [`^(?:${b.values.map(escaped).join('|')})$`] });
  const hasFormat = (format: string): boolean =>
    a.formats.includes(format) || (format === 'uri-reference' && a.formats.includes('uri'));
  if (!b.formats.every(hasFormat)) note('format', (sampler) => [sampler.ofBranch(a), ...ODD_TEXTS]);
}

function sizesOf(branch: Branch): [least: number, most: number] {
  const { kind, least, most, members, extras, items } = branch;
  if (kind === 'array') return [least, setOf(items).branches().length === 0 ? 0 : most];
  const isClosed = extras.some(
    (each) => each.patterns.length === 0 && setOf(each.sourcesFor(() => false)).branches().length === 0,
  );
  const possible = [...members.keys()].filter((name) => setOfMember(branch, name).branches().length > 0);
  return [
    Math.max(least, [...members.values()].filter(({ required }) => required).length),
    Math.min(most, isClosed ? possible.length : most),
  ];
}

function compareSizes(a: Branch, b: Branch, note: Note): void {
  if (b.values) note('enum', (sampler) => [sampler.ofBranch(a)]);
  if (b.least <= a.least && b.most >= a.most && (a.isUnique || !b.isUnique)) return;
  const [[least, most], [leastRule, mostRule]] = [sizesOf(a), SIZE_RULES[a.kind]!];
  if (b.least > least) note(leastRule, (sampler) => [sampler.ofBranch({ ...a, most: least })]);
  if (b.most < most) note(mostRule, (sampler) => [sampler.ofBranch({ ...a, least: Math.max(least, b.most + 1) })]);
  if (b.isUnique && !a.isUnique && most > 1) {
    note('uniqueItems', (sampler) => {
      const item = sampler.ofSet(setOf(a.items));
      return item === undefined ? [] : [sampler.listWith(a, [item, item])];
    });
  }
}

function* triesAgainst(rule: Opaque, a: Branch, sampler: Sampler): Generator<Value | undefined> {
  const hints = [...new Set(rule.hints())].slice(0, 12);
  yield sampler.ofBranch(a);
  yield* hints;
  if (a.kind === 'array') for (const item of [...hints, 'a', 1]) yield sampler.listWith(a, [item]);
  for (const name of a.kind === 'object' ? [...hints, 'Extra name'] : []) {
    if (typeof name !== 'string') continue;
    for (const value of [sampler.ofSet(setOfMember(a, name)), ...hints]) {
      yield sampler.objectWith(a, new Map([[name, value]]));
    }
  }
}

export function compareFacets(a: Branch, b: Branch): Difference[] {
  const found: Difference[] = [];
  const breaking = (rule: string, tries: Tries): Tries =>
    function* (sampler) {
      for (const value of tries(sampler)) {
        if (value !== undefined && [...brokenRules(b, value)].includes(rule)) yield value;
      }
    };
  const note: Note = (rule, tries) => void found.push(facetDifference(rule, a, b, breaking(rule, tries)));
  if (a.kind === 'number') compareNumbers(a, b, note);
  else if (a.kind === 'string') compareTexts(a, b, note);
  else compareSizes(a, b, note);

  const allowed = b.fileTypes ?? ['*/*'];
  if (!(a.fileTypes ?? ['*/*']).every((type) => allowed.some((range) => mediaTypeMatches(range, type)))) {
    found.push(facetDifference('fileTypes', a, b, () => []));
  }
  for (const rule of b.opaque.filter((each) => !a.opaque.some((own) => own.fingerprint() === each.fingerprint()))) {
    const from = a.opaque.find(({ text }) => text === rule.text);
    found.push({
      rule: rule.text,
      from,
      to: rule,
      tries: breaking(rule.text, (sampler) => triesAgainst(rule, a, sampler)),
    });
  }
  return found;
}
