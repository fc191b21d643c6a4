// Tells from an input's name and type whether it names an item, and of which collection.
import { alternativesOf, type Shape } from '../../contract/model/shape.js';
import { isNumeric, type Value } from '../../base/data/value.js';
import type { Collection } from './collections.js';
import { isOnItem, onlyAsks, type Role } from './role.js';
import { tailOf } from './places.js';
import { grantsAccess, namesClients, provesCaller } from '../names/clients.js';
import * as inputs from '../names/inputs.js';
import { isPlural, isSameNoun, isShortFor } from '../names/nouns.js';
import { TWO_ITEM_ACTIONS } from '../names/verbs.js';
import {
  endingsOf,
  hasWord,
  isEnvelope,
  isIdWord,
  isOneOf,
  isVersionName,
  lastWordOf,
  plain,
  wordsOf,
} from '../names/words.js';

export interface CollectionFinder {
  /** With `anywhere`, also one that lies under an item which the operation does not pass through. */
  readonly named: (noun: string, anywhere?: boolean) => Collection | undefined;
  /** The one collection that the noun is short for, as `org` and `category` may be. */
  readonly shortened: (noun: string) => Collection | undefined;
  /** What the user says an input of this name is: an item of a collection, or with false none. */
  readonly corrected: (name: string) => Collection | false | '' | undefined;
}

export interface NamedInput {
  readonly name: string;
  /** The properties around it, outermost first. */
  readonly holders?: readonly string[];
  readonly shape?: Shape;
  readonly value: Value;
  /** It is an entry of a list, or lies somewhere inside one. */
  readonly isInList?: boolean;
  readonly isBelowList?: boolean;
  readonly isHeader?: boolean;
  /** For a property of a body: the names of all those in its object. */
  readonly siblings?: readonly string[];
}

export interface Meaning {
  /** It names the operation's own item. */
  readonly isOwn: boolean;
  /** Absent for an id of something that the contract has no collection for. */
  readonly collection?: Collection;
  /** Another collection, whose items' ids serve here too. */
  readonly borrows?: Collection;
  /** What of the item it holds, where that is not its id: its `url`, or a property such as `slug`. */
  readonly holds?: string;
  /** The name is a bare noun, which may as well be a plain value. */
  readonly isGuess?: boolean;
}

const isUrl = (value: Value): boolean => typeof value === 'string' && /^(https?:\/)?\/\S+$/.test(value);
const isNumberKind = ({ kind }: Shape): boolean => kind === 'integer' || kind === 'number';
const withoutS = (word = ''): string => word.replace(/s$/, '');
const isParent = (words: readonly string[]): boolean => words.length === 1 && words[0] === 'parent';
const namesUser = (words: readonly string[]): boolean => inputs.USER_ROLES.has(withoutS(words.at(-1)));
/** Whether the last item in its path is one of its own collection. */
const hasItemInPath = ({ slots, collection }: Role): boolean => slots.at(-1)?.collection === collection;

function collectionFor(nouns: readonly string[], finder: CollectionFinder, anywhere: boolean): Collection | undefined {
  // `billingAddressId` names an address.
  return endingsOf(nouns.join(' '))
    .filter((noun, start) => start === 0 || !isEnvelope(noun))
    .map((noun) => finder.named(noun, anywhere))
    .find(Boolean);
}

/** Whether the input is the property by which the operation's own item is addressed. */
function namesOwnItem({ name, holders = [], isBelowList }: NamedInput, role: Role): boolean {
  const { collection, effect, isAtItem } = role;
  const isOwnNoun = (noun: string): boolean => isSameNoun(noun, collection?.name ?? '');
  const wrapsOwnItem = (holder: string): boolean => isEnvelope(holder) || holder === 'metadata' || isOwnNoun(holder);
  if ((isBelowList && isAtItem) || !holders.every(wrapsOwnItem)) return false;
  // The `id` in the body of `/orders/{id}/assign` may be anybody's.
  const isOfWholeItem = !isOnItem(effect) || isAtItem || !hasItemInPath(role);
  const words = wordsOf(name);
  if (isIdWord(words.at(-1))) {
    if (words.length === 1) return isOfWholeItem && !(onlyAsks(effect) && isAtItem);
    if (isOwnNoun(words.slice(0, -1).join(''))) return true;
  }
  const isAddress = [
    ...(collection?.address?.parameters ?? []).map((each) => each.name),
    ...(isAtItem ? role.slots.at(-1)!.parameters : []),
  ].some((parameter) => plain(parameter) === plain(name) || isShortFor(name, parameter, collection));
  return isAddress && isOfWholeItem && !onlyAsks(effect);
}

/** `author: 7` is a foreign key, and `author: "Jane Austen"` is not. */
function byBareNoun(input: NamedInput, role: Role, finder: CollectionFinder): Meaning | undefined {
  const { name, shape, value } = input;
  const isFraction = typeof value === 'number' && !Number.isInteger(value);
  const controlsList = onlyAsks(role.effect) && isOneOf(name, inputs.LIST_CONTROLS);
  if (isVersionName(name) || isFraction || controlsList) return undefined;
  const words = wordsOf(name);
  const isNumber = shape ? alternativesOf(shape).some(isNumberKind) : isNumeric(value);
  const users = isNumber && namesUser(words) ? finder.named('users') : undefined;
  const collection = (isParent(words) ? role.collection : finder.named(name)) ?? users;
  const isCommand = !onlyAsks(role.effect) && role.effect !== 'create' && role.effect !== 'update';
  if (!collection) {
    if (!isNumber || !isCommand || role.effect === 'setting') return undefined;
    const isInPath = role.operation.template.split('/').some((segment) => isSameNoun(segment, name));
    return isInPath ? { isOwn: false } : undefined;
  }
  const isOwn = collection === role.collection && words[0] !== 'parent';
  if (isOwn && (!isCommand || hasItemInPath(role))) return undefined;
  // `guests: 2` counts them.
  if (isPlural(name) && !input.isInList) return undefined;
  if (isUrl(value)) return { isOwn, collection, holds: 'url' };
  const key = collection.address?.parameters[0]?.shape;
  const isProse = typeof value === 'string' && /\s/.test(value);
  const canBeKey = isNumber || !(isProse || (key && isNumberKind(key)));
  return canBeKey ? { isOwn, collection, isGuess: true } : undefined;
}

/** `merge?into=1` names a second item of the action's own collection. */
function namesSecondItem({ name, value }: NamedInput, { effect, operation }: Role): boolean {
  if (effect !== 'action' || isVersionName(name)) return false;
  const isWhole = typeof value === 'bigint' || Number.isInteger(value);
  const isNamedSo = wordsOf(name).some((word) => inputs.SECOND_ITEMS.has(withoutS(word)));
  if (!hasWord(tailOf(operation), TWO_ITEM_ACTIONS)) return isNamedSo && isWhole;
  return (isNamedSo || hasWord(name, inputs.DIRECTIONS)) && (isWhole || typeof value === 'string');
}

/** `clientId` in a body names an item of `/clients`, unless it is there to prove who calls. */
function refersToClient(nouns: readonly string[], { siblings }: NamedInput, role: Role | undefined): boolean {
  const isOfClient = namesClients(nouns.at(-1) ?? '') && !hasWord(nouns.slice(0, -1).join(' '), inputs.CALLERS_OWN);
  const isInBody = siblings !== undefined && role !== undefined;
  return isOfClient && isInBody && !provesCaller(siblings) && !grantsAccess(role.operation.template);
}

/** `requestId` may still be that of an item of `/requests`, unless it travels in a header. */
function isIdOfNoItem(noun: string, { isHeader }: NamedInput, collection: Collection | undefined): boolean {
  if (hasWord(noun, inputs.CALLERS_OWN)) return true;
  if (isHeader) return hasWord(noun, inputs.NO_ITEMS) || hasWord(noun, inputs.NO_ITEMS_IN_HEADER);
  return !collection && hasWord(noun, inputs.NO_ITEMS);
}

/** `potSlug` picks a pot. `potName`, and `slug` inside `pot`, do so only where pots are addressed by it. */
function isKeyOf({ address }: Collection, word: string, isAlone: boolean): boolean {
  const mayOnlyDescribe = isAlone || word === 'name' || word === 'number';
  return !mayOnlyDescribe || address?.parameters.some(({ name }) => plain(name).endsWith(word)) === true;
}

/** Without a role, only a name that spells out its collection counts. */
export function meaningOf(input: NamedInput, role: Role | undefined, finder: CollectionFinder): Meaning | undefined {
  const { name, holders = [], shape, isHeader } = input;
  const corrected = finder.corrected(name) ?? (holders.length > 0 ? finder.corrected(holders.at(-1)!) : undefined);
  if (corrected === false || name === '') return undefined;
  const written = wordsOf(name);
  const isIdFirst = written[0] === 'id' && finder.named(written.slice(1).join('')) !== undefined;
  const words = isIdFirst ? [...written.slice(1), 'id'] : written;
  const [isId, suffix] = [isIdWord(words.at(-1)), withoutS(words.at(-1))];
  if (corrected && (finder.corrected(name) || isId)) {
    const isOwn = corrected === role?.collection && isOnItem(role.effect) && !hasItemInPath(role);
    return { isOwn, collection: corrected, holds: isUrl(input.value) ? 'url' : undefined };
  }
  if (shape?.enum) return undefined;

  const isAlone = words.length === 1;
  const nouns = isAlone ? wordsOf(holders.findLast((holder) => !isEnvelope(holder)) ?? '') : words.slice(0, -1);
  const isSuffixed = isId || inputs.URL_WORDS.has(suffix) || inputs.KEY_WORDS.has(suffix);
  const other = !isSuffixed ? undefined : isParent(nouns) ? role?.collection : collectionFor(nouns, finder, isId);
  const named = other ?? (isId && namesUser(nouns) ? finder.named('users') : undefined);
  if (role && namesOwnItem(input, role)) {
    return { isOwn: true, collection: role.collection, borrows: named === role.collection ? undefined : named };
  }
  if (isId) {
    if (other && refersToClient(nouns, input, role)) return { isOwn: false, collection: other };
    if (isIdOfNoItem(nouns.join(' '), input, other)) return undefined;
    const guessed = !named && role && words.length === 2 ? finder.shortened(nouns[0]!) : undefined;
    return { isOwn: false, collection: named ?? guessed, isGuess: guessed && true };
  }
  const isForeign = other !== undefined && other !== role?.collection;
  if (other && inputs.URL_WORDS.has(suffix)) {
    return isForeign && other.address ? { isOwn: false, collection: other, holds: 'url' } : undefined;
  }
  if (isForeign && isKeyOf(other, suffix, isAlone)) return { isOwn: false, collection: other, holds: suffix };
  // `potHandle` picks a pot wherever pots lie, if that is what they are addressed by.
  const addressed = isAlone ? undefined : collectionFor(nouns, finder, true);
  const isItsAddress = addressed?.address?.parameters.some((each) => lastWordOf(each.name) === suffix) === true;
  if (isItsAddress && addressed !== role?.collection) return { isOwn: false, collection: addressed, holds: suffix };
  if (!role || isHeader) return undefined;
  const secondItem = namesSecondItem(input, role) ? { isOwn: false, collection: role.collection } : undefined;
  return byBareNoun(input, role, finder) ?? secondItem;
}
