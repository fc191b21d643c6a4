import fs from 'node:fs';
import path from 'node:path';
import { operationsOf } from '../contract/model/operation.js';
import { userCodeOf } from '../environment/config/project.js';
import { MANIFEST } from '../contract/raml/files/asset.js';
import { DISK, kindAt } from '../contract/raml/files/file-tree.js';
import { findUserModule } from '../base/system/user-module.js';
import type { LoadedMock } from './loaded-mock.js';

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"\n]+)['"]/g;

/** The modules, and all that they import by a relative path. Node.js does not tell what an ES module has loaded. */
function withImports(modules: readonly string[]): string[] {
  const files = new Set(modules.map((module) => findUserModule(module) ?? module));
  for (const file of files) {
    const text = findUserModule(file) === file ? fs.readFileSync(file, 'utf8') : '';
    for (const [, written] of text.matchAll(RELATIVE_IMPORT)) {
      const imported = path.resolve(path.dirname(file), written!);
      files.add(
        findUserModule(imported) ??
          findUserModule(`${imported}.json`) ??
          findUserModule(imported.replace(/js$/, 'ts')) ??
          imported,
      );
    }
  }
  return [...files];
}

/** The files that a mock or a run is made from, and those that it looked for in vain. */
export function watchedFiles({ project, contracts }: Pick<LoadedMock, 'project' | 'contracts'>): string[] {
  const { configFile, plugins, handlers } = project;
  const code = userCodeOf(project, operationsOf(contracts)).map(({ file }) => file);
  return [
    ...project.contracts.flatMap((named) => (kindAt(DISK, named) === 'folder' ? path.join(named, MANIFEST) : named)),
    ...contracts.flatMap(({ files }) => files.map((file) => file.path)).filter((file) => path.isAbsolute(file)),
    ...(configFile === undefined ? [] : [configFile]),
    ...withImports([...code, ...plugins, ...(handlers === undefined ? [] : [handlers])]),
  ];
}
