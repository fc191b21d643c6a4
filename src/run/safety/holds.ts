// The reasons to hold a request back, the strongest first. The table in docs/writes.md is this file in words.
import type { Target } from '../../environment/config/target.js';
import { toText } from '../../contract/wire/parameters.js';
import { describeLink, sourcesOf } from '../../inference/resources/links.js';
import type { Case, Input } from '../cases/case.js';
import type { Id } from '../cases/ids.js';
import type { Plan } from '../plan/plan.js';
import { decidingIds, isOnOwnItem, isOwn, namesOf, type Hold, type Write } from './write.js';
import { isShortFor } from '../../inference/names/nouns.js';
import { endsIn, plain } from '../../inference/names/words.js';
import { isUsableId } from '../../inference/records/keys.js';
import { onlyAsks, isOnItem } from '../../inference/resources/role.js';
import { inputAt } from '../cases/inputs.js';
import { madeUpPassword } from './passwords.js';
import { blankReferences, forbiddenReferences } from './references.js';
import { endsGivenCredentials } from './write-policy.js';
import { isListControl } from '../../inference/names/paging.js';
import { SOLE_RANKS } from '../../inference/names/values.js';
import { effectCorrection } from '../../contract/model/operation.js';

export const ID_REMEDY = 'give it an example or a value under "values", or declare a POST whose answer names it';

type Run = { readonly plan: Plan; readonly target: Target };

const isFromContract = ({ source }: Id): boolean => source === 'example' || source === 'default' || source === 'enum';

function madeUpIds({ testCase: { role, isValid }, newName, isVacant, isRestorable }: Write, ids: readonly Id[]): Id[] {
  const { effect } = role;
  const isFree = newName?.state === 'free';
  return ids.filter(({ link, source, value }) => {
    if (value === undefined || (source !== 'generated' && source !== 'probe')) return false;
    if (link.kind === 'name') {
      // A server that rounds 1.5 would write to item 1, which nobody has shown to be free.
      const isLoose = typeof value === 'number' && source === 'probe' && !(Number.isInteger(value) && isFree);
      return isLoose || (link.part === 'uri' && !isFree);
    }
    const isKeyOfSetting = effect === 'setting' && role.isAtItem && link.slot === role.slots.at(-1);
    if (link.part === 'uri') return !(isKeyOfSetting && isVacant && isRestorable);
    const isSpoiltKey = effect === 'update' && link.kind === 'reference' && source === 'probe' && !isValid;
    return effect !== 'create' && effect !== 'query' && !isSpoiltKey;
  });
}

/** What holds whatever the user has agreed to. */
function neverSent(write: Write, ids: readonly Id[]): Hold | undefined {
  const { role, probe, isValid, operation } = write.testCase;
  const madeUp = madeUpIds(write, ids);
  if (madeUp.length > 0) {
    // The reads beside it have gone to a listed item, so the reason must say why this does not.
    const isListed = madeUp.some(({ link }) => link.kind !== 'name' && link.collection?.list);
    const orListed = isListed && !probe ? ', nor to a listed item' : '';
    return {
      reason: `nothing is written under a made-up ${namesOf(madeUp)}${orListed}`,
      remedy: probe ? undefined : ID_REMEDY,
    };
  }
  // An unset variable must not turn an item's path into its collection's.
  const isBlank = ({ value }: Id): boolean => value === null || (typeof value === 'string' && !isUsableId(value));
  const picksItem = ({ link }: Id): boolean =>
    link.slot ? operation.template.includes(`/{${link.path[0]}}`) : link.kind === 'subject';
  const blank = write.ids.filter((id) => isBlank(id) && picksItem(id));
  if (blank.length > 0) {
    return { reason: `nothing is written under a blank ${namesOf(blank)}`, remedy: 'check its value' };
  }
  if (role.effect === 'create' || role.effect === 'login' || onlyAsks(role.effect)) return undefined;
  if (isOnOwnItem(write)) return undefined;

  const isInPath = ids.some(({ link }) => link.kind === 'subject' && link.slot);
  const removed = ids.filter(({ value, source }) => value === undefined && source === 'probe');
  if (removed.length > 0 && !isInPath) {
    return { reason: `without ${namesOf(removed)}, a lax server might change every item` };
  }
  const reason =
    "a boundary probe is a valid write, and this is neither an item of the run's own nor a setting that can be put back";
  return probe && isValid && !write.isRestorable ? { reason } : undefined;
}

function setsPassword(write: Write): Hold | undefined {
  const password = isOnOwnItem(write) ? undefined : madeUpPassword(write.testCase, write.request);
  return (
    password && {
      reason: `it would set ${describeLink(password)} to a made-up password`,
      remedy: password.source === 'probe' ? undefined : 'set it under "values"',
      liftedBy: password.source === 'example' ? 'allow' : undefined,
    }
  );
}

/** The contract's id stands where a create or a capture should have given one. */
function fallsBack({ role }: Case, id: Id, { captured }: Plan): boolean {
  const { link, isPinned, value, source } = id;
  const isExample = value !== undefined && (isFromContract(id) || source === '(uriParameters)');
  const isFirstOfTree = link.kind === 'reference' && link.collection === role.collection && role.effect === 'create';
  if (!isExample || isPinned || link.kind === 'name' || isFirstOfTree) return false;
  return sourcesOf(link).some(({ creates }) => creates.length > 0) || captured.has(String(link.path.at(-1)));
}

/** What takes more than `--writes all`. */
function needsAllow(write: Write, ids: readonly Id[], { plan, target }: Run): Hold | undefined {
  const { testCase, request } = write;
  const { effect, selectors } = testCase.role;
  const liftedBy = 'allow';
  const endsOwnSession = ids.some((id) => id.link.kind === 'subject' && isOwn(id));
  if (!endsOwnSession && endsGivenCredentials(testCase, plan.cases, target)) {
    return { reason: 'it would end credentials that the run was given', liftedBy };
  }
  const fallen = effect === 'login' || effect === 'query' ? undefined : ids.find((id) => fallsBack(testCase, id, plan));
  if (fallen) {
    const source = sourcesOf(fallen.link).flatMap(({ creates }) => creates)[0]?.key ?? 'its capture';
    const reason = `${source} gave no item of the run's own, and the example ${namesOf([fallen])} may be somebody's`;
    return { reason, liftedBy };
  }
  // Beside a filter, an id in the body is a value to write, and narrows nothing.
  const hasFilter = selectors.some(({ isId, part }) => !isId && part === 'query');
  const narrowing = selectors.filter(({ part }) => !hasFilter || part !== 'body');
  const isNarrowed = narrowing.some(({ part, name }) => inputAt(request, { part, path: [name] }) !== undefined);
  if (isNarrowed || isOnOwnItem(write)) return undefined;
  // A limit suggests that the write is meant for a part of the items, and picks none.
  const isOnlyLimited = effect === 'bulk' && testCase.operation.queryParameters.some(({ name }) => isListControl(name));
  if (narrowing.length === 0) {
    return isOnlyLimited ? { reason: 'it has a limit and no filter, so it may reach any item', liftedBy } : undefined;
  }
  const names = narrowing.slice(0, 3).map(({ name }) => name);
  const reason = `it leaves out ${names.join(' and ')}, so it may reach every item`;
  return { reason, remedy: 'give that an example or a value under "values"', liftedBy };
}

/** An example in XML is sent as written, so no link can replace or check its id. */
function idInXml({ request: { body }, testCase: { role } }: Write): string | undefined {
  if (body?.example?.syntax !== 'xml' || typeof body.value !== 'string' || !role.collection) return undefined;
  const names = [...body.value.matchAll(/<(?:[\w.-]+:)?([\w.-]+)>\s*[^<\s]|\s([\w.-]+)=["']/g)].map(
    (found) => found[1] ?? found[2]!,
  );
  const id = names.find((name) => plain(name) === 'id' || isShortFor('id', name, role.collection));
  return id && `its XML example holds the id ${id}, which may be somebody's`;
}

function overwrites({ newName, repeatsListed }: Write): string | undefined {
  if (repeatsListed !== undefined) return `a listed item has the same ${repeatsListed}, and may be overwritten`;
  const isInPath = newName?.ids.some(({ link }) => link.slot);
  const second = newName?.ids.find(({ link, source }) => isInPath && !link.slot && source === 'probe');
  if (second) return `${namesOf([second])} would give the item another name than its path does`;
  if (!newName || newName.state === 'free') return undefined;
  if (newName.state === 'taken') return `an item with that ${namesOf(newName.ids)} exists already`;
  // In a body, the user's own choice of a name needs no proof.
  const unproved = newName.ids.filter(
    ({ link, source }) => link.slot ?? (source !== 'values' && source !== 'captured'),
  );
  return unproved.length > 0 ? `no GET has shown ${namesOf(unproved)} to be free` : undefined;
}

function createsBeyondOwn({ testCase: { role }, lacksList }: Write, ids: readonly Id[]): string | undefined {
  if (role.doubt && (lacksList || !role.doubt.isEndedByList)) return role.doubt.reason;
  const parents = ids.filter((id) => id.link.kind === 'parent');
  // What lies under an item of the run's own goes with that item.
  const others = parents.slice(parents.findLastIndex(isOwn) + 1);
  if (others.some(isFromContract)) return `it creates under the example ${namesOf(others.filter(isFromContract))}`;
  if (others.length > 0 && !role.collection?.remove) {
    return `it creates under ${namesOf(others)}, which is not the run's own, and the contract has no DELETE for the new item`;
  }
  return namesOthers(ids.filter(({ link }) => link.kind === 'subject'));
}

function namesOthers(ids: readonly Id[]): string | undefined {
  const others = ids.filter((id) => id.value !== undefined && id.link.collection && !isOwn(id));
  return others.length > 0 ? `${namesOf(others)} names an item that the run did not create` : undefined;
}

function changesBeyondOwn(write: Write, ids: readonly Id[]): string | undefined {
  const { effect } = write.testCase.role;
  if (effect === 'setting') return 'it changes a setting';
  if (effect === 'unknown') return 'its effect is unknown';
  if (effect === 'bulk' && !isOnOwnItem(write)) return 'it changes a whole collection';
  const { template } = write.testCase.operation;
  const isAmongOwn = ids.some((id) => id.link.kind === 'parent' && isOwn(id));
  if (!isAmongOwn && endsIn(template.slice(template.lastIndexOf('}') + 1), SOLE_RANKS) && isOnItem(effect)) {
    return 'it gives the item a rank, such as default, that another item would lose';
  }
  // A logout names its session by what the login gave, and both it and a bulk write only pass through their parents.
  const isChanged = ({ link: { kind }, source }: Id): boolean =>
    kind === 'parent' ? isOnItem(effect) : kind !== 'reference' && !(effect === 'logout' && source === 'captured');
  const isPlaced = effect === 'logout' || isOnOwnItem(write);
  return namesOthers(ids.filter(isChanged)) ?? (isPlaced ? undefined : "it names no item of the run's own");
}

function refersBeyondOwn(write: Write): string | undefined {
  const [blank, others] = [blankReferences(write), forbiddenReferences(write.testCase, write)];
  if (blank.length > 0) return `a record with no id in place of ${namesOf(blank)} may make the server create one`;
  if (others.length === 0) return undefined;
  const isLasting = write.testCase.role.effect === 'create' && !write.testCase.role.collection?.remove;
  const why = isLasting ? ', and the contract has no DELETE for the new item' : '';
  return `${namesOf(others)} names an item that the run did not create${why}`;
}

/** What `--writes own` holds. */
function beyondOwn(write: Write, ids: readonly Id[]): Hold | undefined {
  const { effect } = write.testCase.role;
  if (effect === 'login' || onlyAsks(effect)) return undefined;
  const ofEffect = effect === 'create' ? createsBeyondOwn(write, ids) : changesBeyondOwn(write, ids);
  const reason = idInXml(write) ?? ofEffect ?? overwrites(write) ?? refersBeyondOwn(write);
  const isDoubted = reason === write.testCase.role.doubt?.reason;
  const remedy = isDoubted ? effectCorrection(write.testCase.operation, 'create') : undefined;
  return reason === undefined ? undefined : { reason, remedy, liftedBy: 'all' };
}

/** A put-back has the consent of the write that it undoes, so it must go to the same place. */
function goesElsewhere({ request }: Write, { request: first }: Write): Hold | undefined {
  const isKept = ({ name, value }: Input): boolean =>
    first.uri.every((other) => other.name !== name || toText(other.value) === toText(value));
  return request.uri.every(isKept) ? undefined : { reason: 'the old value would go to another address' };
}

/** The strongest reason not to send a request to a server with real data. A run and `plan` both ask this. */
export function holdOf(write: Write, run: Run): Hold | undefined {
  if (write.testCase.role.effect === 'read') return undefined;
  if (write.undoes) return goesElsewhere(write, write.undoes);
  const writes = [write, ...(write.start ? [write.start] : [])].map((each) => [each, decidingIds(each)] as const);
  for (const rule of [neverSent, setsPassword, needsAllow, beyondOwn]) {
    const hold = writes.map(([each, ids]) => rule(each, ids, run)).find(Boolean);
    if (hold) return hold;
  }
  return undefined;
}
