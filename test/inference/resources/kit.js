// Small APIs, written as one line for each operation.
import assert from 'node:assert/strict';
import path from 'node:path';
import { treeOf } from '../../../dist/contract/raml/files/file-tree.js';
import { readContract } from '../../../dist/contract/raml/read-contract.js';
import { Model } from '../../../dist/inference/resources/model.js';
import { problemsOf } from '../../contract/raml/reading.js';
import { raml10 } from '../../support/project.js';

export const answers = (status, body) => `responses: { ${status}: ${body ? `{ body: ${body} }` : ''} }`;
export const object = (properties) => `{ properties: { ${properties} } }`;
export const takes = (properties) => `body: ${object(properties)}`;
export const query = (parameters) => `queryParameters: { ${parameters} }`;
export const CREATED = answers(201);

/** A list, a create, and the GET and DELETE of an item. */
export const crud = (path, id = 'id=integer') => [
  `GET ${path}`,
  `POST ${path} ${CREATED}`,
  `GET ${path}/{${id}}`,
  `DELETE ${path}/{${id}}`,
];

const TYPED = /\{(\w+)=(\w+)\}/g;

/** `METHOD /path declaration`, where `{id=integer}` gives a URI parameter its type. */
function parse(line) {
  const [, method, written, declaration] = /^(\w+) (\S+) ?(.*)$/s.exec(line);
  const types = [...written.matchAll(TYPED)].map(([, name, type]) => [name, type]);
  return { method, path: written.replace(TYPED, '{$1}'), types, declaration };
}

function keyOf(line) {
  const { method, path } = parse(line);
  return `${method} ${path}`;
}

/** A later line for the same operation replaces the earlier one. A line that starts in lower case is RAML as it is. */
function ramlOf(lines) {
  const isOperation = (line) => /^[A-Z]/.test(line);
  const resources = {};
  for (const { method, path, types, declaration } of lines.filter(isOperation).map(parse)) {
    const resource = (resources[path] ??= {});
    resource[method.toLowerCase()] = `{ ${declaration} }`;
    if (types.length > 0) resource.uriParameters = JSON.stringify(Object.fromEntries(types));
  }
  const write = (resource) => Object.entries(resource).map(([key, value]) => `${key}: ${value}`);
  const written = Object.entries(resources).map(([path, resource]) => `"${path}": { ${write(resource).join(', ')} }`);
  return raml10(
    ['annotationTypes: { runner: any }', ...lines.filter((line) => !isOperation(line)), ...written].join('\n'),
  );
}

/** From memory, since a mutation run reads each of them thousands of times. */
function operationsIn(raml) {
  const rootFile = path.resolve('api.raml');
  const tree = treeOf(new Map([[rootFile, () => Buffer.from(raml)]]));
  const { contract } = readContract({ rootFile, tree, base: path.dirname(rootFile) });
  assert.deepEqual(problemsOf(contract), []);
  return contract.operations;
}

/** The model of these operations, and the last one of them with its role. */
export function apiOf(...given) {
  const lines = given.flat(Infinity);
  const operations = operationsIn(ramlOf(lines));
  const model = new Model(operations);
  const operation = operations.find(({ key }) => key === keyOf(lines.at(-1)));
  return { model, operation, role: model.roleOf(operation) };
}

/** A test's title for some lines. */
export const titleOf = (...lines) => lines.flat(Infinity).join('; ').replaceAll('responses: ', '');
