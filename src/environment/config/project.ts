import path from 'node:path';
import type { Operation } from '../../contract/model/contract.js';
import type { Position } from '../../base/data/position.js';
import { SetupError } from '../../base/data/problem.js';
import { locationOf, MANIFEST } from '../../contract/raml/files/asset.js';
import { isUrl } from '../../contract/raml/files/file-finder.js';
import { displayPath, isFile } from '../../base/system/files.js';
import { findUserModule } from '../../base/system/user-module.js';
import { checkConfig, readConfigFile } from './config-file.js';
import type { RamlConfig } from './settings.js';

export const CONFIG_NAME = '.raml-config.json';

/** A config with its paths made absolute, or the defaults where only a contract was named. */
export interface Project {
  /** The working folder: messages name files relative to it. */
  readonly cwd: string;
  /** The folder of the config, else the working folder. */
  readonly root: string;
  readonly configFile?: string;
  readonly settings: RamlConfig;
  readonly contracts: readonly string[];
  readonly controllerFolder: string;
  readonly plugins: readonly string[];
  readonly handlers?: string;
  readonly warnings: readonly string[];
  readonly locate: (...keys: string[]) => Position | undefined;
}

export interface ProjectOptions {
  readonly cwd: string;
  /** A contract, in place of those that the config names. */
  readonly file?: string;
  /** A config, in place of the nearest one. */
  readonly config?: string;
}

export function findConfig(folder: string): string | undefined {
  const file = path.join(folder, CONFIG_NAME);
  if (isFile(file)) return file;
  return path.dirname(folder) === folder ? undefined : findConfig(path.dirname(folder));
}

/** Paths written on Windows work everywhere. */
export function resolveFrom(folder: string, ...written: string[]): string {
  return path.resolve(folder, ...written.map((part) => part.replaceAll('\\', '/')));
}

/** The contracts that a config in the folder `root` names. */
export function contractsOf({ raml = '.', main }: RamlConfig, root: string, exists = isFile): string[] {
  // `main` has always been joined to `raml`, also where it starts with a slash.
  const inRamlFolder = (name: string): string =>
    path.isAbsolute(name) && exists(name) ? name : resolveFrom(root, raml, `./${name}`);
  const isAsset = (): boolean =>
    !exists(inRamlFolder('api.raml')) && ['.', MANIFEST].map(inRamlFolder).some((file) => exists(file));
  const names = [main ?? (isAsset() ? '.' : 'api.raml')].flat();
  return names.map((name) => (isUrl(name) ? locationOf(name, root) : inRamlFolder(name)));
}

export function loadProject({ cwd, file, config }: ProjectOptions): Project {
  const named = file === undefined ? undefined : locationOf(file, cwd);
  const configFile = config === undefined ? findConfig(cwd) : path.resolve(cwd, config);
  if (configFile === undefined && file === undefined) {
    throw new SetupError(
      `no ${CONFIG_NAME} in this folder or above it; name a contract (raml-runner api.raml) or run raml-runner init`,
    );
  }
  const json = configFile === undefined ? undefined : readConfigFile(configFile, displayPath(configFile, cwd));
  const { settings, warnings } = json ? checkConfig(json) : { settings: {} as RamlConfig, warnings: [] };
  const root = configFile === undefined ? cwd : path.dirname(configFile);
  return {
    cwd,
    root,
    configFile,
    settings,
    contracts: named === undefined ? contractsOf(settings, root) : [named],
    controllerFolder: resolveFrom(root, settings.controller ?? 'controller'),
    plugins: (settings.plugins ?? []).map((plugin) => resolveFrom(root, plugin)),
    handlers: settings.handlers === undefined ? undefined : resolveFrom(root, settings.handlers),
    warnings,
    locate: (...keys) => json?.locate(...keys),
  };
}

/** Hook paths start at the config. Without one they may also start at the contract. */
export function hookPath({ root, configFile, contracts }: Project, written: string): string {
  const fromRoot = resolveFrom(root, written);
  const others =
    configFile === undefined
      ? contracts
          .flatMap((contract) => [path.dirname(contract), contract])
          .map((folder) => resolveFrom(folder, written))
      : [];
  return [fromRoot, ...others].find(findUserModule) ?? fromRoot;
}

/** The file and the export that `(controller): file#name` names. */
export function controllerPath({ controllerFolder }: Project, written: string): { file: string; name: string } {
  const [file = '', name = 'default'] = written.split('#');
  return { file: resolveFrom(controllerFolder, `./${file}`), name };
}

/** The hooks and controllers that operations name, each as the path that is written, with or without its ending. */
export function userCodeOf(
  project: Project,
  operations: readonly Operation[],
): { role: string; file: string; at: Position }[] {
  return operations.flatMap(({ runner, controller }) => [
    ...[runner?.before, runner?.after].flatMap((hook) =>
      hook ? { role: 'hook', file: hookPath(project, hook.path.split('#')[0]!), at: hook.at } : [],
    ),
    ...(controller
      ? [{ role: 'controller', file: controllerPath(project, controller.path).file, at: controller.at }]
      : []),
  ]);
}
