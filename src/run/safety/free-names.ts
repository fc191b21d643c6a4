// Where the client names a new item, the name must be free: under one that is taken, a create may overwrite.
import { isSuccessStatus } from '../../contract/model/operation.js';
import { createShape } from '../../contract/model/shape.js';
import { isObject, type Value } from '../../base/data/value.js';
import type { Case } from '../cases/case.js';
import { isChosen, itemInPath, type Id, type Item } from '../cases/ids.js';
import { withInput } from '../cases/inputs.js';
import type { Collection } from '../../inference/resources/collections.js';
import { itemOf, namedKey, type FoundItem } from '../../inference/records/records.js';
import { fits } from '../../contract/schema/validate.js';
import { generate } from '../../inference/values/generate.js';
import { createRandom } from '../../inference/values/random.js';
import { toText } from '../../contract/wire/parameters.js';
import { isGone } from '../items/answer.js';
import type { Lookups } from '../items/lookups.js';

export type NameState = 'free' | 'taken' | undefined;

const MOST_TRIES = 3;

export const namesAmong = (ids: readonly Id[]): Id[] =>
  ids.filter(({ link, value }) => link.kind === 'name' && value !== undefined);

const nameOf = ({ link }: Id): string => String(link.path.findLast((step) => typeof step === 'string'));

/** One group for each item that a request names: a list in a body may name many. */
function groupsOf(ids: readonly Id[]): Id[][] {
  const names = namesAmong(ids);
  const inPath = names.filter(({ link }) => link.slot);
  const holderOf = ({ link }: Id): string => `${link.part} ${link.path.slice(0, -1).join()}`;
  return inPath.length > 0
    ? [inPath]
    : [...new Set(names.map(holderOf))].map((holder) => names.filter((id) => holderOf(id) === holder));
}

function addressIn(group: readonly Id[], collection: Collection): FoundItem | undefined {
  const record = Object.fromEntries(group.map((id) => [nameOf(id), id.value!]));
  const found = group[0]!.link.slot ? { keys: Object.values(record) } : itemOf({ record, path: [] }, collection);
  return found && { keys: found.keys };
}

/** The items that a create's request names. */
export const namedItems = (ids: readonly Id[], collection: Collection): FoundItem[] =>
  groupsOf(ids).flatMap((group) => addressIn(group, collection) ?? []);

/** Unlikely to be anybody's, yet not so high that it would use up a table's ids. */
function rareName({ link, value }: Id): Value {
  const random = createRandom(Math.random(), '');
  const shape =
    link.shape ?? createShape(typeof value === 'string' ? 'string' : 'integer', { file: '', line: 1, column: 1 });
  const digits = random(100_000, 999_999);
  const uuid = (): Value =>
    generate(createShape('string', shape.at), { random, purpose: 'request', name: 'uuid' }).value;
  const like =
    typeof value !== 'string'
      ? digits
      : /^\d+$/.test(value)
        ? String(digits)
        : /^[\da-f]{8}-[\da-f-]{27}$/i.test(value)
          ? uuid()
          : value.replace(/(?=@|\.\w{1,5}$|$)/, String(digits));
  return fits(shape, like) ? like : generate(shape, { random, purpose: 'request', isWide: true }).value;
}

export class Names {
  constructor(private readonly lookups: Lookups) {}

  async stateOf({ role }: Case, ids: readonly Id[]): Promise<NameState> {
    const states: NameState[] = [];
    for (const group of groupsOf(ids)) {
      states.push(await this.stateOfOne(group, role.collection!, itemInPath(role, ids)));
    }
    return states.includes('taken') ? 'taken' : states.length > 0 && states.every(Boolean) ? 'free' : undefined;
  }

  /**
   * The case with names that are free, if any can be found. `idsOf` gives a case's ids as it would be sent.
   * With `mustBeSafe`, a name in a body that nothing can check is replaced by a rare one.
   */
  async choose(
    testCase: Case,
    idsOf: (testCase: Case) => readonly Id[],
    mustBeSafe: boolean,
  ): Promise<{ testCase: Case; state: NameState }> {
    const names = namesAmong(idsOf(testCase));
    const state = names.length > 0 ? await this.stateOf(testCase, idsOf(testCase)) : undefined;
    const ours = names.filter((id) => !isChosen(id) && !id.item && id.source !== 'probe' && id.source !== 'captured');
    if (state === 'free' || ours.length === 0) return { testCase, state };
    const renamed = (): Case => {
      const request = ours.reduce((result, id) => {
        const { link } = id;
        const isOptional = link.optionalDepth === link.path.length && /id$/i.test(nameOf(id));
        return withInput(result, link, isOptional ? undefined : rareName(id), 'generated');
      }, testCase.request);
      return { ...testCase, request };
    };
    if (state === undefined) {
      const isRisky =
        (mustBeSafe || ours.some(({ source }) => source === 'generated')) && !ours.some(({ link }) => link.slot);
      return { testCase: isRisky ? renamed() : testCase, state };
    }
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const other = renamed();
      const otherState = await this.stateOf(other, idsOf(other));
      if (otherState !== 'taken') return { testCase: other, state: otherState };
    }
    // A GET that finds every name shows nothing, and only the list can tell.
    const isListed =
      (await this.stateInList(names, testCase.role.collection!, itemInPath(testCase.role, idsOf(testCase)))) ===
      'taken';
    const isInPath = ours.some(({ link }) => link.slot);
    if (isInPath) return { testCase, state: isListed ? 'taken' : undefined };
    return { testCase: isListed || mustBeSafe ? renamed() : testCase, state: undefined };
  }

  private async stateOfOne(group: readonly Id[], collection: Collection, near: Item | undefined): Promise<NameState> {
    const address = collection.read && addressIn(group, collection);
    const item = address && this.lookups.itemFor(address, collection, near, 'found');
    const answer = item && (await this.lookups.read(collection.read, item));
    if (answer?.isCanned) return 'free';
    if (answer && (isGone(answer) || isSuccessStatus(answer.status))) return isGone(answer) ? 'free' : 'taken';
    const state = await this.stateInList(group, collection, near);
    // An item of the run's own is new wherever it is put.
    return state ?? (group.every(({ source }) => source === 'created') ? 'free' : undefined);
  }

  private async stateInList(group: readonly Id[], collection: Collection, near: Item | undefined): Promise<NameState> {
    const listing = await this.lookups.list(collection, near);
    if (!listing) return undefined;
    const values = (id: Id): (Value | undefined)[] => [
      ...listing.entries.map((entry) => (isObject(entry) ? namedKey(entry, nameOf(id), collection) : entry)),
      ...listing.items.flatMap(({ keys }) => keys),
    ];
    const isTaken = group.some((id) =>
      values(id).some(
        (value) => value !== undefined && toText(value).toLowerCase() === toText(id.value!).toLowerCase(),
      ),
    );
    return isTaken ? 'taken' : listing.isWhole ? 'free' : undefined;
  }
}
