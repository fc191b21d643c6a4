// Writes the handlers that a project does not have yet.
import fs from 'node:fs';
import path from 'node:path';
import { readJsonFile } from '../../environment/config/config-file.js';
import { CONFIG_NAME, type Project } from '../../environment/config/project.js';
import type { Operation } from '../../contract/model/contract.js';
import { SetupError } from '../../base/data/problem.js';
import { isObject } from '../../base/data/value.js';
import { findHandler, handlerNames } from '../../mock/handler-names.js';
import { displayPath, isFile, onFile } from '../../base/system/files.js';
import { findUserModule, isTypeScript, loadUserModule } from '../../base/system/user-module.js';
import { printable } from '../../base/text/printable.js';

function isInModulePackage(folder: string): boolean {
  const file = path.join(folder, 'package.json');
  if (!isFile(file)) return path.dirname(folder) !== folder && isInModulePackage(path.dirname(folder));
  const { value } = readJsonFile(file, file);
  return isObject(value) && value.type === 'module';
}

function isEsModule(file: string, text: string): boolean {
  if (isTypeScript(file)) return !/^module\.exports/m.test(text);
  if (/\.[cm]js$/.test(file)) return file.endsWith('.mjs');
  return /^(export|import) /m.test(text) || isInModulePackage(path.dirname(file));
}

function handlerText(name: string, { key, description = '' }: Operation, isEsm: boolean, isTyped: boolean): string {
  const summary = printable([key, description.trim().split('\n')[0]].filter(Boolean).join(': '));
  const parameters = isTyped ? "...[req, res]: Parameters<import('raml-runner').Controller>" : 'req, res';
  const body = `(${parameters}) {\n  res.status(501).json({ message: '${name} is not implemented' });\n}`;
  return `\n// ${summary}\n${isEsm ? `export function ${name}${body}` : `module.exports.${name} = function ${body};`}\n`;
}

/** Only appends, so what the user wrote stays as it is. */
export async function scaffoldHandlers(
  project: Project,
  operations: readonly Operation[],
): Promise<{ file: string; added: string[]; kept: number }> {
  const { handlers, cwd } = project;
  if (handlers === undefined) {
    throw new SetupError(
      `name the module to write in ${CONFIG_NAME}, such as "handlers": "./handlers.js"`,
      project.locate(),
    );
  }
  const existing = findUserModule(handlers);
  const file = existing ?? (path.extname(handlers) === '' ? `${handlers}.js` : handlers);
  const shown = displayPath(file, cwd);
  const module = existing === undefined ? {} : await loadUserModule(existing, { role: 'handlers', base: cwd });
  const text = existing === undefined ? '' : fs.readFileSync(existing, 'utf8');
  const isEsm = isEsModule(file, text);

  const wanted = [...handlerNames(operations)].filter(([operation]) => !operation.controller);
  const missing = wanted.filter(([operation, name]) => findHandler(module, operation, name) === undefined);
  const clash =
    isEsm &&
    missing.find(([, name]) => new RegExp(`^(async )?(function|const|let|var|class) ${name}\\b`, 'mu').test(text));
  if (clash) throw new SetupError(`${shown} declares ${clash[1]} without exporting it; export or rename it`);
  const added = missing.map(([operation, name]) => handlerText(name, operation, isEsm, isTypeScript(file))).join('');
  onFile(`write ${shown}`, () => {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (added) fs.appendFileSync(file, text === '' ? added.trimStart() : text.endsWith('\n') ? added : `\n${added}`);
  });
  return { file: shown, added: missing.map(([, name]) => name), kept: wanted.length - missing.length };
}
