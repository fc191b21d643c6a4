import type { Contract, Operation } from '../contract/contract.js';
import { SetupError } from '../contract/problem.js';
import type { ValueObject } from '../contract/value.js';
import { didYouMean } from '../text/suggest.js';
import { DEFAULT_SEED } from '../values/random.js';
import type { Case } from './case.js';
import { exampleCases } from './example-cases.js';
import { pairsWithError, requestExamples } from './example-names.js';
import { isKeyOf, isOperationKey, valuesFor } from './named-values.js';
import { orderCases, stepOf } from './order.js';
import { goneProbe, withProbes } from './probes.js';
import { placeOf, ResourceTree } from './resource-tree.js';
import { selectCases, type Selection } from './selection.js';

export interface PlanOptions extends Selection {
  readonly seed?: number;
  readonly values?: ValueObject;
  /** Add invalid, boundary, credential and deletion probes. */
  readonly probe?: boolean;
}

export interface Plan {
  readonly contracts: readonly Contract[];
  readonly tree: ResourceTree;
  /** The selected cases, in order. */
  readonly cases: readonly Case[];
  /** Of every operation, selected or not: cleaning up may need a DELETE that is not. */
  readonly mainCases: ReadonlyMap<Operation, Case>;
  readonly isReadOnly: boolean;
}

function refuseUnknownOperations(values: ValueObject, operations: readonly Operation[]): void {
  const unknown = Object.keys(values).find(
    (key) => isOperationKey(key) && !operations.some((operation) => isKeyOf(key, operation)),
  );
  if (unknown === undefined) return;
  throw new SetupError(
    `"values" names "${unknown}", which is no operation of the contract${didYouMean(
      unknown,
      operations.map(({ key }) => key),
    )}`,
  );
}

/** A schema that cannot be compiled shows only now, and must cost no other operation its cases. */
function casesOrFault(
  operation: Operation,
  make: (operation: Operation) => Case[],
  blank: Omit<Case, 'operation'>,
): Case[] {
  try {
    return make(operation);
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    return [
      {
        ...blank,
        operation: { ...operation, faults: [{ level: 'fault', message: error.reason, at: error.at ?? operation.at }] },
      },
    ];
  }
}

function withUniqueIds(cases: readonly Case[]): Case[] {
  const counts = new Map<string, number>();
  return cases.map((each) => {
    const count = (counts.get(each.id) ?? 0) + 1;
    counts.set(each.id, count);
    return count === 1 ? each : { ...each, id: `${each.id} (${count})` };
  });
}

/** Turns contracts into ordered cases. It sends nothing, and gives the same plan for the same input. */
export function createPlan(contracts: readonly Contract[], options: PlanOptions = {}): Plan {
  const { seed = DEFAULT_SEED, values = {} } = options;
  const operations = contracts.flatMap((contract) => contract.operations);
  refuseUnknownOperations(values, operations);
  const tree = new ResourceTree(operations);
  const errorExamples = new Set(
    operations.flatMap((operation) =>
      requestExamples(operation).filter(({ name }) => name !== undefined && pairsWithError(operation, name)),
    ),
  );
  const idOf = ({ key, basePath }: Operation): string =>
    contracts.length > 1 ? key.replace(' ', ` ${basePath}`) : key;

  const groups = operations.map((operation) => {
    const [id, step] = [idOf(operation), stepOf(operation, tree)];
    const make = (): Case[] => {
      const cases = exampleCases(operation, { id, step, seed, values, errorExamples });
      return options.probe
        ? withProbes(cases, { id, seed, tree, givenNames: new Set(Object.keys(valuesFor(values, operation))) })
        : cases;
    };
    return casesOrFault(operation, make, {
      id,
      step,
      request: { uri: [], query: [], headers: [] },
      expect: 'success',
      isMain: true,
      isValid: true,
    });
  });
  const mainCases = new Map(
    operations.map((operation, index) => [operation, groups[index]!.find((each) => each.isMain)!]),
  );

  const withGoneProbe = (each: Case): Case[] => {
    const { operation } = each;
    const isDeletion =
      options.probe &&
      each.isMain &&
      each.step === 'delete' &&
      tree.at('DELETE', placeOf(operation).item?.key ?? '') === operation;
    const read = isDeletion ? tree.at('GET', placeOf(operation).key) : undefined;
    return read ? [each, goneProbe(mainCases.get(read)!, idOf(read), each)] : [each];
  };
  const cases = withUniqueIds(orderCases(groups.flat()).flatMap(withGoneProbe));
  return { contracts, tree, cases: selectCases(cases, options), mainCases, isReadOnly: options.readOnly === true };
}
