// With no choice made, the writes beyond the run's own items are named first, and at a terminal asked about.
import { askYesOrNo, isAtTerminal } from '../../environment/host/question.js';
import { forecast } from './forecast.js';
import { isAllowed } from './write-policy.js';
import { onlyAsks } from '../../inference/resources/role.js';
import { describeNotice, type NoticedWrite } from '../../results/notice.js';
import type { Setup } from '../load-plan.js';

/** The writes that will be sent only because nobody has chosen `own`. */
export function writesToNotice({ plan, target, policy }: Setup): NoticedWrite[] {
  const mayWrite = plan.cases.some(({ role, skip }) => skip === undefined && !onlyAsks(role.effect));
  if (policy.writes !== undefined || !target.address || !mayWrite) return [];
  const noticed = new Map<string, NoticedWrite>();
  for (const [{ operation, skip }, { hold }] of forecast(plan, target, policy)) {
    if (hold?.liftedBy !== 'all' || skip !== undefined || operation.faults.length > 0) continue;
    if (noticed.has(operation.key) || isAllowed(policy, operation)) continue;
    noticed.set(operation.key, { operation: operation.key, reason: hold.reason });
  }
  return [...noticed.values()];
}

/** At a terminal, the user's answer becomes the choice. */
export async function withConsent(setup: Setup): Promise<Setup> {
  const noticed = isAtTerminal(setup.variables) ? writesToNotice(setup) : [];
  if (noticed.length === 0) return setup;
  const isAgreed = await askYesOrNo(`${describeNotice(noticed)}\nSend them to ${setup.target.address!.origin}? [y/N] `);
  return { ...setup, policy: { ...setup.policy, writes: isAgreed ? 'all' : 'own' } };
}
