// Turns a case into the request to send: with the mark, the run's items, a free name, the current version and its hook.
import { valuesEqual, type Value } from '../base/data/value.js';
import { bind, withOptionalSubject, type Bound } from './cases/binding.js';
import type { Case, PlannedRequest } from './cases/case.js';
import { atBest, withoutChange, type Write } from './safety/write.js';
import type { Draft, Drafter } from './session/drafter.js';
import { keyText, type ItemStore } from './items/known-items.js';
import type { Lookups } from './items/lookups.js';
import type { OpenTarget } from './open-target.js';
import { BulkReach, isFilterOpen } from './safety/own-filter.js';
import type { Gate } from './safety/gate.js';
import { FreeNames, newNamesIn } from './safety/free-names.js';
import type { Link } from '../inference/resources/links.js';
import { storesInput, type Role } from '../inference/resources/role.js';
import { applyChange } from './cases/change.js';
import { type Id, type Item, subjectOf, itemInPath, idsAfterChange, idsAsPlanned } from './cases/ids.js';
import { inputAt, isSameSpot } from './cases/inputs.js';
import type { Answer } from './items/answer.js';
import { needsVersion, versionIn, type Version, withVersion } from './items/versions.js';
import { withUnknownUser } from './safety/passwords.js';
import { withoutForbiddenReferences } from './safety/references.js';
import { oldValueOf, undoes } from './safety/settings.js';
import { withUniqueTexts, type Unique } from './safety/unique-texts.js';
import { writesAll } from './safety/write-policy.js';

export interface Prepared {
  readonly draft: Draft;
  readonly write: Write;
  /** For a setting: the body that puts it back. */
  readonly oldValue?: Value;
}

const namesText = (ids: readonly Id[] = []): string => keyText(ids.map(({ value }) => value!));

export class Preparer {
  private readonly names: FreeNames;
  private readonly bulk: BulkReach;

  constructor(
    private readonly target: OpenTarget,
    private readonly drafter: Drafter,
    private readonly store: ItemStore,
    private readonly lookups: Lookups,
    private readonly gate: Gate,
  ) {
    this.names = new FreeNames(lookups, target.mark);
    this.bulk = new BulkReach(store, lookups, target.mark);
  }

  /** Gives the gate's reason instead where no look-up could get the request through. `anchor` is the item to address. */
  async prepare(planned: Case, anchor: Item | undefined): Promise<Prepared | string> {
    const { abilities, plan, mark } = this.target;
    const { role, operation } = planned;
    if (!abilities.keepsState || role.effect === 'read') return this.draft(planned, anchor);

    const preview = (each: Case): Bound => {
      const bound = this.bound(each, this.drafter.withValues(each), anchor);
      return this.changed(each, bound, applyChange(bound.request, each.change));
    };
    const isStrict = this.isStrict(planned);
    const narrowed = isFilterOpen(planned, isStrict)
      ? await this.bulk.withOwnFilter(planned, preview, plan.model)
      : planned;
    const marked = mark && storesInput(role.effect) ? mark.onMadeUp(narrowed) : narrowed;
    const first = preview(marked);
    // A hook may yet supply an id or a filter, so its case is judged only afterwards.
    const hasHook = operation.runner?.before !== undefined;
    const valid = planned.change && role.effect === 'create' && !hasHook ? withoutChange(marked) : undefined;
    const start = valid && atBest(valid, preview(valid));
    const early = hasHook ? undefined : this.gate.reasonToHold(atBest(marked, first, start));
    if (early !== undefined) return early;

    const unique: Unique =
      isStrict && mark ? await withUniqueTexts(marked, first, this.lookups, mark) : { testCase: marked };
    const { testCase, newName } = await this.names.choose(unique.testCase, preview, isStrict);
    const subject = role.effect === 'setting' ? undefined : subjectOf(role, first.ids);
    const current = await this.currentState(role, role.effect === 'setting' ? itemInPath(role, first.ids) : subject);
    const { draft, write } = await this.draft(testCase, anchor, needsVersion(role) && versionIn(current, subject));

    const isRenamedByHook = namesText(newNamesIn(testCase, write)) !== namesText(newName?.ids);
    const oldValue = oldValueOf(role, plan, current);
    const evidence: Partial<Write> = {
      newName: isRenamedByHook ? await this.names.check(testCase, write, isStrict) : newName,
      repeatsListed: unique.repeatsListed,
      isRestorable: undoes(role, oldValue, write.request.body?.value),
      listsOnlyOwn: await this.bulk.isOnlyOwn(write),
      isVacant: valuesEqual(current?.value, {}),
    };
    return { draft, write: { ...write, ...evidence }, oldValue };
  }

  private isStrict({ operation }: Case): boolean {
    return this.target.abilities.hasDataAtStake && !writesAll(this.target.policy, operation);
  }

  /** A read of what the request changes, where it needs its version or will put it back. */
  private async currentState(role: Role, item: Item | undefined): Promise<Answer | undefined> {
    const isAddressed = item !== undefined || role.effect === 'setting';
    return isAddressed && (needsVersion(role) || role.restorer) ? this.lookups.read(role.reader, item) : undefined;
  }

  private async draft(testCase: Case, anchor: Item | undefined, version?: Version | false): Promise<Prepared> {
    let bound!: Bound;
    const draft = await this.drafter.draft(testCase, (request) => {
      bound = this.bound(testCase, request, anchor);
      return withUnknownUser(testCase, version ? withVersion(testCase.role, bound.request, version) : bound.request);
    });
    const probed = this.changed(testCase, bound, draft.planned);
    const request = draft.hooked ?? draft.planned;
    const ids = draft.hooked
      ? idsAfterChange(probed.ids, this.linksOf(testCase, request), request, 'values')
      : probed.ids;
    return { draft, write: { testCase, request, ids } };
  }

  private linksOf(
    { operation, links, request: planned, withoutGuesses }: Case,
    request: PlannedRequest,
  ): readonly Link[] {
    // Most requests are reads that nothing has changed since they were planned.
    const all = request === planned && !request.body ? links : this.target.plan.model.linksOf(operation, request);
    const isDropped = (link: Link): boolean => link.isGuess === true && inputAt(planned, link)?.source !== 'generated';
    return withoutGuesses ? all.filter((link) => !isDropped(link)) : all;
  }

  private bound(testCase: Case, given: PlannedRequest, anchor: Item | undefined): Bound {
    const request = withOptionalSubject(testCase.role, given, this.store);
    const { change, role } = testCase;
    // The optional part in which a probe makes its change must not be left out.
    const holdsChange = ({ part, path, optionalDepth }: Link): boolean =>
      part === 'body' &&
      change?.part === 'body' &&
      path.slice(0, optionalDepth).every((step, index) => step === change.path[index]);
    const links = this.linksOf(testCase, request);
    const kept = change
      ? links.map((link) => (holdsChange(link) ? { ...link, optionalDepth: undefined } : link))
      : links;
    const bound = bind(role, kept, request, this.store, anchor);
    return role.effect !== 'read' && this.isStrict(testCase) ? withoutForbiddenReferences(testCase, bound) : bound;
  }

  /** `request` is that of `bound` with the case's one change. The gate sees every id in it, a dropped guess too. */
  private changed(testCase: Case, { ids }: Bound, request: PlannedRequest): Bound {
    const { change, withoutGuesses, operation } = testCase;
    const changed = change ? idsAfterChange(ids, this.linksOf(testCase, request), request, 'probe') : ids;
    const guesses = withoutGuesses && this.isStrict(testCase) ? this.target.plan.model.linksOf(operation, request) : [];
    const dropped = guesses.filter((link) => !changed.some((id) => isSameSpot(id.link, link)));
    return { request, ids: dropped.length > 0 ? [...changed, ...idsAsPlanned(dropped, request)] : changed };
  }
}
