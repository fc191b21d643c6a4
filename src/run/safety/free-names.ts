// Where the client names an item, in a create or a rename, the name must be free: a server may overwrite what has it.
import { type Value, isObject } from '../../base/data/value.js';
import { isSuccessStatus } from '../../contract/model/operation.js';
import { fits } from '../../contract/schema/validate.js';
import { toText } from '../../contract/wire/parameters.js';
import { withoutNew } from '../../inference/names/lifecycle.js';
import { plain, isIdName, slugOf } from '../../inference/names/words.js';
import { type FoundItem, itemOf, namedKey } from '../../inference/records/keys.js';
import type { Collection } from '../../inference/resources/collections.js';
import { generate } from '../../inference/values/generate.js';
import { createRandom, pick } from '../../inference/values/random.js';
import type { Bound } from '../cases/binding.js';
import type { Case, PlannedRequest } from '../cases/case.js';
import { type Id, isChosen, itemInPath } from '../cases/ids.js';
import { isSameSpot, madeUpIn, withInput } from '../cases/inputs.js';
import { isGone } from '../items/answer.js';
import type { Listing, Lookups } from '../items/lookups.js';
import type { Mark } from './mark.js';
import { renamesIn } from './renames.js';
import type { NewName, Write } from './write.js';

type NameState = NewName['state'];

const MOST_TRIES = 3;

const nameOf = ({ link }: Id): string => withoutNew(String(link.path.findLast((step) => typeof step === 'string')));

/** The inputs that name a create's item, or give an item of the run's own another name. */
export function newNamesIn({ role }: Case, bound: Bound): Id[] {
  if (role.effect !== 'create') return renamesIn(role, bound);
  // A refusal may have narrowed the type of a name.
  const withLearnedType = (id: Id): Id => {
    const madeUp = madeUpIn(bound.request.body).find(({ path }) => isSameSpot({ part: 'body', path }, id.link));
    return madeUp && madeUp.shape !== bound.request.body!.shape
      ? { ...id, link: { ...id.link, shape: madeUp.shape } }
      : id;
  };
  return bound.ids.filter(({ link, value }) => link.kind === 'name' && value !== undefined).map(withLearnedType);
}

/** One group for each item that a request names: a list in a body may name many. */
function groupsOf(names: readonly Id[]): Id[][] {
  const inPath = names.filter(({ link }) => link.slot);
  if (inPath.length > 0) return [inPath];
  const holderOf = ({ link }: Id): string => `${link.part} ${link.path.slice(0, -1).join()}`;
  return [...new Set(names.map(holderOf))].map((holder) => names.filter((id) => holderOf(id) === holder));
}

function addressIn(group: readonly Id[], collection: Collection): FoundItem | undefined {
  const record = Object.fromEntries(group.map((id) => [nameOf(id), id.value!]));
  const found = group[0]!.link.slot ? { keys: Object.values(record) } : itemOf({ record, path: [] }, collection);
  return found && { keys: found.keys };
}

/** The items that a create's request names. */
export const namedItems = ({ newName, testCase }: Write, collection: Collection): FoundItem[] =>
  groupsOf(testCase.role.effect === 'create' ? (newName?.ids ?? []) : []).flatMap(
    (group) => addressIn(group, collection) ?? [],
  );

/** Unlikely to be anybody's, yet not so high that it would use up a table's ids. */
function rareName({ link, value }: Id): Value {
  const random = createRandom(Math.random(), '');
  const digits = random(100_000, 999_999);
  const like = typeof value === 'string' ? String(digits) : digits;
  const { shape } = link;
  if (shape?.enum) return pick(random, shape.enum);
  return !shape || fits(shape, like) ? like : generate(shape, { random, purpose: 'request', isWide: true }).value;
}

/** The names that the runner may change. In `/repos/{owner}/{repo}`, only the last part is the new item's. */
function changeable(names: readonly Id[], { address }: Collection): Id[] {
  const outer = address?.parameters.slice(0, -1).map(({ name }) => plain(name)) ?? [];
  const isOpen = (id: Id): boolean => !isChosen(id) && !id.item && id.source !== 'probe' && id.source !== 'captured';
  return names.filter((id) => isOpen(id) && !outer.includes(plain(nameOf(id))));
}

export class FreeNames {
  /** Without a mark, as on the built-in mock, a name is changed only where it is taken. */
  constructor(
    private readonly lookups: Lookups,
    private readonly mark?: Mark,
  ) {}

  /** With `isStrict`, a 404 alone does not free a name from the contract: an archived item answers so too. */
  async check(testCase: Case, bound: Bound, isStrict: boolean): Promise<NewName | undefined> {
    const ids = newNamesIn(testCase, bound);
    if (ids.length === 0) return undefined;
    const states: NameState[] = [];
    for (const group of groupsOf(ids)) states.push(await this.stateOf(group, testCase, bound, isStrict));
    const isFree = states.every((state) => state === 'free');
    return { ids, state: states.includes('taken') ? 'taken' : isFree ? 'free' : undefined };
  }

  /** The case with names that are free, if any can be found. `preview` gives a case as it would be sent. */
  async choose(
    testCase: Case,
    preview: (testCase: Case) => Bound,
    isStrict: boolean,
  ): Promise<{ testCase: Case; newName?: NewName }> {
    const checked = async (each: Case): Promise<{ testCase: Case; newName?: NewName }> => ({
      testCase: each,
      newName: await this.check(each, preview(each), isStrict),
    });
    const names = newNamesIn(testCase, preview(testCase));
    const open = names.length > 0 ? changeable(names, testCase.role.collection!) : [];
    const isMadeUp = open.some(({ source }) => source === 'generated');
    // A name that borrows the id of another kind of item, as a member does a user's, cannot be made up.
    const startsAnew = this.mark && (isStrict || isMadeUp) && open.some(({ link }) => !link.borrows);
    const asWritten = startsAnew ? undefined : await checked(testCase);
    const state = asWritten?.newName?.state;
    // In a body, a name that nothing can check may stay where the user has agreed to what the contract names.
    const needsProof = isStrict || open.some(({ link }) => link.slot);
    const mayStay = state === undefined && !needsProof;
    if (asWritten && (open.length === 0 || state === 'free' || mayStay)) return asWritten;

    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const other = await checked({ ...testCase, request: open.reduce(this.renamed, testCase.request) });
      if (other.newName?.state === 'taken') continue;
      const isProved = other.newName === undefined || other.newName.state === 'free';
      return isProved || !needsProof ? other : (asWritten ?? checked(testCase));
    }
    // A GET that finds every name shows nothing, and only the list can tell.
    const collection = testCase.role.collection!;
    const listing = await this.lookups.list(collection, itemInPath(testCase.role, preview(testCase).ids));
    const isTaken = listing !== undefined && names.some((id) => isListed(id, listing, collection));
    return { testCase, newName: { ids: names, state: isTaken ? 'taken' : undefined } };
  }

  private readonly renamed = (request: PlannedRequest, id: Id): PlannedRequest => {
    const { link, value } = id;
    const isText = typeof value === 'string' && !/^\d+$/.test(value);
    const isOptionalId = link.optionalDepth === link.path.length && isIdName(nameOf(id));
    const marked = isText ? this.mark?.newName(value, link.shape) : undefined;
    return withInput(
      request,
      link,
      isOptionalId ? undefined : (marked ?? rareName(id)),
      link.shape?.enum ? 'enum' : 'generated',
    );
  };

  private async stateOf(group: readonly Id[], testCase: Case, { ids }: Bound, isStrict: boolean): Promise<NameState> {
    const { role, isValid } = testCase;
    const [collection, near] = [role.collection!, itemInPath(role, ids)];
    const address = collection.read && addressIn(group, collection);
    const item = address && this.lookups.itemFor(address, collection, near, 'found');
    const answer = item && (await this.lookups.read(collection.read, item));
    if (answer?.isCanned) return 'free';
    const isShown = answer !== undefined && isSuccessStatus(answer.status);
    // An item of the run's own is new wherever it is put.
    const isNew = ({ value, source }: Id): boolean => this.mark?.isOn(value) === true || source === 'created';
    if (group.every(isNew) && (!isShown || answer.isEmpty)) return 'free';
    if (isShown) return 'taken';
    if (isGone(answer) && !isStrict) return 'free';

    const listing = await this.lookups.list(collection, near);
    if (listing && group.some((id) => isListed(id, listing, collection))) return 'taken';
    // No item has a name that its type forbids.
    const isForbidden = ({ source, value }: Id): boolean => source === 'probe' && !isValid && typeof value === 'string';
    if (group.some(isForbidden) && !group[0]!.link.slot) return 'free';
    const isFromContract = group.every(({ source }) =>
      ['example', 'default', 'enum', '(uriParameters)'].includes(source),
    );
    const hasTwoSigns = isGone(answer) && listing?.isWhole === true;
    const hasOneSign = isGone(answer) || listing?.isWhole === true;
    return (isStrict && isFromContract ? hasTwoSigns : hasOneSign) ? 'free' : undefined;
  }
}

/** In any letter case, since a server may ignore that when it stores and not when it reads. */
function isListed(id: Id, { entries, items }: Listing, collection: Collection): boolean {
  const names = [
    ...entries.map((entry) => (isObject(entry) ? namedKey(entry, nameOf(id), collection) : entry)),
    ...items.flatMap(({ keys }) => keys),
  ];
  return names.some((name) => name !== undefined && slugOf(toText(name)) === slugOf(toText(id.value!)));
}
