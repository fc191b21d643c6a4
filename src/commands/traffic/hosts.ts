// A browser records every host that a page calls, and another service may have the paths of this API too.
import type { Contract } from '../../contract/model/contract.js';
import { groupBy } from '../har/recording/call.js';
import { countOf } from '../../base/text/printable.js';
import type { Observed } from './observed.js';
import { hostOf, type TrafficRouter } from './routing.js';

export interface HostChoice {
  readonly origins: ReadonlySet<string>;
  readonly warnings: readonly string[];
}

/** For each contract, the host of its `baseUri` if that was called, else the one with most of its calls. */
export function chooseHosts(
  exchanges: readonly Observed[],
  contracts: readonly Contract[],
  router: TrafficRouter,
  name: string,
): HostChoice {
  const matched = exchanges.flatMap((seen) =>
    router
      .match(seen)
      .slice(0, 1)
      .map(({ operation }) => ({ seen, operation })),
  );
  const chosen = contracts.flatMap(({ operations, baseUri = '' }) => {
    const own = new Set(operations);
    const calls = [
      ...groupBy(
        matched.filter(({ operation }) => own.has(operation)),
        ({ seen }) => seen.origin,
      ),
    ];
    const named = calls.filter(([origin]) => hostOf(origin) === hostOf(baseUri));
    const most = Math.max(...calls.map(([, { length }]) => length));
    return (named.length > 0 ? named : calls.filter(([, { length }]) => length === most)).map(([origin]) => origin);
  });
  // With no match at all, every host's calls help to say why.
  const origins = new Set(chosen.length > 0 ? chosen : exchanges.map(({ origin }) => origin));
  const others = groupBy(
    matched.filter(({ seen }) => !origins.has(seen.origin)),
    ({ seen }) => seen.origin,
  );
  return {
    origins,
    warnings: Array.from(
      others,
      ([origin, { length }]) =>
        `${name}: left out ${countOf(length, 'call')} to ${origin} with the contract's paths; --url chooses the host`,
    ),
  };
}
