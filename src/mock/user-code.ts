// Loads the controllers, handlers and plugins of a project.
import { controllerPath, type Project } from '../environment/config/project.js';
import type { Operation } from '../contract/model/contract.js';
import { formatOf } from '../contract/model/media-type.js';
import { messageOf, SetupError } from '../base/data/problem.js';
import type { Value } from '../base/data/value.js';
import { displayPath } from '../base/system/files.js';
import { exportOf, loadUserModule } from '../base/system/user-module.js';
import { stringifyJson } from '../base/text/json.js';
import { didYouMean } from '../base/text/suggest.js';
import { headerKey } from '../contract/wire/http.js';
import type { Plugin } from './controller-types.js';
import { findHandler, handlerNames } from './handler-names.js';
import { createResponse, type MockResponse } from './messages.js';

export type UserFunction = (...parameters: unknown[]) => unknown;

export interface UserCode {
  /** Controllers and handlers. One that could not be loaded throws its cause. */
  readonly answerers: ReadonlyMap<Operation, UserFunction>;
  readonly rewrite?: (answer: MockResponse) => Promise<MockResponse>;
  /** What could not be loaded. */
  readonly errors: readonly SetupError[];
}

function chain(plugins: readonly { name: string; run: Plugin }[]): UserCode['rewrite'] {
  return async (answer) => {
    const contentType = answer.headers[headerKey(answer.headers, 'content-type') ?? ''];
    if (typeof contentType !== 'string' || formatOf(contentType) === 'binary') return answer;
    let body: string | Buffer = answer.body.toString();
    for (const { name, run } of plugins) {
      try {
        const result: unknown = await run(body.toString());
        if (result instanceof Uint8Array) body = Buffer.from(result);
        else if (result !== undefined) body = typeof result === 'string' ? result : stringifyJson(result as Value);
      } catch (error) {
        throw new Error(`the plugin ${name} failed: ${messageOf(error)}`, { cause: error });
      }
    }
    return createResponse(answer.status, answer.headers, Buffer.from(body));
  };
}

/** `generation` tells a reload from the load before it. */
export async function loadUserCode(
  project: Project,
  operations: readonly Operation[],
  generation = 0,
): Promise<UserCode> {
  const base = project.cwd;
  const errors: SetupError[] = [];
  const note = (error: unknown): SetupError => {
    if (!(error instanceof SetupError)) throw error;
    if (!errors.some(({ reason }) => reason === error.reason)) errors.push(error);
    return error;
  };

  async function load(role: string, file: string, name: string, at: SetupError['at']): Promise<UserFunction> {
    try {
      const module = await loadUserModule(file, { role, base, at, generation });
      const found = exportOf(module, name);
      if (typeof found === 'function') return found as UserFunction;
      const wanted =
        name === 'default'
          ? 'a function'
          : `a function "${name}"${didYouMean(name, Object.keys({ ...module, ...(module.default as object) }))}`;
      throw new SetupError(`the ${role} file ${displayPath(file, base)} does not export ${wanted}`, at);
    } catch (error) {
      const cause = note(error);
      return () => Promise.reject(cause);
    }
  }

  const answerers = new Map<Operation, UserFunction>();
  if (project.handlers !== undefined) {
    const module = await loadUserModule(project.handlers, {
      role: 'handlers',
      base,
      at: project.locate('handlers'),
      generation,
    }).catch((error) => void note(error));
    for (const [operation, name] of module ? handlerNames(operations) : []) {
      const handler = findHandler(module!, operation, name);
      if (typeof handler === 'function') answerers.set(operation, handler as UserFunction);
    }
  }
  for (const operation of operations) {
    if (!operation.controller) continue;
    const { file, name } = controllerPath(project, operation.controller.path);
    answerers.set(operation, await load('controller', file, name, operation.controller.at));
  }
  const plugins: { name: string; run: Plugin }[] = [];
  for (const file of project.plugins) {
    plugins.push({
      name: displayPath(file, base),
      run: await load('plugin', file, 'default', project.locate('plugins')),
    });
  }
  return { answerers, rewrite: plugins.length > 0 ? chain(plugins) : undefined, errors };
}
