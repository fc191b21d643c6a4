// From options to a plan: the steps that a run, `plan` and the library share. Nothing here runs users' code.
import { contractWarnings } from '../contract/check/examples.js';
import { loadProject, type Project, type ProjectOptions } from '../environment/config/project.js';
import { WRITES, type Writes } from '../environment/config/settings.js';
import { selectTarget, type Target, type TargetOptions, type Variables } from '../environment/config/target.js';
import type { Contract } from '../contract/model/contract.js';
import { SetupError } from '../base/data/problem.js';
import type { ValueObject } from '../base/data/value.js';
import { createPlan, type Plan, type PlanOptions } from './plan/plan.js';
import type { WritePolicy } from './safety/write-policy.js';
import { DAY_MS } from '../inference/values/periods.js';
import { loadContract } from '../contract/raml/load.js';
import { Secrets } from '../environment/secrets/secrets.js';
import type { Warning } from '../results/results.js';
import { unusedSettings } from './unused-settings.js';

export interface SetupOptions extends ProjectOptions, TargetOptions, PlanOptions {
  readonly variables: Variables;
  /** In place of the environment's. */
  readonly writes?: Writes;
  /** Besides the environment's. */
  readonly allow?: readonly string[];
  readonly allowRemote?: boolean;
  readonly showSecrets?: boolean;
}

export interface Setup {
  readonly project: Project;
  readonly target: Target;
  readonly plan: Plan;
  readonly policy: WritePolicy;
  /** The config's, under those of the options. */
  readonly values: ValueObject;
  readonly secrets: Secrets;
  readonly variables: Variables;
}

export async function loadContracts({ contracts, cwd }: Project, allowRemote?: boolean): Promise<Contract[]> {
  const loaded: Contract[] = [];
  for (const file of contracts) loaded.push(await loadContract(file, { base: cwd, allowRemote }));
  return loaded;
}

function policyOf(target: Target, { writes = target.writes, allow = [] }: SetupOptions): WritePolicy {
  // A program is not held to the types, and a misspelt `own` must not mean `all`.
  if (writes !== undefined && !WRITES.includes(writes)) {
    throw new SetupError(`writes must be own or all, not "${writes}"`);
  }
  return { writes, allow: [...target.allow, ...allow] };
}

export function planFor(project: Project, contracts: readonly Contract[], options: SetupOptions): Setup {
  const target = selectTarget(project, options, options.variables);
  const values = { ...target.values, ...options.values };
  const secrets = new Secrets(options.showSecrets, contracts);
  secrets.addConfigured(target);
  secrets.addNamed(options.values, 'given');
  const policy = policyOf(target, options);
  const corrections = Object.fromEntries(
    Object.entries(project.settings.corrections ?? {}).map(([key, stated]) => [
      key,
      { ...stated, at: project.locate('corrections', key) },
    ]),
  );
  const today = Math.floor(Date.now() / DAY_MS) * DAY_MS;
  const exclude = [...target.exclude, ...[options.exclude ?? []].flat()];
  const plan = createPlan(contracts, { ...options, exclude, values, corrections, today });
  if (plan.cases.length === 0) {
    const [gap] = contracts.flatMap(({ gaps }) => gaps);
    if (gap) throw new SetupError(gap.message, gap.at);
    const { files, fragment } = contracts[0]!;
    throw new SetupError(
      `${files[0]!.name} ${fragment && fragment !== 'Overlay' && fragment !== 'Extension' ? `is a ${fragment} fragment, not an API` : 'declares no method'}, so there is nothing to test`,
    );
  }
  for (const { request, probe } of plan.cases) {
    if (probe) continue;
    for (const { name, value } of [...request.uri, ...request.headers, ...request.query]) {
      secrets.addNamed({ [name]: value }, 'seen');
    }
    secrets.addNamed(request.body?.value, 'seen');
  }
  return {
    project,
    target,
    plan,
    policy,
    values,
    secrets,
    variables: { ...options.variables, ...target.addedVariables },
  };
}

export async function setUp(options: SetupOptions): Promise<Setup> {
  const project = loadProject(options);
  // A wrong environment should show at once, not after a large contract is read.
  selectTarget(project, options, options.variables);
  return planFor(project, await loadContracts(project, options.allowRemote), options);
}

/** Two services with the same path are likelier on two hosts than on the run's one target. */
function sharedPaths(contracts: readonly Contract[]): Warning[] {
  const owners = new Map<string, Contract>();
  for (const contract of contracts.length > 1 ? contracts : []) {
    for (const { method, basePath, resource, at } of contract.operations) {
      const key = `${method} ${basePath}${resource}`;
      const owner = owners.get(key) ?? contract;
      if (owner !== contract) {
        return [
          {
            at,
            message: `${owner.files[0]!.name} has ${key} too, and both go to one target; name one contract to run it alone`,
          },
        ];
      }
      owners.set(key, contract);
    }
  }
  return [];
}

/** A fault that errors cases is shown there, not here. */
export function setupWarnings(setup: Setup): Warning[] {
  const { project, plan, secrets } = setup;
  const blinding = new Set(
    plan.contracts.flatMap(({ gaps, operations }) => [...gaps, ...operations.flatMap(({ faults }) => faults)]),
  );
  const problems = plan.contracts
    .flatMap((contract) => contractWarnings(contract, secrets.mask))
    .filter((problem) => !blinding.has(problem));
  return [
    ...project.warnings.map((message) => ({ message })),
    ...unusedSettings(setup),
    ...sharedPaths(plan.contracts),
    ...problems.map(({ message, at }) => ({ message, at })),
  ];
}
