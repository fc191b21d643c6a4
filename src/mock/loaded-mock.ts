import type { Project } from '../environment/config/project.js';
import type { MockSettings } from '../environment/config/settings.js';
import { mockSettingsOf, type Variables } from '../environment/config/variables.js';
import type { Contract } from '../contract/model/contract.js';
import { corrected, operationsOf } from '../contract/model/operation.js';
import { Responder } from './responder.js';
import type { MockState } from './state/state.js';
import { loadUserCode, type UserCode } from './user-code.js';

/** All that a mock server serves. A reload replaces it whole. */
export interface LoadedMock {
  readonly project: Project;
  readonly contracts: readonly Contract[];
  readonly settings: MockSettings;
  readonly code: UserCode;
  readonly responder: Responder;
}

async function createState(
  project: Project,
  contracts: readonly Contract[],
  { validate }: MockSettings,
): Promise<MockState> {
  const [{ MockState }, { Model }] = await Promise.all([
    import('./state/state.js'),
    import('../inference/resources/model.js'),
  ]);
  return new MockState(new Model(operationsOf(contracts), corrected(project.settings.corrections)), validate);
}

/** `overrides` are flags, and win over the config. */
export async function loadMock(
  project: Project,
  contracts: readonly Contract[],
  variables: Variables,
  overrides: MockSettings = {},
  generation = 0,
): Promise<LoadedMock> {
  const given = Object.fromEntries(Object.entries(overrides).filter(([, value]) => value !== undefined));
  const settings: MockSettings = { ...mockSettingsOf(project, variables), ...given };
  const code = await loadUserCode(project, operationsOf(contracts), generation);
  const responder = new Responder(contracts, {
    ...settings,
    state: settings.stateful ? await createState(project, contracts, settings) : undefined,
    rewrite: code.rewrite,
    handsOver: (operation) => code.answerers.has(operation),
  });
  return { project, contracts, settings, code, responder };
}
