// A refusal that the runner's own choice of a value or an item may have caused is tried again with another.
import type { Case } from '../cases/case.js';
import { isChosen, itemInPath, lineageOf, subjectOf, type Item } from '../cases/ids.js';
import { inputAt } from '../cases/inputs.js';
import { likeRecord, withOtherValues } from '../cases/other-values.js';
import { isOnItem, onlyAsks } from '../../inference/resources/role.js';
import { createRandom } from '../../inference/values/random.js';
import { wasRefused, type Answered, type Attempt } from '../attempt.js';
import { isOwnItem, type ItemStore } from '../items/known-items.js';
import type { Supply } from '../items/supply.js';
import { tellsOfClash } from '../../inference/names/lifecycle.js';

const MOST_CLASHES = 3;

export type Try = (testCase: Case, anchor?: Item) => Promise<Attempt>;

function isClash({ answer: { status }, exchange }: Answered): boolean {
  const body = exchange.response.body.subarray(0, 4000).toString();
  return status === 409 || ((status === 400 || status === 422) && tellsOfClash(body));
}

/** A second try that does no better is not what the report should show. */
const ifAccepted = (next: Attempt, first: Attempt): Attempt =>
  next.kind === 'answered' && next.answer.status < 400 ? next : first;

async function withOtherValuesUntilFree(first: Attempt, testCase: Case, attempt: Try): Promise<Attempt> {
  let last = first;
  for (let tries = 0; tries < MOST_CLASHES && wasRefused(last) && isClash(last); tries++) {
    const request = withOtherValues(testCase.request, createRandom(Math.random(), ''), true);
    if (request === testCase.request) break;
    const next = await attempt({ ...testCase, request });
    if (next.kind === 'unsent') break;
    last = next;
  }
  return last;
}

/** Earlier cases may have left the item in a state that rules this one out, or an action may need just such a state. */
async function onAnotherItem(first: Answered, testCase: Case, attempt: Try, store: ItemStore): Promise<Attempt> {
  const item = subjectOf(testCase.role, first.sent.ids);
  if (!isOwnItem(item)) return first;
  const isUsed =
    [...lineageOf(item), ...item.refersTo].some((each) => isOwnItem(each) && each.wasActedOn) ||
    (testCase.role.effect !== 'update' && store.dependentsOf(item).length > 0);
  const ended = store.owned.findLast(
    (other) => other !== item && other.collection === item.collection && other.state === 'spent' && other.wasActedOn,
  );
  if (isUsed) item.state = 'spent';
  let next = isUsed ? await attempt(testCase) : first;
  if (wasRefused(next) && ended && testCase.role.effect === 'action') next = await attempt(testCase, ended);
  return ifAccepted(next, first);
}

/** `category: books` was taken for a foreign key, and may be none. */
async function withoutGuesses(first: Answered, testCase: Case, attempt: Try): Promise<Attempt> {
  const isGuessed = first.sent.ids.some(
    ({ link, item }) =>
      link.isGuess && link.kind === 'reference' && item && inputAt(testCase.request, link)?.source !== 'generated',
  );
  return isGuessed ? ifAccepted(await attempt({ ...testCase, withoutGuesses: true }), first) : first;
}

/** Where the create has already failed over its made-up values, an update repeats those that got through in the end. */
async function withAcceptedValues(first: Answered, testCase: Case, attempt: Try): Promise<Attempt> {
  const item = subjectOf(testCase.role, first.sent.ids);
  const request =
    isOwnItem(item) && item.createdBy.isRescue && item.record
      ? likeRecord(testCase.request, item.record)
      : testCase.request;
  const next = request === testCase.request ? first : await attempt({ ...testCase, request });
  return ifAccepted(next, first);
}

/** An action or a child may suit only some kinds of item, and which kind the run created was its own choice. */
async function onAnotherKind(first: Answered, testCase: Case, attempt: Try, supply: Supply): Promise<Attempt> {
  const item = itemInPath(testCase.role, first.sent.ids);
  if (!isOwnItem(item) || first.answer.status >= 500) return first;
  for await (const other of supply.otherKindsOf(item)) {
    const next = await attempt(testCase, other);
    if (next.kind === 'answered' && next.answer.status < 400) return next;
  }
  return first;
}

/** `capture` needs `authorize` first, wherever the contract declares it. */
async function afterEarlierSteps(first: Answered, testCase: Case, attempt: Try, supply: Supply): Promise<Attempt> {
  const refused = subjectOf(testCase.role, first.sent.ids);
  const steps = isOwnItem(refused) ? supply.stepsBefore(testCase) : [];
  if (isOwnItem(refused) && refused.wasActedOn && steps.length > 0) refused.state = 'spent';
  let item: Item | undefined;
  for (const step of steps) {
    const done = await attempt(step, item);
    if (done.kind !== 'answered' || done.answer.status >= 400) continue;
    item = subjectOf(step.role, done.sent.ids);
    const next = isOwnItem(item) ? ifAccepted(await attempt(testCase, item), first) : first;
    if (next !== first || !isOwnItem(item)) return next;
  }
  return first;
}

/** A transfer from an account to itself is rightly refused. */
async function withSecondItem(first: Answered, testCase: Case, attempt: Try, supply: Supply): Promise<Attempt> {
  const items = first.sent.ids.flatMap(({ link, item }) => (link.kind === 'reference' && isOwnItem(item) ? item : []));
  const twice = items.find((item, index) => items.indexOf(item) < index);
  if (!twice) return first;
  await supply.addSecond(twice);
  return ifAccepted(await attempt(testCase), first);
}

/** The first listed parent may be closed or full. */
async function underNextParent(first: Answered, testCase: Case, attempt: Try, store: ItemStore): Promise<Attempt> {
  const parent = itemInPath(testCase.role, first.sent.ids);
  if (parent?.source !== 'listed' || first.answer.status === 400) return first;
  const next = store.othersIn(parent.collection).find((other) => other !== parent && other.source === 'listed');
  return next ? ifAccepted(await attempt(testCase, next), first) : first;
}

/** What `archive` has ended is what `restore` is for, unless the user has chosen the item. */
function itemToRevive({ role, request }: Case, store: ItemStore): Item | undefined {
  if (role.verb !== 'revive' || request.uri.some(isChosen)) return undefined;
  return store.owned.findLast(
    ({ collection, state, wasActedOn }) => collection === role.collection && state === 'spent' && wasActedOn,
  );
}

export async function withSecondTries(
  testCase: Case,
  attempt: Try,
  { store, supply }: { store: ItemStore; supply: Supply },
): Promise<Attempt> {
  const { role, isValid, probe } = testCase;
  const { effect } = role;
  let last = await attempt(testCase, itemToRevive(testCase, store));
  // A crash is the server's own fault, whatever was sent.
  if (!isValid || !wasRefused(last) || last.answer.status >= 500) return last;
  if (effect === 'create' || effect === 'update') last = await withOtherValuesUntilFree(last, testCase, attempt);
  const onlyRefers = effect === 'create' || effect === 'update' || onlyAsks(effect);
  if (wasRefused(last) && onlyRefers) last = await withoutGuesses(last, testCase, attempt);
  if (wasRefused(last) && effect === 'update') last = await withAcceptedValues(last, testCase, attempt);
  if (wasRefused(last) && isOnItem(effect)) last = await onAnotherItem(last, testCase, attempt, store);
  if (wasRefused(last) && !onlyAsks(effect)) last = await withSecondItem(last, testCase, attempt, supply);
  if (wasRefused(last) && effect === 'create') last = await underNextParent(last, testCase, attempt, store);
  if (wasRefused(last) && effect === 'action') last = await afterEarlierSteps(last, testCase, attempt, supply);
  return wasRefused(last) && !probe && (effect === 'action' || effect === 'create')
    ? onAnotherKind(last, testCase, attempt, supply)
    : last;
}
