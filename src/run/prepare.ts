// Turns a case into the request to send: with the run's items, a free name, the current version and its hook's changes.
import { valuesEqual, type Value } from '../base/data/value.js';
import { bind, withOptionalSubject, type Bound } from './cases/binding.js';
import type { Case, PlannedRequest } from './cases/case.js';
import { applyChange } from './cases/change.js';
import type { Write } from './safety/holds.js';
import { idsAfterChange, itemInPath, type Id, type Item } from './cases/ids.js';
import { inputAt } from './cases/inputs.js';
import { withUnknownUser } from './safety/passwords.js';
import { writesAll } from './safety/write-policy.js';
import type { Link } from '../inference/resources/links.js';
import type { FoundItem } from '../inference/records/records.js';
import type { Role } from '../inference/resources/role.js';
import type { Draft, Drafter } from './session/drafter.js';
import { isOwnItem, keyText, type ItemStore } from './items/known-items.js';
import type { Lookups } from './items/lookups.js';
import { Names, namesAmong } from './safety/free-names.js';
import { oldValueOf, undoes } from './safety/settings.js';
import { needsVersion, versionIn, withVersion } from './items/versions.js';
import { subjectOf } from './items/watch.js';
import type { OpenTarget } from './open-target.js';

export interface Prepared {
  readonly draft: Draft;
  readonly write: Write;
  /** For a setting: the body that puts it back. */
  readonly oldValue?: Value;
}

const namesText = (ids: readonly Id[]): string => keyText(namesAmong(ids).map(({ value }) => value!));

export class Preparer {
  private readonly names: Names;

  constructor(
    private readonly target: OpenTarget,
    private readonly drafter: Drafter,
    private readonly store: ItemStore,
    private readonly lookups: Lookups,
  ) {
    this.names = new Names(lookups);
  }

  /** Gives `guard`'s reason where it has one. That is asked before anything is looked up, and again of the final request. */
  async prepare(
    given: Case,
    anchor: Item | undefined,
    guard: (write: Write) => string | undefined,
  ): Promise<Prepared | string> {
    const { abilities, plan, policy } = this.target;
    const { role, operation } = given;
    const { captured } = plan;
    const preview = (each: Case): Bound => {
      const bound = this.bound(each, this.drafter.withValues(each), anchor);
      return this.changed(each, bound, applyChange(bound.request, each.change));
    };
    const isWrite = abilities.keepsState && role.effect !== 'read';
    const first = isWrite ? preview(given) : undefined;
    // A hook may yet supply an id or a filter, so its case is guarded only afterwards.
    const hoped = {
      testCase: given,
      names: 'free',
      isVacant: true,
      listsOnlyOwn: role.collection?.list !== undefined,
      isRestorable: role.restorer !== undefined,
      captured,
    } as const;
    const early = first && !operation.runner?.before ? guard({ ...hoped, ...first }) : undefined;
    if (early !== undefined) return early;

    const isNamed = first !== undefined && role.effect === 'create' && namesAmong(first.ids).length > 0;
    const { testCase, state } = isNamed
      ? await this.names.choose(given, (each) => preview(each).ids, !writesAll(policy, operation))
      : { testCase: given, state: undefined };
    const checked = isNamed ? namesText(preview(testCase).ids) : '';
    const subject = first && (role.effect === 'setting' ? itemInPath(role, first.ids) : subjectOf(role, first.ids));
    const isVersioned = first !== undefined && needsVersion(role);
    const current =
      isVersioned || (isWrite && role.restorer)
        ? await this.lookups.read(subject || role.effect === 'setting' ? role.reader : undefined, subject)
        : undefined;

    let bound!: Bound;
    const draft = await this.drafter.draft(testCase, (request) => {
      bound = this.bound(testCase, request, anchor);
      const versioned = isVersioned
        ? withVersion(role, bound.request, versionIn(current, role.effect === 'setting' ? undefined : subject))
        : bound.request;
      return withUnknownUser(testCase, versioned);
    });
    const probed = this.changed(testCase, bound, draft.planned);
    const request = draft.hooked ?? draft.planned;
    const ids = draft.hooked
      ? idsAfterChange(probed.ids, this.linksOf(testCase, request), request, 'values')
      : probed.ids;
    const names =
      isWrite && role.effect === 'create' && namesText(ids) !== checked
        ? await this.names.stateOf(testCase, ids)
        : state;
    const oldValue = oldValueOf(role, plan, current);
    const write: Write = {
      testCase,
      request,
      ids,
      names,
      isRestorable: undoes(role, oldValue, request.body?.value),
      listsOnlyOwn: isWrite && role.effect === 'bulk' && (await this.listsOnlyOwn(role, ids)),
      isVacant: valuesEqual(current?.value, {}),
      captured,
    };
    return guard(write) ?? { draft, write, oldValue };
  }

  /** A path under an item of the run's own should reach only its children, but a server may ignore the parent. */
  private async listsOnlyOwn(role: Role, ids: readonly Id[]): Promise<boolean> {
    const { collection } = role;
    const parent = itemInPath(role, ids);
    const listing = collection && isOwnItem(parent) ? await this.lookups.list(collection, parent) : undefined;
    const isOwn = (found: FoundItem): boolean =>
      this.store.ownAs(this.lookups.itemFor(found, collection!, parent, 'listed')) !== undefined;
    return listing?.isWhole === true && listing.items.every(isOwn);
  }

  private linksOf(
    { operation, links, request: planned, withoutGuesses }: Case,
    request: PlannedRequest,
  ): readonly Link[] {
    // Most requests are reads that nothing has changed since they were planned.
    const all = request === planned && !request.body ? links : this.target.plan.model.linksOf(operation, request);
    return withoutGuesses ? all.filter((link) => !link.isGuess || inputAt(planned, link)?.source === 'generated') : all;
  }

  private bound(testCase: Case, given: PlannedRequest, anchor: Item | undefined): Bound {
    const request = withOptionalSubject(testCase.role, given, this.store);
    const { change } = testCase;
    // The optional part in which a probe makes its change must not be left out.
    const holdsChange = ({ part, path, optionalDepth }: Link): boolean =>
      part === 'body' &&
      change?.part === 'body' &&
      path.slice(0, optionalDepth).every((step, index) => step === change.path[index]);
    const links = this.linksOf(testCase, request);
    const kept = change
      ? links.map((link) => (holdsChange(link) ? { ...link, optionalDepth: undefined } : link))
      : links;
    return bind(testCase.role, kept, request, this.store, anchor);
  }

  /** `request` is that of `bound` with the case's one change. */
  private changed(testCase: Case, { ids }: Bound, request: PlannedRequest): Bound {
    return {
      request,
      ids: testCase.change ? idsAfterChange(ids, this.linksOf(testCase, request), request, 'probe') : ids,
    };
  }
}
