// Infers the effect of an operation from its path, names, types and declared statuses.
// Where the signs are weak the answer is `unknown`, which costs a skip and never data.
import type { Effect } from '../../contract/model/contract.js';
import { isSafeMethod } from '../../contract/model/operation.js';
import type { Collection } from './collections.js';
import { commandsChange } from './commanding-reads.js';
import { carriesHarmfulCommand, declares, takesList } from './declared.js';
import type { PlacedOperation } from './placed-operation.js';
import { isQueryByPost, isSearch } from './queries.js';
import { beginsSession, endsSession } from './sessions.js';
import { isClientChosen, isFilterName } from '../names/inputs.js';
import { isPlural } from '../names/nouns.js';
import { BULK_SEGMENTS, isHarmful, isSettingName } from '../names/verbs.js';

export interface Inference {
  readonly effect: Effect;
  readonly collection?: Collection;
}

/** Whether a POST with no verb in its path shows some other purpose than to create. */
function hasOtherPurpose(placed: PlacedOperation): boolean {
  const { operation, name, here } = placed;
  if (isSearch(placed) || (isSettingName(name) && !placed.hasItems)) return true;
  // A body that lists ids of the collection itself is about items that exist.
  if (placed.selectors(here, false).some((each) => each.isId && isPlural(each.name))) return true;
  const segmentsAbove = operation.template.toLowerCase().split('/').slice(0, -1);
  const isBelowBulk = segmentsAbove.some((segment) => BULK_SEGMENTS.has(segment));
  return !declares(operation, 201) && (isBelowBulk || carriesHarmfulCommand(operation));
}

/** Whether a POST makes items, where no other operation shows a collection. */
function makesItems(placed: PlacedOperation): boolean {
  const { operation, name } = placed;
  if (placed.sibling('GET') && !placed.isListed) return false;
  if (isPlural(name)) return declares(operation, 201) || declares(operation, 202);
  if (placed.enclosing || placed.sibling('GET')) return false;
  // Some frameworks answer every POST with 201, so a bare one under a singular name is likelier a command.
  const created = operation.responses.filter(({ status }) => status === 201);
  return created.some(({ bodies, headers }) => operation.bodies.length + bodies.length + headers.length > 0);
}

function createByPost(placed: PlacedOperation): Collection | undefined {
  const { operation, verb, beside } = placed;
  if (verb === 'create') {
    if (beside) return beside;
    if (placed.isOneWord && placed.isBelowFixedSegment) return placed.declareAbove();
    return declares(operation, 201) ? placed.declareHere() : undefined;
  }
  if (verb || hasOtherPurpose(placed)) return undefined;
  return placed.flatHome ?? placed.here ?? (makesItems(placed) ? placed.declareHere() : undefined);
}

function createsAtItem(placed: PlacedOperation, collection: Collection): boolean {
  const { operation } = placed;
  if (collection.creates.length > 0 || (operation.method === 'POST' && placed.sibling('PUT'))) return false;
  const isWhole = placed.sibling('GET') !== undefined && placed.sibling('DELETE') !== undefined;
  const isNamed = collection.address?.parameters.every(({ name }) => isClientChosen(name)) === true;
  return declares(operation, 201) || (operation.method === 'PUT' && isWhole && isNamed);
}

/** The collection in which an operation makes items. Those that do so at an item's own path are asked last. */
export function inferCreate(placed: PlacedOperation): Collection | undefined {
  const { operation, isAtItem, enclosing, hasItems } = placed;
  const { method } = operation;
  if ((method !== 'POST' && method !== 'PUT') || inferSession(placed) || placed.grouped) return undefined;
  if (isAtItem) return createsAtItem(placed, enclosing!) ? enclosing : undefined;
  if (method === 'POST') return createByPost(placed);
  const onlyCreates = declares(operation, 201) && !declares(operation, 200) && !declares(operation, 204);
  const standsInForPost = hasItems && !placed.sibling('POST') && !takesList(operation);
  return onlyCreates && standsInForPost ? placed.here : undefined;
}

function inferSession({ operation, verb, isBelowLogin, hasItems }: PlacedOperation): Effect | undefined {
  if (endsSession(operation, isBelowLogin, hasItems)) return 'logout';
  const mayLogIn = verb === undefined || verb === 'create' || verb === 'write';
  return mayLogIn && beginsSession(operation, hasItems) ? 'login' : undefined;
}

function effectOnItem({
  operation: { method },
  isAtItem,
  verb,
  isOneWord,
  isBelowFixedSegment,
}: PlacedOperation): Effect {
  if (isAtItem) return method === 'DELETE' ? 'delete' : method === 'POST' ? 'action' : 'update';
  if (verb === 'delete' && isOneWord && !isBelowFixedSegment) return 'delete';
  const setsValues = method === 'PUT' || method === 'PATCH';
  return setsValues && (!verb || verb === 'update') ? 'update' : 'action';
}

/** A write at or beside a collection is on one item only where a required id, and nothing else, says which. */
function effectOnCollection(placed: PlacedOperation, collection: Collection): Effect {
  const { operation, verb, here } = placed;
  const isPost = operation.method === 'POST';
  const isDeletion = verb === 'delete' || (operation.method === 'DELETE' && !verb);
  const selectors = placed.selectors(collection, isDeletion || !isPost);
  const requiresId = selectors.some(({ isId, isRequired }) => isId && isRequired);
  const hasFilter = selectors.some(({ isId, name }) => !isId && isFilterName(name));
  const isSweeping = verb === 'halt' || verb === 'wipe';
  if (requiresId && !hasFilter && !isSweeping) {
    if (isDeletion) return 'delete';
    return verb === 'update' || (here && !isPost) ? 'update' : 'action';
  }
  const changesItems = isDeletion || verb === 'update' || verb === 'wipe';
  return here || changesItems ? 'bulk' : 'unknown';
}

function effectOnServer(placed: PlacedOperation): Effect {
  const { operation, verb, name } = placed;
  const { method, runner } = operation;
  if (isHarmful(verb) || isSafeMethod(method)) return 'unknown';
  if (method === 'DELETE') return placed.sibling('PUT') ? 'setting' : isPlural(name) ? 'bulk' : 'unknown';
  if (method !== 'POST') return verb && !placed.sibling('GET') ? 'unknown' : 'setting';
  const isCommand = verb !== undefined && verb !== 'ask' && verb !== 'check';
  if (isSettingName(name) || (!isCommand && placed.sibling('GET'))) return 'setting';
  // A login can have any path, and running it first is what (runner) is for.
  const mayLogIn = !verb && (operation.allowsAnonymous || runner?.after);
  return runner?.first && mayLogIn ? 'login' : 'unknown';
}

function inferWrite(placed: PlacedOperation): Inference {
  const { operation, isAtItem, enclosing, here } = placed;
  if (placed.grouped) return { effect: 'bulk', collection: placed.grouped };
  // Nothing says whose id follows the verb in `GET /delete/{id}`.
  if (isAtItem && isSafeMethod(operation.method)) return { effect: 'unknown' };
  // A parameter that nothing creates, such as a tenant, is no item of the run's to act on.
  const isUnderItem = (enclosing?.creates[0] ?? enclosing?.remove) !== undefined;
  // `/config/{section}` is a setting with a key, not a collection of items.
  const isKeyedSetting = isAtItem && !enclosing!.parent && isSettingName(enclosing!.name);
  if (isKeyedSetting && !isUnderItem) return { effect: 'setting' };
  const around = here ?? placed.beside;
  if (isAtItem || (isUnderItem && !around)) return { effect: effectOnItem(placed), collection: enclosing };
  // `/limits` has a plural name and a GET, and still no items.
  const lacksItems = here?.creates.length === 0 && !placed.hasItems;
  const isSingleton = lacksItems && !isUnderItem && operation.method !== 'DELETE';
  if (!around || (isSingleton && placed.selectors(here, true).length === 0)) return { effect: effectOnServer(placed) };
  return { effect: effectOnCollection(placed, around), collection: around };
}

/** The effect of an operation that is no create. The creates must be known by now. */
export function inferEffect(placed: PlacedOperation): Inference {
  const { operation, enclosing, here } = placed;
  const session = inferSession(placed);
  // The items of `/sessions` are made by its login and ended by its logout.
  if (session) return { effect: session, collection: session === 'login' ? here : enclosing };
  const isQuery = isQueryByPost(placed);
  if ((isQuery || operation.method === 'GET') && carriesHarmfulCommand(operation)) return { effect: 'unknown' };
  const isRead = isSafeMethod(operation.method) && !commandsChange(placed);
  if (!isRead && !isQuery) return inferWrite(placed);
  return { effect: isRead ? 'read' : 'query', collection: here ?? placed.grouped ?? enclosing };
}
