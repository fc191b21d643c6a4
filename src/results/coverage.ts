import { cached } from '../base/data/cache.js';
import type { Operation } from '../contract/model/contract.js';
import { toPointer } from '../base/data/pointer.js';
import { isUntyped, typeLabel, type Shape } from '../contract/model/shape.js';
import { getOwn, isObject, type Value } from '../base/data/value.js';
import { headerKey } from '../contract/wire/http.js';
import { parseFields } from '../contract/wire/parameters.js';
import type { Coverage, OperationCoverage, Tally } from './results.js';

const DEEPEST_LIST = 3;

interface Seen {
  isCovered: boolean;
  readonly statuses: Map<number, 'passed' | 'failed'>;
  readonly parameters: Set<string>;
  /** Lists in its responses, by place, and whether one of them had an item. */
  readonly lists: Map<string, boolean>;
}

export interface Observation {
  readonly operation: Operation;
  readonly request: { readonly path: string; readonly headers: object };
  readonly status: number;
  readonly hasPassed: boolean;
  /** A valid request got its expected status. A refusal shows a status, but not that the operation works. */
  readonly wasReached: boolean;
  readonly body?: { readonly shape: Shape; readonly value: Value };
}

function parametersOf({ uriParameters, queryParameters, headers }: Operation): string[] {
  return [
    ...uriParameters.map(({ name }) => `uri ${name}`),
    ...queryParameters.map(({ name }) => `query ${name}`),
    ...headers.map(({ name }) => `header ${name}`),
  ];
}

/** Its own, then those that its security schemes describe. */
function declaredStatuses({ responses, securedBy }: Operation): number[] {
  return [
    ...new Set([...responses, ...securedBy.flatMap(({ scheme }) => scheme.responses)].map(({ status }) => status)),
  ];
}

function noteLists(shape: Shape, value: Value | undefined, path: string[], lists: Seen['lists']): void {
  if (Array.isArray(value) && shape.items && !isUntyped(shape.items)) {
    const place = `${toPointer(path) || '/'} (${typeLabel(shape.items)})`;
    lists.set(place, value.length > 0 || lists.get(place) === true);
  } else if (isObject(value) && path.length < DEEPEST_LIST) {
    for (const { name, shape: inner } of shape.properties ?? []) {
      noteLists(inner, getOwn(value, name), [...path, name], lists);
    }
  }
}

type Entry = readonly [label: string, isCovered: boolean];

function entriesOf<Part extends string | number>(
  { key }: Operation,
  parts: Part[],
  seen?: Pick<Set<Part>, 'has'>,
): Entry[] {
  return parts.map((part) => [`${key} ${part}`, seen?.has(part) ?? false]);
}

function tally(entries: readonly Entry[]): Tally {
  const missing = entries.filter(([, isCovered]) => !isCovered).map(([label]) => label);
  return { covered: entries.length - missing.length, total: entries.length, missing };
}

export class CoverageTracker {
  private readonly seen = new Map<Operation, Seen>();

  note({ operation, request, status, hasPassed, wasReached, body }: Observation): void {
    const seen = cached(this.seen, operation, (): Seen => ({
      isCovered: false,
      statuses: new Map(),
      parameters: new Set(),
      lists: new Map(),
    }));
    if (seen.statuses.get(status) !== 'failed') seen.statuses.set(status, hasPassed ? 'passed' : 'failed');
    if (!wasReached) return;
    seen.isCovered = true;
    for (const { name } of operation.uriParameters) seen.parameters.add(`uri ${name}`);
    const query = request.path.includes('?') ? parseFields(request.path.split('?')[1]!).keys() : [];
    for (const name of query) seen.parameters.add(`query ${name}`);
    for (const { name } of operation.headers) {
      if (headerKey(request.headers, name)) seen.parameters.add(`header ${name}`);
    }
    if (body) noteLists(body.shape, body.value, [], seen.lists);
  }

  summarise(operations: readonly Operation[]): Coverage {
    const of = (operation: Operation): Seen | undefined => this.seen.get(operation);
    const byOperation = operations.map((operation): OperationCoverage => {
      const declared = declaredStatuses(operation);
      const statuses = [...new Set([...declared, ...(of(operation)?.statuses.keys() ?? [])])].map((status) => ({
        status,
        isDeclared: declared.includes(status),
        outcome: of(operation)?.statuses.get(status),
      }));
      return {
        method: operation.method,
        resource: operation.resource,
        isCovered: of(operation)?.isCovered ?? false,
        statuses,
      };
    });
    const covered = tally(operations.map((operation) => [operation.key, of(operation)?.isCovered ?? false]));
    return {
      // Rounded down, so that 100 means all.
      operations: {
        ...covered,
        percent: covered.total === 0 ? 0 : Math.floor((1000 * covered.covered) / covered.total) / 10,
      },
      statuses: tally(operations.flatMap((each) => entriesOf(each, declaredStatuses(each), of(each)?.statuses))),
      parameters: tally(operations.flatMap((each) => entriesOf(each, parametersOf(each), of(each)?.parameters))),
      uncheckedItems: operations.flatMap((operation) =>
        [...(of(operation)?.lists ?? [])]
          .filter(([, hadItem]) => !hadItem)
          .map(([place]) => `${operation.key} body ${place}`),
      ),
      byOperation,
    };
  }
}
