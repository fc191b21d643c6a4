// Whether a value is in a set, and whether two sets can share one.
import type { JsonSchema, Shape } from '../../../contract/model/shape.js';
import { isNumeric, isObject, valuesEqual, type Numeric, type Value } from '../../../base/data/value.js';
import { isDateText } from '../../../contract/schema/dates.js';
import { fitsJsonSchema } from '../../../contract/schema/json-schema-validator.js';
import { isMultipleOf } from '../../../contract/schema/numbers.js';
import { matchesPattern } from '../../../contract/schema/patterns/patterns.js';
import { characterCount } from '../../../contract/schema/scalar-rules.js';
import { areUnique } from '../../../contract/schema/unique.js';
import type { Bound, Branch, ValueSet } from './branch.js';
import { kindOf, SIZE_RULES } from './kinds.js';
import { setOf } from './value-set.js';

export const DATE_FORMATS: Readonly<Record<string, Pick<Shape, 'kind' | 'format'>>> = {
  date: { kind: 'date-only' },
  'date-time': { kind: 'datetime' },
  'time-only': { kind: 'time-only' },
  'datetime-only': { kind: 'datetime-only' },
  rfc2616: { kind: 'datetime', format: 'rfc2616' },
};
const formatSchemas = new Map<string, JsonSchema>();

function hasFormat(text: string, format: string, { at }: Branch): boolean {
  if (DATE_FORMATS[format]) return isDateText(DATE_FORMATS[format], text);
  if (!formatSchemas.has(format)) formatSchemas.set(format, { document: { format }, locate: () => undefined });
  return fitsJsonSchema(formatSchemas.get(format)!, text, at);
}

function isWithin(value: Numeric, bound: Bound | undefined, direction: 1 | -1): boolean {
  if (!bound) return true;
  return valuesEqual(value, bound.value) ? !bound.isExclusive : value > bound.value === direction > 0;
}

export const stepRule = (step: number, { facets }: Branch): string =>
  step !== 1 || facets.multipleOf?.text === '1' ? 'multipleOf' : facets.type || !facets.format ? 'type' : 'format';

export function setOfMember({ members, extras }: Branch, name: string): ValueSet {
  const declared = members.get(name)?.sources ?? [];
  if (extras.length === 0) return setOf(declared);
  return setOf([
    ...extras.flatMap((each) => each.sourcesFor((pattern) => matchesPattern(pattern, name), name)),
    ...declared,
  ]);
}

/** The rules of a branch that a value of its kind breaks. Whatever is wrong inside a list or an object is `content`. */
export function* brokenRules(branch: Branch, value: Value): Generator<string> {
  const { values, low, high, steps, least, most, patterns, formats } = branch;
  if (values && !values.some((each) => valuesEqual(each, value))) yield 'enum';
  if (isNumeric(value)) {
    if (!isWithin(value, low, 1)) yield low!.rule;
    if (!isWithin(value, high, -1)) yield high!.rule;
    for (const step of steps) if (!isMultipleOf(value, step)) yield stepRule(step, branch);
  } else if (typeof value === 'string' || (typeof value === 'object' && value !== null)) {
    const size = typeof value === 'string' ? characterCount(value) : Object.keys(value).length;
    if (size < least || size > most) yield SIZE_RULES[branch.kind]![size < least ? 0 : 1];
  }
  if (typeof value === 'string') {
    if (!patterns.every((pattern) => matchesPattern(pattern, value))) yield 'pattern';
    if (!formats.every((format) => hasFormat(value, format, branch))) yield 'format';
  } else if (Array.isArray(value)) {
    if (branch.isUnique && !areUnique(value)) yield 'uniqueItems';
    if (!value.every((item) => has(setOf(branch.items), item))) yield 'content';
  } else if (isObject(value)) {
    const lacks = [...branch.members].some(([name, { required }]) => required && !Object.hasOwn(value, name));
    if (lacks || !Object.entries(value).every(([name, item]) => has(setOfMember(branch, name), item))) yield 'content';
  }
  for (const { text, test } of branch.opaque) if (!test(value)) yield text;
}

export const isInBranch = (branch: Branch, value: Value): boolean =>
  branch.kind === kindOf(value) && brokenRules(branch, value).next().done === true;

export const has = (set: ValueSet, value: Value): boolean => set.branches().some((branch) => isInBranch(branch, value));

/** True only where that is plain: by their kinds, their enums, or a property that one of them requires. */
export function areApart(a: Branch, b: Branch, looksInside = true): boolean {
  if (a.kind !== b.kind) return true;
  if (a.tag && a.tag[0] === b.tag?.[0]) return !valuesEqual(a.tag[1], b.tag[1]);
  if (a.values ?? b.values) {
    return !(a.values ?? b.values!).some((value) => isInBranch(a, value) && isInBranch(b, value));
  }
  if (!looksInside) return false;
  return [...a.members, ...b.members].some(([name, { required }]) => {
    const others = required ? setOfMember(b, name).branches() : undefined;
    return (
      others &&
      setOfMember(a, name)
        .branches()
        .every((x) => others.every((y) => areApart(x, y, false)))
    );
  });
}
