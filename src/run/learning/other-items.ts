// Tries for a refusal that the runner's choice of an item may have caused. Each source prepares its item when asked.
import { otherKeyProperties } from '../../inference/records/keys.js';
import type { Collection } from '../../inference/resources/collections.js';
import { isOnItem, onlyAsks } from '../../inference/resources/role.js';
import type { Attempt } from '../attempt.js';
import type { Case } from '../cases/case.js';
import { isChosen, itemInPath, lineageOf, subjectOf, type Id, type Item } from '../cases/ids.js';
import { inputAt } from '../cases/inputs.js';
import { isOwnItem, type ItemStore, type OwnItem } from '../items/known-items.js';
import type { Supply } from '../items/supply.js';
import type { Refused, Try } from './try.js';

const MOST_PARENTS = 3;

export interface ItemContext {
  readonly store: ItemStore;
  readonly supply: Supply;
  /** Sends a case that only prepares an item. */
  readonly send: (testCase: Case, anchor?: Item) => Promise<Attempt>;
}

type Tries = AsyncIterable<Partial<Try>> | Iterable<Partial<Try>>;

/** `category: books` was taken for a foreign key, and may be none. */
function* withoutGuesses({ testCase, attempt }: Refused): Tries {
  const isGuessed = ({ link, item }: Id): boolean =>
    link.isGuess === true && link.kind === 'reference' && item !== undefined;
  const hadExample = ({ link }: Id): boolean => inputAt(testCase.request, link)?.source !== 'generated';
  const onlyRefers = ['create', 'update', 'read', 'query'].includes(testCase.role.effect);
  if (onlyRefers && attempt.sent.ids.some((id) => isGuessed(id) && hadExample(id))) {
    yield { testCase: { ...testCase, withoutGuesses: true } };
  }
}

/** Earlier cases may have left the item in a state that rules this one out, or an action may need just such a state. */
function* anotherItem({ testCase: { role }, attempt }: Refused, { store }: ItemContext): Tries {
  const item = isOnItem(role.effect) ? subjectOf(role, attempt.sent.ids) : undefined;
  if (!isOwnItem(item)) return;
  const wasActedOn = [...lineageOf(item), ...item.refersTo].some((each) => isOwnItem(each) && each.wasActedOn);
  const ended = endedItemIn(item.collection, store, item);
  if (wasActedOn || (role.effect !== 'update' && store.dependentsOf(item).length > 0)) {
    item.state = 'spent';
    yield {};
  }
  if (ended && role.effect === 'action') yield { anchor: ended };
}

/** A transfer from an account to itself is rightly refused. */
async function* secondItem({ testCase, attempt }: Refused, { supply }: ItemContext): Tries {
  const items = attempt.sent.ids.flatMap(({ link, item }) =>
    link.kind === 'reference' && isOwnItem(item) ? item : [],
  );
  const twice = items.find((item, index) => items.indexOf(item) < index);
  if (!twice || onlyAsks(testCase.role.effect)) return;
  await supply.addSecond(twice);
  yield {};
}

/** A listed item's path may want its name where the run has put its id. */
function* otherKeys({ testCase: { role }, attempt }: Refused): Tries {
  const item = onlyAsks(role.effect) ? itemInPath(role, attempt.sent.ids) : undefined;
  if (item?.source !== 'listed' || !item.record) return;
  const [[name, key] = []] = item.keys;
  for (const property of otherKeyProperties({ keys: [key!], record: item.record }, item.collection)) {
    yield { anchor: { ...item, keys: new Map([[name!, item.record[property]!]]) } };
  }
}

/** The first listed parent may be closed or full, or have no child to read. */
async function* furtherParents({ testCase: { role }, attempt }: Refused, { store, supply }: ItemContext): Tries {
  const item = itemInPath(role, attempt.sent.ids);
  if (!item || attempt.answer.status === 400) return;
  const isChildMadeUp = onlyAsks(role.effect) && item.source === 'generated' && item.parent !== undefined;
  const parent = isChildMadeUp ? item.parent : item;
  const isCreateUnderListed = role.effect === 'create' && parent.source === 'listed';
  // A read of a listed item itself that fails is the server's fault. What lies below it may well be optional.
  const isPartOfListed =
    onlyAsks(role.effect) && parent.source === 'listed' && !role.isAtItem && attempt.answer.status < 500;
  if (!isChildMadeUp && !isCreateUnderListed && !isPartOfListed) return;
  const others = (await supply.othersOf(parent.collection)).filter((other) => other !== parent && !store.ownAs(other));
  for (const other of others.slice(0, isChildMadeUp ? 3 * MOST_PARENTS : MOST_PARENTS)) {
    const anchor = isChildMadeUp ? await supply.childUnder(item.collection, other) : other;
    if (anchor) yield { anchor };
    if (anchor && isChildMadeUp) return;
  }
}

/** `capture` needs `authorize` first, wherever the contract declares it. */
async function* earlierSteps({ testCase, attempt }: Refused, { supply, send }: ItemContext): Tries {
  const refused = testCase.role.effect === 'action' ? subjectOf(testCase.role, attempt.sent.ids) : undefined;
  const steps = isOwnItem(refused) ? supply.stepsBefore(testCase) : [];
  if (isOwnItem(refused) && refused.wasActedOn && steps.length > 0) refused.state = 'spent';
  let anchor: Item | undefined;
  for (const step of steps) {
    const done = await send(step, anchor);
    if (done.kind !== 'answered' || done.answer.status >= 400) continue;
    anchor = subjectOf(step.role, done.sent.ids);
    if (!isOwnItem(anchor)) return;
    yield { anchor };
  }
}

/** An action or a child may suit only some kinds of item, and which kind the run created was its own choice. */
async function* otherKinds({ testCase: { role, probe }, attempt }: Refused, { supply }: ItemContext): Tries {
  const item = itemInPath(role, attempt.sent.ids);
  if (probe || !isOwnItem(item) || (role.effect !== 'action' && role.effect !== 'create')) return;
  for await (const anchor of supply.otherKindsOf(item)) yield { anchor };
}

export const ITEM_SOURCES = [
  withoutGuesses,
  anotherItem,
  secondItem,
  otherKeys,
  furtherParents,
  earlierSteps,
  otherKinds,
];

/** The last item that an action such as `archive` has ended. */
function endedItemIn(collection: Collection | undefined, store: ItemStore, besides?: Item): Item | undefined {
  const hasEnded = ({ state, wasActedOn, lost }: OwnItem): boolean => state === 'spent' && wasActedOn === true && !lost;
  return store.owned.findLast((item) => item !== besides && item.collection === collection && hasEnded(item));
}

/** What `archive` has ended is what `restore` is for, unless the user has chosen the item. */
export function itemToRevive({ role, request }: Case, store: ItemStore): Item | undefined {
  return role.verb === 'revive' && !request.uri.some(isChosen) ? endedItemIn(role.collection, store) : undefined;
}
