// From options to a plan: the steps that a run, `plan` and the library share. Nothing here runs users' code.
import { contractWarnings } from '../check/examples.js';
import { loadProject, type Project, type ProjectOptions } from '../config/project.js';
import { selectTarget, type Target, type TargetOptions, type Variables } from '../config/target.js';
import type { Contract } from '../contract/contract.js';
import { SetupError } from '../contract/problem.js';
import type { ValueObject } from '../contract/value.js';
import { createPlan, type Plan, type PlanOptions } from '../plan/plan.js';
import { loadContract } from '../raml/load.js';
import { isSecretName } from '../secrets/names.js';
import { Secrets } from '../secrets/secrets.js';
import type { Warning } from '../results/results.js';

export interface SetupOptions extends ProjectOptions, TargetOptions, PlanOptions {
  readonly variables: Variables;
  readonly allowRemote?: boolean;
  readonly showSecrets?: boolean;
}

export interface Setup {
  readonly project: Project;
  readonly target: Target;
  readonly plan: Plan;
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

function secretsOf(target: Target, areShown?: boolean): Secrets {
  const secrets = new Secrets(areShown);
  secrets.addNamed([target.headers, target.values, target.auth], 'given');
  for (const [name, value] of target.variables) if (isSecretName(name)) secrets.add(value);
  return secrets;
}

export function planFor(project: Project, contracts: readonly Contract[], options: SetupOptions): Setup {
  const target = selectTarget(project, options, options.variables);
  const values = { ...target.values, ...options.values };
  const secrets = secretsOf(target, options.showSecrets);
  secrets.addNamed(options.values, 'given');
  const plan = createPlan(contracts, { ...options, values });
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
  return { project, target, plan, values, secrets, variables: options.variables };
}

export async function setUp(options: SetupOptions): Promise<Setup> {
  const project = loadProject(options);
  // A wrong environment should show at once, not after a large contract is read.
  selectTarget(project, options, options.variables);
  return planFor(project, await loadContracts(project, options.allowRemote), options);
}

/** A fault that errors cases is shown there, not here. */
export function setupWarnings({ project, plan, secrets }: Setup): Warning[] {
  const blinding = new Set(
    plan.contracts.flatMap(({ gaps, operations }) => [...gaps, ...operations.flatMap(({ faults }) => faults)]),
  );
  const problems = plan.contracts
    .flatMap((contract) => contractWarnings(contract, secrets.mask))
    .filter((problem) => !blinding.has(problem));
  return [...project.warnings.map((message) => ({ message })), ...problems.map(({ message, at }) => ({ message, at }))];
}
