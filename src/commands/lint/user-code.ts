import { userCodeOf, type Project } from '../../environment/config/project.js';
import type { Contract } from '../../contract/model/contract.js';
import type { Problem } from '../../base/data/problem.js';
import { displayPath } from '../../base/system/files.js';
import { findUserModule } from '../../base/system/user-module.js';

/** Hooks and controllers that have no file. None is loaded, since loading runs it. */
export function missingUserCode({ operations }: Contract, project: Project): Problem[] {
  return userCodeOf(project, operations)
    .filter(({ file }) => !findUserModule(file))
    .map(({ role, file, at }) => ({
      level: 'fault',
      message: `cannot find the ${role} file ${displayPath(file, project.cwd)}`,
      at,
    }));
}
