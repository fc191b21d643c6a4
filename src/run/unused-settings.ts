// Settings that name nothing. Each is likely a misspelling, which would otherwise change a run in silence.
import fs from 'node:fs';
import { userCodeOf, type Project } from '../environment/config/project.js';
import type { Target } from '../environment/config/target.js';
import type { Operation } from '../contract/model/contract.js';
import { partsOf } from '../contract/model/shape.js';
import { isObject, type ValueObject } from '../base/data/value.js';
import { isKeyOf, isOperationKey } from '../contract/model/operation.js';
import { namesTakenBy } from './cases/named-values.js';
import type { Plan } from './plan/plan.js';
import { matchesOperation, type WritePolicy } from './safety/write-policy.js';
import type { Warning } from '../results/results.js';
import { findUserModule } from '../base/system/user-module.js';
import { didYouMean } from '../base/text/suggest.js';

interface Settings {
  readonly project: Project;
  readonly target: Target;
  readonly plan: Plan;
  readonly policy: WritePolicy;
  readonly values: ValueObject;
}

function unusedAllowances({ plan: { model }, policy, project, target }: Settings): Warning[] {
  const keys = model.operations.map(({ key }) => key);
  return policy.allow
    .filter((pattern) => !model.operations.some((operation) => matchesOperation(pattern, operation)))
    .map((pattern) => ({
      message: `"allow" names "${pattern}", which is no operation of the contract${didYouMean(pattern, keys)}`,
      at: project.locate('runner', target.name ?? '', 'allow', pattern),
    }));
}

function unusedExclusions({ plan, project, target }: Settings): Warning[] {
  // The ids of probes are in the plan only under --probe.
  return plan.unusedExclusions
    .filter((text) => plan.probes || !text.includes('('))
    .map((text) => ({
      message: `no case has "${text}" in its id, so excluding it leaves nothing out`,
      at: target.exclude.includes(text) ? project.locate('runner', target.name ?? '', 'exclude', text) : undefined,
    }));
}

/** Every name that a value could reach in these operations. */
function namesIn({ mainCases }: Plan, operations: readonly Operation[]): string[] {
  const names = new Set(operations.flatMap((each) => [...namesTakenBy(mainCases.get(each)!.request, each)]));
  const shapes = new Set(operations.flatMap(({ bodies }) => bodies.map(({ shape }) => shape)));
  for (const shape of shapes) {
    for (const part of partsOf(shape)) shapes.add(part);
    for (const { name } of shape.properties ?? []) names.add(name);
  }
  return [...names];
}

/** A hook gets `values` too, and may well read one that no request has. */
function hooksMention(name: string, project: Project, operations: readonly Operation[]): boolean {
  return userCodeOf(project, operations).some(({ role, file }) => {
    try {
      return role === 'hook' && fs.readFileSync(findUserModule(file) ?? file, 'utf8').includes(name);
    } catch {
      return false;
    }
  });
}

function unusedValues({ plan, project, values }: Settings): Warning[] {
  const { operations } = plan.model;
  const unusedIn = (given: readonly string[], key?: string): Warning[] => {
    const scope = key === undefined ? operations : operations.filter((operation) => isKeyOf(key, operation));
    const known = given.length > 0 ? namesIn(plan, scope) : [];
    const headers = scope
      .flatMap(({ headers: own, securedBy }) => [...own, ...securedBy.flatMap(({ scheme }) => scheme.headers)])
      .map(({ name }) => name.toLowerCase());
    return given
      .filter((name) => !known.includes(name) && !headers.includes(name.toLowerCase()))
      .filter((name) => !hooksMention(name, project, operations))
      .map((name) => ({
        message: `"values" names "${name}", which ${key === undefined ? 'no request has' : `${key} does not have`}${didYouMean(name, known)}`,
        at: project.locate('values', ...(key === undefined ? [] : [key]), name),
      }));
  };
  return [
    ...unusedIn(Object.keys(values).filter((key) => !isOperationKey(key))),
    ...Object.entries(values).flatMap(([key, own]) =>
      isOperationKey(key) && isObject(own) ? unusedIn(Object.keys(own), key) : [],
    ),
  ];
}

export function unusedSettings(settings: Settings): Warning[] {
  return [...unusedAllowances(settings), ...unusedExclusions(settings), ...unusedValues(settings)];
}
