// A request as the gate sees it: what will be sent, and what the server has shown about it.
import { describeLink } from '../../inference/resources/links.js';
import { isOnItem } from '../../inference/resources/role.js';
import type { Bound } from '../cases/binding.js';
import type { Case, PlannedRequest } from '../cases/case.js';
import type { Id } from '../cases/ids.js';

/** What a write would call an item, and whether that is `free` or `taken`. With neither, nothing has shown which. */
export interface NewName {
  readonly ids: readonly Id[];
  readonly state?: 'free' | 'taken';
}

export interface Write {
  readonly testCase: Case;
  /** With the run's ids, a probe's change and whatever a hook did. */
  readonly request: PlannedRequest;
  readonly ids: readonly Id[];
  /** Of a create whose item the client names, or of a rename. */
  readonly newName?: NewName;
  /** For a create: a text of its example that may identify a listed item, and has no room for the mark. */
  readonly repeatsListed?: string;
  /** For a create: the GET beside it has answered with no list. */
  readonly lacksList?: boolean;
  /** For a setting: its old value can be put back. */
  readonly isRestorable?: boolean;
  /** For a setting with a key: its GET has shown that nothing is stored under that key. */
  readonly isVacant?: boolean;
  /** For a bulk write: the list under its parent, or with its filter, has shown none but the run's own. */
  readonly listsOnlyOwn?: boolean;
  /** For a create's probe: the valid request that it starts from. If that is held, so is the probe. */
  readonly start?: Write;
  /** For the put-back of a setting: the write that changed it. */
  readonly undoes?: Write;
}

export interface Hold {
  readonly reason: string;
  /** What the user can do about it, besides lifting it. */
  readonly remedy?: string;
  /** `all` is lifted by `--writes all` and by `allow`, and `allow` by that alone. Nothing lifts the others. */
  readonly liftedBy?: 'all' | 'allow';
}

export const namesOf = (ids: readonly Id[]): string =>
  [...new Set(ids.map(({ link }) => describeLink(link)))].slice(0, 3).join(' and ');

export const isOwn = ({ source }: Id): boolean => source === 'created';

/** The ids that decide what is written to. An item of the run's own vouches for the path that leads to it. */
export function decidingIds({ ids }: Write): Id[] {
  const isOwnSubject = (id: Id): boolean =>
    id.link.kind === 'subject' && isOwn(id) && id.item?.collection === id.link.collection;
  const isVouched = ids.some(isOwnSubject);
  // A parent from an enum or a default is a part of the path, such as a version, and no item.
  const isNoItem = ({ link, source }: Id): boolean =>
    (source === 'enum' || source === 'default') && !link.collection?.creates[0];
  return ids.filter((id) => id.link.kind !== 'parent' || !((isVouched && id.item) || isNoItem(id)));
}

export function isOnOwnItem(write: Write): boolean {
  const { effect } = write.testCase.role;
  const present = decidingIds(write).filter(({ value }) => value !== undefined);
  const subjects = present.filter(({ link }) => link.kind === 'subject' && link.collection);
  const parents = present.filter(({ link }) => link.kind === 'parent');
  if (effect === 'bulk') {
    const isUnderOwn = parents.length > 0 && isOwn(parents.at(-1)!);
    const isFiltered = write.request.query.some(({ source }) => source === 'created');
    return write.listsOnlyOwn === true && (isUnderOwn || isFiltered) && subjects.every(isOwn);
  }
  return isOnItem(effect) && subjects.length > 0 && [...subjects, ...parents].every(isOwn);
}

/** The write as it would be if every look-up went well. */
export function atBest(testCase: Case, { request, ids }: Bound, start?: Write): Write {
  const { collection, restorer } = testCase.role;
  const names = ids.filter(({ link }) => link.kind === 'name');
  const newName = names.length > 0 ? ({ ids: names, state: 'free' } as const) : undefined;
  const [listsOnlyOwn, isRestorable] = [collection?.list !== undefined, restorer !== undefined];
  return { testCase, request, ids, newName, listsOnlyOwn, isRestorable, isVacant: true, start };
}

/** The valid case that a probe has changed. */
export const withoutChange = (probe: Case): Case => ({ ...probe, probe: undefined, change: undefined, isValid: true });
