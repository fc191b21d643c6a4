import { inspect, types } from 'node:util';
import type { AxiosInstance, AxiosResponse } from 'axios';
import { hookPath, type Project } from '../../environment/config/project.js';
import type { CodeReference, Operation } from '../../contract/model/contract.js';
import { SetupError } from '../../base/data/problem.js';
import type { ValueObject } from '../../base/data/value.js';
import { requireUserModule } from '../../environment/host/require-module.js';
import { NetworkError } from '../../environment/net/network-error.js';
import { displayPath } from '../../base/system/files.js';
import { runWithin } from '../../base/system/time-limit.js';
import {
  exportOf,
  findUserModule,
  lineInStack,
  loadUserModule,
  type UserModule,
} from '../../base/system/user-module.js';
import type { HookRequest } from './hook-request.js';
import { HookError, unlessInterrupted, withinTime } from './hook-timing.js';
import { breakingLoops } from './loop-breaker.js';

export interface HookContext {
  /** The run's `values`. What a hook sets here holds for the requests that follow. */
  readonly values: ValueObject;
  /** The name of the environment, if there is one. */
  readonly env?: string;
  readonly id: string;
  readonly method: string;
  readonly resource: string;
}

export type BeforeHook = (axios: AxiosInstance, request: HookRequest, context: HookContext) => unknown;
export type AfterHook = (axios: AxiosInstance, response: AxiosResponse, context: HookContext) => unknown;

export interface OperationHooks {
  readonly before?: BeforeHook;
  readonly after?: AfterHook;
}

type AnyHook = (...parameters: unknown[]) => unknown;

/** The watching thread costs more than all the rest of a hook, so it starts only for one that has not finished yet. */
function awaitWithin<T>(result: T | Promise<T>, ms: number, what: string, signal?: AbortSignal): Promise<T> {
  const isOver = types.isPromise(result)
    ? !inspect(result, { depth: 0, customInspect: false }).includes('<pending>')
    : typeof (result as PromiseLike<T> | undefined)?.then !== 'function';
  const work = Promise.resolve(result);
  return isOver ? work : breakingLoops(withinTime(unlessInterrupted(work, signal), ms, what), ms);
}

async function loadHook(
  project: Project,
  moment: 'before' | 'after',
  { path, at }: CodeReference,
  timeout: number,
  signal?: AbortSignal,
): Promise<AnyHook> {
  const [written = '', exportName] = path.split('#');
  const file = hookPath(project, written);
  const found = findUserModule(file) ?? file;
  const name = displayPath(found, project.cwd);
  const loadingIt = `loading the hook ${name}`;
  const atOnce = (each: string): UserModule | undefined =>
    runWithin(
      timeout,
      () => requireUserModule(each),
      () => new SetupError(HookError.timeout(loadingIt, timeout).message, at),
    );
  const loading = loadUserModule(file, { role: 'hook', base: project.cwd, at, atOnce });
  const module = await awaitWithin(loading, timeout, loadingIt).catch((error: unknown) => {
    throw error instanceof HookError ? new SetupError(error.message, at) : error;
  });
  const hook = (exportName === undefined ? ['default', moment] : [exportName])
    .map((key) => exportOf(module, key))
    .find((each) => typeof each === 'function');
  if (!hook) {
    throw new SetupError(
      `the hook file ${name} must export a function${exportName === undefined ? '' : ` "${exportName}"`}`,
      at,
    );
  }

  return async (...parameters) => {
    const what = `the ${moment} hook ${name}`;
    try {
      const result = runWithin(
        timeout,
        () => (hook as AnyHook)(...parameters),
        () => HookError.timeout(what, timeout),
      );
      return await awaitWithin(result, timeout, what, signal);
    } catch (error) {
      if (error instanceof HookError || error instanceof NetworkError) throw error;
      const line = lineInStack(error, found);
      throw HookError.of(line ? `${what}:${line}` : what, error);
    }
  };
}

/** Loads every hook file, so that a broken one stops the run before its first request. */
export async function loadHooks(
  project: Project,
  operations: Iterable<Operation>,
  timeout: number,
  signal?: AbortSignal,
): Promise<Map<Operation, OperationHooks>> {
  const hooks = new Map<Operation, OperationHooks>();
  for (const operation of operations) {
    const { before, after, skip } = operation.runner ?? {};
    if ((!before && !after) || skip !== undefined) continue;
    hooks.set(operation, {
      before: before && (await loadHook(project, 'before', before, timeout, signal)),
      after: after && (await loadHook(project, 'after', after, timeout, signal)),
    });
  }
  return hooks;
}
