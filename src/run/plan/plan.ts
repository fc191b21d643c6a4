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
import { probesAfter, withProbes } from '../probes/probes.js';
import { excludes, selectCases, type Selection } from './selection.js';
import { stepOf } from './steps.js';
import type { Role } from '../../inference/resources/role.js';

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
  readonly seed: number;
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
function casesOrFault(role: Role, id: string, model: Model, make: () => Case[]): Case[] {
  try {
    return make();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    const fault = { level: 'fault', message: error.reason, at: error.at ?? role.operation.at } as const;
    const operation = { ...role.operation, faults: [fault] };
    const request = { uri: [], query: [], headers: [] };
    const step = stepOf(role, [], request, model);
    return [{ id, operation, role, step, request, links: [], expect: 'success', isMain: true, isValid: true }];
  }
}

const mainOf = (cases: readonly Case[]): Case => cases.find((each) => each.isMain)!;

const isSendable = ({ runner, faults }: Operation): boolean => runner?.skip === undefined && faults.length === 0;

/** The GET of the item that a case deletes. */
function readAfter({ operation, role, isMain, step, skip }: Case, { operations }: Model): Operation | undefined {
  const deletesItem = isMain && step === 'delete' && role.effect === 'delete' && role.isAtItem;
  if (!deletesItem || skip !== undefined || !isSendable(operation)) return undefined;
  const { key } = placeOf(operation);
  return operations.find((other) => other.method === 'GET' && placeOf(other).key === key && isSendable(other));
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

  const examples = new Map(
    operations.map((operation) => {
      const [id, role] = [idOf(operation), model.roleOf(operation)];
      const make = (): Case[] => exampleCases(role, { id, model, seed, today, values, errorExamples });
      return [operation, casesOrFault(role, id, model, make)];
    }),
  );
  const probed = (operation: Operation): Case[] => {
    const [id, role] = [idOf(operation), model.roleOf(operation)];
    const creates = role.effect === 'update' && role.collection?.read && examples.get(role.collection.creates[0]!);
    const givenNames = new Set(Object.keys(valuesFor(values, operation)));
    const probeOptions = { id, seed, givenNames, create: creates ? mainOf(creates) : undefined };
    return casesOrFault(role, id, model, () => withProbes(examples.get(operation)!, probeOptions));
  };
  const groups = options.probe ? operations.map(probed) : [...examples.values()];
  const mainCases = new Map(operations.map((operation, index) => [operation, mainOf(groups[index]!)]));
  const withProbesAfter = (each: Case): Case[] => {
    const read = options.probe ? readAfter(each, model) : undefined;
    return read ? [each, ...probesAfter(each, mainCases.get(read)!, idOf(read))] : [each];
  };
  const cases = withUniqueIds(orderCases(groups.flat()).flatMap(withProbesAfter));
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
    seed,
    today,
  };
}
