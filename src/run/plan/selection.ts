import { effectCorrection, isSafeMethod } from '../../contract/model/operation.js';
import { SetupError } from '../../base/data/problem.js';
import { placeOf } from '../../inference/resources/places.js';
import { onlyAsks } from '../../inference/resources/role.js';
import type { Case } from '../cases/case.js';
import { suppliersAmong, supportOf } from './suppliers.js';

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

export interface Selection {
  /** Text that a case's id must contain, in any letter case. Of several, any one will do. */
  readonly grep?: string | readonly string[];
  /** Text in the ids of cases that are never sent, not even for others that need them. `*` stands for any text. */
  readonly exclude?: string | readonly string[];
  /** Whole ids. */
  readonly cases?: readonly string[];
  readonly methods?: readonly string[];
  /** Skip every write but the `(runner)` calls that log in or create. */
  readonly readOnly?: boolean;
  readonly shard?: Shard;
}

export function excludes(text: string, id: string): boolean {
  const lowered = id.toLowerCase();
  let from = 0;
  return text
    .toLowerCase()
    .split('*')
    .every((piece) => (from = lowered.indexOf(piece, from) + piece.length) >= piece.length);
}

/** Cases that share a resource, an id or a captured value stay together. */
function lifecycles(cases: readonly Case[]): Case[][] {
  const leaders = new Map<string, string>();
  const leaderOf = (key: string): string => {
    let leader = key;
    while (leaders.has(leader)) leader = leaders.get(leader)!;
    return leader;
  };
  const keyOf = (each: Case): string => leaderOf(placeOf(each.operation).key);
  const join = (a: string, b: string): unknown => a === b || leaders.set(a, b);
  const suppliers = suppliersAmong(cases);
  const deleted = new Set(
    cases.filter(({ operation }) => operation.method === 'DELETE').map(({ operation }) => placeOf(operation).key),
  );
  for (const each of cases) {
    for (const { supplier } of suppliers(each)) join(keyOf(each), keyOf(supplier));
    // An item may have a second address, and its create may stand beside its collection.
    const { collection, effect } = each.role;
    if (collection && !onlyAsks(effect)) join(keyOf(each), leaderOf(collection.key));
    for (const ancestor of placeOf(each.operation).ancestry) {
      if (deleted.has(ancestor)) join(keyOf(each), leaderOf(ancestor));
    }
  }
  const groups = new Map<string, Case[]>();
  for (const each of cases) {
    if (!groups.has(keyOf(each))) groups.set(keyOf(each), []);
    groups.get(keyOf(each))!.push(each);
  }
  return [...groups.values()];
}

/** The largest lifecycle goes to the lightest shard, and so on. */
function shareOf(cases: readonly Case[], { index, count }: Shard): Case[] {
  const groups = lifecycles(cases).sort((a, b) => b.length - a.length);
  const shares = Array.from({ length: Math.min(count, groups.length) }, (): Case[] => []);
  for (const group of groups) shares.reduce((a, b) => (b.length < a.length ? b : a)).push(...group);
  const share = shares[index - 1];
  if (!share) {
    throw new SetupError(`--shard ${index}/${count} has no case: the plan splits into ${groups.length} at most`);
  }
  return share;
}

function isSentWhenReadOnly({ step, role: { effect, operation }, followsDelete, isValid }: Case): boolean {
  const prepares = step === 'login' && isValid && (effect === 'login' || effect === 'create' || effect === 'query');
  return prepares || (effect === 'read' && !followsDelete && isSafeMethod(operation.method));
}

function readOnlyReason({ operation, role }: Case): string {
  const isCommandingGet = isSafeMethod(operation.method) && role.effect !== 'read';
  const remedy = isCommandingGet ? `; if it only reads, ${effectCorrection(operation, 'read')}` : '';
  return `a write, and the run is --read-only${remedy}`;
}

/** The logins run whatever is selected, and so does what the selected cases need. */
export function selectCases(
  cases: readonly Case[],
  { grep = [], cases: ids, methods, readOnly, shard }: Selection,
): Case[] {
  const texts = [grep].flat();
  const matching = cases.filter(
    ({ id, operation }) =>
      (!ids || ids.includes(id)) &&
      (texts.length === 0 || texts.some((text) => id.toLowerCase().includes(text.toLowerCase()))) &&
      (!methods?.length || methods.some((method) => method.toUpperCase() === operation.method)),
  );
  if (matching.length === 0 && cases.length > 0) {
    const filters = [
      texts.map((text) => `--grep "${text}"`).join(' or '),
      ids?.map((id) => `--case "${id}"`).join(' or '),
      methods?.length ? `--method ${methods.join(',')}` : '',
    ].filter(Boolean);
    throw new SetupError(`no case matches ${filters.join(' and ')}; raml-runner plan lists them all`);
  }
  const isLogin = (each: Case): boolean => each.step === 'login' && each.isValid;
  // A (runner) read that had to wait for a create may still set up what every later case needs.
  const isPreparation = (each: Case): boolean =>
    each.isMain && each.operation.runner?.first === true && each.role.effect === 'read';
  const chosen = new Set(matching);
  const support = new Set<Case>();
  if (matching.length < cases.length) {
    const suppliersOf = suppliersAmong(cases);
    for (const each of cases.filter(isPreparation)) support.add(each);
    for (const each of [...matching, ...support]) supportOf(each, suppliersOf, support);
  }
  const others = cases.filter((each) => (chosen.has(each) || support.has(each)) && !isLogin(each));
  const kept = new Set(shard && (others.length > 0 || shard.index > 1) ? shareOf(others, shard) : others);
  return cases
    .filter((each) => kept.has(each) || isLogin(each))
    .map((each) => (chosen.has(each) ? each : { ...each, isSupport: true }))
    .map((each) =>
      readOnly && !isSentWhenReadOnly(each) ? { ...each, skip: each.skip ?? readOnlyReason(each) } : each,
    );
}
