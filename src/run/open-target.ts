// Opens what a run needs before its first request: the mock if that is the target, the session and the hooks.
import type { NetworkSettings } from '../environment/config/settings.js';
import type { Target } from '../environment/config/target.js';
import type { Contract, Operation } from '../contract/model/contract.js';
import { LIMITS } from '../base/data/limits.js';
import { exportVariables } from '../environment/host/surroundings.js';
import type { MockServer } from '../mock/server.js';
import type { OperationHooks } from './session/hooks.js';
import { Session } from './session/session.js';
import { mockAbilities, SERVER_ABILITIES, type Abilities } from './abilities.js';
import { Mark } from './safety/mark.js';
import type { Setup } from './load-plan.js';

export interface OpenTarget extends Setup {
  readonly origin: string;
  readonly network: NetworkSettings;
  readonly session: Session;
  readonly hooks: ReadonlyMap<Operation, OperationHooks>;
  readonly abilities: Abilities;
  /** Absent on the built-in mock, where no other run's rows can be. */
  readonly mark?: Mark;
  /** Set where the target is the built-in mock. */
  readonly mock?: MockServer;
  readonly close: () => Promise<void>;
}

const NETWORK_KEYS = [
  'timeout',
  'concurrency',
  'maxBody',
  'waitFor',
  'retries',
  'rate',
  'ca',
  'cert',
  'key',
  'insecure',
  'proxy',
] as const;

/** `flags` win over the environment's settings. */
export const networkOf = (target: Target, flags: NetworkSettings): NetworkSettings =>
  Object.fromEntries(NETWORK_KEYS.map((key) => [key, flags[key] ?? target.network[key]]));

export async function startBuiltInMock(
  { project, variables }: Pick<Setup, 'project' | 'variables'>,
  contracts: readonly Contract[],
): Promise<MockServer> {
  const [{ loadMock }, { MockServer }] = await Promise.all([
    import('../mock/loaded-mock.js'),
    import('../mock/server.js'),
  ]);
  const loaded = await loadMock(project, contracts, variables, { delay: 0 });
  if (loaded.code.errors[0]) throw loaded.code.errors[0];
  return MockServer.start(loaded);
}

export async function openTarget(setup: Setup, flags: NetworkSettings & { signal?: AbortSignal }): Promise<OpenTarget> {
  const { project, plan, target } = setup;
  const network = networkOf(target, flags);
  // Hooks and controllers read process.env.
  exportVariables(target.addedVariables);
  const hooked = plan.model.operations.filter(({ runner }) => runner?.before ?? runner?.after);
  const hooks =
    hooked.length > 0
      ? await (
          await import('./session/hooks.js')
        ).loadHooks(project, hooked, network.timeout ?? LIMITS.timeoutMs, flags.signal)
      : new Map<Operation, OperationHooks>();

  const mock = target.address ? undefined : await startBuiltInMock(setup, plan.contracts);
  try {
    const origin = target.address?.origin ?? mock!.url;
    const session = new Session({ ...setup, contracts: plan.contracts, origin, network });
    const { operation, request } = plan.cases[0]!;
    if (hooks.size > 0) await session.useAxios(session.basePathOf(operation, request));
    return {
      ...setup,
      origin,
      network,
      session,
      hooks,
      abilities: mock ? mockAbilities(mock.loaded) : SERVER_ABILITIES,
      mark: mock ? undefined : new Mark(),
      mock,
      close: async () => (session.client.close(), await mock?.close()),
    };
  } catch (error) {
    await mock?.close();
    throw error;
  }
}
