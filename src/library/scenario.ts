// Scenario tests in the manner of @xbl/raml-mocker.
import type { NetworkSettings } from '../environment/config/settings.js';
import type { Operation } from '../contract/model/contract.js';
import { isKeyOf, keyWithBase } from '../contract/model/operation.js';
import { SetupError } from '../base/data/problem.js';
import { Drafter } from '../run/session/drafter.js';
import { setUp, type SetupOptions } from '../run/load-plan.js';
import { openTarget } from '../run/open-target.js';
import { editDistance } from '../base/text/suggest.js';
import { withSurroundings, type WithDefaults } from './options.js';
import { call, type ApiCall, type Scenario } from './scenario-call.js';

export type ProjectOptions = Pick<
  WithDefaults<SetupOptions>,
  'cwd' | 'variables' | 'file' | 'config' | 'env' | 'url' | 'basePath' | 'headers' | 'values' | 'allowRemote'
> &
  Omit<NetworkSettings, 'concurrency' | 'waitFor'> & {
    /** Reject a response that breaks the contract. The built-in mock then also validates requests. */
    readonly check?: boolean;
  };

let current: { readonly key: string; readonly opening: Promise<Scenario>; opened?: Scenario } | undefined;

async function openScenario(options: ProjectOptions & SetupOptions): Promise<Scenario> {
  const check = options.check ?? false;
  const setup = await setUp(options);
  // The mock that such tests were written against accepted any request.
  const settings = { ...setup.project.settings, mock: { validate: check, ...setup.project.settings.mock } };
  const connection = await openTarget({ ...setup, project: { ...setup.project, settings } }, options);
  connection.mock?.unref();
  const { operation, request } = connection.plan.cases[0]!;
  await connection.session.useAxios(connection.session.basePathOf(operation, request), true);
  return { connection, drafter: new Drafter(connection), check };
}

/** Reads the project for `loadApi`. Called again with the same options, as by each spec file, it keeps the login. */
export async function initProject(given: ProjectOptions = {}): Promise<void> {
  const options = withSurroundings(given);
  const key = JSON.stringify(options, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value));
  // An earlier project stays open for the calls that were made from it; nothing in it holds the process.
  const previous = current;
  const chosen = (current = previous?.key === key ? previous : { key, opening: openScenario(options) });
  try {
    chosen.opened = await chosen.opening;
  } catch (error) {
    current = previous === chosen ? undefined : previous;
    throw error;
  }
}

function findOperation(operations: readonly Operation[], name: string): Operation {
  const wanted = name.trim();
  const isNamed = (operation: Operation): boolean => isKeyOf(wanted, operation) || wanted === keyWithBase(operation);
  const found =
    operations.findLast(({ description }) => description?.trim() === wanted) ??
    operations.find(isNamed) ??
    operations.find(({ displayName }) => displayName === wanted);
  if (found) return found;
  const names = operations.flatMap(({ key, description }) => [
    key,
    ...(description === undefined ? [] : [description.trim()]),
  ]);
  const distance = (other: string): number =>
    other.toLowerCase().includes(wanted.toLowerCase())
      ? 0
      : editDistance(wanted.slice(0, 200).toLowerCase(), other.slice(0, 200).toLowerCase());
  const near = names
    .map((other) => ({ other, apart: distance(other) }))
    .sort((a, b) => a.apart - b.apart)
    .slice(0, 3);
  throw new SetupError(
    `no method has the description or the name "${name}"; the nearest are ${near.map(({ other }) => JSON.stringify(other)).join(', ')}`,
  );
}

/** A function that calls one method, found by its `description` or as `"GET /path"`. It rejects as axios does. */
export function loadApi(description: string): ApiCall {
  const scenario = current?.opened;
  if (!scenario) throw new SetupError('await initProject() before calling loadApi()');
  if (typeof description !== 'string' || description.trim() === '') {
    throw new SetupError('loadApi() takes the description of a method, or "GET /path"');
  }
  const operation = findOperation(scenario.connection.plan.model.operations, description);
  return (...parameters) => call(scenario, operation, parameters);
}
