// The order of cases, and which of them must wait for which.
import type { Operation } from '../contract/contract.js';
import { isSafeMethod } from '../contract/operation.js';
import { STEPS, type Case, type Step } from './case.js';
import { namesTakenBy } from './named-values.js';
import { placeOf, type ResourceTree } from './resource-tree.js';

const LOGIN_PATH = /log[-_]?[io]n|sign[-_]?(in|on|up)|session|token|auth(?!or)|register/i;

/** Whether a `(runner)` method signs in, as others merely prepare the run. */
export function isLogin({ runner, template, method, allowsAnonymous }: Operation): boolean {
  return (
    runner?.first === true &&
    (LOGIN_PATH.test(template) || (method === 'POST' && (allowsAnonymous || runner.after !== undefined)))
  );
}

/** Whether nothing that needs the login can follow. */
function endsSession(operation: Operation, tree: ResourceTree): boolean {
  const { method, template } = operation;
  if (/\/(log|sign)[-_]?(out|off)\/?$/i.test(template)) return true;
  if (method !== 'DELETE') return false;
  const isBelowLogin = placeOf(operation)
    .ancestry.slice(-2)
    .some((key) => tree.at('POST', key)?.runner?.first);
  return (isBelowLogin && LOGIN_PATH.test(template)) || /\/(me|self|account)\/?$/i.test(template);
}

export function stepOf(operation: Operation, tree: ResourceTree): Step {
  const { method, runner, responses } = operation;
  if (runner?.first) return 'login';
  if (endsSession(operation, tree)) return 'logout';
  if (isSafeMethod(method)) return 'read';
  if (method === 'POST') return 'create';
  if (method === 'DELETE') return 'delete';
  const collection = placeOf(operation).item?.collection;
  const isOnlyWayToCreate =
    method === 'PUT' &&
    responses.some(({ status }) => status === 201) &&
    collection !== undefined &&
    !tree.at('POST', collection);
  return isOnlyWayToCreate ? 'create' : 'update';
}

/** Puts each item after those that it needs, and otherwise leaves the order alone. A cycle is cut where it is met. */
function afterTheirNeeds<T>(items: readonly T[], needs: (item: T) => Iterable<T>): T[] {
  const [ordered, waiting] = [[] as T[], new Set(items)];
  const visit = (item: T): void => {
    if (!waiting.delete(item)) return;
    for (const needed of needs(item)) visit(needed);
    ordered.push(item);
  };
  items.forEach(visit);
  return ordered;
}

/** For each case, the main cases among `cases` that supply its ids and captured values. */
export function suppliersAmong(cases: readonly Case[]): (dependent: Case) => Case[] {
  const mains = cases.filter((each) => each.isMain && each.skip === undefined);
  const byPlace = new Map(mains.map((each) => [`${each.operation.method} ${placeOf(each.operation).key}`, each]));
  const capturing = mains.filter(({ operation }) => Object.keys(operation.runner?.capture ?? {}).length > 0);
  return ({ operation, request }) => {
    const methods = isSafeMethod(operation.method) ? ['POST', 'GET'] : ['POST'];
    const ofIds = placeOf(operation).slots.flatMap(({ collection }) =>
      methods.flatMap((method) => byPlace.get(`${method} ${collection}`) ?? []),
    );
    const names = capturing.length > 0 ? namesTakenBy(request, operation) : undefined;
    const ofValues = capturing.filter(
      (each) =>
        each.operation !== operation && Object.keys(each.operation.runner!.capture).some((name) => names?.has(name)),
    );
    return [...ofIds, ...ofValues];
  };
}

function indexBy(cases: readonly Case[], keysOf: (operation: Operation) => readonly string[]): (key: string) => Case[] {
  const index = new Map<string, Case[]>();
  for (const each of cases) {
    for (const key of keysOf(each.operation)) {
      if (!index.has(key)) index.set(key, []);
      index.get(key)!.push(each);
    }
  }
  return (key) => index.get(key) ?? [];
}

function orderStep(step: Step, cases: readonly Case[]): Case[] {
  if (step === 'login') {
    return cases.toSorted(
      (a, b) => (a.operation.runner?.order ?? Number.MAX_VALUE) - (b.operation.runner?.order ?? Number.MAX_VALUE),
    );
  }
  const suppliers = suppliersAmong(cases);
  const at = indexBy(cases, (operation) => [placeOf(operation).key]);
  const below = indexBy(step === 'delete' ? cases : [], (operation) => placeOf(operation).ancestry.slice(0, -1));
  return afterTheirNeeds(cases, (each) => {
    const { key, ancestry } = placeOf(each.operation);
    const relatives = step === 'create' ? ancestry.slice(0, -1).flatMap(at) : below(key);
    // An operation's cases stay together and in order.
    const earlier = at(key)
      .slice(0, at(key).indexOf(each))
      .filter(({ operation }) => operation === each.operation);
    return [...relatives, ...suppliers(each), ...earlier];
  });
}

export function orderCases(cases: readonly Case[]): Case[] {
  return STEPS.flatMap((step) =>
    orderStep(
      step,
      cases.filter((each) => each.step === step),
    ),
  );
}

/** For the cases of one step, in order: the earlier ones that each must wait for. */
export function prerequisites(cases: readonly Case[]): Map<Case, Case[]> {
  const suppliers = suppliersAmong(cases);
  const waitsFor = new Map<Case, Case[]>();
  const lastAt = new Map<string, Case>();
  const sinceThenBelow = new Map<string, Case[]>();
  for (const each of cases) {
    const needed = suppliers(each).filter((supplier) => waitsFor.has(supplier));
    if (each.step !== 'read') {
      // A write never overlaps another case on the same resource, above it or below it.
      const { key, ancestry } = placeOf(each.operation);
      needed.push(...ancestry.flatMap((ancestor) => lastAt.get(ancestor) ?? []), ...(sinceThenBelow.get(key) ?? []));
      lastAt.set(key, each);
      sinceThenBelow.delete(key);
      for (const ancestor of ancestry.slice(0, -1)) {
        if (!sinceThenBelow.has(ancestor)) sinceThenBelow.set(ancestor, []);
        sinceThenBelow.get(ancestor)!.push(each);
      }
    }
    waitsFor.set(each, needed);
  }
  return waitsFor;
}
