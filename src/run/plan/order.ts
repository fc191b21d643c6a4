// The order of cases, and which of them must wait for which.
import type { Operation } from '../../contract/model/contract.js';
import type { Collection } from '../../inference/resources/collections.js';
import { sourcesOf } from '../../inference/resources/links.js';
import { placeOf } from '../../inference/resources/places.js';
import { STEPS, type Case, type Step } from '../cases/case.js';
import { suppliersAmong, type Supplier } from './suppliers.js';

type Needs = Map<Operation, Set<Operation>>;

function groupBy<Key>(cases: readonly Case[], keysOf: (testCase: Case) => readonly Key[]): Map<Key, Case[]> {
  const groups = new Map<Key, Case[]>();
  for (const each of cases) {
    for (const key of keysOf(each)) (groups.get(key) ?? groups.set(key, []).get(key)!).push(each);
  }
  return groups;
}

function reaches(needs: Needs, from: Operation, to: Operation, seen = new Set<Operation>()): boolean {
  return (
    from === to ||
    [...(needs.get(from) ?? [])].some((next) => !seen.has(next) && reaches(needs, next, to, seen.add(next)))
  );
}

/** Adds each need that closes no circle. The firm ones come first, so a circle is cut at an optional link. */
function withoutCircles(wishes: readonly { from: Operation; to: Operation; isOptional?: boolean }[]): Needs {
  const needs: Needs = new Map();
  for (const { from, to } of wishes.toSorted((a, b) => Number(a.isOptional ?? false) - Number(b.isOptional ?? false))) {
    if (!needs.get(from)?.has(to) && !reaches(needs, to, from)) needs.set(from, (needs.get(from) ?? new Set()).add(to));
  }
  return needs;
}

/** Deletes go against the links: children and whatever refers to an item before the item itself. */
function deletionWishes(cases: readonly Case[], all: readonly Case[]): Parameters<typeof withoutCircles>[0] {
  const mains = cases.filter(
    ({ isMain, operation, role }) => isMain && (operation.method === 'DELETE' || role.effect === 'delete'),
  );
  const below = groupBy(mains, ({ operation }) => placeOf(operation).ancestry.slice(0, -1));
  const deleting = groupBy<Collection | undefined>(mains, ({ role }) =>
    role.effect === 'delete' ? [role.collection] : [],
  );
  const ofPaths = mains.flatMap(({ operation }) =>
    (below.get(placeOf(operation).key) ?? []).map((child) => ({ from: operation, to: child.operation })),
  );
  const ofLinks = all
    .filter(({ isMain, role }) => isMain && (role.effect === 'create' || role.effect === 'update'))
    .flatMap(({ role, links }) =>
      links.flatMap((link) =>
        sourcesOf(link)
          .flatMap((referred) => (referred === role.collection ? [] : (deleting.get(referred) ?? [])))
          .flatMap(({ operation: from }) =>
            (deleting.get(role.collection) ?? []).map(({ operation: to }) => ({
              from,
              to,
              isOptional: link.optionalDepth !== undefined,
            })),
          ),
      ),
    );
  return [...ofPaths, ...ofLinks];
}

/** For the operations of one step, those of the same step that each must follow. */
function needsWithin(step: Step, cases: readonly Case[], all: readonly Case[]): Needs {
  const suppliersOf = suppliersAmong(cases);
  // Among the (runner) methods `order` decides, except that no write goes ahead of its item's create.
  const counts = ({ role }: Case, { supplier }: Supplier): boolean =>
    step !== 'login' ||
    (supplier.role.effect === 'create' && (role.effect !== 'read' || role.operation.runner?.order === undefined));
  const ofSuppliers = cases.flatMap((each) =>
    (each.probe ? [] : suppliersOf(each))
      .filter((supplier) => counts(each, supplier))
      .map(({ supplier, isOptional }) => ({ from: each.operation, to: supplier.operation, isOptional })),
  );
  const mains = cases.filter(({ isMain }) => isMain);
  const at = groupBy(step === 'create' ? mains : [], ({ operation }) => [placeOf(operation).key]);
  const ofParents = (step === 'create' ? mains : []).flatMap(({ operation }) =>
    placeOf(operation)
      .ancestry.slice(0, -1)
      .flatMap((key) => at.get(key) ?? [])
      .map((parent) => ({ from: operation, to: parent.operation, isOptional: true })),
  );
  return withoutCircles([
    ...(step === 'delete' || step === 'global' ? deletionWishes(cases, all) : []),
    ...ofSuppliers,
    ...ofParents,
  ]);
}

/** Where no link decides, the lower rank goes first, and then the order of the contract. */
function rankIn(step: Step, { operation, role: { effect, verb } }: Case): number {
  if (step === 'login') return operation.runner?.order ?? Number.MAX_VALUE;
  if (step === 'action') return Number(verb === 'revive');
  if (step !== 'global') return 0;
  if (verb === 'halt' || verb === 'wipe') return verb === 'halt' ? 4 : 3;
  return operation.method === 'DELETE' ? 2 : Number(effect !== 'setting');
}

function orderStep(step: Step, all: readonly Case[]): Case[] {
  const cases = all.filter((each) => each.step === step);
  const needs = needsWithin(step, cases, all);
  // An operation's cases stay together and in order.
  const waiting = groupBy(
    cases.toSorted((a, b) => rankIn(step, a) - rankIn(step, b)),
    ({ operation }) => [operation],
  );
  const ordered: Case[] = [];
  const visit = (operation: Operation): void => {
    const own = waiting.get(operation);
    if (!own) return;
    waiting.delete(operation);
    needs.get(operation)?.forEach(visit);
    ordered.push(...own);
  };
  [...waiting.keys()].forEach(visit);
  return ordered;
}

export function orderCases(cases: readonly Case[]): Case[] {
  return STEPS.flatMap((step) => orderStep(step, cases));
}

/** For the cases of one step, in order: the earlier ones that each must wait for. */
export function prerequisites(step: Step, all: readonly Case[]): Map<Case, Case[]> {
  const cases = all.filter((each) => each.step === step);
  const needs = needsWithin(step, cases, all);
  const waitsFor = new Map<Case, Case[]>();
  const lastOf = new Map<Operation | Collection | string, Case>();
  const mainOf = new Map<Operation, Case>();
  const sinceThenBelow = new Map<string, Case[]>();
  for (const each of cases) {
    const { operation, role, links, isMain } = each;
    const earlier = step === 'read' ? mainOf : lastOf;
    const needed = [...(needs.get(operation) ?? [])].flatMap((other) => earlier.get(other) ?? []);
    if (step !== 'read') {
      // A write never overlaps another case on the same resource, above it or below it.
      const { key, ancestry } = placeOf(operation);
      // An action may end an item, so none overlaps another that names the same collection.
      const named = step === 'action' ? links.flatMap(sourcesOf) : [];
      const held = [operation, ...(role.collection ? [role.collection] : []), ...named];
      needed.push(
        ...[...ancestry, ...held].flatMap((part) => lastOf.get(part) ?? []),
        ...(sinceThenBelow.get(key) ?? []),
      );
      for (const part of [key, ...held]) lastOf.set(part, each);
      sinceThenBelow.delete(key);
      for (const ancestor of ancestry.slice(0, -1)) {
        (sinceThenBelow.get(ancestor) ?? sinceThenBelow.set(ancestor, []).get(ancestor)!).push(each);
      }
    }
    if (isMain) mainOf.set(operation, each);
    waitsFor.set(each, needed);
  }
  return waitsFor;
}
