// How a file in a given place must load this package.
import path from 'node:path';
import { readJsonFile } from '../../../environment/config/config-file.js';
import { valueAt } from '../../../base/data/pointer.js';
import { isObject, type Value } from '../../../base/data/value.js';
import { isFile } from '../../../base/system/files.js';

export interface ModuleStyle {
  readonly syntax: 'commonjs' | 'module' | 'typescript';
  readonly packageName: string;
}

const OWN_NAME = 'raml-runner';
const REPLACED_NAME = '@xbl/raml-mocker';

/** Nearest first. */
function manifestsAbove(folder: string): Value[] {
  const file = path.join(folder, 'package.json');
  const outer = path.dirname(folder) === folder ? [] : manifestsAbove(path.dirname(folder));
  return isFile(file) ? [readJsonFile(file, file).value, ...outer] : outer;
}

function installedName(manifest: Value): string | undefined {
  const lists = [valueAt(manifest, '/dependencies'), valueAt(manifest, '/devDependencies')].filter(isObject);
  const dependencies = lists.flatMap((list) => Object.entries(list));
  const isAlias = (source: Value): boolean => typeof source === 'string' && /^npm:raml-runner(@|$)/.test(source);
  const found =
    dependencies.find(([name]) => name === OWN_NAME) ??
    dependencies.find(([name, source]) => name === REPLACED_NAME || isAlias(source));
  return found?.[0];
}

export function moduleStyleFor(file: string): ModuleStyle {
  const manifests = manifestsAbove(path.dirname(file));
  const isModule = file.endsWith('.mjs') || (file.endsWith('.js') && valueAt(manifests[0], '/type') === 'module');
  return {
    syntax: file.endsWith('.ts') ? 'typescript' : isModule ? 'module' : 'commonjs',
    packageName: manifests.map(installedName).find(Boolean) ?? OWN_NAME,
  };
}
