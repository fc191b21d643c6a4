import fs from 'node:fs';
import path from 'node:path';
import { controllerPath } from '../config/project.js';
import { findUserModule } from '../system/user-module.js';
import type { Site } from './site.js';

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"\n]+)['"]/g;

/** The modules, and all that they import by a relative path. Node.js does not tell what an ES module has loaded. */
function withImports(modules: readonly string[]): string[] {
  const files = new Set(modules.map((module) => findUserModule(module) ?? module));
  for (const file of files) {
    const text = findUserModule(file) === file ? fs.readFileSync(file, 'utf8') : '';
    for (const [, written] of text.matchAll(RELATIVE_IMPORT)) {
      const imported = path.resolve(path.dirname(file), written!);
      files.add(findUserModule(imported) ?? findUserModule(`${imported}.json`) ?? imported);
    }
  }
  return [...files];
}

/** The files that a site was made from, and those that it looked for in vain. */
export function watchedFiles({ project, contracts }: Site): string[] {
  const { configFile, plugins, handlers } = project;
  const controllers = contracts.flatMap(({ operations }) =>
    operations.flatMap(({ controller }) => (controller ? controllerPath(project, controller.path).file : [])),
  );
  return [
    ...contracts.flatMap(({ files }) => files.map((file) => file.path)).filter((file) => path.isAbsolute(file)),
    ...(configFile === undefined ? [] : [configFile]),
    ...withImports([...controllers, ...plugins, ...(handlers === undefined ? [] : [handlers])]),
  ];
}
