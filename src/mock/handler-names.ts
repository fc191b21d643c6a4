import type { Operation } from '../contract/contract.js';
import { fillTemplate, isExtensionParameter } from '../contract/path-template.js';

function camelCase(text: string): string {
  const [first = '', ...rest] = text.split(/[^\p{L}\p{N}]+/u).filter(Boolean);
  return first + rest.map((word) => word[0]!.toUpperCase() + word.slice(1)).join('');
}

/** The export that answers each operation: `GET /pizza/deliveries/{id}` is `getPizzaDeliveriesById`. */
export function handlerNames(operations: readonly Operation[]): Map<Operation, string> {
  const hasSeveralBases = new Set(operations.map(({ basePath }) => basePath)).size > 1;
  const names = new Map<Operation, string>();
  const taken = new Set<string>();
  for (const operation of operations) {
    const path = (hasSeveralBases ? operation.basePath : '') + operation.template;
    const words = fillTemplate(path, (name) => (isExtensionParameter(name) ? '' : ` by ${name} `));
    const plain = camelCase(`${operation.method.toLowerCase()} ${/[\p{L}\p{N}]/u.test(words) ? words : 'root'}`);
    let name = plain;
    for (let copy = 2; taken.has(name); copy++) name = `${plain}${copy}`;
    taken.add(name);
    names.set(operation, name);
  }
  return names;
}
