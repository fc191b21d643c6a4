import { controllerPath, hookPath, type Project } from '../config/project.js';
import type { Contract } from '../contract/contract.js';
import type { Position } from '../contract/position.js';
import type { Problem } from '../contract/problem.js';
import { displayPath } from '../system/files.js';
import { findUserModule } from '../system/user-module.js';

/** Hooks and controllers that have no file. None is loaded, since loading runs it. */
export function missingUserCode({ operations }: Contract, project: Project): Problem[] {
  const check = (role: string, file: string, at: Position): Problem[] =>
    findUserModule(file)
      ? []
      : [{ level: 'fault', message: `cannot find the ${role} file ${displayPath(file, project.cwd)}`, at }];
  return operations.flatMap(({ runner, controller }) => [
    ...[runner?.before, runner?.after].flatMap((hook) =>
      hook ? check('hook', hookPath(project, hook.path.split('#')[0]!), hook.at) : [],
    ),
    ...(controller ? check('controller', controllerPath(project, controller.path).file, controller.at) : []),
  ]);
}
