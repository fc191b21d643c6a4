// Which cases give a case its ids and captured values.
import type { Operation } from '../../contract/model/contract.js';
import { isSafeMethod } from '../../contract/model/operation.js';
import { sourcesOf } from '../../inference/resources/links.js';
import { onlyAsks } from '../../inference/resources/role.js';
import type { Case } from '../cases/case.js';
import { idsAsPlanned, isChosen } from '../cases/ids.js';
import { namesTakenBy } from '../cases/named-values.js';

export interface Supplier {
  readonly supplier: Case;
  /** The request can do without what it supplies. */
  readonly isOptional: boolean;
}

/** A write looks at a list by itself when it has to, so only a read waits for the list's case. */
export function suppliersAmong(cases: readonly Case[]): (dependent: Case) => Supplier[] {
  const mains = new Map<Operation | undefined, Case>(
    cases.filter((each) => each.isMain && each.skip === undefined).map((each) => [each.operation, each]),
  );
  const capturing = [...mains.values()].filter(
    ({ operation }) => Object.keys(operation.runner?.capture ?? {}).length > 0,
  );
  return ({ operation, role, request, links }) => {
    const ofIds = idsAsPlanned(links, request).flatMap((id) =>
      (isChosen(id) ? [] : sourcesOf(id.link)).flatMap(({ creates, list }) =>
        [creates.find((create) => mains.has(create)), onlyAsks(role.effect) ? list : undefined].flatMap((source) => {
          const supplier = mains.get(source);
          return supplier ? { supplier, isOptional: id.link.optionalDepth !== undefined } : [];
        }),
      ),
    );
    const names = capturing.length > 0 ? namesTakenBy(request, operation) : undefined;
    const ofValues = capturing
      .filter((each) => Object.keys(each.operation.runner!.capture).some((name) => names?.has(name)))
      .map((supplier) => ({ supplier, isOptional: false }));
    return [...ofIds, ...ofValues].filter(({ supplier }) => supplier.operation !== operation);
  };
}

/** What must run for a case to be sent as in a whole run. A read never brings a write along, nor does any other GET. */
export function supportOf(
  testCase: Case,
  suppliersOf: (dependent: Case) => Supplier[],
  found = new Set<Case>(),
): Set<Case> {
  for (const { supplier } of suppliersOf(testCase)) {
    const { effect } = supplier.role;
    const isWrite = !onlyAsks(testCase.role.effect) && !isSafeMethod(testCase.operation.method);
    const isWanted = effect === 'read' || (isWrite && (effect === 'create' || effect === 'query'));
    if (isWanted && !found.has(supplier)) supportOf(supplier, suppliersOf, found.add(supplier));
  }
  return found;
}
