// Infers the effect of an operation from its path, names, types and declared statuses.
// Where the signs are weak the answer is `unknown`, which costs a skip and never data.
import type { Effect, Operation } from '../../contract/model/contract.js';
import { isSafeMethod } from '../../contract/model/operation.js';
import type { Collection, Collections } from './collections.js';
import {
  answersList,
  bodyFields,
  carriesHarmfulCommand,
  declares,
  isSilent,
  selectorsOf,
  takesList,
  type Selector,
} from './declared.js';
import { placeOf, type PlaceIndex } from './places.js';
import { beginsSession, endsSession } from './sessions.js';
import { isFilterName, isHarmful, isSettingName, verbOf, type Verb } from '../names/verbs.js';
import { isPlural, isSameNoun } from '../names/nouns.js';
import { isIdName, isIdWord, plain, wordsOf } from '../names/words.js';

export interface Inference {
  readonly effect: Effect;
  readonly collection?: Collection;
}

/** An operation with what surrounds it. */
export class Site {
  readonly name: string;
  readonly verb?: Verb;
  readonly isAtItem: boolean;
  private readonly depth: number;

  constructor(
    readonly operation: Operation,
    private readonly places: PlaceIndex,
    private readonly collections: Collections,
  ) {
    const { segments } = placeOf(operation);
    this.depth = segments.length;
    this.isAtItem = collections.slotsOf(operation).at(-1)?.depth === this.depth;
    this.name = this.isAtItem ? '' : (segments.at(-1)?.form ?? '');
    // `/price-lists` and `/stop/{id}` are things, whatever verbs they hold.
    const isThing = this.here?.address !== undefined || (isPlural(this.name) && wordsOf(this.name).length === 1);
    this.verb = isThing ? undefined : verbOf(this.name);
  }

  /** The collection at its own place, as far as one is known. */
  get here(): Collection | undefined {
    return this.isAtItem ? undefined : this.collections.at(placeOf(this.operation).key);
  }

  /** The collection that it stands beside, as `/contacts/new` and `/createContact` do. */
  get beside(): Collection | undefined {
    const { segments, ancestry } = placeOf(this.operation);
    const nouns = wordsOf(this.name).filter(
      (word) => verbOf(word) === undefined && !/^(or|and|all|one|many|with|where)$/.test(word),
    );
    const above = segments.at(-2)?.parameters.length === 0 ? this.collections.at(ancestry.at(-2)!) : undefined;
    if (this.isAtItem || nouns.length === 0) return this.isAtItem ? undefined : above;
    return this.verb ? this.collections.named(nouns.join(''), this.operation) : undefined;
  }

  /** The collection of the last item in its path. */
  get enclosing(): Collection | undefined {
    return this.collections.slotsOf(this.operation).at(-1)?.collection;
  }

  sibling(method: string): Operation | undefined {
    return this.places.find(method, placeOf(this.operation).key);
  }

  get isBelowLogin(): boolean {
    const keys = placeOf(this.operation).ancestry.slice(-2);
    return keys.some((key) => this.places.find('POST', key)?.runner?.first);
  }

  declareHere(): Collection {
    return this.collections.declare(this.operation, this.depth);
  }

  declareAbove(): Collection {
    return this.collections.declare(this.operation, this.depth - 1);
  }

  /** Whether a GET here gives a list. With no type to go by, a plural name decides. */
  get isListed(): boolean {
    const read = this.sibling('GET');
    if (!read || this.isAtItem) return false;
    const hasItems = this.here?.address !== undefined;
    return (
      hasItems || (!this.verb && !isSettingName(this.name) && (answersList(read, this.name) ?? isPlural(this.name)))
    );
  }

  /** Where items that are created under a parent live, as `/posts/{id}/comments` makes those of `/comments/{id}`. */
  get flatHome(): Collection | undefined {
    if (!this.enclosing || this.here?.address || !isPlural(this.name) || this.operation.bodies.length === 0) {
      return undefined;
    }
    const flat = this.collections.all.find(
      ({ parent, address, name }) => !parent && address && isSameNoun(name, this.name),
    );
    // With a create of its own, or an id in the body, this only adds an existing item to the parent.
    return flat && !this.places.find('POST', flat.key) && !this.selectors(flat, false).some(({ isId }) => isId)
      ? flat
      : undefined;
  }

  /** With `ofAnyCollection`, an optional query parameter that is named after some collection counts too. */
  selectors(collection: Collection | undefined, anyQuery: boolean, ofAnyCollection = false): Selector[] {
    const isOwnId = (name: string): boolean => {
      const noun = wordsOf(name).slice(0, -1).join('');
      if (collection?.address?.parameters.some((parameter) => plain(parameter.name) === plain(name))) return true;
      return isIdName(name) && (noun === '' || isSameNoun(noun, collection?.name ?? this.name));
    };
    const found = selectorsOf(this.operation, isOwnId, anyQuery);
    const namesItems = (name: string): boolean =>
      this.collections.named(
        wordsOf(name)
          .filter((word) => !isIdWord(word))
          .join(''),
        this.operation,
        true,
      ) !== undefined;
    const others = (ofAnyCollection ? this.operation.queryParameters : [])
      .filter(({ name, required }) => !required && namesItems(name) && !found.some((each) => each.name === name))
      .map(({ name }): Selector => ({ part: 'query', name, isRequired: false, isId: false }));
    return [...found, ...others];
  }
}

/** Names that a client chooses, as against ids that a server hands out. */
const isClientName = (parameter: string): boolean => /(name|key|slug|path|label|code)$/.test(plain(parameter));

function isSearch({ operation, name }: Site): boolean {
  const isAsked = bodyFields(operation).some((field) => isFilterName(field.name));
  return isAsked && !declares(operation, 201) && answersList(operation, name) === true;
}

function createByPost(site: Site): Collection | undefined {
  const { operation, name, verb, here } = site;
  if (verb === 'create') {
    const standsAlone = wordsOf(name).length === 1 && placeOf(operation).segments.at(-2)?.parameters.length === 0;
    return (
      site.beside ?? (standsAlone ? site.declareAbove() : declares(operation, 201) ? site.declareHere() : undefined)
    );
  }
  if (verb || isSearch(site) || (isSettingName(name) && !here?.address)) return undefined;
  if (/\/(bulk|batch)\//i.test(operation.template) && !declares(operation, 201)) return undefined;
  // A body that lists ids of the collection itself is about items that exist.
  if (site.selectors(here, false).some(({ name: each, isId }) => isId && isPlural(each))) return undefined;
  if (carriesHarmfulCommand(operation) && !declares(operation, 201)) return undefined;
  const home = site.flatHome ?? here;
  if (home) return home;
  // Some frameworks answer every POST with 201, so a bare one under a singular name is likelier a command.
  const showsAThing =
    operation.bodies.length > 0 ||
    operation.responses.some((each) => each.status === 201 && each.bodies.length + each.headers.length > 0);
  const isThing = isPlural(name) || (!site.enclosing && !site.sibling('GET') && showsAThing);
  const isMade = (declares(operation, 201) && isThing) || (declares(operation, 202) && isPlural(name));
  return isMade && !(site.sibling('GET') && !site.isListed) ? site.declareHere() : undefined;
}

function createAtItem(site: Site, collection: Collection): boolean {
  const { operation } = site;
  if (collection.creates.length > 0 || (operation.method === 'POST' && site.sibling('PUT'))) return false;
  const isWhole = site.sibling('GET') !== undefined && site.sibling('DELETE') !== undefined;
  const isNamed = collection.address?.parameters.every(({ name }) => isClientName(name)) === true;
  return declares(operation, 201) || (operation.method === 'PUT' && isWhole && isNamed);
}

/** The collection in which an operation makes items. Those that do so at an item's own path are asked last. */
export function inferCreate(site: Site): Collection | undefined {
  const { operation, isAtItem, enclosing, here } = site;
  const { method } = operation;
  if ((method !== 'POST' && method !== 'PUT') || inferSession(site)) return undefined;
  if (isAtItem) return createAtItem(site, enclosing!) ? enclosing : undefined;
  if (method === 'POST') return createByPost(site);
  const onlyCreates = declares(operation, 201) && !declares(operation, 200) && !declares(operation, 204);
  return onlyCreates && !takesList(operation) && !site.sibling('POST') && here?.address ? here : undefined;
}

function inferSession(site: Site): Effect | undefined {
  const hasItems = site.here?.address !== undefined;
  if (endsSession(site.operation, site.isBelowLogin, hasItems)) return 'logout';
  return site.verb === undefined || site.verb === 'create' || site.verb === 'write'
    ? beginsSession(site.operation, hasItems)
      ? 'login'
      : undefined
    : undefined;
}

function effectOnItem({ operation, isAtItem, verb, name }: Site): Effect {
  const { method } = operation;
  const isDirectlyBelow = placeOf(operation).segments.at(-2)?.parameters.length !== 0;
  if (isAtItem) return method === 'DELETE' ? 'delete' : method === 'POST' ? 'action' : 'update';
  if (verb === 'delete' && wordsOf(name).length === 1 && isDirectlyBelow) return 'delete';
  return (method === 'PUT' || method === 'PATCH') && (!verb || verb === 'update') ? 'update' : 'action';
}

/** A write at or beside a collection is on one item only where a required id, and nothing else, says which. */
function effectOnCollection(site: Site, collection: Collection): Effect {
  const { operation, verb, here } = site;
  const isDeletion = verb === 'delete' || (operation.method === 'DELETE' && !verb);
  const selectors = site.selectors(collection, isDeletion || operation.method !== 'POST');
  const isOnOne =
    selectors.some(({ isId, isRequired }) => isId && isRequired) &&
    selectors.every(({ isId, name }) => isId || !isFilterName(name));
  if (isOnOne && verb !== 'halt' && verb !== 'wipe') {
    return isDeletion ? 'delete' : verb === 'update' || (here && operation.method !== 'POST') ? 'update' : 'action';
  }
  return here || isDeletion || verb === 'update' || verb === 'wipe' ? 'bulk' : 'unknown';
}

function effectOnServer(site: Site): Effect {
  const { operation, verb, name } = site;
  const { method, runner } = operation;
  if (verb === 'halt' || verb === 'wipe' || verb === 'delete') return 'unknown';
  if (method === 'DELETE') return site.sibling('PUT') ? 'setting' : isPlural(name) ? 'bulk' : 'unknown';
  if (method !== 'POST') return verb && !site.sibling('GET') ? 'unknown' : 'setting';
  if (isSettingName(name) || (!verb && site.sibling('GET'))) return 'setting';
  // A login can have any path, and running it first is what (runner) is for.
  return runner?.first && !verb && (operation.allowsAnonymous || runner.after) ? 'login' : 'unknown';
}

/** The effect of an operation that is no create. The creates must be known by now. */
export function inferEffect(site: Site): Inference {
  const { operation, verb, isAtItem, enclosing, here } = site;
  const session = inferSession(site);
  // The items of `/sessions` are made by its login and ended by its logout.
  if (session) return { effect: session, collection: session === 'login' ? here : enclosing };
  // Some APIs delete by GET.
  const words = wordsOf(site.name);
  const isOrder =
    words.length === 1 || (verbOf(words[0] ?? '') === verb && (site.beside !== undefined || isSilent(operation)));
  const isCommand = isOrder && isHarmful(verb);
  if (operation.method === 'GET' && carriesHarmfulCommand(operation)) return { effect: 'unknown' };
  if (isSafeMethod(operation.method) && (!isCommand || operation.method !== 'GET' || site.sibling('POST'))) {
    return { effect: 'read', collection: here ?? enclosing };
  }
  const isAsking = verb === 'ask' || (verb === 'check' && !enclosing) || (!verb && !isAtItem && isSearch(site));
  // What gives no answer, or can also be replaced or deleted, stores something.
  const givesNoAnswer = verb !== 'check' && isSilent(operation);
  const isStored = !here && (site.sibling('PUT') ?? site.sibling('DELETE')) !== undefined;
  if (operation.method === 'POST' && isAsking && !declares(operation, 201) && !givesNoAnswer && !isStored) {
    return carriesHarmfulCommand(operation)
      ? { effect: 'unknown' }
      : { effect: 'query', collection: here ?? enclosing };
  }
  // A parameter that nothing creates, such as a tenant, is no item of the run's to act on.
  const isUnderItem = enclosing !== undefined && (enclosing.creates[0] ?? enclosing.remove) !== undefined;
  // `/config/{section}` is a setting with a key, not a collection of items.
  if (isAtItem && !isUnderItem && isSettingName(enclosing!.name) && !enclosing!.parent) return { effect: 'setting' };
  const around = here ?? site.beside;
  if (isAtItem || (isUnderItem && !around)) return { effect: effectOnItem(site), collection: enclosing };
  // `/limits` has a plural name and a GET, and still no items.
  const isSingleton = here && !here.address && !here.creates[0] && !isUnderItem && operation.method !== 'DELETE';
  if (!around || (isSingleton && site.selectors(here, true).length === 0)) return { effect: effectOnServer(site) };
  return { effect: effectOnCollection(site, around), collection: around };
}
