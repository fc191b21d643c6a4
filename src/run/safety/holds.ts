// Decides whether a write may be sent. The table in docs/writes.md is this file in words.
import { isUsableId } from '../../inference/records/records.js';
import { describeLink } from '../../inference/resources/links.js';
import { isOnItem, onlyAsks } from '../../inference/resources/role.js';
import { isShortFor } from '../../inference/names/nouns.js';
import { plain } from '../../inference/names/words.js';
import type { Case, PlannedRequest } from '../cases/case.js';
import type { Id } from '../cases/ids.js';
import { inputAt } from '../cases/inputs.js';
import { madeUpPassword } from './passwords.js';

export interface Hold {
  readonly reason: string;
  /** What the user can do about it, besides lifting it. */
  readonly remedy?: string;
  /** `all` is lifted by `--writes all` and by `allow`, and `allow` by that alone. Nothing lifts the others. */
  readonly liftedBy?: 'all' | 'allow';
}

/** A write as it is about to be sent. */
export interface Write {
  readonly testCase: Case;
  readonly request: PlannedRequest;
  readonly ids: readonly Id[];
  /** Whether the names that a create gives its item were shown to be free, or to be taken. */
  readonly names?: 'free' | 'taken';
  /** For a setting: its old value can be put back. */
  readonly isRestorable?: boolean;
  /** For a setting with a key: its GET has shown that nothing is stored under that key. */
  readonly isVacant?: boolean;
  /** For a write to all the children of an item: their list has shown none but the run's own. */
  readonly listsOnlyOwn?: boolean;
  /** For a logout: it would end credentials that no login of this run made. */
  readonly endsGivenCredentials?: boolean;
  /** The names that some operation's `capture` gives. */
  readonly captured: ReadonlySet<string>;
}

export const ID_REMEDY = 'give it an example or a value under "values", or declare a POST whose answer names it';

export const namesOf = (ids: readonly Id[]): string =>
  [...new Set(ids.map(({ link }) => describeLink(link)))].slice(0, 3).join(' and ');

const isOwn = ({ source }: Id): boolean => source === 'created';
const isFromContract = ({ source }: Id): boolean => source === 'example' || source === 'default' || source === 'enum';

/** The ids that decide what is written to. An item of the run's own vouches for the path that leads to it. */
function decidingIds({ ids }: Write): Id[] {
  const isVouched = ids.some(
    (id) => id.link.kind === 'subject' && isOwn(id) && id.item?.collection === id.link.collection,
  );
  // A parent from an enum or a default is a part of the path, such as a version, and no item.
  const isFixed = ({ link, source, item }: Id): boolean =>
    link.kind === 'parent' &&
    ((isVouched && item !== undefined) ||
      ((source === 'enum' || source === 'default') && !link.collection?.creates[0]));
  return ids.filter((id) => !isFixed(id));
}

function madeUpIds(write: Write, ids: readonly Id[]): Id[] {
  const { role, isValid } = write.testCase;
  const { effect } = role;
  return ids.filter(({ link, source, value }) => {
    if (value === undefined || (source !== 'generated' && source !== 'probe')) return false;
    if (link.kind === 'name') {
      // A server that rounds 1.5 would write to item 1, which nobody has shown to be free.
      const isLoose =
        typeof value === 'number' && source === 'probe' && (!Number.isInteger(value) || write.names !== 'free');
      return isLoose || (link.part === 'uri' && write.names !== 'free');
    }
    const isKey = effect === 'setting' && role.isAtItem && link.slot === role.slots.at(-1);
    if (link.part === 'uri') return !(isKey && write.isVacant && write.isRestorable);
    const isSpoiltKey = effect === 'update' && link.kind === 'reference' && source === 'probe' && !isValid;
    return effect !== 'create' && effect !== 'query' && !isSpoiltKey;
  });
}

function isOnOwnItem({ testCase, listsOnlyOwn }: Write, ids: readonly Id[]): boolean {
  const present = ids.filter(({ value }) => value !== undefined);
  const subjects = present.filter(({ link }) => link.kind === 'subject' && link.collection);
  const parents = present.filter(({ link }) => link.kind === 'parent');
  if (testCase.role.effect === 'bulk') {
    return listsOnlyOwn === true && parents.length > 0 && [...subjects, parents.at(-1)!].every(isOwn);
  }
  return isOnItem(testCase.role.effect) && subjects.length > 0 && [...subjects, ...parents].every(isOwn);
}

/** What holds whatever the user has agreed to. */
function neverSent(write: Write, ids: readonly Id[]): Hold | undefined {
  const { role, probe, operation } = write.testCase;
  const madeUp = madeUpIds(write, ids);
  if (madeUp.length > 0) {
    return { reason: `nothing is written under a made-up ${namesOf(madeUp)}`, remedy: probe ? undefined : ID_REMEDY };
  }
  // An unset variable must not turn an item's path into its collection's.
  const isBlank = ({ link, value }: Id): boolean =>
    (value === null || (typeof value === 'string' && !isUsableId(value))) &&
    (link.slot ? operation.template.includes(`/{${link.path[0]}}`) : link.kind === 'subject');
  const blank = write.ids.filter(isBlank);
  if (blank.length > 0) {
    return { reason: `nothing is written under a blank ${namesOf(blank)}`, remedy: 'check its value' };
  }
  if (role.effect === 'create' || role.effect === 'login' || onlyAsks(role.effect)) return undefined;

  const isInPath = ids.some(({ link }) => link.kind === 'subject' && link.slot);
  const removed = ids.filter(({ value, source }) => value === undefined && source === 'probe');
  if (removed.length > 0 && !isInPath && !isOnOwnItem(write, ids)) {
    return { reason: `without ${namesOf(removed)}, a lax server might change every item` };
  }
  if (probe && write.testCase.isValid && !write.isRestorable && !isOnOwnItem(write, ids)) {
    return {
      reason:
        "a boundary probe is a valid write, and this is neither an item of the run's own nor a setting that can be put back",
    };
  }
  return undefined;
}

function fallsBack({ testCase: { role }, captured }: Write, { link, isPinned }: Id): boolean {
  if (
    isPinned ||
    link.kind === 'name' ||
    (link.kind === 'reference' && link.collection === role.collection && role.effect === 'create')
  ) {
    return false;
  }
  return (link.collection?.creates.length ?? 0) > 0 || captured.has(String(link.path.at(-1)));
}

/** What takes more than `--writes all`. */
function needsAllow(write: Write, ids: readonly Id[]): Hold | undefined {
  const { testCase, request } = write;
  const { effect, selectors } = testCase.role;
  const liftedBy = 'allow';
  if (write.endsGivenCredentials) return { reason: 'it would end credentials that the run was given', liftedBy };
  const fallen = ids.find(
    (id) => id.value !== undefined && (isFromContract(id) || id.source === '(uriParameters)') && fallsBack(write, id),
  );
  if (fallen && effect !== 'login' && effect !== 'query') {
    const source = fallen.link.collection?.creates[0]?.key ?? 'its capture';
    const reason = `${source} gave no item of the run's own, and the example ${namesOf([fallen])} may be somebody's`;
    return { reason, liftedBy };
  }
  const isSent = ({ part, name }: (typeof selectors)[number]): boolean =>
    inputAt(request, { part, path: [name] }) !== undefined;
  // Beside a filter, an id in the body is a value to write, and narrows nothing.
  const narrowing = selectors.some(({ isId, part }) => !isId && part === 'query')
    ? selectors.filter(({ part }) => part !== 'body')
    : selectors;
  if (narrowing.length === 0 || narrowing.some(isSent) || isOnOwnItem(write, ids)) return undefined;
  const reason = `it leaves out ${narrowing
    .map(({ name }) => name)
    .slice(0, 3)
    .join(' and ')}, so it may reach every item`;
  return { reason, remedy: 'give that an example or a value under "values"', liftedBy };
}

function createBeyondOwn({ testCase: { role }, names }: Write, ids: readonly Id[]): string | undefined {
  const named = ids.filter(({ link }) => link.kind === 'name');
  if (names === 'taken') return `an item with that ${namesOf(named)} exists already`;
  if (names !== 'free' && named.some(({ link }) => link.part === 'uri')) {
    return `no GET has shown ${namesOf(named)} to be free`;
  }
  const parents = ids.filter((id) => id.link.kind === 'parent');
  // What lies under an item of the run's own goes with that item.
  const others = parents.slice(parents.findLastIndex(isOwn) + 1);
  if (others.some(isFromContract)) return `it creates under the example ${namesOf(others.filter(isFromContract))}`;
  return others.length > 0 && !role.collection?.remove
    ? `it creates under ${namesOf(others)}, which is not the run's own, and the contract has no DELETE for the new item`
    : undefined;
}

/** An example in XML is sent as written, so no link can replace or check its id. */
function idInXml({ request: { body }, testCase: { role } }: Write): string | undefined {
  if (body?.example?.syntax !== 'xml' || typeof body.value !== 'string' || !role.collection) return undefined;
  const names = [...body.value.matchAll(/<(?:[\w.-]+:)?([\w.-]+)>\s*[^<\s]|\s([\w.-]+)=["']/g)].map(
    (found) => found[1] ?? found[2]!,
  );
  return names.find((name) => plain(name) === 'id' || isShortFor('id', name, role.collection));
}

function reasonBeyondOwn(write: Write, ids: readonly Id[]): string | undefined {
  const { effect } = write.testCase.role;
  const unread = onlyAsks(effect) || effect === 'login' ? undefined : idInXml(write);
  if (unread !== undefined) return `its XML example holds the id ${unread}, which may be somebody's`;
  if (effect === 'create') return createBeyondOwn(write, ids);
  if (effect === 'setting') return 'it changes a setting';
  if (effect === 'bulk' && !isOnOwnItem(write, ids)) return 'it changes a whole collection';
  if (effect === 'unknown') return 'its effect is unknown';
  if (effect === 'login' || onlyAsks(effect)) return undefined;
  // An update only points at what it refers to, but an action such as a merge may change that too.
  const isAffected = ({ link, value }: Id): boolean =>
    value !== undefined &&
    (link.kind === 'reference'
      ? effect !== 'update' && (link.collection !== undefined || link.part === 'body')
      : link.collection !== undefined);
  // A logout names its session by what the login gave, and both it and a bulk write only pass through their parents.
  const isExempt = ({ link, source }: Id): boolean =>
    (effect === 'logout' && source === 'captured') || (!isOnItem(effect) && link.kind === 'parent');
  const others = ids.filter((id) => isAffected(id) && !isOwn(id) && !isExempt(id));
  if (others.length > 0) return `${namesOf(others)} names an item that the run did not create`;
  return effect === 'logout' || isOnOwnItem(write, ids) ? undefined : "it names no item of the run's own";
}

/** The strongest reason not to send a write to a server with real data. */
export function holdOf(write: Write): Hold | undefined {
  if (write.testCase.role.effect === 'read') return undefined;
  const ids = decidingIds(write);
  const password = isOnOwnItem(write, ids) ? undefined : madeUpPassword(write.testCase, write.request);
  const ofPassword: Hold | undefined = password && {
    reason: `it would set ${describeLink(password)} to a made-up password`,
    remedy: password.source === 'probe' ? undefined : 'set it under "values"',
    liftedBy: password.source === 'example' ? 'allow' : undefined,
  };
  const hold = neverSent(write, ids) ?? ofPassword ?? needsAllow(write, ids);
  const reason = hold ? undefined : reasonBeyondOwn(write, ids);
  return reason === undefined ? hold : { reason, liftedBy: 'all' };
}
