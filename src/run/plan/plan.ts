import type { Contract, Correction, Operation } from '../../contract/model/contract.js';
import { corrected, isKeyOf, isOperationKey, keyWithBase } from '../../contract/model/operation.js';
import { SetupError } from '../../base/data/problem.js';
import type { ValueObject } from '../../base/data/value.js';
import { Model } from '../../inference/resources/model.js';
import { placeOf } from '../../inference/resources/places.js';
import { didYouMean } from '../../base/text/suggest.js';
import { DEFAULT_SEED } from '../../inference/values/random.js';
import type { Case } from '../cases/case.js';
import { exampleCases } from './example-cases.js';
import { pairsWithError, requestExamples } from '../../contract/model/example-names.js';
import { valuesFor } from '../cases/named-values.js';
import { orderCases } from './order.js';
import { changeProbe, goneProbe, withProbes } from '../probes/probes.js';
import { excludes, selectCases, type Selection } from './selection.js';
import { stepOf } from './steps.js';

export interface PlanOptions extends Selection {
  readonly seed?: number;
  readonly values?: ValueObject;
  /** Add invalid, boundary, credential and deletion probes. */
  readonly probe?: boolean;
}

export interface PlanInputs extends PlanOptions {
  /** By the key of an operation. They win over those of `(runner)`. */
  readonly corrections?: Readonly<Record<string, Correction>>;
  /** Midnight of the current day, from which dates are made up. */
  readonly today?: number;
}

export interface Plan {
  readonly contracts: readonly Contract[];
  readonly model: Model;
  /** The selected cases, in order. */
  readonly cases: readonly Case[];
  /** The texts of `exclude` that no case's id has. */
  readonly unusedExclusions: readonly string[];
  /** Of every operation, selected or not: cleaning up may need a DELETE that is not. */
  readonly mainCases: ReadonlyMap<Operation, Case>;
  /** The names that some operation captures, selected or not. */
  readonly captured: ReadonlySet<string>;
  readonly isReadOnly: boolean;
  readonly probes: boolean;
  readonly today?: number;
}

function refuseUnknownOperations(setting: string, keys: readonly string[], operations: readonly Operation[]): void {
  const unknown = keys.find((key) => !operations.some((operation) => isKeyOf(key, operation)));
  if (unknown === undefined) return;
  throw new SetupError(
    `"${setting}" names "${unknown}", which is no operation of the contract${didYouMean(
      unknown,
      operations.map(({ key }) => key),
    )}`,
  );
}

/** A schema that cannot be compiled shows only now, and must cost no other operation its cases. */
function casesOrFault(
  operation: Operation,
  make: (operation: Operation) => Case[],
  blank: () => Omit<Case, 'operation'>,
): Case[] {
  try {
    return make(operation);
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    return [
      {
        ...blank(),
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
export function createPlan(contracts: readonly Contract[], options: PlanInputs = {}): Plan {
  const { seed = DEFAULT_SEED, values = {}, corrections = {}, today } = options;
  const operations = contracts.flatMap((contract) => contract.operations);
  refuseUnknownOperations('values', Object.keys(values).filter(isOperationKey), operations);
  refuseUnknownOperations('corrections', Object.keys(corrections), operations);
  const idOf = (operation: Operation): string => (contracts.length > 1 ? keyWithBase(operation) : operation.key);
  const exclusions = [options.exclude ?? []].flat();
  const isExcluded = (id: string): boolean => exclusions.some((text) => excludes(text, id));
  const model = new Model(operations, corrected(corrections), (operation) => isExcluded(idOf(operation)));
  const errorExamples = new Set(
    operations.flatMap((operation) =>
      requestExamples(operation).filter(({ name }) => name !== undefined && pairsWithError(operation, name)),
    ),
  );

  const groups = operations.map((operation) => {
    const [id, role] = [idOf(operation), model.roleOf(operation)];
    const make = (): Case[] => {
      const cases = exampleCases(role, { id, model, seed, today, values, errorExamples });
      return options.probe
        ? withProbes(cases, { id, seed, givenNames: new Set(Object.keys(valuesFor(values, operation))) })
        : cases;
    };
    return casesOrFault(operation, make, () => {
      const request = { uri: [], query: [], headers: [] };
      const step = stepOf(role, [], request, model);
      return { id, role, step, request, links: [], expect: 'success', isMain: true, isValid: true };
    });
  });
  const mainCases = new Map(
    operations.map((operation, index) => [operation, groups[index]!.find((each) => each.isMain)!]),
  );

  const withChangeProbe = (group: Case[]): Case[] => {
    const main = group.find((each) => each.isMain)!;
    const { effect, collection, operation } = main.role;
    const create =
      options.probe && effect === 'update' && collection?.read ? mainCases.get(collection.creates[0]!) : undefined;
    return create && main.skip === undefined ? [...group, ...changeProbe(main, idOf(operation), create, group)] : group;
  };
  const withGoneProbe = (each: Case): Case[] => {
    const { operation, role, isMain, step } = each;
    const isDeletion = options.probe && isMain && step === 'delete' && role.effect === 'delete' && role.isAtItem;
    const reads = isDeletion && each.skip === undefined && operation.faults.length === 0 ? operations : [];
    const read = reads.find(
      (other) =>
        other.method === 'GET' &&
        placeOf(other).key === placeOf(operation).key &&
        other.runner?.skip === undefined &&
        other.faults.length === 0,
    );
    return read ? [each, goneProbe(mainCases.get(read)!, idOf(read), each)] : [each];
  };
  const cases = withUniqueIds(orderCases(groups.flatMap(withChangeProbe)).flatMap(withGoneProbe));
  const included = cases.filter(({ id }) => !isExcluded(id));
  if (included.length === 0 && cases.length > 0) {
    throw new SetupError('every case is excluded, so there is nothing to test');
  }
  return {
    contracts,
    model,
    cases: selectCases(included, options),
    unusedExclusions: exclusions.filter((text) => !cases.some(({ id }) => excludes(text, id))),
    mainCases,
    captured: new Set(operations.flatMap(({ runner }) => Object.keys(runner?.capture ?? {}))),
    isReadOnly: options.readOnly === true,
    probes: options.probe === true,
    today,
  };
}
