// Decides, for each operation, which recorded calls a run repeats and when.
import { isSafeMethod } from '../../../contract/model/operation.js';
import { capturesOf, isLogin } from './access.js';
import type { Call } from '../recording/call.js';
import { keyOf, type Endpoint } from './endpoints.js';
import { chooseMainSamples, type MainSample } from './main-samples.js';
import type { MethodPlan } from './methods.js';
import { RefusalFinder } from './refusals.js';

function reasonToSkip(endpoint: Endpoint, { sample, strayIdFrom }: MainSample): string | undefined {
  if (!sample) return 'the recording holds no successful call';
  if (!strayIdFrom || isSafeMethod(endpoint.method)) return undefined;
  return `not recorded for the item that ${keyOf(strayIdFrom)} creates; remove this to run it on a live server`;
}

export function planMethods(endpoints: readonly Endpoint[], calls: readonly Call[]): MethodPlan[] {
  const mains = chooseMainSamples(endpoints);
  const finder = new RefusalFinder(endpoints);
  const deepest = endpoints.reduce((depth, { path }) => Math.max(depth, path.length), 0);
  return endpoints.map((endpoint) => {
    const chosen = mains.get(endpoint)!;
    const main = chosen.sample ?? endpoint.samples[0]!;
    const skip = reasonToSkip(endpoint, chosen);
    if (skip !== undefined) return { endpoint, main, refusals: [], runner: { skip } };
    // Logins go first. A read keeps its recorded id by running before whatever would teach the run another.
    const order = isLogin(main) ? 1 : chosen.strayIdFrom ? 2 + deepest - endpoint.path.length : undefined;
    const capture = capturesOf(main, calls);
    const runner = (order ?? capture) ? { order, capture } : undefined;
    return { endpoint, main, refusals: finder.find(endpoint, main), runner };
  });
}
