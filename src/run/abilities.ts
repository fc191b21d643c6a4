// What a target can do. A run asks this, and never whether the target is the mock.
import type { Operation } from '../contract/model/contract.js';
import type { LoadedMock } from '../mock/loaded-mock.js';
import type { Case } from './cases/case.js';
import { headerText, type ReceivedResponse } from '../contract/wire/http.js';
import { PROBES } from './probes/table.js';

export interface Abilities {
  /** It stores what it is sent, so writes are read back and cleaned up. */
  readonly keepsState: boolean;
  /** Its data outlives the run, so writes are guarded, and what remains is listed. */
  readonly hasDataAtStake: boolean;
  readonly asksForCredentials: boolean;
  readonly checksCredentials: boolean;
  readonly validatesRequests: boolean;
  /** It gives the named example that `Prefer` asks for. */
  readonly picksExamples: (operation: Operation) => boolean;
  /** Its answer is the contract's own, and so is any fault in it. */
  readonly answersFromContract: (operation: Operation) => boolean;
  /** It refused in words of its own, and not as the contract's error bodies say. */
  readonly isOwnRefusal: (response: ReceivedResponse) => boolean;
}

export const SERVER_ABILITIES: Abilities = {
  keepsState: true,
  hasDataAtStake: true,
  asksForCredentials: true,
  checksCredentials: true,
  validatesRequests: true,
  picksExamples: () => false,
  answersFromContract: () => false,
  isOwnRefusal: () => false,
};

export function mockAbilities({ settings, code }: LoadedMock): Abilities {
  return {
    keepsState: settings.stateful === true,
    hasDataAtStake: false,
    asksForCredentials: settings.requireAuth === true,
    checksCredentials: false,
    validatesRequests: settings.validate !== false,
    picksExamples: (operation) => !code.answerers.has(operation),
    answersFromContract: (operation) => !code.answerers.has(operation) && !code.rewrite,
    isOwnRefusal: ({ headers }) => headerText(headers, 'content-type') === 'application/problem+json',
  };
}

/** Why a probe could show nothing on this target. */
export function beyondAbilities({ probe }: Case, abilities: Abilities): string | undefined {
  const [ability, reason] = (probe && PROBES[probe].needs) ?? [];
  return ability && !abilities[ability] ? reason : undefined;
}
