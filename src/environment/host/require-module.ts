import { codeOf } from '../../base/data/problem.js';
import { requireLibrary } from '../../base/system/libraries.js';
import type { UserModule } from '../../base/system/user-module.js';

// Node.js 22.12 and early 23 warn of `require` on an ES module, and Jest refuses it.
const mindsEsModules = (): boolean =>
  process.env.JEST_WORKER_ID !== undefined || /^(22\.12|23\.[0-4])\./.test(process.versions.node);

/** Quicker than `import()`. Undefined where the file may be an ES module that Node.js cannot load so. */
export function requireUserModule(file: string): UserModule | undefined {
  if (!file.endsWith('.cjs') && mindsEsModules()) return undefined;
  try {
    const exported = requireLibrary(file) as UserModule;
    return Object.prototype.toString.call(exported) === '[object Module]'
      ? exported
      : { ...exported, default: exported };
  } catch (error) {
    if (codeOf(error)?.startsWith('ERR_REQUIRE_')) return undefined;
    throw error;
  }
}
