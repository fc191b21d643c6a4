// Tells from an input's name and type whether it names an item, and of which collection.
import { alternativesOf, type Shape } from '../../contract/model/shape.js';
import { isNumeric, type Value } from '../../base/data/value.js';
import type { Collection } from './collections.js';
import { isOnItem, onlyAsks, type Role } from './role.js';
import { takesSecondItem } from '../names/verbs.js';
import { isPlural, isSameNoun, isShortFor } from '../names/nouns.js';
import { isEnvelope, isIdWord, isVersionName, plain, wordsOf } from '../names/words.js';

export interface Directory {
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

/** Ids of messages and of the caller, which name nothing that the server stores. */
const NO_ITEM =
  /^(request|correlation|trace|span|idempotency|client|external|tracking|mutation|nonce|tax|vat|national)$/;
const NO_ITEM_IN_HEADER = /^(transaction|message|session|conversation|interaction|business|source)$/;
const PERSON = /^(owner|author|assignee|creator|member|reviewer|manager|recipient|sender|by)s?$/;
const SECOND_ITEM = /^(target|into|onto|with|other|duplicate|source|src|dest|destination|winner|loser|survivor)s?$/;
const LIST_CONTROL = /^(page|order|sort|limit|offset|size|filter|search|query|fields?|view|format|include|range)$/;
const URL_WORD = /^(url|uri|href)s?$/;
const KEY_WORD = /^(key|slug|code|name|number|ref|sku)s?$/;

const isUrl = (value: Value): boolean => typeof value === 'string' && /^(https?:\/)?\/\S+$/.test(value);
const isNumberKind = ({ kind }: Shape): boolean => kind === 'integer' || kind === 'number';

function collectionFor(
  words: readonly string[],
  role: Role | undefined,
  directory: Directory,
  anywhere: boolean,
): Collection | undefined {
  if (words.length === 1 && words[0] === 'parent') return role?.collection;
  // `billingAddressId` names an address.
  const endings = words.map((_, start) => words.slice(start).join(''));
  return endings
    .filter((noun, start) => start === 0 || !isEnvelope(noun))
    .map((noun) => directory.named(noun, anywhere))
    .find(Boolean);
}

/** Whether the input is the property by which the operation's own item is addressed. */
function namesOwnItem({ name, holders = [], isBelowList }: NamedInput, role: Role): boolean {
  const { collection, effect } = role;
  if (isBelowList && role.isAtItem) return false;
  if (
    !holders.every(
      (holder) => isEnvelope(holder) || holder === 'metadata' || isSameNoun(holder, collection?.name ?? ''),
    )
  ) {
    return false;
  }
  const words = wordsOf(name);
  const isAddress = [
    ...(collection?.address?.parameters ?? []).map((each) => each.name),
    ...(role.isAtItem ? role.slots.at(-1)!.parameters : []),
  ].some((parameter) => plain(parameter) === plain(name) || isShortFor(name, parameter, collection));
  // The `id` in the body of `/orders/{id}/assign` may be anybody's.
  const isOfWholeItem = !isOnItem(effect) || role.isAtItem || role.slots.at(-1)?.collection !== collection;
  if (isIdWord(words.at(-1)) && words.length === 1) return isOfWholeItem && !(onlyAsks(effect) && role.isAtItem);
  const hasOwnNoun = isIdWord(words.at(-1)) && isSameNoun(words.slice(0, -1).join(''), collection?.name ?? '');
  return hasOwnNoun || (isAddress && isOfWholeItem && !onlyAsks(effect));
}

/** `author: 7` is a foreign key, and `author: "Jane Austen"` is not. */
function byBareNoun(
  { name, shape, value, isInList }: NamedInput,
  role: Role,
  directory: Directory,
): Meaning | undefined {
  if (isVersionName(name) || (typeof value === 'number' && !Number.isInteger(value))) return undefined;
  if (onlyAsks(role.effect) && LIST_CONTROL.test(plain(name))) return undefined;
  const words = wordsOf(name);
  const isNumber = shape ? alternativesOf(shape).some(isNumberKind) : isNumeric(value);
  const collection =
    (words[0] === 'parent' && words.length === 1 ? role.collection : directory.named(name)) ??
    (isNumber && PERSON.test(words.at(-1) ?? '') ? directory.named('users') : undefined);
  const changes = !onlyAsks(role.effect) && role.effect !== 'create' && role.effect !== 'update';
  if (!collection) {
    const isInPath = role.operation.template.split('/').some((segment) => isSameNoun(segment, name));
    return isNumber && changes && role.effect !== 'setting' && isInPath ? { isOwn: false } : undefined;
  }
  const isOwn = collection === role.collection && words[0] !== 'parent';
  if (isOwn && !(changes && role.slots.at(-1)?.collection !== collection)) return undefined;
  // `guests: 2` counts them.
  if (isPlural(name) && !isInList) return undefined;
  if (isUrl(value)) return { isOwn, collection, holds: 'url' };
  const key = collection.address?.parameters[0]?.shape;
  const isText =
    !isNumber && ((typeof value === 'string' && /\s/.test(value)) || (key !== undefined && isNumberKind(key)));
  return isText ? undefined : { isOwn, collection, isGuess: true };
}

/** `merge?into=1` names a second item of the action's own collection. */
function namesSecondItem({ name, value }: NamedInput, { effect, operation }: Role): boolean {
  if (effect !== 'action' || isVersionName(name)) return false;
  const involvesTwo = takesSecondItem(operation.template.slice(operation.template.lastIndexOf('}') + 1));
  const isWhole = typeof value === 'bigint' || Number.isInteger(value);
  const isNamedSo = wordsOf(name).some(
    (word) => SECOND_ITEM.test(word) || (involvesTwo && /^(to|from|path)$/.test(word)),
  );
  return isNamedSo && (isWhole || (involvesTwo && typeof value === 'string'));
}

/** Without a role, only a name that spells out its collection counts. */
export function meaningOf(input: NamedInput, role: Role | undefined, directory: Directory): Meaning | undefined {
  const { name, holders = [], shape, isHeader } = input;
  const corrected =
    directory.corrected(name) ?? (holders[0] === undefined ? undefined : directory.corrected(holders.at(-1)!));
  if (corrected === false || name === '') return undefined;
  const written = wordsOf(name);
  const isIdFirst = written[0] === 'id' && directory.named(written.slice(1).join('')) !== undefined;
  const words = isIdFirst ? [...written.slice(1), 'id'] : written;
  const last = words.at(-1) ?? '';
  if (corrected && (directory.corrected(name) || isIdWord(last))) {
    const isOwn =
      corrected === role?.collection && isOnItem(role.effect) && role.slots.at(-1)?.collection !== corrected;
    return { isOwn, collection: corrected, holds: isUrl(input.value) ? 'url' : undefined };
  }
  if (shape?.enum) return undefined;

  const isAlone = words.length === 1;
  const nouns = isAlone ? wordsOf(holders.findLast((holder) => !isEnvelope(holder)) ?? '') : words.slice(0, -1);
  const isSuffixed = isIdWord(last) || URL_WORD.test(last) || KEY_WORD.test(last);
  const other = isSuffixed ? collectionFor(nouns, role, directory, isIdWord(last)) : undefined;
  const person = isIdWord(last) && PERSON.test(nouns.at(-1) ?? '') ? directory.named('users') : undefined;
  if (role && namesOwnItem(input, role)) {
    const borrows = other ?? person;
    return { isOwn: true, collection: role.collection, borrows: borrows === role.collection ? undefined : borrows };
  }
  if (isIdWord(last)) {
    const namesNothing = nouns.some((word) => NO_ITEM.test(word) || (isHeader && NO_ITEM_IN_HEADER.test(word)));
    // `requestId` may still be that of an item of `/requests`, unless it travels in a header.
    if (namesNothing && (isHeader || !other || nouns.includes('client') || nouns.includes('external'))) {
      return undefined;
    }
    const guessed =
      other ?? person ?? (role && nouns.length === 1 && !isAlone ? directory.shortened(nouns[0]!) : undefined);
    return { isOwn: false, collection: guessed, isGuess: guessed !== (other ?? person) || undefined };
  }
  if (other && URL_WORD.test(last)) {
    return other.address && other !== role?.collection ? { isOwn: false, collection: other, holds: 'url' } : undefined;
  }
  const word = last.replace(/s$/, '');
  const isItsKey =
    other !== undefined &&
    ((word !== 'name' && word !== 'number' && !isAlone) ||
      other.address?.parameters.some((parameter) => plain(parameter.name).endsWith(word)) === true);
  if (isItsKey && other !== role?.collection) return { isOwn: false, collection: other, holds: word };
  if (!role || isHeader) return undefined;
  return (
    byBareNoun(input, role, directory) ??
    (namesSecondItem(input, role) ? { isOwn: false, collection: role.collection } : undefined)
  );
}
