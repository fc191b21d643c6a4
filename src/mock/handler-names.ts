import { claimName } from '../base/text/free-name.js';
import type { Operation } from '../contract/model/contract.js';
import { fillTemplate, isExtensionParameter } from '../contract/model/path-template.js';
import { exportOf, type UserModule } from '../base/system/user-module.js';

function camelCase(text: string): string {
  const [first = '', ...rest] = text.split(/[^\p{L}\p{Nd}]+/u).filter(Boolean);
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
    const plain = camelCase(`${operation.method.toLowerCase()} ${/[\p{L}\p{Nd}]/u.test(words) ? words : 'root'}`);
    names.set(operation, claimName(plain, taken));
  }
  return names;
}

/** Among several base paths, a handler named without one answers under each that has none of its own. */
export function findHandler(module: UserModule, operation: Operation, name: string): unknown {
  const shared = operation.basePath === '' ? name : handlerNames([operation]).get(operation)!;
  return exportOf(module, name) ?? (name.startsWith(shared) ? undefined : exportOf(module, shared));
}
