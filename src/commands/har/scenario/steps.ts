// Matches recorded calls with the operations that a scenario calls them by.
import type { Operation } from '../../../contract/model/contract.js';
import { Router } from '../../../mock/router.js';
import { pathOf, type Call } from '../recording/call.js';
import { describeApi, keyOf } from '../contract/endpoints.js';

export interface Step {
  readonly call: Call;
  /** What `loadApi` takes; absent where the contract has no such operation. */
  readonly name?: string;
  readonly uri: ReadonlyMap<string, string>;
  /** The operation's `after` hook sees to the credentials that it issues. */
  readonly hasHook?: boolean;
}

/** With the names of the contract that the same recording gives. */
export function stepsOfRecording(calls: readonly Call[]): Step[] {
  // A sample is a copy of its call, and shares the call's parts.
  const found = new Map(
    describeApi(calls).endpoints.flatMap((endpoint) =>
      endpoint.samples.map(({ segments, uri }) => [segments, { name: keyOf(endpoint), uri }] as const),
    ),
  );
  return calls.map((call) => ({ call, ...found.get(call.segments)! }));
}

function nameOf(operation: Operation, operations: readonly Operation[]): string {
  const description = operation.description?.trim() ?? '';
  const others = operations.filter((other) => other !== operation);
  if (/^.{1,80}$/.test(description) && !others.some((other) => other.description?.trim() === description)) {
    return description;
  }
  const { key, basePath } = operation;
  return others.some((other) => other.key === key) ? key.replace(' ', ` ${basePath}`) : key;
}

/** An environment's URL may replace the contract's base path, so each prefix that all calls share is tried as one. */
export function stepsOfContract(calls: readonly Call[], operations: readonly Operation[]): Step[] {
  const match = (basePath?: string): Step[] => {
    const originals = new Map(operations.map((each) => [{ ...each, basePath: basePath ?? each.basePath }, each]));
    const router = new Router([...originals.keys()]);
    return calls.map((call) => {
      const found = router.match(pathOf(call)).find(({ operation }) => operation.method === call.method);
      if (!found) return { call, uri: new Map() };
      const operation = originals.get(found.operation)!;
      return {
        call,
        uri: found.uri,
        name: nameOf(operation, operations),
        hasHook: operation.runner?.after !== undefined,
      };
    });
  };
  const { segments } = calls[0]!;
  const prefixes = segments
    .map((_, length) => ['', ...segments.slice(0, length)].join('/'))
    .filter((prefix) => !/\/\d{2,}(\/|$)/.test(prefix) && calls.every((call) => pathOf(call).startsWith(`${prefix}/`)));
  const matches = (steps: readonly Step[]): number => steps.filter(({ name }) => name !== undefined).length;
  return [match(), ...prefixes.map(match)].sort((a, b) => matches(b) - matches(a))[0]!;
}
