// What a Mule application says about its API.
import fs from 'node:fs';
import path from 'node:path';
import { load } from 'js-yaml';
import { toPointer, valueAt } from '../../base/data/pointer.js';
import { unlessThrown } from '../../base/data/problem.js';
import type { Value } from '../../base/data/value.js';
import { DISK } from '../../contract/raml/files/file-tree.js';
import { isFile } from '../../base/system/files.js';
import { foldersBelow } from './find-contracts.js';

const DEFAULT_PORT = '8081';

export interface MuleProject {
  /** Where it listens when it runs on this machine. */
  readonly origin: string;
  /** That of APIkit's listener; empty for the root. Absent where it cannot be read. */
  readonly path?: string;
  /** Its port or its path is a property that no file of the project sets. */
  readonly isGuess: boolean;
  /** Such as `org:orders-api:1.0.3`, where the contract is a Maven dependency and no file of the project. */
  readonly dependency?: string;
}

function filesIn(root: string, folders: readonly string[], name: RegExp): string[] {
  return folders
    .flatMap((folder) => foldersBelow(path.join(root, folder)))
    .flatMap((folder) => DISK.list(folder).map((each) => path.join(folder, each)))
    .filter((file) => name.test(file) && isFile(file));
}

function propertyIn(file: string, name: string): string | undefined {
  const text = fs.readFileSync(file, 'utf8');
  if (file.endsWith('.properties')) {
    return [...text.matchAll(/^\s*([^\s=:#]+)\s*[=:](.*)/gm)].find(([, key]) => key === name)?.[2]!.trim();
  }
  const settings = unlessThrown(() => load(text) as Value);
  const found = [name.split('.'), [name]].map((keys) => valueAt(settings, toPointer(keys)));
  return found.find((value) => typeof value === 'string' || typeof value === 'number')?.toString();
}

export function readMuleProject(root: string): MuleProject | undefined {
  if (!['mule-artifact.json', 'mule-project.xml'].some((name) => isFile(path.join(root, name)))) return undefined;
  const flows = filesIn(root, ['src/main/mule', 'src/main/app'], /\.xml$/)
    .map((file) => fs.readFileSync(file, 'utf8').replace(/<!--.*?-->/gs, ''))
    .join('\n');
  const isLocal = (file: string): number => Number(/local|dev/i.test(path.basename(file)));
  const settings = filesIn(root, ['src/main/resources', 'src/main/app'], /\.(properties|ya?ml)$/).sort(
    (a, b) => isLocal(b) - isLocal(a),
  );
  const attribute = (xml: string | undefined, name: string): string | undefined => {
    const written = new RegExp(`\\s${name}="([^"]*)"`).exec(xml ?? '')?.[1];
    const filled = written?.replace(
      /\$\{([^}]*)\}/g,
      (whole, key: string) => settings.map((file) => propertyIn(file, key)).find(Boolean) ?? whole,
    );
    return filled?.includes('${') ? undefined : filled;
  };

  const routing = flows.split(/<flow\s/).find((flow) => flow.includes('<apikit:router'));
  const listener = /<http:listener\s[^>]*>/.exec(routing ?? '')?.[0];
  const configs = flows.match(/<http:listener-config\s(?:[^>]*\/>|.*?<\/http:listener-config>)/gs) ?? [];
  const config = configs.find((each) => attribute(each, 'name') === attribute(listener, 'config-ref')) ?? configs[0];
  const [port, own] = [attribute(config, 'port'), attribute(listener, 'path')];
  return {
    origin: `${attribute(config, 'protocol') === 'HTTPS' ? 'https' : 'http'}://localhost:${port ?? DEFAULT_PORT}`,
    path: own && path.posix.join('/', attribute(config, 'basePath') ?? '', own).replace(/\/?\*?$/, ''),
    isGuess: port === undefined || own === undefined,
    dependency: /"resource::([^:"]+:[^:"]+:[^:"]+):raml:/.exec(flows)?.[1],
  };
}
